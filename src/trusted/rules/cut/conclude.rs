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
    if !least.is_finite() {
        return None;
    }
    // A whole combination of integers is an integer, so its lower side rounds up.
    let columns = &domain.problem().columns;
    let is_whole = entries.iter().all(|&(column, value)| columns[column].integer && value.fract() == 0.0);
    let row = Row::new(entries, Interval::at_least(if is_whole { least.ceil() } else { least }));

    // The scope names each bound that is tighter than the root's, if the proof or one of its premises read it.
    let narrowed = domain.changes_since(Mark::ROOT).iter().map(|&(column, _)| column).filter(|column| used(*column));
    let assumed = premises.flat_map(Fact::scope).map(|&(column, _)| column);
    let mut in_scope: Vec<usize> = narrowed.chain(assumed).collect();
    in_scope.sort_unstable();
    in_scope.dedup();
    let scope = in_scope.into_iter().map(|column| (column, domain.bounds()[column])).collect();
    Some(Fact::derived(row, reason, scope, domain.cutoff(), domain.origin()))
}

/// Whether `column` is 0 or 1 on `domain`, and not yet fixed.
pub fn is_binary(domain: &Domain, column: usize) -> bool {
    domain.problem().columns[column].integer && domain.bounds()[column].ends() == (0.0, 1.0)
}
