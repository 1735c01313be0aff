//! Spatial branching: split the variable that is most to blame for the relaxation's error.

use crate::lp::Claim;
use crate::model::Op;
use crate::number::Interval;
use crate::proof::Reason;
use crate::run::profile;
use crate::search::worker::{Split, Worker};

impl Worker<'_> {
    pub(in crate::search) fn choose_spatial_split(&mut self) -> Option<Split> {
        let _step = profile::step("branch");
        self.spatial.as_ref()?;
        let blame = if self.lp.answer().claim == Claim::Optimal { self.blame() } else { Vec::new() };
        self.best_split(&blame).or_else(|| self.best_split(&self.relative_widths()))
    }

    fn best_split(&self, scores: &[f64]) -> Option<Split> {
        let splits = scores.iter().enumerate().filter(|(_, score)| **score > 0.0).filter_map(|(column, score)| {
            let at = split_point(self.domain.bounds()[column], self.lp.answer().point[column]);
            self.domain
                .split(column, at)
                .map(|_| (*score, Split { column, at, up_first: self.lp.answer().point[column] > at }))
        });
        splits.max_by(|a, b| a.0.total_cmp(&b.0)).map(|best| best.1)
    }

    /// For each variable, about how much of the objective is lost to the envelopes that it widens.
    fn blame(&self) -> Vec<f64> {
        let (problem, bounds, answer) = (self.domain.problem(), self.domain.bounds(), self.lp.answer());
        let Some(spatial) = &self.spatial else { return Vec::new() };
        let mut prices = vec![0.0; bounds.len()];
        problem.objective.entries.iter().for_each(|&(column, cost)| prices[column] = cost);
        for (fact, multiplier) in self.lp.facts().iter().zip(&answer.multipliers).filter(|pair| *pair.1 != 0.0) {
            let own = if let Reason::Envelope { column, .. } = fact.reason { column } else { usize::MAX };
            fact.row
                .entries
                .iter()
                .filter(|entry| entry.0 != own)
                .for_each(|&(column, value)| prices[column] -= multiplier * value);
        }
        let mut blame = vec![0.0; bounds.len()];
        let mut shares = Vec::new();
        for (column, op) in problem.definitions().rev() {
            let violation = if matches!(op, Op::Sum(..)) {
                None
            } else {
                spatial.linearizer.demand().violation(column, op, &answer.point)
            };
            let own = violation.map_or(0.0, |(_, size)| {
                let size = size.min(bounds[column].width()).min(1e30);
                size * (prices[column].abs() + 1e-6 / (1.0 + answer.point[column].abs()))
            });
            let total = own + std::mem::take(&mut blame[column]);
            if total > 0.0 {
                shares.clear();
                op.partials(bounds, |argument, slope| {
                    let width = bounds[argument].width().min(1e30);
                    shares
                        .push((argument, if width > 0.0 { width * slope.magnitude().clamp(1e-30, 1e30) } else { 0.0 }));
                });
                let sum: f64 = shares.iter().map(|share| share.1).sum();
                shares
                    .iter()
                    .filter(|share| share.1 > 0.0)
                    .for_each(|&(argument, share)| blame[argument] += total * share / sum);
            }
        }
        blame
    }

    /// For each variable under a nonlinear term, its width beside its size.
    fn relative_widths(&self) -> Vec<f64> {
        let (problem, bounds) = (self.domain.problem(), self.domain.bounds());
        let mut widths = vec![0.0; problem.variables];
        for argument in problem.ops.iter().flat_map(Op::arguments).filter(|argument| *argument < problem.variables) {
            let (width, nearest) = (bounds[argument].width(), bounds[argument].clamp(0.0).abs());
            // Unbounded variables take turns, the one that has been pushed least far first.
            widths[argument] =
                if width.is_finite() { (width / (1.0 + nearest)).min(1e100) } else { 1e200 / (2.0 + nearest).ln() };
        }
        widths
    }
}

/// Between the oracle's `value` and the middle. Toward an infinite end the steps grow geometrically.
fn split_point(range: Interval, value: f64) -> f64 {
    let outward = |end: f64| if end < 0.0 { 0.0 } else { (end * 8.0).max(end * end / 1e6).clamp(1.0, f64::MAX) };
    match (range.lo().is_finite(), range.hi().is_finite()) {
        (true, true) if value.is_finite() => range.mid() * 0.6 + range.clamp(value) * 0.4,
        (true, true) => range.mid(),
        (true, false) => outward(range.lo()),
        (false, true) => -outward(-range.hi()),
        (false, false) => 0.0,
    }
}
