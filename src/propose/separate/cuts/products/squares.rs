//! Cuts that say that a square is not negative, on columns of which each pair has a product.

use nalgebra::DMatrix;

use super::turns;
use crate::propose::context::{Allowance, Budget, NodeView, Proposer, Workspace};
use crate::propose::oracle::Oracle;
use crate::propose::separate::cuts::Separator;
use crate::propose::separate::cuts::product_graph::{Edge, ProductGraph};
use crate::propose::separate::cuts::scene::Scene;
use crate::trusted::proof::Fact;
use crate::trusted::rules::Domain;
use crate::trusted::rules::cut::{by_square, is_binary};
use crate::trusted::rules::envelope::Side;
use crate::trusted::run::profile;

const LARGEST_CLIQUE: usize = 16;
const LARGEST_BLOCK: usize = 10;
/// The least violation that is worth a proof, with each column scaled to [0, 1].
const LEAST_DEPTH: f64 = 1e-3;

/// By how much the column of a product exceeds the product of its factors.
fn excess(scene: &Scene, factor: usize, edge: &Edge) -> f64 {
    scene.point[edge.product] - scene.point[factor] * scene.point[edge.other]
}

/// The clique and cut inequalities of Padberg (1989): `(Σ ±x − s)(Σ ±x − s − 1) ≥ 0` for 0-1 columns and a whole `s`.
pub struct Cliques;

impl Proposer for Cliques {
    fn applies(&self, node: &NodeView, _: &Domain, workspace: &Workspace) -> bool {
        turns::apply(node, workspace) && !node.is_certifying()
    }

    fn budget(&self, _: &NodeView, _: &Workspace) -> Budget {
        turns::budget("cliques of products")
    }
}

impl Separator for Cliques {
    fn separate(&mut self, scene: &Scene, _: &mut dyn Oracle, _: &mut Allowance, cuts: &mut Vec<Fact>) {
        let Some(graph) = scene.products else { return };
        let _step = profile::step("cuts: squares");
        let mut edge_to = vec![None; scene.point.len()];
        for &seed in graph.factors.iter().filter(|column| is_open(scene, **column)) {
            let Some((form, sum)) = grow_clique(scene, graph, seed, &mut edge_to) else { continue };
            cuts.extend(by_square(scene.domain, &graph.products, (&form, -sum.floor() - 0.5), scene.point));
        }
    }
}

fn is_open(scene: &Scene, column: usize) -> bool {
    is_binary(scene.domain, column) && scene.fractionality(column) > 1e-3
}

/// A column that may join a clique with this sign, and what that would add to the variance of the form.
struct Candidate {
    column: usize,
    sign: f64,
    variance: f64,
}

/// Adds the column that lowers the variance most, as long as there is one. Returns the form that was violated most for
/// its length, with its value. `edge_to` is scratch.
fn grow_clique(
    scene: &Scene,
    graph: &ProductGraph,
    seed: usize,
    edge_to: &mut [Option<Edge>],
) -> Option<(Vec<(usize, f64)>, f64)> {
    let alone = |column: usize, sign: f64| Candidate {
        column,
        sign,
        variance: scene.point[column] * (1.0 - scene.point[column]),
    };
    let neighbours = graph.edges[seed].iter().map(|edge| edge.other).filter(|column| is_open(scene, *column));
    let mut candidates: Vec<_> = neighbours.flat_map(|column| [alone(column, 1.0), alone(column, -1.0)]).collect();
    let (mut form, mut sum, mut variance, mut best) = (Vec::new(), 0.0, 0.0, None::<(f64, usize, f64)>);
    let mut next = Some(alone(seed, 1.0));
    while let Some(Candidate { column, sign, variance: more }) = next.filter(|_| form.len() < LARGEST_CLIQUE) {
        form.push((column, sign));
        (sum, variance) = (sum + sign * scene.point[column], variance + more);
        // An integer with this mean has at least the variance `f·(1 − f)`.
        let least = |sum: f64| (sum - sum.floor()) * (sum.ceil() - sum);
        let depth = (least(sum) - variance) / (form.len() as f64).powf(1.5);
        if form.len() > 3 && depth > best.map_or(LEAST_DEPTH, |(depth, ..)| depth) {
            best = Some((depth, form.len(), sum));
        }
        graph.edges[column].iter().for_each(|edge| edge_to[edge.other] = Some(*edge));
        candidates.retain_mut(|candidate| {
            let side = if candidate.sign == sign { Side::Under } else { Side::Over };
            let edge = edge_to[candidate.column].filter(|edge| edge.needs(side));
            edge.inspect(|edge| candidate.variance += 2.0 * sign * candidate.sign * excess(scene, column, edge))
                .is_some()
        });
        graph.edges[column].iter().for_each(|edge| edge_to[edge.other] = None);
        let cost = |at: &usize| {
            candidates[*at].variance - least(sum + candidates[*at].sign * scene.point[candidates[*at].column])
        };
        next = (0..candidates.len()).min_by(|a, b| cost(a).total_cmp(&cost(b))).map(|at| candidates.swap_remove(at));
    }
    best.map(|(_, length, sum)| (form[..length].to_vec(), sum))
}

