//! Chooses sums of rows to round, by paths through continuous columns.

use super::Separator;
use super::rounding::Rounding;
use super::scatter::Scatter;
use super::scene::{NEGLIGIBLE, Scene};
use crate::propose::context::{Allowance, Backoff, Budget, NodeView, Pace, Proposer, Workspace};
use crate::propose::oracle::Oracle;
use crate::trusted::proof::Fact;
use crate::trusted::rules::Domain;
use crate::trusted::run::{Stop, profile};

const LONGEST_PATH: usize = 6;
/// A path starts from a row whose slack is at most this share of its length.
const PATH_SLACK: f64 = 0.1;
/// Weights further apart than this make an ill-conditioned sum.
const WEIGHT_RANGE: f64 = 1e4;

/// One round may read this many entries, and this many more for each of the LP's.
const WORK: (usize, usize) = (150_000, 4);

#[derive(Default)]
pub struct Paths {
    /// The row from which the next round starts, if the last one ran out of work.
    next: usize,
}

impl Proposer for Paths {
    fn applies(&self, _: &NodeView, _: &Domain, _: &Workspace) -> bool {
        true
    }

    fn budget(&self, _: &NodeView, _: &Workspace) -> Budget {
        Budget { account: "path cuts", pace: Pace::Backoff(Backoff::STEEP) }
    }
}

impl Separator for Paths {
    fn separate(&mut self, scene: &Scene, _: &mut dyn Oracle, allowance: &mut Allowance, cuts: &mut Vec<Fact>) {
        self.next = separate_paths(scene, self.next, cuts, allowance.stop);
    }
}

/// From each tight row, cancels the continuous column that is furthest from its bounds by another
/// tight row, until rounding gives a cut. With variable bounds this gives flow covers too.
///
/// It starts at the row `first`, and returns the row that it did not come to.
fn separate_paths(scene: &Scene, first: usize, cuts: &mut Vec<Fact>, stop: &Stop) -> usize {
    let _step = profile::step("cuts: paths");
    let depth = |column: usize| {
        let [below, above] = scene.distances(column);
        if scene.is_integer(column) { 0.0 } else { below.min(above) }
    };
    let depths: Vec<f64> = (0..scene.point.len()).map(depth).collect();
    let mut crossing = vec![Vec::new(); depths.len()];
    let mut inner_columns = vec![0; scene.lp_rows];
    for (index, row) in
        scene.rows[..scene.lp_rows].iter().enumerate().filter(|row| row.1.is_tight() && row.1.is_original())
    {
        for &(column, value) in row.fact.row().entries.iter().filter(|entry| depths[entry.0] > NEGLIGIBLE) {
            crossing[column].push((index, value));
            inner_columns[index] += 1;
        }
    }
    let mut rounding = Rounding::new(scene);
    let mut sum = Scatter::new(depths.len());
    let mut random = fastrand::Rng::with_seed(scene.rows.len() as u64);
    let entries: usize = scene.rows.iter().map(|row| row.fact.row().entries.len()).sum();
    let mut work = 0;
    for start in (first..scene.lp_rows).chain(0..first.min(scene.lp_rows)) {
        if work > WORK.0 + WORK.1 * entries || (start % 64 == 0 && stop.is_due()) {
            return start;
        }
        let row = &scene.rows[start];
        let near = row.usable && row.is_original() && row.slack <= PATH_SLACK * row.norm;
        if !near {
            continue;
        }
        let mut weights = vec![(start, 1.0)];
        sum.clear();
        sum.add_scaled(&row.fact.row().entries, 1.0);
        loop {
            let entries: Vec<_> = sum.entries().collect();
            work += entries.iter().map(|entry| 1 + crossing[entry.0].len() / 4).sum::<usize>();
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
    0
}
