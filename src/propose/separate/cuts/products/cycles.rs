//! Odd-cycle cuts, of which the triangle cuts are the shortest (Barahona and Mahjoub 1986; Padberg 1989).
//!
//! With each factor scaled to [0, 1], `y = u + v − 2·u·v` tells at a corner whether the two differ. Around a cycle an
//! even number do. So if an odd number of its edges count `1 − y`, and the others `y`, the sum is at least 1. A
//! shortest path in two copies of the graph finds the least such sum.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::sync::Arc;

use super::turns;
use crate::propose::context::{Allowance, Budget, NodeView, Proposer, Workspace};
use crate::propose::oracle::Oracle;
use crate::propose::separate::cuts::Separator;
use crate::propose::separate::cuts::product_graph::ProductGraph;
use crate::propose::separate::cuts::scatter::Scatter;
use crate::propose::separate::cuts::scene::Scene;
use crate::trusted::proof::Fact;
use crate::trusted::rules::Domain;
use crate::trusted::rules::cut::{by_corners, by_sum, is_binary};
use crate::trusted::rules::envelope::{Side, mccormick};
use crate::trusted::run::profile;

/// What each edge adds to a path's length, so that short cycles come first.
const HOP: f64 = 0.01;
/// A longer cycle cuts off too little.
const LONGEST: f64 = 0.97;
/// The most cuts through one column, at the root and in the tree.
const CUTS_EACH: [usize; 2] = [6, 2];
/// The most edges that one round looks at.
const MOST_WORK: usize = 3_000_000;

#[derive(Default)]
pub struct OddCycles {
    /// The factor from which the next round starts.
    next: usize,
}

/// An edge of a path. It counts `1 − y` on the side `Under`, and `y` on the side `Over`.
#[derive(Clone, Copy)]
struct Step {
    from: usize,
    to: usize,
    product: usize,
    side: Side,
    length: f64,
}

impl Proposer for OddCycles {
    fn applies(&self, node: &NodeView, _: &Domain, workspace: &Workspace) -> bool {
        turns::apply(node, workspace)
    }

    fn budget(&self, _: &NodeView, _: &Workspace) -> Budget {
        turns::budget("odd cycles")
    }
}

impl Separator for OddCycles {
    fn separate(&mut self, scene: &Scene, _: &mut dyn Oracle, _: &mut Allowance, cuts: &mut Vec<Fact>) {
        let Some(graph) = scene.products else { return };
        let _step = profile::step("cuts: odd cycles");
        let mut paths = Paths::new(scene, graph);
        let mut row = Scatter::new(scene.point.len());
        for _ in 0..graph.factors.len() {
            self.next = (self.next + 1) % graph.factors.len();
            let cycles = paths.cycles_through(graph.factors[self.next], CUTS_EACH[usize::from(!scene.is_root)]);
            // A certificate has a step for cycles of 0-1 columns alone.
            let may_prove = |cycle: &&Vec<Step>| {
                !scene.is_certifying
                    || cycle.iter().all(|step| is_binary(scene.domain, step.from) && is_binary(scene.domain, step.to))
            };
            cuts.extend(cycles.iter().filter(may_prove).filter_map(|cycle| prove(scene.domain, cycle, &mut row)));
            if paths.work > MOST_WORK {
                break;
            }
        }
    }
}

/// Calls `add` with the terms of what `step` counts, and returns its constant.
fn count(domain: &Domain, step: Step, mut add: impl FnMut(usize, f64)) -> f64 {
    let (a, b) = (domain.bounds()[step.from], domain.bounds()[step.to]);
    let (by_a, by_b, sign) = (a.width().recip(), b.width().recip(), -step.side.sign());
    let by_both = -2.0 * by_a * by_b;
    add(step.product, sign * by_both);
    add(step.from, sign * (by_a - by_both * b.lo()));
    add(step.to, sign * (by_b - by_both * a.lo()));
    f64::from(step.side == Side::Under) + sign * (by_both * a.lo() * b.lo() - by_a * a.lo() - by_b * b.lo())
}

/// Dijkstra's search. Node `2·column + 1` is reached by an odd number of steps on the side `Under`.
struct Paths {
    steps: Vec<Vec<Step>>,
    /// The columns that no further cycle need pass.
    is_done: Vec<bool>,
    distances: Vec<f64>,
    last_steps: Vec<Option<Step>>,
    reached: Vec<usize>,
    work: usize,
}

