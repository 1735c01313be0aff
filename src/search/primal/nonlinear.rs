//! When and from where to look for points of a nonlinear problem. None is proved yet.

use std::sync::Arc;

use crate::model::Problem;
use crate::search::tree::Node;
use crate::search::worker::Worker;

pub struct NonlinearPrimal;

impl NonlinearPrimal {
    pub fn new(_problem: &Arc<Problem>, _worker: usize) -> Self {
        Self
    }
}

impl Worker<'_> {
    pub(super) fn try_nonlinear_point(&mut self, _node: &Node, _round: u32) {}

    pub(in crate::search) fn prove_candidate(&self, _candidate: &[f64]) -> bool {
        false
    }
}
