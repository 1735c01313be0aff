//! LP-based bound tightening: minimize and maximize columns over the relaxation under the cutoff.

use std::sync::Arc;

use super::Contractor;
use crate::propose::oracle::{Claim, Effort, Relaxation};
use crate::trusted::proof::{Fact, Reason};
use crate::trusted::rules::{Contraction, Domain, Mark};
use crate::trusted::run::{Stop, profile};

/// Leaves the oracle's costs and basis changed.
pub struct PolytopeHull<'a> {
    pub lp: &'a mut Relaxation,
    pub columns: &'a [usize],
    pub stop: &'a Stop,
}

impl PolytopeHull<'_> {
    fn tighten(&mut self, domain: &mut Domain) -> Contraction {
        // The cost of a column is 1 to raise its lower bound and −1 to lower its upper one.
        let mut goals: Vec<(usize, f64)> =
            self.columns.iter().rev().flat_map(|&column| [(column, -1.0), (column, 1.0)]).collect();
        let mut costs = vec![0.0; domain.bounds().len()];
        loop {
            // A bound that some point of the relaxation nearly reaches cannot move far.
            let answer = self.lp.answer();
            goals.retain(|&(column, cost)| {
                let range = domain.bounds()[column];
                let room =
                    if cost > 0.0 { answer.point[column] - range.lo() } else { range.hi() - answer.point[column] };
                let unreached = room.is_infinite() || room > 0.01 * range.width().min(1.0 + answer.point[column].abs());
                !range.is_point() && (answer.claim != Claim::Optimal || unreached)
            });
            let Some((column, cost)) = goals.pop().filter(|_| !self.stop.is_due()) else { return Ok(()) };
            costs[column] = cost;
            self.lp.oracle().set_costs(&costs);
            costs[column] = 0.0;
            self.lp.solve(domain.bounds(), Effort { iterations: 500, ..Effort::default() }, self.stop);
            domain.narrow_by_ray(self.lp.facts(), &self.lp.answer().multipliers)?;
            if self.lp.answer().claim == Claim::Infeasible {
                return Ok(());
            }
        }
    }
}

impl Contractor for PolytopeHull<'_> {
    fn contract(&mut self, domain: &mut Domain, _since: Mark) -> Contraction {
        let _step = profile::step("lp tightening");
        let cutoff = Fact::objective_cutoff(domain.problem(), domain.cutoff());
        self.lp.add(domain.cutoff().is_finite().then(|| Arc::new(cutoff)));
        let result = self.tighten(domain);
        self.lp.retain(|_, fact| fact.reason != Reason::Cutoff);
        result
    }
}
