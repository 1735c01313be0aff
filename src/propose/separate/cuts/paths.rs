//! Chooses sums of rows to round, by paths through continuous columns.

use super::Separator;
use super::rounding::Rounding;
use super::scatter::Scatter;
use super::scene::{NEGLIGIBLE, Scene};
use crate::propose::context::{Allowance, Budget, NodeView, Proposer, Workspace};
use crate::propose::oracle::Oracle;
use crate::trusted::proof::Fact;
use crate::trusted::rules::Domain;
use crate::trusted::run::{Stop, profile};

const LONGEST_PATH: usize = 6;
/// A path starts from a row whose slack is at most this share of its length.
const PATH_SLACK: f64 = 0.1;
/// Weights further apart than this make an ill-conditioned sum.
const WEIGHT_RANGE: f64 = 1e4;

pub struct Paths;

impl Proposer for Paths {
    fn applies(&self, _: &NodeView, _: &Domain, _: &Workspace) -> bool {
        true
    }

    fn budget(&self, _: &NodeView, _: &Workspace) -> Budget {
        Budget::unlimited("path cuts")
    }
}

impl Separator for Paths {
    fn separate(&mut self, scene: &Scene, _: &mut dyn Oracle, allowance: &mut Allowance, cuts: &mut Vec<Fact>) {
        separate_paths(scene, cuts, allowance.stop);
    }
}

/// From each tight row, cancels the continuous column that is furthest from its bounds by another
/// tight row, until rounding gives a cut. With variable bounds this gives flow covers too.
fn separate_paths(scene: &Scene, cuts: &mut Vec<Fact>, stop: &Stop) {
    let _step = profile::step("cuts: paths");
    let depth = |column: usize| {
        let [below, above] = scene.distances(column);
        if scene.is_integer(column) { 0.0 } else { below.min(above) }
    };
    let depths: Vec<f64> = (0..scene.point.len()).map(depth).collect();
    let mut crossing = vec![Vec::new(); depths.len()];
    let mut inner_columns = vec![0; scene.lp_rows];
    for (index, row) in
        scene.rows[..scene.lp_rows].iter().enumerate().filter(|row| row.1.is_tight() && row.1.is_stated())
    {
        for &(column, value) in row.fact.row().entries.iter().filter(|entry| depths[entry.0] > NEGLIGIBLE) {
            crossing[column].push((index, value));
            inner_columns[index] += 1;
        }
    }
    let mut rounding = Rounding::new(scene);
    let mut sum = Scatter::new(depths.len());
    let mut random = fastrand::Rng::with_seed(scene.rows.len() as u64);
    for (start, row) in scene.rows[..scene.lp_rows].iter().enumerate() {
        let near = row.usable && row.is_stated() && row.slack <= PATH_SLACK * row.norm;
        if !near || (start % 64 == 0 && stop.is_due()) {
            continue;
        }
        let mut weights = vec![(start, 1.0)];
        sum.clear();
        sum.add_scaled(&row.fact.row().entries, 1.0);
        loop {
            let entries: Vec<_> = sum.entries().collect();
            if rounding.separate(&weights, &entries, &[1.0, -1.0], cuts) || weights.len() == LONGEST_PATH {
                break;
            }
            let steps = entries.iter().flat_map(|&(column, value)| {
                crossing[column].iter().map(move |&(row, pivot)| (column, row, -value / pivot))
            });
            let fresh = steps.filter(|&(_, row, weight)| {
                (WEIGHT_RANGE.recip()..=WEIGHT_RANGE).contains(&weight.abs())
                    && weights.iter().all(|used| used.0 != row)
            });
            let scored =
                fresh.map(|step| (depths[step.0], -f64::from(inner_columns[step.1]) - 2.0 * random.f64(), step));
            let best = scored.max_by(|a, b| a.0.total_cmp(&b.0).then(a.1.total_cmp(&b.1)));
            let Some((_, _, (_, row, weight))) = best else { break };
            weights.push((row, weight));
            sum.add_scaled(&scene.rows[row].fact.row().entries, weight);
        }
    }
}
