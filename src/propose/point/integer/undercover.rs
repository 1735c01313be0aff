//! Fixes enough variables to leave a linear problem, which is then searched (Berthold and Gleixner 2014).

use super::share;
use crate::propose::context::{Allowance, Budget, Demand, NodeView, Proposer, Workspace};
use crate::propose::point::{Heuristic, Suggestion};
use crate::trusted::model::{Op, Problem};
use crate::trusted::number::Interval;
use crate::trusted::rules::Domain;
use crate::trusted::rules::envelope::Side;

pub struct Undercover;

impl Proposer for Undercover {
    fn applies(&self, node: &NodeView, _: &Domain, workspace: &Workspace) -> bool {
        !node.is_errand() && !workspace.demand.is_outer() && share::has_room(node, workspace)
    }

    fn budget(&self, node: &NodeView, _: &Workspace) -> Budget {
        share::budget(node)
    }
}

impl Heuristic for Undercover {
    fn search(
        &mut self,
        node: &NodeView,
        domain: &Domain,
        workspace: &mut Workspace,
        _: &mut Allowance,
    ) -> Option<Suggestion> {
        // The best point's values leave a box that holds a point, and the LP's one that may hold a far better one.
        let best = node.best_point().filter(|_| node.number.is_multiple_of(2));
        let point = best.as_deref().unwrap_or(&workspace.lp.answer().point);
        let columns = &node.problem().columns;
        let mut bounds: Vec<_> = columns.iter().map(|column| column.bounds).collect();
        for variable in cover(domain, &workspace.demand) {
            let value = if columns[variable].integer { point[variable].round() } else { point[variable] };
            bounds[variable] = Interval::point(value.is_finite().then(|| bounds[variable].clamp(value))?);
        }
        Some(Suggestion::Box(bounds))
    }
}

/// Variables whose fixing leaves only linear terms, convex ones, and products with a 0-1 factor.
fn cover(domain: &Domain, demand: &Demand) -> Vec<usize> {
    let problem = domain.problem();
    let mut uses = vec![0; problem.columns.len()];
    problem.nonlinear_terms().flat_map(|(_, op)| op.arguments()).for_each(|argument| uses[argument] += 1);
    let mut is_fixed = vec![false; uses.len()];
    for (column, op) in problem.definitions() {
        let is_plain = |argument: usize| {
            is_fixed[argument] || problem.columns[argument].integer && Demand::is_two_valued(domain, argument)
        };
        let is_convex = || {
            Side::BOTH.into_iter().all(|side| !demand.needs(column, side) || Demand::is_convex(domain, column, side))
        };
        match *op {
            Op::Sum(..) => {}
            Op::Product(a, b) if is_plain(a) || is_plain(b) => {}
            Op::Product(a, b) => fix(problem, if uses[a] >= uses[b] { a } else { b }, &mut is_fixed),
            Op::Quotient(_, bottom) => fix(problem, bottom, &mut is_fixed),
            _ if is_convex() => {}
            _ => fix(problem, column, &mut is_fixed),
        }
        is_fixed[column] = op.arguments().all(|argument| is_fixed[argument]);
    }
    (0..problem.variables).filter(|variable| is_fixed[*variable]).collect()
}

/// Marks `column`, and all that it reads.
fn fix(problem: &Problem, column: usize, is_fixed: &mut [bool]) {
    let mut pending = vec![column];
    while let Some(column) = pending.pop() {
        if !std::mem::replace(&mut is_fixed[column], true) {
            pending.extend(problem.op(column).into_iter().flat_map(Op::arguments));
        }
    }
}
