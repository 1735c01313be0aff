//! Which limit has stopped a search.

use std::sync::atomic::Ordering;

use super::{Options, Outcome, Status};
use crate::trusted::ledger::Limit;

/// Names the limit in an `outcome` that one has cut short, unless it is named already.
pub fn name(outcome: &mut Outcome, options: &Options) {
    let has_run_out = options.time_limit.is_some_and(|limit| outcome.seconds >= limit.as_secs_f64());
    let reached = if options.interrupt.load(Ordering::Relaxed) {
        Some(Limit::Interrupt)
    } else if has_run_out {
        Some(Limit::Time)
    } else {
        options.node_limit.is_some_and(|limit| outcome.nodes >= limit).then_some(Limit::Nodes)
    };
    outcome.limit = match outcome.status {
        // All that is left is the caller's listener.
        Status::Limit => outcome.limit.or(reached).or(Some(Limit::Interrupt)),
        _ => reached.filter(|_| outcome.complete == Some(false)),
    };
}
