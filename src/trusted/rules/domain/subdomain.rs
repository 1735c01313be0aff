//! A domain put aside, stored as its difference from an earlier one.

use std::sync::Arc;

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
    /// `parent`, or else the root domain, with these bounds changed.
    pub(super) fn new(
        parent: Option<Self>,
        changes: Vec<(usize, Interval)>,
        cutoff: f64,
        case: Option<Arc<Case>>,
    ) -> Self {
        let (links, entries) = parent.as_ref().map_or((0, 0), |Self(link)| (link.links, link.entries));
        let (links, entries) = (links + 1, entries + changes.len());
        Self(Arc::new(Link { parent, changes: Changes::new(changes), cutoff, links, entries, case }))
    }

    /// Whether a difference of `more` changes from it is no more work to restore than a fresh list of `columns`.
    pub(super) fn is_worth_extending(&self, more: usize, columns: usize) -> bool {
        self.0.links < LONGEST_CHAIN && self.0.entries + more <= columns + 16
    }

    pub(super) fn is(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.0, &other.0)
    }

    pub(super) fn cutoff(&self) -> f64 {
        self.0.cutoff
    }

    pub(super) fn case(&self) -> Option<&Arc<Case>> {
        self.0.case.as_ref()
    }

    /// All its changes to the root domain. A column may come more than once.
    pub(super) fn changes(&self) -> impl Iterator<Item = (usize, Interval)> {
        std::iter::successors(Some(self), |Self(link)| link.parent.as_ref()).flat_map(|Self(link)| link.changes.iter())
    }

    /// What it keeps of the root domain's bounds on `column`.
    pub fn range(&self, column: usize) -> Interval {
        let changes = self.changes().filter(|change| change.0 == column);
        changes.fold(Interval::ENTIRE, |range, change| range.intersect(change.1))
    }
}
