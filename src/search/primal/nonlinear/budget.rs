//! How much work may go into points.
//!
//! It is counted in Newton steps, not in time, so that a search on one thread repeats exactly.
//! An LP of a node costs about as much as 30 steps.

/// The most steps that can be saved up in the tree, or borrowed for a promising try.
const SAVINGS: f64 = 100.0;
/// The steps earned by each relaxation solved: with no point, after a success, and at the least.
const INCOME_WITHOUT_POINT: f64 = 8.0;
const FRESH_INCOME: f64 = 4.0;
const LEAST_INCOME: f64 = 0.25;
/// What a proof that finds no better point is charged.
const FAILED_PROOF: f64 = 80.0;

#[derive(Default)]
pub struct Budget {
    credit: f64,
    /// The tries since the last better point.
    failures: u32,
}

impl Budget {
    pub fn earn(&mut self, has_point: bool) {
        let fading = 1.0 + f64::from(self.failures) / if has_point { 4.0 } else { 100.0 };
        let income = if has_point { FRESH_INCOME } else { INCOME_WITHOUT_POINT } / fading;
        self.credit = (self.credit + income.max(LEAST_INCOME)).min(SAVINGS);
    }

    /// A round at the root solves LPs for each variable, and all of them profit from a cutoff.
    pub fn earn_at_root(&mut self, variables: usize, round: u32) {
        self.credit = self.credit.max(0.0) + (30.0 + 3.0 * variables as f64).min(200.0) / f64::from(1 + round).powi(2);
    }

    pub fn can_spend(&self) -> bool {
        self.credit > 0.0
    }

    pub fn can_borrow(&self) -> bool {
        self.credit > -SAVINGS
    }

    pub fn spend(&mut self, steps: f64) {
        self.credit = (self.credit - steps).max(-3.0 * SAVINGS);
    }

    pub fn begin_try(&mut self) {
        self.failures = self.failures.saturating_add(1);
        self.spend(2.0);
    }

    pub fn end_proof(&mut self, improved: bool) {
        if improved {
            (self.failures, self.credit) = (0, self.credit.max(-SAVINGS / 2.0));
        } else {
            self.spend(FAILED_PROOF);
        }
    }
}
