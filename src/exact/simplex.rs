//! The simplex method in exact numbers: dual steps from a dual feasible basis, else primal steps,
//! on the sum of the violations while there are any.

use std::cmp::Ordering;

use dashu_base::UnsignedAbs;

use super::fractions::Estimate;
use super::vertex::Vertex;
use super::{Fractions, Verdict};
use crate::lp::Position;
use crate::number::{Integer, Natural, Rational};
use crate::run::{Stop, profile};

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
    Exchange { entering: usize, leaving: usize, rest: Position, gains: bool },
}

impl<'a> State<'a> {
    pub fn new(vertex: Vertex<'a>, stop: &Stop) -> Option<Self> {
        let (values, reduced) = (vertex.values(stop)?, vertex.reduced(&vertex.program.costs, stop)?);
        let (violated, improving) = (vertex.violated(&values), vertex.improving(&reduced));
        Some(Self { vertex, values, reduced, violated, improving, stalled: 0 })
    }

    pub fn is_optimal(&self) -> bool {
        self.violated.is_empty() && self.improving.is_empty()
    }

    /// Pivots until the LP is decided. `None` if stopped.
    pub fn finish(mut self, stop: &Stop) -> Option<Verdict> {
        loop {
            let (entering, leaving, rest, gains) = match self.next_step(stop)? {
                Step::Done(verdict) => return Some(verdict),
                Step::Exchange { .. } if stop.is_due() => return None,
                Step::Exchange { entering, leaving, rest, gains } => (entering, leaving, rest, gains),
            };
            let _step = profile::step("exact pivot");
            self.vertex.exchange(entering, leaving, rest, stop)?;
            self = Self { stalled: if gains { 0 } else { self.stalled + 1 }, ..Self::new(self.vertex, stop)? };
        }
    }

    pub fn next_step(&self, stop: &Stop) -> Option<Step> {
        if self.is_optimal() {
            return Some(Step::Done(self.optimum()));
        }
        if self.violated.is_empty() {
            return self.primal_step(&self.reduced, &self.improving, stop);
        }
        if self.improving.is_empty() {
            let excess = |&(variable, side): &(usize, Ordering)| self.excess(variable, side).log2();
            return self.dual_step(self.choose(&self.violated, excess), stop);
        }
        let slopes = self.slopes(&self.violated, stop)?;
        let helpful = self.vertex.improving(&slopes);
        if helpful.is_empty() {
            return Some(Step::Done(self.refutation(&self.violated, slopes)));
        }
        self.primal_step(&slopes, &helpful, stop)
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

    fn optimum(&self) -> Verdict {
        let program = self.vertex.program;
        let total = self.values.dot(program.costs.numerators[..program.columns].iter().enumerate());
        Verdict::Optimal {
            point: program.point(&self.values),
            multipliers: program.multipliers(&self.reduced),
            value: Rational::from_parts(total, &self.values.denominator * &program.costs.denominator)
                + &program.lp.offset,
            basis: self.vertex.basis(),
        }
    }

    /// The reduced costs of the sum of these violations.
    fn slopes(&self, violated: &[(usize, Ordering)], stop: &Stop) -> Option<Fractions> {
        let mut numerators = vec![Integer::ZERO; self.vertex.positions.len()];
        violated.iter().for_each(|&(variable, side)| numerators[variable] = Integer::from(side as i8));
        self.vertex.reduced(&Fractions { numerators, denominator: Natural::ONE }, stop)
    }

    /// No nonbasic variable can lessen the violations, so the rows that give their sum are a Farkas proof.
    fn refutation(&self, violated: &[(usize, Ordering)], mut slopes: Fractions) -> Verdict {
        for &(variable, side) in violated {
            slopes.numerators[variable] = Integer::from(-(side as i8)) * &slopes.denominator;
        }
        Verdict::Infeasible { ray: self.vertex.program.multipliers(&slopes) }
    }

    /// Moves a violated variable to its bound, and keeps the reduced costs feasible.
    pub fn dual_step(&self, (leaving, side): (usize, Ordering), stop: &Stop) -> Option<Step> {
        let slopes = self.slopes(&[(leaving, side)], stop)?;
        let ratio =
            |j: usize| Ratio((&self.reduced.numerators[j]).unsigned_abs(), (&slopes.numerators[j]).unsigned_abs());
        let ratios = self.vertex.improving(&slopes).into_iter().map(|variable| (ratio(variable), variable));
        Some(match ratios.min_by(|a, b| a.0.compare(&b.0)) {
            Some((ratio, entering)) => {
                Step::Exchange { entering, leaving, rest: position_on(side), gains: !ratio.0.is_zero() }
            }
            None => Step::Done(self.refutation(&[(leaving, side)], slopes)),
        })
    }

    /// Follows an edge on which `slopes` fall, until a variable meets a bound.
    fn primal_step(&self, slopes: &Fractions, candidates: &[usize], stop: &Stop) -> Option<Step> {
        let program = self.vertex.program;
        let entering = self.choose(candidates, |j| Estimate::new(&slopes.numerators[*j], &Natural::ONE).log2());
        let edge = self.vertex.edge(entering, -slopes.numerators[entering].signum(), stop)?;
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
            Some((ratio, leaving, rest)) => Step::Exchange { entering, leaving, rest, gains: !ratio.0.is_zero() },
            // Violations cannot fall without end, so there are none.
            None => {
                Step::Done(Verdict::Unbounded { point: program.point(&self.values), direction: program.point(&edge) })
            }
        })
    }
}

fn position_on(side: Ordering) -> Position {
    if side.is_lt() { Position::Lower } else { Position::Upper }
}

/// A numerator and a denominator.
struct Ratio(Natural, Natural);

impl Ratio {
    fn compare(&self, other: &Self) -> Ordering {
        (&self.0 * &other.1).cmp(&(&other.0 * &self.1))
    }
}
