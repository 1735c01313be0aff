//! The rules that narrow a domain by [arithmetic along its tails](Band). Each keeps every
//! feasible point under the cutoff. They are off under a certificate.

use super::region::Region;
use super::{Contraction, Domain};
use crate::trusted::model::{Band, Exponential};
use crate::trusted::number::Interval;

/// How a column is written as a function of `t ≥ 0`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Tail {
    /// `start·eᵗ`, from its end that is nearest to zero.
    Geometric,
    /// `start ± t`, likewise. It suits the argument of an exponential.
    Arithmetic,
    /// `end·e⁻ᵗ` from each of its ends, and zero itself unless some operation is undefined there.
    Vanishing,
}

impl Domain {
    /// Bands for `column`, of which one holds, for some `t`, its value at each feasible point.
    fn cover(&self, column: usize, tail: Tail) -> Option<Vec<Band>> {
        let range = self.bounds[column];
        let exponential = |size: f64, rate: f64| Band::between(Exponential { size, rate }, Exponential { size, rate });
        let start = range.clamp(0.0);
        match tail {
            Tail::Geometric if start != 0.0 => Some(vec![exponential(start, 1.0)]),
            Tail::Arithmetic if start != 0.0 => Some(vec![Band::line(start, start.signum())]),
            Tail::Vanishing if range.is_bounded() => {
                let ends = [range.lo().min(0.0), range.hi().max(0.0)].into_iter().filter(|end| *end != 0.0);
                let may_be_zero = self.problem.ops.iter().all(|op| op.pole() != Some(column));
                Some(
                    ends.map(|end| exponential(end, -1.0))
                        .chain(may_be_zero.then(|| Band::of(Interval::ZERO)))
                        .collect(),
                )
            }
            _ => None,
        }
    }

    /// Writes `column` as a function of `t`, lets `contract` shrink that region, and narrows to what is left.
    pub fn narrow_on_tail(&mut self, column: usize, tail: Tail, mut contract: impl FnMut(&mut Region)) -> Contraction {
        self.unless_certifying(|domain, licence| {
            let Some(cover) = domain.cover(column, tail) else { return Ok(()) };
            let mut left: Option<Vec<Interval>> = None;
            for band in cover {
                let mut region = Region::new(domain, [(column, band)]);
                contract(&mut region);
                if !region.is_empty() {
                    let hulls = left.get_or_insert_with(|| region.hulls().to_vec());
                    hulls.iter_mut().zip(region.hulls()).for_each(|(hull, range)| *hull = hull.hull(*range));
                }
            }
            let Some(left) = left else { return Err(domain.refuted(licence)) };
            left.into_iter().enumerate().try_for_each(|(column, range)| domain.restrict(licence, column, range))
        })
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
        if !(radius > 0.0 && radius.is_finite()) {
            return Ok(());
        }
        let growing = |size: f64| Exponential { size, rate: 1.0 };
        let within = Band::between(growing(-radius), growing(radius));
        self.unless_certifying(|domain, licence| {
            for (&largest, start) in columns.iter().flat_map(|column| [(column, radius), (column, -radius)]) {
                let others = columns.iter().map(|&column| (column, within));
                let own = (largest, Band::between(growing(start), growing(start)));
                let mut region = Region::new(domain, others.chain([own]));
                refute(&mut region, largest);
                if !region.is_empty() {
                    return Ok(());
                }
            }
            columns.iter().try_for_each(|&column| domain.restrict(licence, column, Interval::new(-radius, radius)))
        })
    }
}
