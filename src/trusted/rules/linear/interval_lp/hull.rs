//! How far each column can go on a polyhedron. Each bound comes from a sum of our own rows.

use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use crate::trusted::model::{LinearProgram, Model, Problem, Range, Row, Variable};
use crate::trusted::number::{Interval, Rational, RationalExt};
use crate::trusted::proof::Fact;
use crate::trusted::rules::exact::{least_combination, refutes};
use crate::trusted::rules::{Combination, Domain};

/// The upper or lower end of a column.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct End {
    pub column: usize,
    pub is_upper: bool,
}

impl End {
    pub fn both(column: usize) -> [Self; 2] {
        [false, true].map(|is_upper| Self { column, is_upper })
    }

    /// How far `range` goes in this direction: its upper end, or its lower end negated.
    pub fn reach(self, range: Interval) -> f64 {
        if self.is_upper { range.hi() } else { -range.lo() }
    }

    /// The numbers that go at most `reach` in this direction.
    pub fn up_to(self, reach: f64) -> Interval {
        if self.is_upper { Interval::at_most(reach) } else { Interval::at_least(-reach) }
    }

    /// The cost that drives the column this way when it is minimized.
    pub fn cost(self) -> i8 {
        if self.is_upper { -1 } else { 1 }
    }
}

/// The points of a proved box that satisfy some rows.
pub struct Polyhedron {
    facts: Vec<Arc<Fact>>,
    domain: Domain,
}

impl Polyhedron {
    /// `None` if a range is empty.
    pub(super) fn new(rows: Vec<Row>, bounds: &[Interval]) -> Option<Self> {
        let variable = |range: &Interval| {
            (!range.is_empty()).then(|| Variable { name: String::new(), bounds: Range::of(*range), integer: false })
        };
        let model = Model { variables: bounds.iter().map(variable).collect::<Option<_>>()?, ..Model::default() };
        // No certificate is written for interval data, so the rows are stated in doubles alone.
        let problem = Arc::new(Problem { rows, ..Problem::new(&model) });
        Some(Self { facts: Fact::stated(&problem).map(Arc::new).collect(), domain: Domain::new(problem).ok()? })
    }

    pub fn facts(&self) -> &[Arc<Fact>] {
        &self.facts
    }

    pub fn bounds(&self) -> &[Interval] {
        self.domain.bounds()
    }

    /// An inequality `base + Σ rⱼvⱼ ≤ 0` that holds on the polyhedron, for any `multipliers`.
    pub(super) fn sum(&self, multipliers: &[f64]) -> Combination {
        Combination::of_ray(&self.facts, &self.domain, multipliers)
    }

    /// The LP in rationals that drives a column to `end`.
    pub fn program_for(&self, end: End) -> LinearProgram {
        let bounds = self.domain.problem().exact.bounds.clone();
        let mut costs = vec![Rational::ZERO; bounds.len()];
        costs[end.column] = end.cost().into();
        let rows = self.facts.iter().filter_map(|fact| fact.row().to_exact()).collect();
        LinearProgram { costs, offset: Rational::ZERO, bounds, rows }
    }
}

/// A box that contains a polyhedron, and shrinks by the multipliers that any thread offers.
pub struct Hull {
    polyhedron: Polyhedron,
    ranges: Mutex<Vec<Interval>>,
}

impl Hull {
    pub(super) fn new(polyhedron: Polyhedron) -> Self {
        Self { ranges: Mutex::new(polyhedron.bounds().to_vec()), polyhedron }
    }

    pub fn polyhedron(&self) -> &Polyhedron {
        &self.polyhedron
    }

    pub fn range(&self, column: usize) -> Interval {
        self.ranges()[column]
    }

    pub fn is_empty(&self) -> bool {
        self.ranges().iter().any(|range| range.is_empty())
    }

    /// Solves the sum of the rows, weighted by `multipliers`, for `column`.
    pub fn narrow_by_sum(&self, column: usize, multipliers: &[f64]) {
        self.narrow(column, solve_for(column, &self.polyhedron.sum(multipliers), self.polyhedron.bounds()));
    }

    /// Narrows `end` by the bound that `multipliers` prove for its LP. This needs no finite box.
    pub fn narrow_by_exact_sum(&self, end: End, multipliers: &[Rational]) {
        let lp = self.polyhedron.program_for(end);
        if let Some(least) = least_combination(&lp, &lp.costs, multipliers) {
            self.narrow(end.column, end.up_to(-least.enclose().lo()));
        }
    }

    /// Empties the box, if `ray` proves that the LP of `end` has no point.
    pub fn narrow_by_exact_ray(&self, end: End, ray: &[Rational]) {
        if refutes(&self.polyhedron.program_for(end), ray) {
            self.narrow(end.column, Interval::EMPTY);
        }
    }

    fn narrow(&self, column: usize, range: Interval) {
        let mut ranges = self.ranges();
        ranges[column] = ranges[column].intersect(range);
    }

    fn ranges(&self) -> MutexGuard<'_, Vec<Interval>> {
        self.ranges.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

/// Contains `v[column]` wherever `base + Σ rⱼvⱼ ≤ 0` and each other `vⱼ` lies in `bounds`.
pub fn solve_for(column: usize, combination: &Combination, bounds: &[Interval]) -> Interval {
    let mut others = bounds.to_vec();
    others[column] = Interval::ZERO;
    let (lo, hi) = combination.reduced()[column];
    Interval::ENTIRE.mul_rev(Interval::new(lo, hi), Interval::at_most(-combination.least(&others)))
}
