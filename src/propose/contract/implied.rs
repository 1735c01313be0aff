//! Finite bounds for all the half-bounded columns at once, from one LP.

use super::Contractor;
use crate::propose::context::{Allowance, Budget, NodeView, Proposer, Workspace};
use crate::propose::oracle::{Answer, Claim, Effort};
use crate::trusted::number::Interval;
use crate::trusted::rules::{Contraction, Domain};
use crate::trusted::run::profile;

/// Pushes those columns toward their infinite bounds together. If that LP has an optimum, its
/// multipliers sum the rows to one in which each has a weight of about 1, and that row bounds each.
/// It is for the root of a linear problem, whose bounds every node inherits.
pub struct ImpliedBounds;

/// The cost that pushes a column toward its one infinite bound.
fn push(range: &Interval) -> f64 {
    f64::from(range.lo().is_infinite()) - f64::from(range.hi().is_infinite())
}

impl Proposer for ImpliedBounds {
    fn applies(&self, node: &NodeView, domain: &Domain, _: &Workspace) -> bool {
        node.depth == 0 && node.is_linear() && domain.bounds().iter().any(|range| push(range) != 0.0)
    }

    fn budget(&self, _: &NodeView, _: &Workspace) -> Budget {
        Budget::unlimited("implied bounds")
    }
}

impl Contractor for ImpliedBounds {
    fn contract(
        &mut self,
        node: &NodeView,
        domain: &mut Domain,
        workspace: &mut Workspace,
        allowance: &mut Allowance,
    ) -> Contraction {
        let _step = profile::step("rung: implied bounds");
        let (facts, before) = (workspace.lp.facts(), domain.mark());
        let costs: Vec<f64> = domain.bounds().iter().map(push).collect();
        // Another oracle, so that the search's own starts from the same basis as ever.
        let (mut oracle, mut answer) = (node.oracle.make(), Answer::default());
        oracle.load(&costs, domain.bounds(), &mut facts.iter().map(|fact| fact.row()));
        let iterations = u32::try_from(1000 + 3 * facts.len()).unwrap_or(u32::MAX);
        oracle.solve(Effort { iterations, ..Effort::default() }, allowance.stop, &mut answer);
        allowance.spend(answer.iterations as f64);
        if answer.claim == Claim::Optimal {
            domain.narrow_by_ray(facts, &answer.multipliers)?;
        }
        allowance.note(domain.mark() != before);
        workspace.propagator.contract(domain, before)
    }
}
