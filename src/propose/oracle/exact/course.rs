//! The way to a verdict: the oracle's basis, then refinement, then exact pivots.

use dashu_base::BitTest;

use super::Verdict;
use super::elastic::Elastic;
use super::guide::{Advice, Approximation, Hint};
use super::program::Program;
use super::refine::Magnifier;
use super::simplex::{State, Step};
use super::vertex::Vertex;
use crate::propose::oracle::{Basis, OracleFactory};
use crate::trusted::number::Rational;
use crate::trusted::rules::exact::Fractions;
use crate::trusted::run::Stop;

/// After this many refinements the oracle is given up.
const ROUNDS: usize = 40;
/// A start with no more faults than this gets as many exact pivots before an oracle is made.
const FEW: usize = 3;
/// With shorter numbers than this, going on to the exact optimum costs less than any way round it.
const LONG_BITS: usize = 2000;

/// Either work goes on with a `T`, or it has ended.
type Flow<T> = Result<T, Box<Verdict>>;

fn unless_stopped<T>(result: Option<T>) -> Flow<T> {
    result.ok_or_else(|| Box::new(Verdict::Stopped))
}

pub struct Course<'a> {
    program: &'a Program<'a>,
    oracle: &'a OracleFactory,
    stop: &'a Stop,
    /// Whether to stop at a feasible point with this objective.
    pub is_enough: Option<&'a mut dyn FnMut(&Rational) -> bool>,
    /// Whether some point is known to be feasible.
    is_feasible: bool,
    /// The values at the last feasible vertex.
    pub feasible: Option<Fractions>,
    /// The last reduced costs that were feasible.
    pub bounding: Option<Fractions>,
}

impl<'a> Course<'a> {
    pub fn new(program: &'a Program<'a>, oracle: &'a OracleFactory, stop: &'a Stop) -> Self {
        Self { program, oracle, stop, is_enough: None, is_feasible: false, feasible: None, bounding: None }
    }

    pub fn run_from(&mut self, start: Option<&Basis>) -> Verdict {
        let known = match start.map(|basis| self.try_start(basis)).transpose() {
            Ok(known) => known,
            Err(verdict) => return *verdict,
        };
        if self.stop.is_due() {
            return Verdict::Stopped;
        }
        let start = known.as_ref().map(|state| state.vertex.basis());
        let advice = Approximation::solved(self.program.lp, start.as_ref(), self.oracle, self.stop).advice();
        self.follow(advice, known)
    }

