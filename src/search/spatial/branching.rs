//! Spatial branching: split the variable that is most to blame for the relaxation's error.

use crate::propose::oracle::Claim;
use crate::search::worker::{Split, Worker};
use crate::trusted::model::{Curvature, Op};
use crate::trusted::number::Interval;
use crate::trusted::proof::Reason;
use crate::trusted::run::profile;

/// What the relaxation of one term gets wrong at the oracle's point.
struct Error {
    column: usize,
    /// About what that costs in the objective.
    cost: f64,
    /// Whether a tangent would remove it.
    is_curable: bool,
}

impl Worker<'_> {
    pub(in crate::search) fn choose_spatial_split(&mut self) -> Option<Split> {
        let _step = profile::step("branch");
        self.spatial.as_ref()?;
        let blame = if self.lp.answer().claim == Claim::Optimal { self.blame() } else { Vec::new() };
        let split = self.best_split(&blame).or_else(|| self.best_split(&self.relative_widths()));
        self.spatial.as_mut()?.blame = blame;
        split
    }

    fn best_split(&self, scores: &[f64]) -> Option<Split> {
        let splits = scores.iter().enumerate().filter(|(_, score)| **score > 0.0).filter_map(|(column, score)| {
            let value = self.lp.answer().point[column];
            let at = split_point(self.domain.bounds()[column], value);
            self.domain.split(column, at).map(|_| (*score, Split { column, at, up_first: value > at }))
        });
        splits.max_by(|a, b| a.0.total_cmp(&b.0)).map(|best| best.1)
    }

    /// The terms that the oracle's point violates, operands first.
    fn term_errors(&self) -> Vec<Error> {
        let (problem, bounds, answer) = (self.domain.problem(), self.domain.bounds(), self.lp.answer());
        let Some(spatial) = &self.spatial else { return Vec::new() };
        // The price of a term is its reduced cost without the rows of its own envelope.
        let mut prices = vec![0.0; bounds.len()];
        problem.objective.entries.iter().for_each(|&(column, cost)| prices[column] = cost);
        for (fact, multiplier) in self.lp.facts().iter().zip(&answer.multipliers).filter(|pair| *pair.1 != 0.0) {
            let own = if let Reason::Envelope { column, .. } = fact.reason { column } else { usize::MAX };
            for &(column, value) in fact.row.entries.iter().filter(|entry| entry.0 != own) {
                prices[column] -= multiplier * value;
            }
        }
        let gap = (self.shared.incumbent.sufficient() - answer.objective - problem.offset.lo())
            .abs()
            .min(1.0 + answer.objective.abs());
        let error = |(column, op): (usize, &Op)| {
            let (side, size) = spatial.linearizer.demand().violation(column, op, &answer.point)?;
            let size = size.min(bounds[column].width()).min(1e30);
            // A term with no price still keeps the point from being feasible.
            let cost = size * (prices[column].abs() + 1e-3 * gap / (1.0 + answer.point[column].abs()));
            let is_curable = matches!(*op, Op::Apply(function, x) if function.curvature(side.sign(), bounds[x]) == Curvature::Convex);
            (cost > 0.0).then_some(Error { column, cost, is_curable })
        };
        problem.nonlinear_terms().filter_map(error).collect()
    }

    /// The cost of the errors that tangents can remove, and of those that only a split can.
    pub(super) fn errors(&self) -> (f64, f64) {
        let errors = self.term_errors();
        [true, false]
            .map(|curable| errors.iter().filter(|error| error.is_curable == curable).map(|error| error.cost).sum())
            .into()
    }

    /// For each variable, about how much of the objective is lost to the envelopes that it widens.
    fn blame(&self) -> Vec<f64> {
        let (problem, bounds) = (self.domain.problem(), self.domain.bounds());
        let mut blame = vec![0.0; bounds.len()];
        for error in self.term_errors() {
            blame[error.column] = if error.is_curable { 0.1 * error.cost } else { error.cost };
        }
        let mut shares = Vec::new();
        for (column, op) in problem.definitions().rev() {
            if blame[column] > 0.0 {
                shares.clear();
                op.partials(bounds, |argument, slope| {
                    let width = bounds[argument].width().min(1e30);
                    let share = width * slope.magnitude().clamp(1e-30, 1e30);
                    shares.extend((width > 0.0).then_some((argument, share)));
                });
                let each = blame[column] / shares.iter().map(|share| share.1).sum::<f64>();
                shares.iter().for_each(|&(argument, share)| blame[argument] += each * share);
            }
        }
        blame.truncate(problem.variables);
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
        (true, true) if value.is_finite() => range.mid().midpoint(range.clamp(value)),
        (true, true) => range.mid(),
        (true, false) => outward(range.lo()),
        (false, true) => -outward(-range.hi()),
        (false, false) => 0.0,
    }
}
