//! Tells a model's own variables from those of any other model, its clones included.

use std::sync::atomic::{AtomicU64, Ordering};

/// Gives each variable a tag. Two models agree on the tag of a variable only if one inherited it
/// from the other by cloning.
#[derive(Debug)]
pub struct Lineage {
    /// Each tag with the first variable that has it, in order.
    runs: Vec<(usize, u64)>,
    /// Whether another model may also append to the last run.
    inherited: bool,
}

fn fresh_tag() -> u64 {
    static NEXT: AtomicU64 = AtomicU64::new(0);
    NEXT.fetch_add(1, Ordering::Relaxed)
}

impl Lineage {
    pub fn tag(&self, index: usize) -> u64 {
        self.runs[self.runs.partition_point(|run| run.0 <= index) - 1].1
    }

    /// Call it before adding the variable `index`.
    pub fn append(&mut self, index: usize) {
        if std::mem::take(&mut self.inherited) {
            self.runs.push((index, fresh_tag()));
        }
    }
}

impl Default for Lineage {
    fn default() -> Self {
        Self { runs: vec![(0, fresh_tag())], inherited: false }
    }
}

impl Clone for Lineage {
    fn clone(&self) -> Self {
        Self { runs: self.runs.clone(), inherited: true }
    }
}
