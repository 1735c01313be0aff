//! Boxes, each an interval for every coordinate, and their merging into clusters.

use super::Interval;

/// Whether `inner` lies within `outer`.
pub fn is_within(inner: &[Interval], outer: &[Interval]) -> bool {
    inner.len() == outer.len() && inner.iter().zip(outer).all(|(inner, outer)| inner.is_subset(*outer))
}

/// The smallest box that contains all of `boxes`, if there are any.
pub fn hull<'a>(boxes: impl IntoIterator<Item = &'a [Interval]>) -> Option<Vec<Interval>> {
    let mut boxes = boxes.into_iter();
    let first = boxes.next()?.to_vec();
    Some(boxes.fold(first, |mut hull, next| {
        widen(&mut hull, next);
        hull
    }))
}

/// Orders boxes by their lower ends, the first coordinate first.
pub fn compare(one: &[Interval], other: &[Interval]) -> std::cmp::Ordering {
    let mut orders = one.iter().zip(other).map(|(one, other)| one.lo().total_cmp(&other.lo()));
    orders.find(|order| order.is_ne()).unwrap_or(std::cmp::Ordering::Equal)
}

fn widen(hull: &mut [Interval], by: &[Interval]) {
    hull.iter_mut().zip(by).for_each(|(range, by)| *range = range.hull(*by));
}

fn meet(one: &[Interval], other: &[Interval]) -> bool {
    one.iter().zip(other).all(|(one, other)| !one.intersect(*other).is_empty())
}

/// Some of the boxes that were given, by their places, and the smallest box that contains them.
pub struct Cluster {
    pub members: Vec<usize>,
    pub hull: Vec<Interval>,
}

/// Each of the nonempty `boxes` is a member of one cluster, and no two hulls share a point.
///
/// Boxes that do not touch are merged too if they do once `reach` has widened each range, given its coordinate.
pub fn clusters(boxes: &[&[Interval]], reach: impl Fn(usize, Interval) -> Interval) -> Vec<Cluster> {
    let alone = |(place, ranges): (usize, &&[Interval])| Cluster { members: vec![place], hull: ranges.to_vec() };
    let mut found: Vec<Cluster> = boxes.iter().enumerate().map(alone).collect();
    loop {
        let count = found.len();
        let reaching = found.into_iter().map(|cluster| {
            let widened = cluster.hull.iter().enumerate().map(|(axis, range)| range.hull(reach(axis, *range)));
            Reaching { reach: widened.collect(), cluster }
        });
        found = apart(reaching.collect()).into_iter().flat_map(merged).collect();
        if found.len() == count {
            return found;
        }
    }
}

struct Reaching {
    cluster: Cluster,
    reach: Vec<Interval>,
}

/// Groups with a gap between each two in some coordinate. That spares most comparisons of pairs.
fn apart(all: Vec<Reaching>) -> Vec<Vec<Reaching>> {
    let axes = all.first().map_or(0, |first| first.reach.len());
    (0..axes).fold(vec![all], |groups, axis| groups.into_iter().flat_map(|group| runs(group, axis)).collect())
}

fn runs(mut group: Vec<Reaching>, axis: usize) -> Vec<Vec<Reaching>> {
    group.sort_by(|a, b| a.reach[axis].lo().total_cmp(&b.reach[axis].lo()));
    let (mut runs, mut end) = (Vec::<Vec<Reaching>>::new(), f64::NEG_INFINITY);
    for each in group {
        let range = each.reach[axis];
        match runs.last_mut() {
            Some(run) if range.lo() <= end => run.push(each),
            _ => runs.push(vec![each]),
        }
        end = end.max(range.hi());
    }
    runs
}

/// Merges until no two reaches meet.
fn merged(group: Vec<Reaching>) -> impl Iterator<Item = Cluster> {
    let mut disjoint: Vec<Reaching> = Vec::new();
    for mut each in group {
        while let Some(place) = disjoint.iter().rposition(|other| meet(&other.reach, &each.reach)) {
            let mut other = disjoint.swap_remove(place);
            widen(&mut other.reach, &each.reach);
            widen(&mut other.cluster.hull, &each.cluster.hull);
            other.cluster.members.append(&mut each.cluster.members);
            each = other;
        }
        disjoint.push(each);
    }
    disjoint.into_iter().map(|each| each.cluster)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn clusters_are_disjoint_and_hold_every_box() {
        let mut random = fastrand::Rng::with_seed(3);
        for _ in 0..200 {
            let mut range = || {
                let lo = f64::from(random.u8(..30));
                Interval::new(lo, lo + f64::from(random.u8(..4)))
            };
            let boxes: Vec<Vec<Interval>> = (0..25).map(|_| vec![range(), range()]).collect();
            let found = clusters(&Vec::from_iter(boxes.iter().map(Vec::as_slice)), |_, _| Interval::EMPTY);
            let mut members: Vec<usize> = found.iter().flat_map(|cluster| cluster.members.clone()).collect();
            members.sort_unstable();
            assert_eq!(members, Vec::from_iter(0..25));
            for (place, cluster) in found.iter().enumerate() {
                assert_eq!(hull(cluster.members.iter().map(|at| &boxes[*at][..])).as_ref(), Some(&cluster.hull));
                assert!(found[..place].iter().all(|other| !meet(&other.hull, &cluster.hull)));
            }
        }
    }
}
