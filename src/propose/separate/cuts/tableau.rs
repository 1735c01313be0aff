//! Rounds the tableau rows of the most fractional columns, which gives Gomory's mixed-integer cuts.

use super::Separator;
use super::rounding::Rounding;
use super::scatter::Scatter;
use super::scene::Scene;
use super::tidy;
use crate::propose::context::{Allowance, Budget, NodeView, Proposer, Workspace};
use crate::propose::oracle::Oracle;
use crate::trusted::proof::Fact;
use crate::trusted::rules::Domain;
use crate::trusted::run::profile;

const ROWS_AT_ROOT: usize = 50;
const ROWS_IN_TREE: usize = 10;
/// Rounding seldom shortens a row by more than this factor.
const DENSER: usize = 2;
/// Weights further apart than this make an ill-conditioned sum.
const WEIGHT_RANGE: f64 = 1e6;

pub struct Tableau;

impl Proposer for Tableau {
    fn applies(&self, _: &NodeView, _: &Domain, _: &Workspace) -> bool {
        true
    }

    fn budget(&self, _: &NodeView, _: &Workspace) -> Budget {
        Budget::unlimited("tableau cuts")
    }
}

impl Separator for Tableau {
    fn separate(&mut self, scene: &Scene, oracle: &mut dyn Oracle, allowance: &mut Allowance, cuts: &mut Vec<Fact>) {
        let _step = profile::step("cuts: tableau");
        let basic = oracle.basic_columns().into_iter().enumerate();
        let fractional = basic.filter_map(|(position, column)| Some((position, scene.fractionality(column?))));
        let mut positions: Vec<_> = fractional.filter(|(_, fractionality)| *fractionality > 0.01).collect();
        positions.sort_by(|a, b| b.1.total_cmp(&a.1));
        positions.truncate(if scene.is_root { ROWS_AT_ROOT } else { ROWS_IN_TREE });
        let mut rounding = Rounding::new(scene);
        let mut sum = Scatter::new(scene.point.len());
        for (position, _) in positions.into_iter().take_while(|_| !allowance.stop.is_due()) {
            let Some(weights) = usable_weights(scene, oracle.inverse_row(position)) else { continue };
            for &(row, weight) in &weights {
                sum.add_scaled(&scene.rows[row].fact.row().entries, weight);
            }
            let mut entries = sum.take();
            entries.retain(|entry| entry.1.abs() > 1e-10);
            if entries.len() <= DENSER * tidy::most_entries(scene) {
                rounding.separate(&weights, &entries, &[1.0], cuts);
            }
        }
    }
}

/// The `weights` of a tableau row without their noise, unless their sum is ill-conditioned or needs a row out of scope.
fn usable_weights(scene: &Scene, mut weights: Vec<(usize, f64)>) -> Option<Vec<(usize, f64)>> {
    let size = |&(row, weight): &(usize, f64)| weight.abs() * scene.rows[row].norm;
    weights.retain(|entry| size(entry) > 1e-9);
    let least = weights.iter().map(size).fold(f64::INFINITY, f64::min);
    let most = weights.iter().map(size).fold(0.0, f64::max);
    (most <= WEIGHT_RANGE * least && weights.iter().all(|(row, _)| scene.rows[*row].usable)).then_some(weights)
}
