//! Rays of the linear part of a model: of what is left once some variables are fixed, or of its linear rows alone.

use fastrand::Rng;

use crate::propose::context::NodeView;
use crate::propose::oracle::exact::{self, Verdict};
use crate::trusted::model::{Form, LinearProgram, LinearRow, Op, Problem, Range, Restriction};
use crate::trusted::number::Rational;
use crate::trusted::rules::Path;
use crate::trusted::rules::exact::primitive;
use crate::trusted::run::Stop;

/// A guessed ray is not worth a larger exact LP than this.
const MOST_ROWS: usize = 200;

/// Fixes the bounded integers as in the node's `inner` point. Then fixes each variable of a nonlinear term as in the
/// `best` point.
pub fn of_linear_rest<'a>(
    node: &'a NodeView,
    inner: &'a [Rational],
    best: Option<&'a [Rational]>,
    stop: &'a Stop,
) -> impl Iterator<Item = Vec<Path>> + 'a {
    let problem = node.instance.stated();
    let is_choice = |column: &usize| problem.columns[*column].integer && problem.columns[*column].bounds.is_bounded();
    let choices: Vec<usize> = (0..problem.variables).filter(is_choice).collect();
    let nonlinear = problem.ops.iter().flat_map(Op::arguments).filter(|column| *column < problem.variables);
    let all = nonlinear.chain(choices.iter().copied()).collect();
    let fixings =
        [(choices, inner)].into_iter().chain(best.filter(|_| problem.constraints <= MOST_ROWS).map(|best| (all, best)));
    fixings.filter_map(move |(columns, values): (Vec<usize>, _)| {
        let mut fixed = vec![None; problem.variables];
        columns.into_iter().for_each(|column| fixed[column] = Some(&values[column]));
        let lp =
            linear_rest(problem, &Restriction::new(node.instance.model(), problem, fixed.iter().copied()), &fixed)?;
        endless_ray(node, &lp, best, stop)
    })
}

/// A ray of the linear constraints, in the orthant to which the `best` point has run, or else in any.
pub fn of_linear_rows(node: &NodeView, best: Option<&[Rational]>, random: &mut Rng, stop: &Stop) -> Option<Vec<Path>> {
    let problem = node.instance.stated();
    let is_linear = |row: &&LinearRow| row.entries.iter().all(|(column, _)| *column < problem.variables);
    let rows: Vec<_> = problem.exact.rows[..problem.constraints].iter().filter(is_linear).cloned().collect();
    let guide = best.filter(|_| random.bool());
    let cost = |column: usize| guide.map_or_else(|| random.i8(-1..=1).into(), |best| -best[column].signum());
    let (costs, bounds) =
        ((0..problem.variables).map(cost).collect(), problem.exact.bounds[..problem.variables].to_vec());
    let lp = LinearProgram { costs, offset: Rational::ZERO, bounds, rows };
    if (1..=MOST_ROWS).contains(&lp.rows.len()) { endless_ray(node, &lp, best, stop) } else { None }
}

fn endless_ray(node: &NodeView, lp: &LinearProgram, best: Option<&[Rational]>, stop: &Stop) -> Option<Vec<Path>> {
    let Verdict::Unbounded { point, direction } = exact::solve(lp, None, node.oracle, stop) else { return None };
    let columns = &node.instance.stated().columns;
    let is_whole = point.iter().zip(columns).all(|(value, column)| value.is_int() || !column.integer);
    let base = if is_whole { point } else { best?.to_vec() };
    Some(base.into_iter().zip(primitive(&direction)).map(|(base, step)| Path { base, step, power: 1 }).collect())
}

fn linear_rest(problem: &Problem, restriction: &Restriction, fixed: &[Option<&Rational>]) -> Option<LinearProgram> {
    let entries = |form: &Form| -> Option<Vec<(usize, Rational)>> {
        form.terms().map(|(atom, weight)| (atom < problem.variables).then(|| (atom, weight.clone()))).collect()
    };
    let stated = &problem.exact;
    let mut costs = vec![Rational::ZERO; problem.variables];
    let objective = entries(&restriction.combine(stated.costs.iter().enumerate(), Rational::ZERO))?;
    (!objective.is_empty()).then(|| objective.into_iter().for_each(|(column, cost)| costs[column] = cost))?;
    let row = |row: usize| {
        let form = restriction.row(row, &Rational::ZERO);
        Some(LinearRow { entries: entries(&form)?, sides: stated.rows[row].sides.shifted(&-form.constant()) })
    };
    let bounds = fixed.iter().zip(&stated.bounds).map(|(value, own)| value.cloned().map_or(own.clone(), Range::point));
    let rows = (0..problem.constraints).map(row).collect::<Option<_>>()?;
    Some(LinearProgram { costs, offset: Rational::ZERO, bounds: bounds.collect(), rows })
}