    fn try_start(&mut self, basis: &Basis) -> Flow<State<'a>> {
        let state = self.state_of(self.vertex_near(basis)?)?;
        if state.violated.len() + state.improving.len() <= FEW { self.pivot(state, FEW) } else { Ok(state) }
    }

    pub fn follow(&mut self, advice: Advice, known: Option<State<'a>>) -> Verdict {
        let mut pivoted = self.refine(advice, known);
        loop {
            match pivoted {
                Ok(state) => pivoted = self.pivot(state, usize::MAX),
                Err(verdict) => return *verdict,
            }
        }
    }

    fn refine(&mut self, advice: Advice, known: Option<State<'a>>) -> Flow<State<'a>> {
        let mut state = self.heed(advice, known, None)?;
        self.check_clock()?;
        let (mut magnifier, mut pivots) = (Magnifier::new(self.program, self.oracle), 1);
        for _ in 0..ROUNDS {
            self.check_clock()?;
            let (advice, before) = (magnifier.improve(&state, self.stop), state.vertex.basis());
            state = self.heed(advice, Some(state), Some(&before))?;
            // Where the oracle sees nothing to do, pivots take over, for twice as long each time.
            if state.vertex.is_about(&before) {
                state = self.pivot(state, pivots)?;
                pivots = pivots.saturating_mul(2);
            }
        }
        Ok(state)
    }

    /// Proves what the oracle hints at, or else moves to its basis. A search for a feasible point starts
    /// from `near`.
    fn heed(&mut self, advice: Advice, known: Option<State<'a>>, near: Option<&Basis>) -> Flow<State<'a>> {
        if let Hint::Infeasible(blamed) = advice.hint {
            if let Some(blamed) = blamed.filter(|_| !self.is_feasible) {
                let vertex = self.vertex_near(&advice.basis)?;
                let slopes = unless_stopped(vertex.slopes(&[blamed], self.stop))?;
                vertex
                    .refutation(&[blamed], &slopes, self.stop)
                    .map_or(Ok(()), |ray| Err(Box::new(Verdict::Infeasible { ray })))?;
            }
            if !self.is_feasible {
                return self.find_feasible(near);
            }
            if let Some(state) = known {
                return Ok(state);
            }
        }
        let state = match known.filter(|state| state.vertex.is_about(&advice.basis)) {
            Some(state) => state,
            None => self.state_of(self.vertex_near(&advice.basis)?)?,
        };
        match advice.hint {
            Hint::Unbounded(entering) if state.improving.contains(&entering) => self.try_edge(state, entering, near),
            _ => Ok(state),
        }
    }

    /// Ends with a ray, if nothing stops the edge of `entering` and some point is feasible.
    fn try_edge(&mut self, state: State<'a>, entering: usize, near: Option<&Basis>) -> Flow<State<'a>> {
        let edge = unless_stopped(state.vertex.edge(entering, &state.reduced, self.stop))?;
        if !self.program.is_endless(&edge) {
            return Ok(state);
        }
        let state = if self.feasible.is_some() { state } else { self.find_feasible(near)? };
        let Some(values) = &self.feasible else { return Ok(state) };
        let point = unless_stopped(self.program.point(values, self.stop))?;
        Err(Box::new(Verdict::Unbounded { point, direction: unless_stopped(self.program.point(&edge, self.stop))? }))
    }

    /// A feasible vertex, unless the LP of least violation refutes the rows.
    fn find_feasible(&mut self, near: Option<&Basis>) -> Flow<State<'a>> {
        self.check_clock()?;
        let elastic = Elastic::of(self.program.lp);
        let start = near.map(|basis| elastic.widen(basis.clone()));
        let advice = Approximation::solved(&elastic.lp, start.as_ref(), self.oracle, self.stop).advice();
        self.check_clock()?;
        let program = Program::new(&elastic.lp);
        let mut inner = Course { is_feasible: true, ..Course::new(&program, self.oracle, self.stop) };
        match inner.follow(Advice { hint: Hint::None, ..advice }, None) {
            Verdict::Optimal { value, basis, .. } if value.is_zero() => {
                self.is_feasible = true;
                self.state_of(self.vertex_near(&elastic.narrow(basis))?)
            }
            Verdict::Optimal { multipliers, .. } => Err(Box::new(Verdict::Infeasible { ray: multipliers })),
            _ => Err(Box::new(Verdict::Stopped)),
        }
    }

    fn pivot(&mut self, mut state: State<'a>, times: usize) -> Flow<State<'a>> {
        for _ in 0..times {
            state = match unless_stopped(state.next_step(self.stop))? {
                Step::Done(verdict) => return Err(Box::new(verdict)),
                Step::Exchange(exchange) => self.noted(unless_stopped(state.after(exchange, self.stop))?)?,
            };
        }
        Ok(state)
    }

    fn check_clock(&self) -> Flow<()> {
        unless_stopped((!self.stop.is_due()).then_some(()))
    }

    fn vertex_near(&self, basis: &Basis) -> Flow<Vertex<'a>> {
        self.check_clock()?;
        unless_stopped(Vertex::near(self.program, basis, self.stop))
    }

    /// Solves a vertex, unless its point is already good enough.
    fn state_of(&mut self, vertex: Vertex<'a>) -> Flow<State<'a>> {
        let values = unless_stopped(vertex.values(self.stop))?;
        if let Some(is_enough) = &mut self.is_enough
            && values.denominator.bit_len() > LONG_BITS
            && vertex.violated(&values).is_empty()
        {
            self.feasible = Some(values.clone());
            unless_stopped((!is_enough(&self.program.objective(&values))).then_some(()))?;
        }
        let reduced = unless_stopped(vertex.reduced(&self.program.costs, self.stop))?;
        self.noted(State::new(vertex, values, reduced))
    }

    fn noted(&mut self, state: State<'a>) -> Flow<State<'a>> {
        match (state.violated.is_empty(), state.improving.is_empty()) {
            (true, true) => return Err(Box::new(unless_stopped(state.optimum(self.stop))?)),
            (true, false) => (self.is_feasible, self.feasible) = (true, Some(state.values.clone())),
            (false, true) => self.bounding = Some(state.reduced.clone()),
            (false, false) => {}
        }
        Ok(state)
    }
}
