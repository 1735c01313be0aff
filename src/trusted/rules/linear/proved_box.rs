//! The box that a bound from multipliers needs where the model states none. It is proved, never guessed.
//!
//! It need hold only the feasible points whose objective is at most some cutoff: the others obey any bound
//! that is at most the cutoff.

use std::sync::Arc;

use crate::trusted::model::{LinearProgram, LinearRow, Range};
use crate::trusted::number::round::{least_product, sub_up};
use crate::trusted::number::{Dot, Interval, Rational, RationalExt, exact};
use crate::trusted::proof::Fact;
use crate::trusted::rules::exact::{least_combination, refutes};
use crate::trusted::rules::{Combination, Domain};

const PROPAGATION_ROUNDS: usize = 20;

/// An infinite end of a column that keeps the bound at −∞.
#[derive(Clone, Copy)]
pub struct OpenEnd {
    pub column: usize,
    pub is_upper: bool,
    /// Whether the other end is infinite too.
    pub is_free: bool,
}

impl OpenEnd {
    fn sign(self) -> i8 {
        if self.is_upper { 1 } else { -1 }
    }
}

/// A sum of rows, and a box that holds every feasible point whose objective is at most the cutoff.
pub struct ProvedBox {
    combination: Combination,
    cutoff: f64,
    /// `None` if there is no such point.
    bounds: Option<Vec<Interval>>,
    /// Those points satisfy its rows and bounds. Its costs are scratch space.
    program: LinearProgram,
}

impl ProvedBox {
    /// Starts from what propagation proves. Any `multipliers` and any `cutoff` are sound.
    pub fn new(facts: &[Arc<Fact>], mut domain: Domain, multipliers: &[f64], cutoff: f64) -> Self {
        let combination = Combination::of_duals(facts, &domain, multipliers);
        domain.assume_cutoff(cutoff);
        let bounds = propagate(facts, &mut domain).map(|()| domain.bounds().to_vec());
        Self { combination, cutoff: domain.cutoff(), bounds, program: under_cutoff(&domain) }
    }

    /// A double ≤ the objective at every feasible point: those in the box obey the sum, and the others the cutoff.
    pub fn least(&self) -> f64 {
        self.bounds.as_ref().map_or(self.cutoff, |bounds| self.combination.least(bounds).min(self.cutoff))
    }

    pub fn is_empty(&self) -> bool {
        self.bounds.is_none()
    }

    /// The columns that keep [`Self::least`] at −∞.
    pub fn unbounded_columns(&self) -> Vec<usize> {
        self.bounds.iter().flat_map(|bounds| self.combination.unbounded_columns(bounds)).collect()
    }

    pub fn open_ends(&self) -> Vec<OpenEnd> {
        let mut ends = Vec::new();
        for (column, range) in self.bounds.iter().flatten().enumerate() {
            for (is_upper, end) in [(false, range.lo()), (true, range.hi())] {
                let least_term = least_product(self.combination.reduced()[column], (end, end));
                if end.is_infinite() && least_term == f64::NEG_INFINITY {
                    ends.push(OpenEnd { column, is_upper, is_free: *range == Interval::ENTIRE });
                }
            }
        }
        ends
    }

    /// The LP that maximizes `Σ sign·x` over `group`, as a minimization.
    pub fn program_for(&mut self, group: &[OpenEnd]) -> &LinearProgram {
        self.program.costs.fill(Rational::ZERO);
        group.iter().for_each(|end| self.program.costs[end.column] -= Rational::from(end.sign()));
        &self.program
    }

    /// Narrows by `Σ sign·x ≤ most`, as far as `multipliers` of that LP prove it: no term exceeds its least value
    /// by more than the sum exceeds its own.
    pub fn close(&mut self, group: &[OpenEnd], multipliers: &[Rational]) {
        let program = self.program_for(group);
        let Some(least) = least_combination(program, &program.costs, multipliers) else { return };
        let (most, Some(bounds)) = (-least.enclose().lo(), &mut self.bounds) else { return };
        // A term that stands alone needs no least value.
        let least_term = |end: &OpenEnd| match group.len() {
            1 => 0.0,
            _ => (bounds[end.column] * f64::from(end.sign())).lo(),
        };
        let least_terms: Vec<f64> = group.iter().map(least_term).collect();
        if least_terms.iter().any(|term| !term.is_finite()) {
            return;
        }
        let mut least_sum = Dot::default();
        least_terms.iter().for_each(|term| least_sum.add(*term, 1.0));
        let room = Interval::at_most(sub_up(most, least_sum.ends().0));
        for (end, least_term) in group.iter().zip(least_terms) {
            bounds[end.column] = bounds[end.column].intersect((room + least_term) * f64::from(end.sign()));
        }
        self.bounds.take_if(|bounds| bounds.iter().any(|range| range.is_empty()));
    }

    /// Empties the box, if `ray` proves that no feasible point is under the cutoff.
    pub fn refute(&mut self, ray: &[Rational]) {
        if refutes(&self.program, ray) {
            self.bounds = None;
        }
    }
}

/// `None` if no point is under the cutoff.
fn propagate(facts: &[Arc<Fact>], domain: &mut Domain) -> Option<()> {
    let objective = Arc::new(Fact::objective_cutoff(domain.problem(), domain.cutoff()));
    for _ in 0..PROPAGATION_ROUNDS {
        let before = domain.mark();
        facts.iter().chain([&objective]).try_for_each(|fact| domain.narrow_by_fact(fact)).ok()?;
        if domain.mark() == before {
            break;
        }
    }
    Some(())
}

/// The stated rows and bounds, and `objective ≤ cutoff`.
fn under_cutoff(domain: &Domain) -> LinearProgram {
    let mut lp = domain.problem().exact.clone();
    let offset = std::mem::take(&mut lp.offset);
    let entries = lp.costs.iter().cloned().enumerate().filter(|entry| !entry.1.is_zero()).collect();
    let upper = exact(domain.cutoff()).map(|cutoff| cutoff - offset);
    lp.rows.push(LinearRow { entries, sides: Range { lower: None, upper } });
    lp
}
