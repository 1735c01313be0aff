//! What a worker does under the [`Policy`] of an experiment.

use crate::propose::bound::{certify_answer, exact_lp_bound};
use crate::propose::context::{NodeView, Workspace};
use crate::propose::oracle::{Claim, Relaxation};
use crate::search::hint::{Fate, Ledger, Node};
use crate::search::policy::{Bounded, Bounding, Ending, Plane, Policy, Visit};
use crate::trusted::number::Interval;
use crate::trusted::rules::{CertifiedBound, Domain, Mark};
use crate::trusted::run::Stop;

/// Solves the LP, and bounds it in one way only. As a bound, a refutation still reaches the policy.
pub fn bound(
    bounding: Bounding,
    node: &NodeView,
    domain: &mut Domain,
    workspace: &mut Workspace,
    stop: &Stop,
) -> CertifiedBound {
    domain.assume_cutoff(node.incumbent.cutoff());
    let effort = workspace.effort(node);
    workspace.lp.solve(domain.bounds(), effort, stop);
    match bounding {
        Bounding::Exact => exact_lp_bound(node, domain, &workspace.lp, stop),
        Bounding::Intervals => CertifiedBound::NONE,
        _ => certify_answer(domain, &workspace.lp).unwrap_or_else(CertifiedBound::from),
    }
}

/// Whether the policy searches the node no further.
pub fn sets_aside(
    policy: &dyn Policy,
    node: &NodeView,
    domain: &Domain,
    workspace: &mut Workspace,
    bound: &CertifiedBound,
) -> bool {
    let (incumbent, lp) = (node.incumbent, &workspace.lp);
    let (is_closed, upper, sufficient) = (incumbent.closes(bound), incumbent.upper(), incumbent.sufficient());
    let is_set_aside = policy.sets_aside(&Bounded {
        domain,
        lp,
        depth: node.depth,
        bound: bound.value(),
        is_closed,
        upper,
        sufficient,
    });
    // Integer points are still proved, so that the searches differ only in what they prune.
    let (answer, integers) = (lp.answer(), node.integers);
    let candidate = match policy.bounding() {
        _ if !node.is_linear() || is_closed => None,
        Bounding::Intervals if integers.iter().all(|column| domain.bounds()[*column].is_point()) => {
            Some(cheapest_corner(domain, lp))
        }
        Bounding::Multipliers if is_set_aside && answer.claim == Claim::Optimal && !integers.is_empty() => {
            node.is_integral(&answer.point).then(|| answer.point.clone())
        }
        _ => None,
    };
    if let Some(candidate) = candidate {
        workspace.offer(node, domain, &candidate);
    }
    is_set_aside
}

fn cheapest_corner(domain: &Domain, lp: &Relaxation) -> Vec<f64> {
    let mut corner = lp.answer().point.clone();
    for &(column, cost) in &domain.problem().objective.entries {
        corner[column] = domain.bounds()[column].clamp(-cost.signum() * 1e100);
    }
    corner
}

/// What is noted before a node is searched, to show the policy afterwards what became of it.
pub struct Observation {
    depth: u32,
    lp_effort: u64,
    /// The node's box as it came from its parent, if the problem has just two variables.
    cell: Option<[Interval; 2]>,
}

impl Observation {
    pub fn begin(node: &Node, domain: &Domain, lp: &Relaxation) -> Self {
        let range = |column: usize| {
            let first_change = domain.changes_since(Mark::ROOT).iter().find(|change| change.0 == column);
            let root = first_change.map_or(domain.bounds()[column], |change| change.1);
            let own = node.branch().filter(|branch| branch.column() == column);
            root.intersect(node.parent_domain().range(column))
                .intersect(own.map_or(Interval::ENTIRE, |own| own.range()))
        };
        let cell = (domain.problem().variables == 2).then(|| [0, 1].map(range));
        Self { depth: node.depth(), lp_effort: lp.effort(), cell }
    }

    pub fn end(self, policy: &dyn Policy, fate: &Fate, ledger: &Ledger, domain: &Domain, lp: &Relaxation) {
        let has_no_lp = lp.effort() == self.lp_effort || policy.bounding() == Bounding::Intervals;
        let ending = match fate {
            Fate::Closed(bound) if !ledger.incumbent().closes(bound) => Ending::Unproved,
            Fate::Closed(_) if has_no_lp => Ending::Intervals,
            Fate::Closed(_) if lp.answer().claim == Claim::Infeasible => Ending::LpInfeasible,
            Fate::Closed(_) => Ending::LpBound,
            Fate::Parked(..) => Ending::Parked,
            Fate::Split(_) | Fate::Deferred(_) => Ending::Open,
        };
        let plane = self.cell.map(|cell| Plane {
            names: [0, 1].map(|column| ledger.instance().variable_name(column)),
            cell,
            contracted: [0, 1].map(|column| domain.bounds()[column]),
        });
        policy.observe(&Visit { depth: self.depth, ending, plane, bounds: &|| ledger.bounds() });
    }
}
