//! Reformulation-linearization by separation: a row's slack times a column's distance from a bound.

use super::turns;
use crate::propose::context::{Allowance, Budget, NodeView, Proposer, Workspace};
use crate::propose::oracle::Oracle;
use crate::propose::separate::cuts::Separator;
use crate::propose::separate::cuts::product_graph::ProductGraph;
use crate::propose::separate::cuts::scatter::Scatter;
use crate::propose::separate::cuts::scene::{Scene, SceneRow};
use crate::trusted::proof::Fact;
use crate::trusted::rules::Domain;
use crate::trusted::rules::cut::{by_product, is_binary};
use crate::trusted::run::profile;

const LONGEST_ROW: usize = 100;
/// The least violation that is worth a proof, for the length of the row and the width of the column.
const LEAST_DEPTH: f64 = 1e-3;
/// The most proofs in one round, at the root and in the tree.
const MOST_CUTS: [usize; 2] = [2000, 200];

pub struct RowProducts;

impl Proposer for RowProducts {
    fn applies(&self, node: &NodeView, _: &Domain, workspace: &Workspace) -> bool {
        turns::apply(node, workspace) && !node.is_certifying()
    }

    fn budget(&self, _: &NodeView, _: &Workspace) -> Budget {
        turns::budget("row products")
    }
}

impl Separator for RowProducts {
    fn separate(&mut self, scene: &Scene, _: &mut dyn Oracle, _: &mut Allowance, cuts: &mut Vec<Fact>) {
        let Some(graph) = scene.products else { return };
        let _step = profile::step("cuts: row products");
        let (point, mut excesses, mut found) = (scene.point, Scatter::new(scene.point.len()), Vec::new());
        for held in scene.rows[..scene.lp_rows].iter().filter(|held| held.is_stated() && held.usable) {
            let row = held.fact.row();
            if !(2..=LONGEST_ROW).contains(&row.entries.len()) {
                continue;
            }
            // For each multiplier, by how much the columns of the products exceed the true products.
            excesses.clear();
            for &(column, value) in &row.entries {
                for edge in &graph.edges[column] {
                    excesses.add(edge.other, value * (point[edge.product] - point[column] * point[edge.other]));
                }
            }
            for (multiplier, excess) in excesses.entries() {
                let (range, distances) = (scene.domain.bounds()[multiplier], scene.plain_distances(multiplier));
                let slacks = [held.activity - row.sides.lo(), row.sides.hi() - held.activity];
                let scale = held.norm * range.width().min(1.0 + point[multiplier].abs());
                // The sign of the product must be such that the excess lowers it.
                for (upper_side, upper_bound) in [(false, excess > 0.0), (true, excess < 0.0)] {
                    let hope = excess.abs() - slacks[usize::from(upper_side)] * distances[usize::from(upper_bound)];
                    if hope > LEAST_DEPTH * scale {
                        let depth = (hope - loss(scene, graph, held, multiplier, -excess.signum())) / scale;
                        found.extend((depth > LEAST_DEPTH).then_some((
                            depth,
                            (&**held.fact, upper_side),
                            (multiplier, upper_bound),
                        )));
                    }
                }
            }
        }
        found.sort_by(|a, b| b.0.total_cmp(&a.0));
        found.truncate(MOST_CUTS[usize::from(!scene.is_root)]);
        cuts.extend(
            found
                .into_iter()
                .filter_map(|(_, side, bound)| by_product(scene.domain, &graph.products, side, bound, point)),
        );
    }
}

/// About what `sign·row·multiplier` gains at the point through its square, and through the products with no column.
fn loss(scene: &Scene, graph: &ProductGraph, held: &SceneRow, multiplier: usize, sign: f64) -> f64 {
    let [below, above] = scene.plain_distances(multiplier);
    let of_term = |&(column, value): &(usize, f64)| {
        let (weight, [own_below, own_above]) = (sign * value, scene.plain_distances(column));
        match graph.products.column(column, multiplier) {
            _ if column == multiplier && is_binary(scene.domain, column) => weight * below * above,
            Some(square) if column == multiplier => weight * (scene.point[square] - scene.point[column].powi(2)),
            Some(_) => 0.0,
            None if weight > 0.0 => weight * (own_below * above).min(own_above * below),
            None => -weight * (own_below * below).min(own_above * above),
        }
    };
    held.fact.row().entries.iter().map(of_term).sum()
}
