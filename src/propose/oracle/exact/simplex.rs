//! The simplex method in exact numbers: dual steps from a dual feasible basis, else primal steps,
//! on the sum of the violations while there are any.

use std::cmp::Ordering;

use dashu_base::UnsignedAbs;

use super::Verdict;
use super::estimate::Estimate;
use super::vertex::Vertex;
use crate::propose::oracle::Position;
use crate::trusted::number::{Integer, Natural, Rational};
use crate::trusted::rules::exact::Fractions;
use crate::trusted::run::{Stop, profile};

/// After this many steps in a row that gain nothing, Bland's rule chooses. It cannot cycle.
const PATIENCE: usize = 20;

/// A vertex with its primal and dual solutions.
pub struct State<'a> {
    pub vertex: Vertex<'a>,
    pub values: Fractions,
    pub reduced: Fractions,
    pub violated: Vec<(usize, Ordering)>,
    pub improving: Vec<usize>,
    stalled: usize,
}

/// What the tableau says to do next.
pub enum Step {
    Done(Verdict),
    Exchange(Exchange),
}

pub struct Exchange {
    entering: usize,
    leaving: usize,
    rest: Position,
    /// Whether the values change.
    moves: bool,
    /// Whether the reduced costs change.
    tilts: bool,
}

impl<'a> State<'a> {
    pub fn new(vertex: Vertex<'a>, values: Fractions, reduced: Fractions) -> Self {
        let (violated, improving) = (vertex.violated(&values), vertex.improving(&reduced));
        Self { vertex, values, reduced, violated, improving, stalled: 0 }
    }

    /// The state after a pivot. `None` if stopped, as below.
    pub fn after(self, Exchange { entering, leaving, rest, moves, tilts }: Exchange, stop: &Stop) -> Option<Self> {
        let _step = profile::step("exact pivot");
        let gains = moves && (tilts || !self.improving.is_empty());
        let mut vertex = Some(self.vertex).filter(|_| !stop.is_due())?;
        vertex.exchange(entering, leaving, rest, stop)?;
        let values = if moves { vertex.values(stop)? } else { self.values };
        let reduced = if tilts { vertex.reduced(&vertex.program.costs, stop)? } else { self.reduced };
        Some(Self { stalled: if gains { 0 } else { self.stalled + 1 }, ..Self::new(vertex, values, reduced) })
    }

    /// The state must not be optimal.
    pub fn next_step(&self, stop: &Stop) -> Option<Step> {
        if self.violated.is_empty() {
            return self.primal_step(&self.reduced, &self.improving, stop);
        }
        if self.improving.is_empty() {
            let excess = |&(variable, side): &(usize, Ordering)| self.excess(variable, side).log2();
            return self.dual_step(self.choose(&self.violated, excess), stop);
        }
        let slopes = self.vertex.slopes(&self.violated, stop)?;
        match self.vertex.refutation(&self.violated, &slopes, stop) {
            Some(ray) => Some(Step::Done(Verdict::Infeasible { ray })),
            None if stop.is_due() => None,
            // If no variable could lessen the violations, their sum would be a refutation.
            None => self.primal_step(&slopes, &self.vertex.improving(&slopes), stop),
        }
    }

    /// About how far a variable lies past its bound on `side`.
    pub fn excess(&self, variable: usize, side: Ordering) -> Estimate {
        let bound = self.vertex.program.bound(variable, position_on(side));
        let (numerator, denominator) = self.values.minus(variable, bound.unwrap_or(&Rational::ZERO));
        Estimate::new(&numerator, &denominator)
    }

    fn choose<T: Copy>(&self, candidates: &[T], merit: impl Fn(&T) -> f64) -> T {
        let rated = candidates.iter().map(|candidate| (merit(candidate), *candidate));
        let best = rated.max_by(|a, b| a.0.total_cmp(&b.0)).filter(|_| self.stalled < PATIENCE);
        best.map_or(candidates[0], |best| best.1)
    }

