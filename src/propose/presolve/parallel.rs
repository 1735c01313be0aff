//! Merges rows that are multiples of each other. Every feasible point is kept.

use std::hash::{Hash, Hasher};

use rustc_hash::{FxHashMap, FxHasher};

use super::Step;
use super::work::{Entries, Work};
use crate::trusted::number::{Rational, RationalExt};
use crate::trusted::run::Stop;

pub fn merge_rows(work: &mut Work, stop: &Stop) -> Step {
    let mut first_like = FxHashMap::default();
    for row in (0..work.rows.len()).take_while(|_| !stop.is_due()) {
        work.sweep(row);
        if !work.rows[row].is_linear() || work.rows[row].entries.is_empty() {
            continue;
        }
        let first = *first_like.entry(direction_hash(&work.rows[row].entries)).or_insert(row);
        if let Some(factor) =
            (first != row).then(|| ratio(&work.rows[first].entries, &work.rows[row].entries)).flatten()
        {
            work.set_sides(first, work.rows[first].sides.intersect(&work.rows[row].sides.scaled(&factor)))?;
            work.drop_row(row);
        }
    }
    Ok(())
}

/// Almost always the same for rows that are multiples of each other.
fn direction_hash(entries: &Entries) -> u64 {
    let mut hasher = FxHasher::default();
    let lead = entries[0].1.to_double();
    entries
        .iter()
        .for_each(|(column, value)| (column, ((value.to_double() / lead) as f32).to_bits()).hash(&mut hasher));
    hasher.finish()
}

/// The factor with `a = factor·b`, if there is one.
fn ratio(a: &Entries, b: &Entries) -> Option<Rational> {
    let factor = &a.first()?.1 / &b.first()?.1;
    (a.len() == b.len() && a.iter().zip(b).all(|(a, b)| a.0 == b.0 && a.1 == &b.1 * &factor)).then_some(factor)
}
