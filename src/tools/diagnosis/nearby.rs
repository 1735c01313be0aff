//! Whether a model with no point has one once its constraints may be missed by a little.

use std::time::Duration;

use super::trials::Trials;
use crate::search::{Options, Outcome, Rounding, Status};
use crate::trusted::model::{Constraint, Model, Operand, Range, Variable};
use crate::trusted::number::{Rational, RationalExt, exact};
use crate::trusted::run::profile;

/// The share of the first solve's time and nodes that the look may take, unless that is less than what follows.
const SHARE: f64 = 0.4;
const LEAST_NODES: u64 = 2000;
const LEAST_TIME: Duration = Duration::from_secs(1);
/// An LP with so few terms, or another model with so few, ends by its nodes long before this time. So a busy machine
/// does not change its result.
const SMALL_LP: usize = 5000;
const SMALL_OTHER: usize = 100;
const LEAST_TIME_IF_SMALL: Duration = Duration::from_secs(10);
/// What a short calculation in doubles can lose, as a share of its result.
const ERROR_OF_DOUBLES: f64 = 16.0 * f64::EPSILON;
/// The same for data that were written with five digits.
const ERROR_OF_SHORT_DECIMALS: f64 = 1e-4;

/// The two tolerances that are tried.
pub fn fine() -> Rational {
    Rational::ONE / Rational::from(1_000_000_000)
}

pub fn coarse() -> Rational {
    Rational::ONE / Rational::from(1_000_000)
}

/// What the look came to.
pub enum Verdict {
    /// The outcome now has `nearby`.
    Found,
    /// The model is far from feasible, if not for data that were cut to a few digits.
    Far { miss: Miss, is_within_short_decimals: bool },
    /// The model seems far from feasible, but values as large as `size` may be off by `error`, which is more.
    FarButLarge { miss: Miss, size: f64, error: f64 },
    /// The bounds of this variable leave it no value.
    EmptyBounds { name: String, is_integer: bool, is_close: bool },
    /// A limit came first.
    OutOfTime,
    /// The loosened model is unresolved as well.
    Unresolved,
}

/// How far from feasible a model is proved to be.
#[derive(Clone, Copy)]
pub enum Miss {
    /// Every point within the bounds misses some constraint by at least this.
    AtLeast(f64),
    /// The model is infeasible with this tolerance.
    Despite(f64),
}

impl Verdict {
    fn rounding(&self) -> Rounding {
        match self {
            Self::Found => Rounding::Likely,
            Self::Far { .. } | Self::EmptyBounds { is_close: false, .. } => Rounding::RuledOut,
            _ => Rounding::Unknown,
        }
    }
}

/// Whether a long search has met a limit with no point, on equalities that may have been rounded.
pub fn is_suspect_at_limit(model: &Model, outcome: &Outcome) -> bool {
    let may_be_rounded = |Constraint { body, sides, .. }: &Constraint| {
        let weights = body.terms().iter().map(|term| &term.1);
        sides.as_point().is_some_and(|side| weights.chain([side, body.constant()]).any(|number| !number.is_int()))
    };
    outcome.status == Status::Limit
        && outcome.solution.is_none()
        && outcome.tolerance.is_none()
        && outcome.nodes >= LEAST_NODES
        && model.constraints.iter().any(may_be_rounded)
}

/// The trials that the look may make after a first solve that took `spent`.
pub fn budget<'a>(model: &Model, trials: &Trials<'a>, spent: Duration) -> Trials<'a> {
    let terms = model.bodies().map(|body| body.terms().len()).sum::<usize>() + model.graph.nodes().len();
    let is_lp = model.is_linear() && !model.variables.iter().any(|variable| variable.integer);
    let is_small = terms <= if is_lp { SMALL_LP } else { SMALL_OTHER };
    let least = if is_small { LEAST_TIME_IF_SMALL } else { LEAST_TIME };
    trials.within(least.max(spent.mul_f64(SHARE)))
}

/// Sets `nearby` and `rounding` in an `outcome` with no point. `None` if the caller's tolerance leaves nothing to try.
pub fn look(model: &Model, trials: &Trials, outcome: &mut Outcome) -> Option<Verdict> {
    let _step = profile::step("look nearby");
    let verdict = match model.variables.iter().find_map(empty_bounds) {
        Some(verdict) => verdict,
        None => loosen(model, trials, outcome)?,
    };
    outcome.rounding = Some(verdict.rounding());
    Some(verdict)
}

