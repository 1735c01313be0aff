//! The way to a verdict: the oracle's basis, then refinement, then exact pivots.

use dashu_base::BitTest;

use super::guide::{Advice, Approximation, Hint};
use super::program::Program;
use super::refine::Magnifier;
use super::simplex::{State, Step};
use super::vertex::Vertex;
use super::{Fractions, Verdict};
use crate::lp::{Basis, OracleFactory};
use crate::number::Rational;
use crate::run::Stop;

/// After this many refinements the oracle is given up.
const ROUNDS: usize = 40;
/// A start with no more faults than this gets as many exact pivots before an oracle is made.
const FEW: usize = 3;
/// With shorter numbers than this, going on to the exact optimum costs less than any way round it.
const LONG_BITS: usize = 2000;

pub struct Course<'a> {
    pub program: &'a Program<'a>,
    pub oracle: &'a OracleFactory,
    pub stop: &'a Stop,
    /// Whether to stop at a feasible point with this objective.
    pub is_enough: &'a mut dyn FnMut(&Rational) -> bool,
    /// The values at the last feasible vertex.
    pub feasible: Option<Fractions>,
    /// The last reduced costs that were feasible.
    pub bounding: Option<Fractions>,
}

impl<'a> Course<'a> {
    /// `None` if stopped, as below.
    pub fn run_from(&mut self, start: Option<&Basis>) -> Option<Verdict> {
        let mut known = None;
        if let Some(basis) = start {
            let mut state = self.state_of(Vertex::near(self.program, basis, self.stop)?)?;
            for _ in 0..FEW {
                if state.violated.len() + state.improving.len() > FEW {
                    break;
                }
                match state.next_step(self.stop)? {
                    Step::Done(verdict) => return Some(verdict),
                    Step::Exchange(exchange) => state = state.after(exchange, self.stop)?,
                }
            }
            known = Some(state);
        }
        let start = known.as_ref().map(|state| state.vertex.basis());
        let advice = Approximation::solved(self.program.lp, start.as_ref(), self.oracle, self.stop).advice();
        self.follow(advice, known)
    }

    pub fn follow(&mut self, mut advice: Advice, mut known: Option<State<'a>>) -> Option<Verdict> {
        let (program, stop) = (self.program, self.stop);
        let (mut magnifier, mut pivots) = (None, 1usize);
        for round in 0.. {
            let is_stuck = known.as_ref().is_some_and(|state| state.vertex.is_about(&advice.basis));
            let mut state = match known.take().filter(|_| is_stuck) {
                Some(state) => state,
                None => {
                    let vertex = Vertex::near(program, &advice.basis, stop)?;
                    if let Hint::Infeasible(Some(blamed)) = advice.hint
                        && let Some(verdict) = vertex.refutation(&[blamed], &vertex.slopes(&[blamed], stop)?)
                    {
                        return Some(verdict);
                    }
                    self.state_of(vertex)?
                }
            };
            if state.is_optimal() {
                return Some(state.optimum());
            }
            if let Hint::Unbounded(entering) = advice.hint
                && state.violated.is_empty()
                && state.improving.contains(&entering)
            {
                match state.primal_step(&state.reduced, &[entering], stop)? {
                    Step::Done(verdict) => return Some(verdict),
                    Step::Exchange(exchange) => state = state.after(exchange, stop)?,
                }
            }
            // Where the oracle sees nothing to do, pivots take over, for twice as long each time.
            if round == ROUNDS || (is_stuck && round > 0) {
                pivots = if round == ROUNDS { usize::MAX } else { 2 * pivots };
                for _ in 0..pivots {
                    match state.next_step(stop)? {
                        Step::Done(verdict) => return Some(verdict),
                        Step::Exchange(exchange) => state = state.after(exchange, stop)?,
                    }
                    self.note(&state);
                }
            }
            let magnifier = magnifier.get_or_insert_with(|| Magnifier::new(program, self.oracle));
            advice = match advice.hint {
                Hint::Infeasible(blamed) if !state.violated.is_empty() => {
                    let blamed = blamed.filter(|blamed| state.violated.contains(blamed));
                    let targets = blamed.map_or_else(|| state.violated.clone(), |blamed| vec![blamed]);
                    let slopes = state.vertex.slopes(&targets, stop)?;
                    if let Some(verdict) = state.vertex.refutation(&targets, &slopes) {
                        return Some(verdict);
                    }
                    magnifier.repair(&state, &targets, &slopes, stop)
                }
                // A ray proves nothing without a feasible point.
                Hint::Unbounded(_) if !state.violated.is_empty() => {
                    magnifier.repair(&state, &state.violated, &state.vertex.slopes(&state.violated, stop)?, stop)
                }
                _ => magnifier.optimize(&state, stop),
            };
            if stop.is_due() {
                break;
            }
            known = Some(state);
        }
        None
    }

    /// Solves a vertex, unless its point is already good enough.
    fn state_of(&mut self, vertex: Vertex<'a>) -> Option<State<'a>> {
        let values = vertex.values(self.stop)?;
        if values.denominator.bit_len() > LONG_BITS
            && vertex.violated(&values).is_empty()
            && (self.is_enough)(&self.program.objective(&values))
        {
            self.feasible = Some(values);
            return None;
        }
        let reduced = vertex.reduced(&self.program.costs, self.stop)?;
        let state = State::new(vertex, values, reduced);
        self.note(&state);
        Some(state)
    }

    fn note(&mut self, state: &State) {
        match (state.violated.is_empty(), state.improving.is_empty()) {
            (true, false) => self.feasible = Some(state.values.clone()),
            (false, true) => self.bounding = Some(state.reduced.clone()),
            _ => {}
        }
    }
}
