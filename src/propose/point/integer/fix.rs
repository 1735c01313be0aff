//! Fixes the integers one by one near the oracle's point, with propagation and no LP.

use std::rc::Rc;

use super::{Locks, share};
use crate::propose::context::{Allowance, Budget, NodeView, Propagator, Proposer, Workspace};
use crate::propose::point::{Heuristic, Suggestion};
use crate::trusted::number::Interval;
use crate::trusted::rules::Domain;
use crate::trusted::run::{Stop, profile};

/// The most entries of rows that one attempt may read.
const MOST_EFFORT: u64 = 3_000_000;
/// After a dead end, the column that met it goes first in the next attempt.
const ATTEMPTS: usize = 5;

pub struct FixAndPropagate {
    locks: Rc<Locks>,
}

impl FixAndPropagate {
    pub fn new(locks: Rc<Locks>) -> Self {
        Self { locks }
    }
}

impl Proposer for FixAndPropagate {
    fn applies(&self, node: &NodeView, _: &Domain, _: &Workspace) -> bool {
        !node.is_errand() && node.incumbent.best().is_none()
    }

    fn budget(&self, node: &NodeView, _: &Workspace) -> Budget {
        share::budget(node)
    }
}

impl Heuristic for FixAndPropagate {
    fn search(
        &mut self,
        node: &NodeView,
        domain: &Domain,
        workspace: &mut Workspace,
        allowance: &mut Allowance,
    ) -> Option<Suggestion> {
        let _step = profile::step("fix and propagate");
        let Workspace { lp, propagator, .. } = workspace;
        let mut point = lp.answer().point.clone();
        // What the LP has switched on settles most, and what it has left at zero may yet be needed.
        let mut order = node.integers.to_vec();
        let rank = |column: &usize| {
            let value = point[*column];
            (value - domain.bounds()[*column].lo()).min(1.0) - 1e-3 * (value - value.round()).abs()
        };
        order.sort_by(|a, b| rank(b).total_cmp(&rank(a)));
        let limit = propagator.effort() + MOST_EFFORT;
        for _ in 0..ATTEMPTS {
            let mut trial = domain.unrecorded();
            let dead_end = order.iter().position(|&column| {
                let wish = trial.bounds()[column].clamp(point[column]);
                let is_safe = |up: bool| self.locks.count(column, up) == 0 && self.locks.count(column, !up) > 0;
                let first = if is_safe(false) {
                    wish.floor()
                } else if is_safe(true) {
                    wish.ceil()
                } else {
                    (wish + 0.2).round()
                };
                let step = if wish >= first { 1.0 } else { -1.0 };
                let mut values = [first, first + step, first - step].into_iter();
                propagator.effort() > limit
                    || !values.any(|value| fix(&mut trial, propagator, column, value, allowance.stop))
            });
            match dead_end {
                Some(place) => order[..=place].rotate_right(1),
                None => {
                    point.iter_mut().zip(trial.bounds()).for_each(|(value, range)| *value = range.clamp(*value));
                    return Some(Suggestion::Point(point));
                }
            }
        }
        None
    }
}

/// Enters the branch in which an integer column is `value`, unless propagation refutes that.
pub fn fix(domain: &mut Domain, propagator: &mut Propagator, column: usize, value: f64, stop: &Stop) -> bool {
    let before = domain.mark();
    let mut enter =
        |at: f64, up: bool| domain.split(column, at).is_none_or(|sides| domain.enter(&sides[usize::from(up)]).is_ok());
    let holds = enter(value, false)
        && enter(value - 1.0, true)
        && domain.bounds()[column] == Interval::point(value)
        && !stop.is_due()
        && propagator.contract(domain, before).is_ok();
    if !holds {
        domain.undo(before);
    }
    holds
}
