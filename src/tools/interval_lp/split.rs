//! Tightening by cases: on the sign of a column, which makes its linearization exact, and then on which member
//! of a complementary pair is zero.

use super::contract::Contractor;
use crate::trusted::number::Interval;
use crate::trusted::rules::linear::interval_lp::{Cover, End, Pair, SolutionBox, Split, System};

/// Splits until time is up or nothing is to gain, and returns the count of splits. An end that `inner` reaches
/// needs no more work.
pub fn refine(contractor: &Contractor, cover: &mut Cover, inner: &[Interval]) -> usize {
    // The split that is planned for each leaf, in the order of the leaves.
    let mut plans: Vec<Option<Split>> = Vec::new();
    let mut splits = 0;
    while let Some(hull) = cover.hull().filter(|_| !contractor.workers.stop.is_due()) {
        let new_leaves = &cover.leaves()[plans.len()..];
        plans.extend(new_leaves.iter().map(|leaf| choose_split(contractor.system, leaf.bounds())));
        let Some(index) = most_exposed(cover.leaves(), &plans, &hull, inner) else { break };
        let Some(split) = plans.swap_remove(index) else { break };
        cover.split(index, split, |leaf| contractor.run(leaf, |_| ()));
        splits += 1;
    }
    splits
}

/// The leaf that holds out the most ends of the variables and the value, among the ends that can still move.
fn most_exposed(
    leaves: &[SolutionBox],
    plans: &[Option<Split>],
    hull: &[Interval],
    inner: &[Interval],
) -> Option<usize> {
    let holds_out = |end: End, bounds: &[Interval]| {
        let (reach, furthest) = (end.reach(bounds[end.column]), end.reach(hull[end.column]));
        reach == furthest || reach + 1e-9 * (1.0 + reach.abs()) >= furthest
    };
    let is_stuck =
        |end: End| leaves.iter().zip(plans).any(|(leaf, plan)| plan.is_none() && holds_out(end, leaf.bounds()));
    let ends: Vec<End> =
        (0..inner.len()).flat_map(End::both).filter(|&end| !holds_out(end, inner) && !is_stuck(end)).collect();
    let scores = leaves.iter().map(|leaf| ends.iter().filter(|&&end| holds_out(end, leaf.bounds())).count());
    scores.zip(0..).filter(|entry| entry.0 > 0).max().map(|entry| entry.1)
}

fn choose_split(system: &System, bounds: &[Interval]) -> Option<Split> {
    let error = |&j: &usize| system.columns()[j].uncertainty * bounds[j].hi().min(-bounds[j].lo());
    let straddling = (0..bounds.len()).filter(|&column| system.straddles(column, bounds));
    let worst = straddling.filter(|j| error(j) > 1e-12).max_by(|a, b| error(a).total_cmp(&error(b)));
    if let Some(column) = worst {
        return Some(Split::Sign(column));
    }
    let gap = |pair: &Pair| (bounds[pair.primal] - pair.rest).magnitude() * bounds[pair.dual].magnitude();
    let open = system.pairs().iter().enumerate().filter(|(_, pair)| pair.is_open(bounds));
    open.max_by(|(_, a), (_, b)| gap(a).total_cmp(&gap(b))).map(|(index, _)| Split::Pair(index))
}
