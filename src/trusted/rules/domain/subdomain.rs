//! A domain put aside, stored as its difference from an earlier one.

use std::sync::Arc;

use super::{Contraction, Domain, Mark};
use crate::trusted::number::Interval;
use crate::trusted::proof::Case;

/// A longer chain of differences is flattened, which bounds the time to restore and to drop it.
const LONGEST_CHAIN: usize = 200;

/// A saved domain. It can be restored in any copy of the root domain that it came from.
#[derive(Clone, Debug)]
pub struct Subdomain(Arc<Link>);

#[derive(Debug)]
struct Link {
    parent: Option<Subdomain>,
    changes: Changes,
    cutoff: f64,
    links: usize,
    entries: usize,
    /// Its node in the certificate, if one is written.
    case: Option<Arc<Case>>,
}

/// Bounds of columns. Those whose ends are small integers take a quarter of the room.
#[derive(Debug)]
struct Changes {
    small: Box<[(u32, i16, i16)]>,
    others: Box<[(usize, Interval)]>,
}

impl Changes {
    fn new(mut changes: Vec<(usize, Interval)>) -> Self {
        let mut small = Vec::with_capacity(changes.len());
        changes.retain(|&(column, range)| {
            let packed = (column as u32, range.lo() as i16, range.hi() as i16);
            let is_same = Self::unpack(&packed) == (column, range);
            small.extend(is_same.then_some(packed));
            !is_same
        });
        Self { small: small[..].into(), others: changes[..].into() }
    }

    fn unpack(&(column, lo, hi): &(u32, i16, i16)) -> (usize, Interval) {
        (column as usize, Interval::new(lo.into(), hi.into()))
    }

    fn iter(&self) -> impl Iterator<Item = (usize, Interval)> {
        self.small.iter().map(Self::unpack).chain(self.others.iter().copied())
    }
}

impl Subdomain {
    /// What it keeps of the root domain's bounds on `column`.
    pub fn range(&self, column: usize) -> Interval {
        let links = std::iter::successors(Some(self), |Subdomain(link)| link.parent.as_ref());
        let changes = links.flat_map(|link| link.0.changes.iter()).filter(|change| change.0 == column);
        changes.fold(Interval::ENTIRE, |range, change| range.intersect(change.1))
    }
}

impl Domain {
    /// The bounds of each column that changed since `mark`, in the order of the columns.
    pub(super) fn present_bounds_since(&self, mark: Mark) -> Vec<(usize, Interval)> {
        let mut changes: Vec<_> =
            self.changes_since(mark).iter().map(|&(column, _)| (column, self.bounds[column])).collect();
        changes.sort_unstable_by_key(|change| change.0);
        changes.dedup_by_key(|change| change.0);
        changes
    }

    pub fn save(&mut self) -> Subdomain {
        let is_short = |(Subdomain(link), at): &(Subdomain, Mark)| {
            link.links < LONGEST_CHAIN && link.entries + (self.trail.len() - at.0) <= self.bounds.len() + 16
        };
        let (parent, since) = self.saved.take().filter(is_short).unzip();
        let changes = self.present_bounds_since(since.unwrap_or(Mark::ROOT));
        let (links, entries) = parent.as_ref().map_or((0, 0), |Subdomain(link)| (link.links, link.entries));
        let case = self.journal.as_ref().inspect(|journal| journal.commit()).map(|journal| journal.case().clone());
        let entries = entries + changes.len();
        let link =
            Link { parent, cutoff: self.cutoff, links: links + 1, entries, changes: Changes::new(changes), case };
        let saved = Subdomain(Arc::new(link));
        self.saved = Some((saved.clone(), self.mark()));
        saved
    }

    /// Becomes `saved` again, within the root domain as it is now.
    pub fn restore(&mut self, saved: &Subdomain) -> Contraction {
        self.assume_cutoff(saved.0.cutoff);
        if let Some((_, at)) = self.saved.as_ref().filter(|(last, _)| Arc::ptr_eq(&last.0, &saved.0)) {
            self.undo(*at);
            return Ok(());
        }
        self.undo(Mark::ROOT);
        let links = std::iter::successors(Some(saved), |Subdomain(link)| link.parent.as_ref());
        let result =
            links.flat_map(|link| link.0.changes.iter()).try_for_each(|(column, range)| self.confine(column, range));
        match (&mut self.journal, &saved.0.case) {
            (Some(journal), Some(case)) if !Arc::ptr_eq(journal.case(), case) => {
                journal.resume(Mark::ROOT.0, case.clone());
                self.record_entry(Mark::ROOT, result)?;
            }
            _ => result?,
        }
        self.saved = Some((saved.clone(), self.mark()));
        Ok(())
    }
}