/// `X − x·xᵀ` is positive semidefinite, so an eigenvector with a negative eigenvalue gives a cut (Sherali and
/// Fraticelli 2002). Small blocks keep it sparse.
pub struct Eigenvectors;

impl Proposer for Eigenvectors {
    fn applies(&self, node: &NodeView, _: &Domain, workspace: &Workspace) -> bool {
        turns::apply(node, workspace) && !node.is_certifying()
    }

    fn budget(&self, _: &NodeView, _: &Workspace) -> Budget {
        turns::budget("eigenvectors")
    }
}

impl Separator for Eigenvectors {
    fn separate(&mut self, scene: &Scene, _: &mut dyn Oracle, _: &mut Allowance, cuts: &mut Vec<Fact>) {
        let Some(graph) = scene.products else { return };
        let _step = profile::step("cuts: squares");
        let width = |column: usize| scene.domain.bounds()[column].width().min(1e3 * (1.0 + scene.point[column].abs()));
        let is_fit = |column: usize| width(column) > 1e-6 && graph.products.column(column, column).is_some();
        let covariance = |a: usize, b: usize| {
            let product = graph.products.column(a, b)?;
            Some((scene.point[product] - scene.point[a] * scene.point[b]) / (width(a) * width(b)))
        };
        for &seed in graph.factors.iter().filter(|column| is_fit(**column)) {
            let mut neighbours: Vec<_> = graph.edges[seed].iter().filter(|edge| is_fit(edge.other)).collect();
            let error = |edge: &Edge| excess(scene, seed, edge).abs() / width(edge.other);
            neighbours.sort_by(|a, b| error(b).total_cmp(&error(a)));
            let mut block = vec![seed];
            for edge in neighbours {
                if block.len() < LARGEST_BLOCK && block.iter().all(|member| covariance(*member, edge.other).is_some()) {
                    block.push(edge.other);
                }
            }
            let matrix =
                DMatrix::from_fn(block.len(), block.len(), |i, j| covariance(block[i], block[j]).unwrap_or(0.0));
            let is_usable = block.len() > 1 && matrix.iter().all(|entry| entry.is_finite());
            let Some(eigen) = is_usable.then(|| matrix.try_symmetric_eigen(1e-9, 200)).flatten() else { continue };
            let (least, value) = eigen.eigenvalues.argmin();
            if value < -LEAST_DEPTH {
                let weights = block.iter().copied().zip(eigen.eigenvectors.column(least).into_iter().copied());
                let form: Vec<_> =
                    weights.filter(|term| term.1.abs() > 0.03).map(|(x, weight)| (x, weight / width(x))).collect();
                let mean: f64 = form.iter().map(|&(x, weight)| weight * scene.point[x]).sum();
                cuts.extend(by_square(scene.domain, &graph.products, (&form, -mean), scene.point));
            }
        }
    }
}