impl Paths {
    fn new(scene: &Scene, graph: &ProductGraph) -> Self {
        // A cycle through a column that rests on a bound follows from McCormick's rows.
        let is_inside = |column: usize| {
            let (width, [below, above]) = (scene.domain.bounds()[column].width(), scene.plain_distances(column));
            width < 1e6 && below.min(above) > 1e-4 * width.max(1e-3)
        };
        let mut steps = vec![Vec::new(); graph.edges.len()];
        for &from in graph.factors.iter().filter(|column| is_inside(**column)) {
            for edge in graph.edges[from].iter().filter(|edge| is_inside(edge.other)) {
                for side in Side::BOTH.into_iter().filter(|side| edge.needs(*side)) {
                    let (step, mut sum) =
                        (Step { from, to: edge.other, product: edge.product, side, length: 0.0 }, 0.0);
                    let constant = count(scene.domain, step, |column, weight| sum += weight * scene.point[column]);
                    let length = (sum + constant).max(0.0) + HOP;
                    steps[from].extend((length < LONGEST).then_some(Step { length, ..step }));
                }
            }
        }
        let (is_done, nodes) = (vec![false; steps.len()], 2 * steps.len());
        let (distances, last_steps) = (vec![f64::INFINITY; nodes], vec![None; nodes]);
        Self { steps, is_done, distances, last_steps, reached: Vec::new(), work: 0 }
    }

    /// Up to `most` short odd cycles through `source`, each made of an even and an odd path to one column.
    fn cycles_through(&mut self, source: usize, most: usize) -> Vec<Vec<Step>> {
        self.search(source);
        self.is_done[source] = true;
        let length = |column: usize| self.distances[2 * column] + self.distances[2 * column + 1];
        let mut ends: Vec<usize> = self.reached.iter().filter(|node| *node % 2 == 1).map(|node| node / 2).collect();
        ends.retain(|column| length(*column) < LONGEST);
        ends.sort_by(|a, b| length(*a).total_cmp(&length(*b)));
        let mut cycles: Vec<Vec<Step>> = Vec::new();
        for end in ends {
            let is_new = !cycles.iter().flatten().any(|step| step.from == end || step.to == end);
            if is_new && cycles.len() < most {
                cycles.push(self.path_to(2 * end).chain(self.path_to(2 * end + 1)).collect());
            }
        }
        cycles.retain(|cycle| cycle.len() > 2);
        cycles
    }

    fn search(&mut self, source: usize) {
        self.reached.drain(..).for_each(|node| (self.distances[node], self.last_steps[node]) = (f64::INFINITY, None));
        self.distances[2 * source] = 0.0;
        self.reached.push(2 * source);
        let mut queue = BinaryHeap::from([Reverse((0u64, 2 * source))]);
        while let Some(Reverse((bits, node))) = queue.pop() {
            let distance = f64::from_bits(bits);
            // The two paths of a cycle can meet halfway.
            if distance > self.distances[node] || distance > LONGEST / 2.0 {
                continue;
            }
            self.work += self.steps[node / 2].len();
            for step in self.steps[node / 2].iter().filter(|step| !self.is_done[step.to]) {
                let (next, further) =
                    (2 * step.to + ((node % 2) ^ usize::from(step.side == Side::Under)), distance + step.length);
                if further < self.distances[next].min(LONGEST) {
                    self.reached.extend(self.distances[next].is_infinite().then_some(next));
                    (self.distances[next], self.last_steps[next]) = (further, Some(*step));
                    queue.push(Reverse((further.to_bits(), next)));
                }
            }
        }
    }

    fn path_to(&self, mut node: usize) -> impl Iterator<Item = Step> {
        std::iter::from_fn(move || {
            let step = self.last_steps[node]?;
            node = 2 * step.from + ((node % 2) ^ usize::from(step.side == Side::Under));
            Some(step)
        })
    }
}

/// On 0-1 columns the cut is half the sum of McCormick's rows, rounded up. On others it is tested at the corners.
fn prove(domain: &Domain, cycle: &[Step], row: &mut Scatter) -> Option<Fact> {
    cycle.iter().for_each(|step| _ = count(domain, *step, |column, weight| row.add(column, 0.5 * weight)));
    let mut entries = row.take();
    let mut corners: Vec<usize> = cycle.iter().flat_map(|step| [step.from, step.to]).collect();
    if corners.iter().all(|column| is_binary(domain, *column)) {
        let rows = cycle.iter().flat_map(|step| [-1.0, 1.0].map(|at| mccormick(domain, step.product, step.side, at)));
        return by_sum(domain, rows.map(|fact| Some((Arc::new(fact?), 0.5))).collect::<Option<_>>()?, &entries);
    }
    corners.sort_unstable();
    corners.dedup();
    entries.sort_by_key(|(column, _)| *column);
    by_corners(domain, &corners, entries)
}
