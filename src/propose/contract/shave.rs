//! Shaving: cut a slice off each end of a column, and drop it if another contractor empties it.

use super::Contractor;
use crate::trusted::rules::{Contraction, Domain, Mark};
use crate::trusted::run::{Stop, profile};

/// Where an infinite end is tried, as distances from the other end or from zero.
const FAR: [f64; 5] = [1e12, 1e6, 1e3, 32.0, 2.0];

/// Turns infinite bounds into proved finite ones where `inner` can refute everything far out.
pub struct ShaveInfinities<'a, C> {
    pub inner: &'a mut C,
    pub columns: &'a [usize],
    pub stop: &'a Stop,
}

impl<C: Contractor> Contractor for ShaveInfinities<'_, C> {
    fn contract(&mut self, domain: &mut Domain, _since: Mark) -> Contraction {
        let _step = profile::step("shave");
        for (&column, way) in self.columns.iter().flat_map(|column| [(column, 1.0), (column, -1.0)]) {
            let end =
                |domain: &Domain| if way > 0.0 { domain.bounds()[column].hi() } else { -domain.bounds()[column].lo() };
            if end(domain).is_finite() || self.stop.is_due() {
                continue;
            }
            let near = domain.bounds()[column].clamp(0.0);
            for distance in FAR {
                let (at, before) = (near + way * distance * (1.0 + near.abs()), domain.mark());
                domain.narrow_by_cases(column, at, |domain, branch| {
                    if branch.is_up() == (way > 0.0) { self.inner.contract(domain, before) } else { Ok(()) }
                })?;
                if end(domain) > way * at + 1.0 {
                    break;
                }
                self.inner.contract(domain, before)?;
            }
        }
        Ok(())
    }
}
