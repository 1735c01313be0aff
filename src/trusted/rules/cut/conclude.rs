//! The last step of each rule: rounding the side, and naming the bounds that were used.

use crate::trusted::model::Row;
use crate::trusted::number::Interval;
use crate::trusted::proof::{Fact, Reason};
use crate::trusted::rules::{Domain, Mark};

/// The fact `entries·x ≥ least`, which the caller has proved for `domain` from `premises` and from
/// the bounds of the columns for which `used` is true.
pub(super) fn conclude<'a>(
    domain: &Domain,
    (entries, least): (Vec<(usize, f64)>, f64),
    reason: Reason,
    premises: impl Iterator<Item = &'a Fact>,
    used: impl Fn(usize) -> bool,
) -> Option<Fact> {
    let columns = &domain.problem().columns;
    let whole = entries.iter().all(|&(column, value)| columns[column].integer && value.fract() == 0.0);
    let least = if whole { least.ceil() } else { least };
    let narrowed = domain.changes_since(Mark::ROOT).iter().map(|change| change.0).filter(|column| used(*column));
    let assumed = premises.flat_map(Fact::scope).map(|assumption| assumption.0);
    let mut scope: Vec<_> = narrowed.chain(assumed).map(|column| (column, domain.bounds()[column])).collect();
    scope.sort_unstable_by_key(|assumption| assumption.0);
    scope.dedup_by_key(|assumption| assumption.0);
    let row = least.is_finite().then(|| Row::new(entries, Interval::at_least(least)))?;
    Some(Fact::derived(row, reason, scope, domain.cutoff(), domain.origin()))
}

/// Whether `column` is 0 or 1 on `domain`, and not yet fixed.
pub fn is_binary(domain: &Domain, column: usize) -> bool {
    domain.problem().columns[column].integer && domain.bounds()[column].ends() == (0.0, 1.0)
}
