//! Chooses sums of rows to round: paths through continuous columns, and rows of the simplex tableau.

use super::rounding::Rounding;
use super::scatter::Scatter;
use super::scene::{NEGLIGIBLE, Scene};
use super::tidy;
use crate::propose::oracle::Oracle;
use crate::trusted::proof::Fact;
use crate::trusted::run::{Stop, profile};

const LONGEST_PATH: usize = 6;
/// Rounding seldom shortens a row by more than this factor.
const DENSER: usize = 2;
/// A path starts from a row whose slack is at most this share of its length.
const PATH_SLACK: f64 = 0.1;
/// Weights further apart than this make an ill-conditioned sum.
const WEIGHT_RANGE: f64 = 1e4;

/// From each tight row, cancels the continuous column that is furthest from its bounds by another
/// tight row, until rounding gives a cut. With variable bounds this gives flow covers too.
pub fn separate_paths(scene: &Scene, cuts: &mut Vec<Fact>, stop: &Stop) {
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
        for &(column, value) in row.fact.row.entries.iter().filter(|entry| depths[entry.0] > NEGLIGIBLE) {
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
        sum.add_scaled(&row.fact.row.entries, 1.0);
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
            sum.add_scaled(&scene.rows[row].fact.row.entries, weight);
        }
    }
}

/// Rounds the tableau rows of up to `most` fractional columns, which gives Gomory's mixed-integer cuts.
pub fn separate_tableau(scene: &Scene, oracle: &mut dyn Oracle, most: usize, cuts: &mut Vec<Fact>, stop: &Stop) {
    let _step = profile::step("cuts: tableau");
    let basic = oracle.basic_columns().into_iter().enumerate();
    let fractional = basic.filter_map(|(position, column)| Some((position, scene.fractionality(column?))));
    let mut positions: Vec<_> = fractional.filter(|candidate| candidate.1 > 0.01).collect();
    positions.sort_by(|a, b| b.1.total_cmp(&a.1));
    let mut rounding = Rounding::new(scene);
    let mut sum = Scatter::new(scene.point.len());
    for (position, _) in positions.into_iter().take(most).take_while(|_| !stop.is_due()) {
        let mut weights = oracle.inverse_row(position);
        let size = |&(row, weight): &(usize, f64)| weight.abs() * scene.rows[row].norm;
        weights.retain(|entry| size(entry) > 1e-9);
        let (least, most) =
            weights.iter().map(size).fold((f64::INFINITY, 0.0), |ends, x| (x.min(ends.0), x.max(ends.1)));
        if most > 100.0 * WEIGHT_RANGE * least || weights.iter().any(|entry| !scene.rows[entry.0].usable) {
            continue;
        }
        weights.iter().for_each(|&(row, weight)| sum.add_scaled(&scene.rows[row].fact.row.entries, weight));
        let mut entries = sum.take();
        entries.retain(|entry| entry.1.abs() > 1e-10);
        if entries.len() <= DENSER * tidy::most_entries(scene) {
            rounding.separate(&weights, &entries, &[1.0], cuts);
        }
    }
}