fn empty_bounds(Variable { name, bounds, integer }: &Variable) -> Option<Verdict> {
    let is_empty = |range: &Range| if *integer { range.integers().is_empty() } else { range.is_empty() };
    is_empty(bounds).then(|| {
        let widened = Range { lower: bounds.shifted(&-coarse()).lower, upper: bounds.shifted(&coarse()).upper };
        Verdict::EmptyBounds { name: name.clone(), is_integer: *integer, is_close: !is_empty(&widened) }
    })
}

fn loosen(model: &Model, trials: &Trials, outcome: &mut Outcome) -> Option<Verdict> {
    let given = trials.asked.tolerance.clone().unwrap_or_default();
    // The first proof may already show that a tolerance is too small.
    let proved = outcome.least_violation.and_then(exact).map(|excess| excess + &given);
    let can_help = |tolerance: &Rational| *tolerance > given && proved.as_ref().is_none_or(|least| tolerance >= least);
    if !can_help(&coarse()) {
        let miss = proved.map_or(Miss::Despite(given.to_double()), |least| Miss::AtLeast(least.enclose().lo()));
        return (outcome.status == Status::Infeasible).then(|| far(model, outcome, miss));
    }
    let nodes = LEAST_NODES.max((outcome.nodes as f64 * SHARE) as u64);
    let solve = |model: &Model, tolerance: Rational| {
        let (exact, start) = (trials.asked.exact, trials.asked.start.clone());
        trials.solve(model, Options { tolerance: Some(tolerance), exact, start, ..trials.options(nodes) })
    };
    let finer = || can_help(&fine()).then(|| solve(model, fine())).flatten().filter(|found| found.solution.is_some());

    // A proof that shows so little suggests rounding. With no such hint, one infeasible solve settles both tolerances.
    let is_fine_first = proved.is_some();
    let found = match is_fine_first.then(finer).flatten() {
        Some(found) => found,
        None => match solve(model, coarse()) {
            Some(found) if found.solution.is_some() => {
                let is_as_good = |other: &Outcome| is_settled(other) || !is_settled(&found);
                (!is_fine_first).then(finer).flatten().filter(is_as_good).unwrap_or(found)
            }
            Some(Outcome { status: Status::Infeasible, .. }) => {
                return Some(far(model, outcome, Miss::Despite(coarse().to_double())));
            }
            Some(Outcome { status: Status::Unresolved, .. }) => return Some(Verdict::Unresolved),
            _ => return Some(Verdict::OutOfTime),
        },
    };
    outcome.nearby = Some(Box::new(found));
    Some(Verdict::Found)
}

fn is_settled(outcome: &Outcome) -> bool {
    matches!(outcome.status, Status::Optimal | Status::Unbounded)
}

fn far(model: &Model, outcome: &Outcome, miss: Miss) -> Verdict {
    let (Miss::AtLeast(by) | Miss::Despite(by)) = miss;
    let size = largest_value(model, outcome);
    let error = size * ERROR_OF_DOUBLES;
    if by < error && error.is_finite() {
        return Verdict::FarButLarge { miss, size, error };
    }
    let is_within_short_decimals = matches!(miss, Miss::AtLeast(_)) && by < size * ERROR_OF_SHORT_DECIMALS;
    Verdict::Far { miss, is_within_short_decimals }
}

/// The size that a side or a term must reach in the rows in conflict, or else in the equalities. Any other large side
/// may well be slack.
fn largest_value(model: &Model, outcome: &Outcome) -> f64 {
    let members = outcome.conflict.iter().flatten().filter(|member| !member.is_bound);
    let names: rustc_hash::FxHashSet<_> = members.map(|member| &member.name).collect();
    let counts = |row: &&Constraint| match outcome.conflict {
        Some(_) => names.contains(&row.name),
        None => row.sides.as_point().is_some(),
    };
    let size = |Constraint { body, sides, .. }: &Constraint| {
        let ends = sides.lower.iter().chain(&sides.upper);
        let side = ends.map(|end| (end - body.constant()).to_double().abs()).reduce(f64::min).unwrap_or(0.0);
        let term = |(operand, weight): &(Operand, Rational)| match operand {
            Operand::Variable(index) => weight.to_double().abs() * least_size(&model.variables[*index as usize].bounds),
            Operand::Node(_) => 0.0,
        };
        body.terms().iter().map(term).fold(side, f64::max)
    };
    model.constraints.iter().filter(counts).map(size).fold(0.0, f64::max)
}

fn least_size(Range { lower, upper }: &Range) -> f64 {
    let [lower, upper] = [lower, upper].map(|end| end.as_ref().map_or(0.0, RationalExt::to_double));
    lower.max(-upper).max(0.0)
}
