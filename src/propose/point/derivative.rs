//! Approximate values and sparse gradients at a point. They guide proposals and prove nothing.

use std::ops::Range;

use crate::trusted::model::{Op, Problem, Row};

/// The most multiplications that one evaluation of the gradients may take.
const MAX_WORK: usize = 20_000_000;
/// Stands for an infinite derivative, such as that of `√x` at 0, so that zero times it is zero.
const STEEP: f64 = 1e30;

/// The value and gradient of each *line*: the columns, then the constraints, then the objective.
#[derive(Clone, Debug)]
pub struct Derivatives {
    columns: usize,
    values: Vec<f64>,
    /// Where each line's entries start in `variables` and `partials`.
    starts: Vec<usize>,
    variables: Vec<u32>,
    partials: Vec<f64>,
    /// The entry that each multiplication adds to, in the order of evaluation.
    targets: Vec<u32>,
}

fn rows(problem: &Problem) -> impl Iterator<Item = &Row> {
    problem.rows[..problem.constraints].iter().chain([&problem.objective])
}

fn tame(derivative: f64) -> f64 {
    if derivative.is_nan() { 0.0 } else { derivative.clamp(-STEEP, STEEP) }
}

impl Derivatives {
    /// `None` if the gradients are too dense to be worth computing.
    pub fn new(problem: &Problem) -> Option<Self> {
        let mut this = Self {
            columns: problem.columns.len(),
            values: vec![0.0; problem.columns.len() + problem.constraints + 1],
            starts: (0..=problem.variables).collect(),
            variables: (0..problem.variables as u32).collect(),
            partials: Vec::new(),
            targets: Vec::new(),
        };
        let mut pattern = Vec::new();
        for op in &problem.ops {
            this.add_line(op.arguments(), &mut pattern)?;
        }
        for row in rows(problem) {
            this.add_line(row.entries.iter().map(|entry| entry.0), &mut pattern)?;
        }
        this.partials = vec![0.0; this.variables.len()];
        Some(this)
    }

    fn add_line(&mut self, arguments: impl Iterator<Item = usize>, pattern: &mut Vec<u32>) -> Option<()> {
        let first = self.targets.len();
        for argument in arguments {
            self.targets.extend_from_slice(&self.variables[self.starts[argument]..self.starts[argument + 1]]);
            if self.targets.len() > MAX_WORK {
                return None;
            }
        }
        pattern.clear();
        pattern.extend_from_slice(&self.targets[first..]);
        pattern.sort_unstable();
        pattern.dedup();
        for target in &mut self.targets[first..] {
            *target = (self.variables.len() + pattern.partition_point(|variable| variable < target)) as u32;
        }
        self.variables.extend_from_slice(pattern);
        self.starts.push(self.variables.len());
        Some(())
    }

    /// The line of a constraint.
    pub fn row(&self, constraint: usize) -> usize {
        self.columns + constraint
    }

    /// The line of the objective.
    pub fn objective(&self) -> usize {
        self.values.len() - 1
    }

    /// The value of each line at the point last evaluated.
    pub fn values(&self) -> &[f64] {
        &self.values
    }

    fn entries(&self, line: usize) -> Range<usize> {
        self.starts[line]..self.starts[line + 1]
    }

    /// Each variable that the line mentions, in order, with the partial derivative by it.
    pub fn gradient(&self, line: usize) -> impl ExactSizeIterator<Item = (usize, f64)> + Clone {
        let entries = self.entries(line);
        self.variables[entries.clone()].iter().zip(&self.partials[entries]).map(|(j, partial)| (*j as usize, *partial))
    }

    /// About the size of a constraint's largest term, and at least 1. Its rounding error grows with that.
    pub fn magnitude(&self, row: &Row) -> f64 {
        row.entries.iter().fold(1.0, |most, &(column, weight)| (weight * self.values[column]).abs().max(most))
    }

    /// Sets the values, and tells whether all are finite.
    pub fn evaluate(&mut self, problem: &Problem, point: &[f64]) -> bool {
        let (columns, lines) = self.values.split_at_mut(self.columns);
        columns[..problem.variables].copy_from_slice(&point[..problem.variables]);
        problem.complete(columns);
        lines.iter_mut().zip(rows(problem)).for_each(|(value, row)| *value = row.activity(columns));
        lines[problem.constraints] += problem.offset.mid();
        self.values.iter().all(|value| value.is_finite())
    }

    /// Sets the gradients at the point last evaluated. Those by a variable that is not `free` are zero.
    pub fn differentiate(&mut self, problem: &Problem, free: &[bool]) {
        let Self { values, starts, partials, targets, .. } = self;
        partials.fill(0.0);
        (0..problem.variables).for_each(|variable| partials[variable] = f64::from(free[variable]));
        let mut targets = targets.iter();
        let mut add = |argument: usize, factor: f64| {
            for (entry, target) in (starts[argument]..starts[argument + 1]).zip(&mut targets) {
                partials[*target as usize] += factor * partials[entry];
            }
        };
        problem.ops.iter().for_each(|op| estimate_partials(op, values, &mut add));
        rows(problem).flat_map(|row| &row.entries).for_each(|&(column, weight)| add(column, weight));
    }
}

/// Calls `visit` with each argument, in order, and about the partial derivative by it.
pub fn estimate_partials(op: &Op, x: &[f64], mut visit: impl FnMut(usize, f64)) {
    let pick = |first: bool| (f64::from(first), f64::from(!first));
    let (a, b, (by_a, by_b)) = match *op {
        Op::Sum(ref terms, _) => return terms.iter().for_each(|&(a, weight)| visit(a, tame(weight.lo()))),
        Op::Apply(function, a) => return visit(a, tame(function.estimate_derivatives(x[a]).0)),
        Op::Product(a, b) => (a, b, (x[b], x[a])),
        Op::Quotient(a, b) => (a, b, (1.0 / x[b], -x[a] / (x[b] * x[b]))),
        Op::Power(a, b) => (a, b, (x[b] * x[a].powf(x[b] - 1.0), x[a].powf(x[b]) * x[a].ln())),
        Op::Min(a, b) => (a, b, pick(x[a] < x[b])),
        Op::Max(a, b) => (a, b, pick(x[a] > x[b])),
    };
    visit(a, tame(by_a));
    visit(b, tame(by_b));
}

/// Calls `visit` with pairs of arguments and a weight, such that the Hessian is about
/// `Σ weight·(e_a e_bᵀ + e_b e_aᵀ)/2`. The pairs do not depend on `x`.
pub fn estimate_curvatures(op: &Op, x: &[f64], mut visit: impl FnMut(usize, usize, f64)) {
    match *op {
        Op::Sum(..) | Op::Min(..) | Op::Max(..) => {}
        Op::Apply(function, a) => visit(a, a, tame(function.estimate_derivatives(x[a]).1)),
        Op::Product(a, b) => visit(a, b, 2.0),
        Op::Quotient(a, b) => {
            visit(a, b, tame(-2.0 / (x[b] * x[b])));
            visit(b, b, tame(2.0 * x[a] / x[b].powi(3)));
        }
        Op::Power(a, b) => {
            let (base, exponent, log) = (x[a], x[b], x[a].ln());
            visit(a, a, tame(exponent * (exponent - 1.0) * base.powf(exponent - 2.0)));
            visit(a, b, tame(2.0 * base.powf(exponent - 1.0) * (1.0 + exponent * log)));
            visit(b, b, tame(base.powf(exponent) * log * log));
        }
    }
}
