//! Which of the costly contractors to run at a node, judged by what each has gained so far.

use std::sync::Arc;

use crate::propose::contract::{Contractor, PolytopeHull, ShaveInfinities, gain};
use crate::propose::separate::{Demand, Side};
use crate::search::tree::Node;
use crate::search::worker::Worker;
use crate::trusted::model::{Curvature, Op};
use crate::trusted::rules::{Contraction, Domain, Mark};
use crate::trusted::run::profile;

/// In the tree, LP tightening pays if it takes this share off the width of the average argument.
const GOOD_HULL: f64 = 0.35;
/// In the tree, only this many variables are tightened by LPs.
const SUSPECTS: usize = 8;

/// The variables that are most to blame.
fn suspects(blame: &[f64]) -> Vec<usize> {
    let mut columns: Vec<usize> = (0..blame.len()).filter(|column| blame[*column] > 0.0).collect();
    columns.sort_by(|a, b| blame[*b].total_cmp(&blame[*a]));
    columns.truncate(SUSPECTS);
    columns
}

/// Runs a step at every chance while it succeeds, and ever more rarely while it does not.
#[derive(Default)]
struct Backoff {
    pause: f64,
    waited: f64,
}

impl Backoff {
    fn is_due(&mut self) -> bool {
        self.waited += 1.0;
        self.waited > self.pause
    }

    fn record(&mut self, success: bool) {
        self.pause = if success { self.pause * 0.5 } else { (self.pause * 1.3 + 0.3).min(200.0) };
        self.waited = 0.0;
    }
}

#[derive(Default)]
pub struct Tightening {
    /// The columns whose bounds shape an envelope.
    arguments: Vec<usize>,
    hull: Backoff,
    monotonicity: Backoff,
    /// The share that the last hull of this node took off the average argument.
    last_hull: Option<f64>,
    hulls: u32,
}

impl Tightening {
    pub fn new(domain: &Domain, demand: &Demand) -> Self {
        let mut tightening = Self::default();
        tightening.aim(domain, demand);
        tightening
    }

    pub fn aim(&mut self, domain: &Domain, demand: &Demand) {
        let needs_bounds = |&(column, op): &(usize, &Op)| match *op {
            Op::Apply(function, x) => Side::BOTH.into_iter().any(|side| {
                demand.needs(column, side) && function.curvature(side.sign(), domain.bounds()[x]) != Curvature::Convex
            }),
            _ => true,
        };
        self.arguments =
            domain.problem().nonlinear_terms().filter(needs_bounds).flat_map(|(_, op)| op.arguments()).collect();
        self.arguments.sort_unstable();
        self.arguments.dedup();
    }

    pub fn begin_node(&mut self) {
        (self.last_hull, self.hulls) = (None, 0);
    }

    /// The shares of their widths that the arguments lost since `mark`.
    fn gains(&self, domain: &Domain, mark: Mark) -> Vec<f64> {
        let mut gains = vec![0.0; self.arguments.len()];
        for &(column, before) in domain.changes_since(mark) {
            if let Ok(index) = self.arguments.binary_search(&column) {
                gains[index] = gain(before, domain.bounds()[column]).clamp(gains[index], 1.0);
            }
        }
        gains
    }
}

impl Worker<'_> {
    /// What intervals alone can add to propagation.
    pub(in crate::search) fn contract_spatially(&mut self, node: &Node) -> Contraction {
        self.follow_incumbent();
        let Some(spatial) = &mut self.spatial else { return Ok(()) };
        let plain = &self.shared.instance.plain;
        if node.depth == 0 {
            let mut columns: Vec<usize> =
                self.domain.problem().ops.iter().flat_map(Op::arguments).filter(|x| *x < plain.variables).collect();
            columns.sort_unstable();
            columns.dedup();
            ShaveInfinities { inner: &mut self.propagator, columns: &columns, stop: &self.shared.stop }
                .contract(&mut self.domain, Mark::ROOT)?;
        }
        // At the root it could move a point out of a resumed node, into one that another run has charge of.
        if (node.depth > 0 || !self.shared.keeps_tree) && spatial.tightening.monotonicity.is_due() {
            let _step = profile::step("monotonicity");
            let before = self.domain.mark();
            self.domain.narrow_by_monotonicity(plain)?;
            spatial.tightening.monotonicity.record(self.domain.mark() != before);
            self.propagator.contract(&mut self.domain, before)?;
        }
        Ok(())
    }

    /// Tightens the arguments by LPs where that pays. Returns whether the node is worth a new
    /// relaxation, given all that has changed since it was `relaxed`.
    pub(in crate::search) fn tighten_spatially(&mut self, node: &Node, round: u32, relaxed: Mark) -> Contraction<bool> {
        let has_new_point = self.follow_incumbent();
        let is_integral = self.integer.is_integral(&self.lp.answer().point);
        let Some(spatial) = &mut self.spatial else { return Ok(false) };
        spatial.warm = Arc::new(spatial.linearizer.warm_start(&mut self.lp));
        let tightening = &mut spatial.tightening;
        if has_new_point && round < 20 {
            return Ok(true);
        }
        let wants_hull = match tightening.last_hull {
            _ if tightening.arguments.is_empty() => false,
            None => node.depth == 0 || (is_integral && tightening.hull.is_due()),
            Some(mean) if node.depth == 0 => mean > 0.05 && tightening.hulls < 20,
            Some(mean) => mean > GOOD_HULL && tightening.hulls < 5,
        };
        if !wants_hull {
            return Ok(round < 3 && tightening.gains(&self.domain, relaxed).into_iter().any(|gain| gain > 0.7));
        }
        let before = self.domain.mark();
        let columns = if node.depth == 0 { tightening.arguments.clone() } else { suspects(&spatial.blame) };
        let result = PolytopeHull { lp: &mut self.lp, columns: &columns, stop: &self.shared.stop }
            .contract(&mut self.domain, before)
            .and_then(|()| self.propagator.contract(&mut self.domain, before));
        let gains = tightening.gains(&self.domain, before);
        let mean = gains.iter().sum::<f64>() / gains.len() as f64;
        if node.depth > 0 && tightening.hulls == 0 {
            tightening.hull.record(result.is_err() || mean > GOOD_HULL);
        }
        (tightening.last_hull, tightening.hulls) = (Some(mean), tightening.hulls + 1);
        // The oracle's point is now that of another objective, so the node is always bounded again.
        result.map(|()| true)
    }
}
