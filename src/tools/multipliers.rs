//! Estimates at the point of an outcome: the value of each constraint, and its Lagrange multiplier. None is proved.

use std::time::Duration;

use crate::search::{self, Hooks, Options, Outcome};
use crate::trusted::model::{Affine, Constraint, Model, Operand, Problem, Range, Sense, Variable};
use crate::trusted::number::{DefaultFloatMode, Interval, Rational, RationalExt, exact};

/// The linearized model may move each variable by this much of its size.
const REACH: f64 = 1e-5;
const TIME_FOR_LP: Duration = Duration::from_secs(5);

/// The rates at which the optimum moves with each constraint's side and each variable's bound, in the model's sense.
pub struct Multipliers {
    pub duals: Vec<f64>,
    pub reduced_costs: Vec<f64>,
}

type Gradient = Vec<(usize, f64)>;

/// The model's plain constraints, and the value of each column at one point.
pub struct AtPoint {
    pub problem: Problem,
    pub columns: Vec<f64>,
}

impl AtPoint {
    pub fn new(model: &Model, point: impl IntoIterator<Item = f64>) -> Self {
        let problem = Problem::new(&Model { conditions: Vec::new(), ..model.clone() });
        let mut at = Self { columns: vec![0.0; problem.columns.len()], problem };
        at.move_to(point);
        at
    }

    pub fn move_to(&mut self, point: impl IntoIterator<Item = f64>) {
        self.columns.iter_mut().zip(point).for_each(|(column, value)| *column = value);
        self.problem.complete(&mut self.columns);
    }

    /// By the variables, for each column.
    fn gradients(&self) -> Vec<Gradient> {
        let values: Vec<Interval> = self.columns.iter().copied().map(Interval::point).collect();
        let mut known: Vec<Gradient> = (0..self.problem.variables).map(|variable| vec![(variable, 1.0)]).collect();
        for op in &self.problem.ops {
            let mut partials = Vec::new();
            op.partials(&values, |argument, partial| partials.push((argument, partial)));
            // At the tip of a cone, 0 is a subgradient.
            let slope = |partial: Interval| if partial.is_bounded() { partial.mid() } else { 0.0 };
            known.push(combined(partials.into_iter().map(|(argument, partial)| (argument, slope(partial))), &known));
        }
        known
    }
}

fn combined(terms: impl Iterator<Item = (usize, f64)>, gradients: &[Gradient]) -> Gradient {
    let scaled =
        terms.flat_map(|(column, factor)| gradients[column].iter().map(move |(at, slope)| (*at, factor * slope)));
    let mut sum: Gradient = scaled.collect();
    sum.sort_by_key(|term| term.0);
    sum.chunk_by(|a, b| a.0 == b.0).map(|same| (same[0].0, same.iter().map(|term| term.1).sum())).collect()
}

/// Those of the outcome if it has them exactly, and otherwise those [`at`] its point.
pub fn of(model: &Model, outcome: &Outcome) -> Option<Multipliers> {
    exact_ones(outcome).or_else(|| at(model, outcome.solution.as_ref()?.iter().map(|coordinate| coordinate.value)))
}

/// Those of the model linearized at `point`, with the integers fixed; `None` if that LP is not solved soon.
pub fn at(model: &Model, point: impl IntoIterator<Item = f64>) -> Option<Multipliers> {
    let _mode = DefaultFloatMode::enter();
    let lp = linearized(model.sense, &AtPoint::new(model, point))?;
    let options = Options { exact: true, time_limit: Some(TIME_FOR_LP), ..Options::default() };
    exact_ones(&search::solve(&lp, &options, Hooks::default()).ok()?)
}

fn exact_ones(outcome: &Outcome) -> Option<Multipliers> {
    let doubles = |rates: &[(String, Rational)]| rates.iter().map(|(_, rate)| rate.to_double()).collect();
    Some(Multipliers {
        duals: doubles(outcome.duals.as_ref()?),
        reduced_costs: doubles(outcome.reduced_costs.as_ref()?),
    })
}

/// The LP in the steps from the point, in units of [`REACH`]. The step 0 is feasible.
fn linearized(sense: Sense, at: &AtPoint) -> Option<Model> {
    let (problem, gradients) = (&at.problem, at.gradients());
    let sum = |entries: &[(usize, f64)]| {
        let term = |(variable, slope): (usize, f64)| Some((Operand::Variable(variable as u32), exact(slope)?));
        let terms = combined(entries.iter().copied(), &gradients).into_iter().map(term).collect::<Option<_>>()?;
        Some(Affine::new(terms, Rational::ZERO))
    };
    let room = |stated: &Range, value: f64| match stated.as_point() {
        Some(_) => Interval::ZERO,
        None => ((stated.enclose() - value) / REACH).hull(Interval::ZERO),
    };
    let mut lp = Model { sense, ..Model::default() };
    for (variable, value) in at.columns[..problem.variables].iter().enumerate() {
        let most = if problem.columns[variable].integer { 0.0 } else { value.abs().max(1.0) };
        let bounds = Range::of(room(&problem.exact.bounds[variable], *value).intersect(Interval::UNIT * most));
        lp.variables.push(Variable { name: variable.to_string(), bounds, integer: false });
    }
    for (row, stated) in problem.rows.iter().zip(&problem.exact.rows).take(problem.constraints) {
        let sides = Range::of(room(&stated.sides, row.activity(&at.columns)));
        lp.constraints.push(Constraint { name: String::new(), body: sum(&row.entries)?, sides });
    }
    let minimized = sum(&problem.objective.entries)?;
    lp.objective = if sense == Sense::Minimize { minimized } else { -minimized };
    Some(lp)
}
