//! Finds rows that may be multiples of each other, by hashing.

use std::hash::{Hash, Hasher};

use rustc_hash::{FxHashMap, FxHasher};

use super::presolver::Presolver;
use crate::trusted::number::RationalExt;
use crate::trusted::rules::reduction::{Entries, Step};
use crate::trusted::run::Stop;

pub fn merge_rows(presolver: &mut Presolver, stop: &Stop) -> Step {
    let model = &mut presolver.model;
    let mut first_with_hash = FxHashMap::default();
    for row in (0..model.rows().len()).take_while(|_| !stop.is_due()) {
        model.sweep(row);
        let held = &model.rows()[row];
        if !held.is_linear() || held.entries.is_empty() {
            continue;
        }
        let first = *first_with_hash.entry(direction_hash(&held.entries)).or_insert(row);
        if first != row {
            model.merge_parallel_rows(first, row)?;
        }
    }
    Ok(())
}

/// Almost always the same for rows that are multiples of each other.
fn direction_hash(entries: &Entries) -> u64 {
    let mut hasher = FxHasher::default();
    let lead = entries[0].1.to_double();
    for (column, value) in entries {
        (column, ((value.to_double() / lead) as f32).to_bits()).hash(&mut hasher);
    }
    hasher.finish()
}
