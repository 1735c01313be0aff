//! Splits a binary variable that multiplies something with no bound. No envelope holds such a product until then.

use super::{BranchingRule, Split};
use crate::propose::context::{NodeView, Workspace};
use crate::propose::oracle::Claim;
use crate::trusted::model::Op;
use crate::trusted::rules::Domain;

pub struct Switches;

impl BranchingRule for Switches {
    fn choose(&mut self, _: &NodeView, domain: &Domain, workspace: &mut Workspace) -> Option<Split> {
        let (problem, bounds, answer) = (domain.problem(), domain.bounds(), workspace.lp.answer());
        let is_open_switch = |column: &usize| problem.columns[*column].integer && bounds[*column].width() == 1.0;
        let switch_under = |factor: usize| match problem.op(factor) {
            None => Some(factor).filter(is_open_switch),
            Some(sum @ Op::Sum(..)) => {
                sum.arguments().filter(|column| *column < problem.variables).find(is_open_switch)
            }
            Some(_) => None,
        };
        let mut worst: Option<(f64, usize)> = None;
        for (column, op) in problem.nonlinear_terms() {
            let Op::Product(a, b) = *op else { continue };
            let mut pairs = [(a, b), (b, a)].into_iter().filter(|(_, other)| !bounds[*other].is_bounded());
            let Some(switch) = pairs.find_map(|(factor, _)| switch_under(factor)) else { continue };
            let error = match answer.claim {
                Claim::Optimal => workspace.demand.violation(column, op, &answer.point).map_or(0.0, |(_, size)| size),
                _ => f64::INFINITY,
            };
            if error > worst.map_or(0.0, |(most, _)| most) {
                worst = Some((error, switch));
            }
        }
        let (_, column) = worst?;
        let at = bounds[column].lo();
        domain.split(column, at).map(|_| Split { column, at, up_first: answer.point[column] > at + 0.5 })
    }
}
