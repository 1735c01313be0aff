//! The rules that narrow a domain by [arithmetic along its tails](crate::trusted::model::Band). Each keeps every
//! feasible point under the cutoff.

use super::region::Region;
use super::{Contraction, Domain};
use crate::trusted::model::{Cover, Tail};
use crate::trusted::number::Interval;
use crate::trusted::proof::{Rule, Trace};

impl Domain {
    /// Writes `column` as a function of `t`, lets `contract` shrink that region, and narrows to what is left.
    pub fn narrow_on_tail(&mut self, column: usize, tail: Tail, mut contract: impl FnMut(&mut Region)) -> Contraction {
        let cover = Cover::Tail(column, tail);
        let Some(regions) = cover.regions(&self.bounds, &self.problem.ops) else { return Ok(()) };
        let (mut left, mut traces) = (None::<Vec<Interval>>, Vec::new());
        for given in regions {
            let mut region = Region::new(self, &given);
            contract(&mut region);
            if !region.is_empty() {
                let hulls = left.get_or_insert_with(|| region.hulls().to_vec());
                hulls.iter_mut().zip(region.hulls()).for_each(|(hull, range)| *hull = hull.hull(*range));
            }
            traces.push((region.is_empty(), region.into_trace()));
        }
        self.narrow_by_cover(cover, traces, left.map(|hulls| hulls.into_iter().enumerate().collect()))
    }

    /// Narrows all `columns` to `[−radius, radius]` if none can be the largest of them in size, and past the radius.
    ///
    /// If one is, it equals `±radius·eᵗ` and the others lie within that. `refute` gets each such region with its column.
    pub fn narrow_by_largest(
        &mut self,
        columns: &[usize],
        radius: f64,
        mut refute: impl FnMut(&mut Region, usize),
    ) -> Contraction {
        let (cover, mut traces) = (Cover::Largest(columns.to_vec(), radius), Vec::new());
        let Some(regions) = cover.regions(&self.bounds, &self.problem.ops) else { return Ok(()) };
        for given in regions {
            let mut region = Region::new(self, &given);
            refute(&mut region, given[given.len() - 1].0);
            if !region.is_empty() {
                return Ok(());
            }
            traces.push((true, region.into_trace()));
        }
        let left = columns.iter().map(|&column| (column, Interval::new(-radius, radius))).collect();
        self.narrow_by_cover(cover, traces, Some(left))
    }

    /// The regions of `cover`, each empty or not and with its trace, prove that no point is `left` or that each has
    /// these ranges.
    fn narrow_by_cover(
        &mut self,
        cover: Cover,
        traces: Vec<(bool, Trace)>,
        mut left: Option<Vec<(usize, Interval)>>,
    ) -> Contraction {
        left.iter_mut().for_each(|left| left.retain(|&(column, range)| !self.bounds[column].is_subset(range)));
        if left.as_ref().is_some_and(Vec::is_empty) {
            return Ok(());
        }
        let rule = self.is_certifying().then(|| {
            let narrowed = Vec::from_iter(left.iter().flatten().map(|(column, _)| *column));
            Rule::of_cover(&self.problem, &self.bounds, cover, traces, &narrowed)
        });
        self.by(
            || rule.expect("it is asked for only while certifying"),
            |domain, licence| match left {
                Some(left) => left.into_iter().try_for_each(|(column, range)| domain.restrict(licence, column, range)),
                None => Err(domain.refuted(licence)),
            },
        )
    }
}
