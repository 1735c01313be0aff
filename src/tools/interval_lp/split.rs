//! Tightening by cases: on the sign of a column, which makes its linearization exact, and then on which member
//! of a complementary pair is zero.

use super::contract::Contractor;
use super::hull::End;
use super::system::{Pair, System};
use crate::trusted::number::Interval;

type Cases = [(usize, Interval); 2];

struct Leaf {
    bounds: Vec<Interval>,
    /// Two restrictions, of which every solution obeys one.
    cases: Option<Cases>,
}

/// Splits until time is up or nothing is to gain. Returns a box that holds every solution in `bounds`, if
/// there is one, and the count of splits. An end that `inner` reaches needs no more work.
pub fn refine(contractor: &Contractor, bounds: Vec<Interval>, inner: &[Interval]) -> (Option<Vec<Interval>>, usize) {
    let leaf = |bounds: Vec<Interval>| Leaf { cases: cases(contractor.system, &bounds), bounds };
    let (mut leaves, mut splits) = (vec![leaf(bounds)], 0);
    loop {
        let Some(hull) = hull(&leaves) else { return (None, splits) };
        let Some(index) = most_exposed(&leaves, &hull, inner).filter(|_| !contractor.workers.stop.is_due()) else {
            return (Some(hull), splits);
        };
        let parent = leaves.swap_remove(index);
        for (column, range) in parent.cases.expect("only a leaf with cases is chosen") {
            let mut bounds = parent.bounds.clone();
            bounds[column] = bounds[column].intersect(range);
            leaves.extend(contractor.run(bounds, |_| ()).map(leaf));
        }
        splits += 1;
    }
}

fn hull(leaves: &[Leaf]) -> Option<Vec<Interval>> {
    let mut hull = leaves.first()?.bounds.clone();
    for leaf in leaves {
        hull.iter_mut().zip(&leaf.bounds).for_each(|(all, range)| *all = all.hull(*range));
    }
    Some(hull)
}

/// The leaf that holds out the most ends of the variables and the value, among the ends that can still move.
fn most_exposed(leaves: &[Leaf], hull: &[Interval], inner: &[Interval]) -> Option<usize> {
    let holds_out = |end: End, bounds: &[Interval]| {
        let (reach, furthest) = (end.reach(bounds[end.column]), end.reach(hull[end.column]));
        reach == furthest || reach + 1e-9 * (1.0 + reach.abs()) >= furthest
    };
    let is_stuck = |end: End| leaves.iter().any(|leaf| leaf.cases.is_none() && holds_out(end, &leaf.bounds));
    let ends: Vec<End> =
        (0..inner.len()).flat_map(End::both).filter(|&end| !holds_out(end, inner) && !is_stuck(end)).collect();
    let scores = leaves.iter().map(|leaf| ends.iter().filter(|&&end| holds_out(end, &leaf.bounds)).count());
    scores.zip(0..).filter(|entry| entry.0 > 0).max().map(|entry| entry.1)
}

fn cases(system: &System, bounds: &[Interval]) -> Option<Cases> {
    let error = |&j: &usize| system.columns[j].uncertainty * bounds[j].hi().min(-bounds[j].lo());
    let straddling = (0..bounds.len()).filter(|&column| system.straddles(column, bounds));
    let worst = straddling.filter(|j| error(j) > 1e-12).max_by(|a, b| error(a).total_cmp(&error(b)));
    if let Some(column) = worst {
        return Some([(column, -Interval::NONNEGATIVE), (column, Interval::NONNEGATIVE)]);
    }
    let gap = |pair: &&Pair| (bounds[pair.primal] - pair.rest).magnitude() * bounds[pair.dual].magnitude();
    let pair = system.pairs.iter().filter(|pair| pair.is_open(bounds)).max_by(|a, b| gap(a).total_cmp(&gap(b)))?;
    Some([(pair.primal, pair.rest), (pair.dual, Interval::ZERO)])
}