    /// The verdict, if the state is optimal.
    pub fn optimum(&self, stop: &Stop) -> Option<Verdict> {
        let program = self.vertex.program;
        Some(Verdict::Optimal {
            point: program.point(&self.values, stop)?,
            multipliers: program.multipliers(&self.reduced, stop)?,
            value: program.objective(&self.values),
            basis: self.vertex.basis(),
        })
    }

    /// Moves a violated variable to its bound, and keeps the reduced costs feasible.
    fn dual_step(&self, (leaving, side): (usize, Ordering), stop: &Stop) -> Option<Step> {
        let slopes = self.vertex.slopes(&[(leaving, side)], stop)?;
        let size = |of: &Fractions, variable: usize| (&of.numerators[variable]).unsigned_abs();
        let rated = |variable| (Ratio(size(&self.reduced, variable), size(&slopes, variable)), variable);
        match self.vertex.improving(&slopes).into_iter().map(rated).min_by(|a, b| a.0.compare(&b.0)) {
            Some((ratio, entering)) => {
                let (rest, tilts) = (position_on(side), !ratio.0.is_zero());
                Some(Step::Exchange(Exchange { entering, leaving, rest, moves: true, tilts }))
            }
            None => self
                .vertex
                .refutation(&[(leaving, side)], &slopes, stop)
                .map(|ray| Step::Done(Verdict::Infeasible { ray })),
        }
    }

    /// Follows an edge on which `slopes` fall, until a variable meets a bound.
    fn primal_step(&self, slopes: &Fractions, candidates: &[usize], stop: &Stop) -> Option<Step> {
        let program = self.vertex.program;
        let steepness = |j: &usize| Estimate::new(&slopes.numerators[*j], &Natural::ONE).times(program.unit(*j)).log2();
        let entering = self.choose(candidates, steepness);
        let edge = self.vertex.edge(entering, slopes, stop)?;
        let block = |(variable, rate): (usize, &Integer)| {
            let heading = Some(rate.cmp(&Integer::ZERO)).filter(|heading| heading.is_ne())?;
            // A violated variable stops where it becomes feasible. It is free to get worse.
            let rest = match self.violated.binary_search_by_key(&variable, |entry| entry.0) {
                Ok(at) => Some(self.violated[at].1).filter(|side| *side != heading).map(position_on)?,
                Err(_) => position_on(heading),
            };
            let bound = program.bound(variable, rest)?;
            let room = self.values.minus(variable, bound).0.unsigned_abs();
            Some((Ratio(room, rate.unsigned_abs() * bound.denominator()), variable, rest))
        };
        Some(match edge.numerators.iter().enumerate().filter_map(block).min_by(|a, b| a.0.compare(&b.0)) {
            Some((ratio, leaving, rest)) => {
                let tilts = entering != leaving && !self.reduced.numerators[entering].is_zero();
                Step::Exchange(Exchange { entering, leaving, rest, moves: !ratio.0.is_zero(), tilts })
            }
            // Violations cannot fall without end, so there are none.
            None => Step::Done(Verdict::Unbounded {
                point: program.point(&self.values, stop)?,
                direction: program.point(&edge, stop)?,
            }),
        })
    }
}

fn position_on(side: Ordering) -> Position {
    if side.is_lt() { Position::Lower } else { Position::Upper }
}

/// A numerator and a positive denominator.
struct Ratio(Natural, Natural);

impl Ratio {
    fn compare(&self, other: &Self) -> Ordering {
        // Estimates are good to far better than this margin, and spare most of the long products.
        let gap = Estimate::of_size(&self.0, &self.1).log2() - Estimate::of_size(&other.0, &other.1).log2();
        if gap.abs() > 1.0 { gap.total_cmp(&0.0) } else { (&self.0 * &other.1).cmp(&(&other.0 * &self.1)) }
    }
}
