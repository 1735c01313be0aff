//! The optimality conditions of every scenario, as one system of linear equations with interval coefficients.
//!
//! For `min cᵀx` they are the rows with a slack for each inequality, `Aᵀy + z = c` with a multiplier for each
//! side and bound, and `cᵀx = value = bᵀy + boundsᵀz`. Each row is taken as written: splitting an equality or a
//! free variable would let one datum take two values.

use crate::trusted::model::{Sense, Span, UncertainModel};
use crate::trusted::number::{Interval, Rational, RationalExt};

/// The two halves share only the optimal value.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Half {
    Primal,
    Dual,
}

#[derive(Clone, Copy, Debug)]
pub struct Column {
    pub half: Half,
    /// Whether it occurs in one equation only, with coefficient ±1.
    pub is_slack: bool,
    /// The summed width of its coefficients, rounding aside. If it is positive, the column's sign matters.
    pub uncertainty: f64,
}

/// `Σ aⱼvⱼ ∈ side` for some `aⱼ` in each coefficient.
#[derive(Clone, Debug)]
pub struct Equation {
    pub half: Half,
    pub terms: Vec<(usize, Interval)>,
    pub side: Interval,
}

/// Which side of a row, or which bound of a variable, a multiplier belongs to.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Side {
    Lower,
    Upper,
    /// The two are equal.
    Both,
}

/// Where a constraint with a sign comes from.
#[derive(Clone, Copy, Debug)]
pub enum Origin {
    Variable(usize),
    Row(usize),
}

/// Complementary slackness: column `primal` lies in `rest`, or column `dual` is zero.
#[derive(Clone, Copy, Debug)]
pub struct Pair {
    pub primal: usize,
    pub rest: Interval,
    pub dual: usize,
    pub origin: (Origin, Side),
}

/// Every optimal primal-dual pair of every scenario, with its slacks and its value, solves it.
#[derive(Debug, Default)]
pub struct System {
    /// The variables, then the value of the minimized objective less its constant, then the rest.
    pub(super) columns: Vec<Column>,
    pub(super) bounds: Vec<Interval>,
    /// The index of the value, which is also the count of variables.
    pub(super) value: usize,
    pub(super) equations: Vec<Equation>,
    pub(super) pairs: Vec<Pair>,
    /// The variables whose bounds are equal.
    pub(super) fixed: Vec<usize>,
    /// For each row of the model, the columns that sum to its multiplier.
    pub(super) multipliers: Vec<Vec<usize>>,
}

impl System {
    pub fn new(model: &UncertainModel) -> Self {
        let mut system = Self { value: model.variables.len(), ..Self::default() };
        for range in model.variables.iter().map(|variable| variable.bounds.enclose()).chain([Interval::ENTIRE]) {
            system.add_column(Half::Primal, false, range);
        }
        let cost = |cost: &Span| if model.sense == Sense::Maximize { -cost.enclose() } else { cost.enclose() };
        let dual = |side| Equation { half: Half::Dual, terms: Vec::new(), side };
        // The first equations are the dual rows, one for each variable, and then the dual value.
        system.equations.extend(model.costs.iter().map(cost).chain([Interval::ZERO]).map(dual));
        let value = (system.value, -Interval::ONE);
        system.equations[system.value].terms.push(value);
        let terms = model.costs.iter().map(cost).enumerate().chain([value]).collect();
        system.equations.push(Equation { half: Half::Primal, terms, side: Interval::ZERO });

        for (index, row) in model.rows.iter().enumerate() {
            let terms: Vec<_> = row.entries.iter().map(|(column, span)| (*column, span.enclose())).collect();
            let lower = (&row.lower, if row.equality { Side::Both } else { Side::Lower });
            let sides = [lower, (&row.upper, Side::Upper)].into_iter().take(if row.equality { 1 } else { 2 });
            let columns =
                sides.filter_map(|(side, at)| Some(system.add_side(index, &terms, side.as_ref()?, at))).collect();
            system.multipliers.push(columns);
        }
        for (index, bounds) in model.variables.iter().map(|variable| &variable.bounds).enumerate() {
            if let Some(point) = bounds.as_point() {
                system.fixed.push(index);
                system.add_bound(index, point, Side::Both);
            } else {
                bounds.lower.iter().for_each(|end| system.add_bound(index, end, Side::Lower));
                bounds.upper.iter().for_each(|end| system.add_bound(index, end, Side::Upper));
            }
        }
        for equation in &mut system.equations {
            equation.terms.retain(|term| term.1 != Interval::ZERO);
            for &(column, a) in equation.terms.iter().filter(|(_, a)| a.hi() > a.lo().next_up()) {
                system.columns[column].uncertainty += a.width();
            }
        }
        system
    }

    pub fn columns(&self) -> &[Column] {
        &self.columns
    }

    pub fn value(&self) -> usize {
        self.value
    }

    pub fn pairs(&self) -> &[Pair] {
        &self.pairs
    }

    fn add_column(&mut self, half: Half, is_slack: bool, range: Interval) -> usize {
        self.columns.push(Column { half, is_slack, uncertainty: 0.0 });
        self.bounds.push(range);
        self.bounds.len() - 1
    }

    /// The multiplier of `terms` resting `at` a `side`.
    fn add_multiplier(&mut self, terms: &[(usize, Interval)], side: Interval, at: Side, is_slack: bool) -> usize {
        let range = match at {
            Side::Lower => Interval::NONNEGATIVE,
            Side::Upper => -Interval::NONNEGATIVE,
            Side::Both => Interval::ENTIRE,
        };
        let dual = self.add_column(Half::Dual, is_slack, range);
        terms.iter().for_each(|&(column, a)| self.equations[column].terms.push((dual, a)));
        self.equations[self.value].terms.push((dual, side));
        dual
    }

    fn add_side(&mut self, row: usize, terms: &[(usize, Interval)], side: &Span, at: Side) -> usize {
        let dual = self.add_multiplier(terms, side.enclose(), at, false);
        let mut terms = terms.to_vec();
        if at != Side::Both {
            let primal = self.add_column(Half::Primal, true, Interval::NONNEGATIVE);
            terms.push((primal, if at == Side::Lower { -Interval::ONE } else { Interval::ONE }));
            self.pairs.push(Pair { primal, rest: Interval::ZERO, dual, origin: (Origin::Row(row), at) });
        }
        self.equations.push(Equation { half: Half::Primal, terms, side: side.enclose() });
        dual
    }

    fn add_bound(&mut self, primal: usize, end: &Rational, at: Side) {
        let dual = self.add_multiplier(&[(primal, Interval::ONE)], end.enclose(), at, end.is_zero());
        if at != Side::Both {
            self.pairs.push(Pair { primal, rest: end.enclose(), dual, origin: (Origin::Variable(primal), at) });
        }
    }

    /// Whether the sign of `column` is open and matters.
    pub fn straddles(&self, column: usize, bounds: &[Interval]) -> bool {
        self.columns[column].uncertainty > 0.0 && bounds[column].lo() < 0.0 && bounds[column].hi() > 0.0
    }
}

impl Pair {
    /// Whether the box leaves both cases possible and enforces neither.
    pub fn is_open(&self, bounds: &[Interval]) -> bool {
        bounds[self.dual] != Interval::ZERO && !bounds[self.primal].is_subset(self.rest)
    }
}
