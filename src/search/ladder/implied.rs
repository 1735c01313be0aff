//! Finite bounds for all the half-bounded columns at once, from one LP.

use crate::propose::contract::Contractor;
use crate::propose::oracle::{Claim, Effort};
use crate::search::worker::Worker;
use crate::trusted::number::Interval;
use crate::trusted::rules::Contraction;
use crate::trusted::run::profile;

impl Worker<'_> {
    /// Pushes those columns toward their infinite bounds together. If that LP has an optimum, its
    /// multipliers sum the rows to one in which each has a weight of about 1, and that row bounds each.
    /// It is for the root of a linear problem, whose bounds every node inherits.
    pub(in crate::search) fn imply_bounds(&mut self) -> Contraction {
        let push = |range: &Interval| f64::from(range.lo().is_infinite()) - f64::from(range.hi().is_infinite());
        let costs: Vec<f64> = self.domain.bounds().iter().map(push).collect();
        if self.spatial.is_some() || costs.iter().all(|cost| *cost == 0.0) {
            return Ok(());
        }
        let _step = profile::step("rung: implied bounds");
        let before = self.domain.mark();
        // Another oracle, so that the search's own starts from the same basis as ever.
        let (mut oracle, mut answer) = (self.shared.options.oracle.make(), Default::default());
        oracle.load(&costs, self.domain.bounds(), &mut self.lp.facts().iter().map(|fact| &fact.row));
        let iterations = u32::try_from(1000 + 3 * self.lp.facts().len()).unwrap_or(u32::MAX);
        oracle.solve(Effort { iterations, ..Effort::default() }, &self.shared.stop, &mut answer);
        if answer.claim == Claim::Optimal {
            self.domain.narrow_by_ray(self.lp.facts(), &answer.multipliers)?;
        }
        self.propagator.contract(&mut self.domain, before)
    }
}
