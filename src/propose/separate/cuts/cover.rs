//! Cover inequalities with sequential lifting (Gu, Nemhauser and Savelsbergh 1998).

use super::Separator;
use super::scene::{NEGLIGIBLE, Scene, SceneRow};
use crate::propose::context::{Allowance, Budget, NodeView, Proposer, Workspace};
use crate::propose::oracle::Oracle;
use crate::trusted::proof::Fact;
use crate::trusted::rules::Domain;
use crate::trusted::rules::cut::{by_knapsack, is_binary};
use crate::trusted::run::profile;

/// A larger right-hand side makes lifting slow, and the cut weak.
const MOST_PROFIT: usize = 500;

#[derive(Clone, Copy)]
struct Item {
    /// Its place in the row.
    entry: usize,
    /// The value of the column that adds the weight.
    heavy: bool,
    weight: f64,
    /// How much of it the point takes.
    share: f64,
}

pub struct Covers;

impl Proposer for Covers {
    fn applies(&self, node: &NodeView, _: &Domain, _: &Workspace) -> bool {
        // VIPR has no rule for a knapsack.
        !(node.is_certifying() && node.wants_vipr)
    }

    fn budget(&self, _: &NodeView, _: &Workspace) -> Budget {
        Budget::unlimited("cover cuts")
    }
}

impl Separator for Covers {
    fn separate(&mut self, scene: &Scene, _: &mut dyn Oracle, _: &mut Allowance, cuts: &mut Vec<Fact>) {
        let _step = profile::step("cuts: covers");
        for row in scene.rows[..scene.lp_rows].iter().filter(|row| row.usable && row.is_stated()) {
            if row.fact.row().entries.iter().any(|entry| scene.fractionality(entry.0) > NEGLIGIBLE) {
                cuts.extend([true, false].into_iter().filter_map(|upper| lifted_cover(scene, row, upper)));
            }
        }
    }
}

/// One side of the row as items and a capacity, with its other columns at their most lenient bounds.
fn knapsack(scene: &Scene, row: &SceneRow, upper: bool) -> Option<(Vec<Item>, f64)> {
    let row = row.fact.row();
    let (sign, mut capacity) = if upper { (1.0, row.sides.hi()) } else { (-1.0, -row.sides.lo()) };
    let mut items = Vec::new();
    for (entry, &(column, value)) in row.entries.iter().enumerate() {
        let (value, range, at) = (sign * value, scene.domain.bounds()[column], scene.point[column]);
        capacity -= value * if value > 0.0 { range.lo() } else { range.hi() };
        if !capacity.is_finite() {
            return None;
        }
        if is_binary(scene.domain, column) {
            let heavy = value > 0.0;
            items.push(Item { entry, heavy, weight: value.abs(), share: if heavy { at } else { 1.0 - at } });
        }
    }
    let varied = items.iter().any(|item| item.weight != items[0].weight);
    varied.then_some((items, capacity + 1e-9 * (1.0 + capacity.abs())))
}

/// `Σ profit·item ≤ most`, with the least weight that reaches each profit.
struct Lifting {
    lightest: Vec<f64>,
    profits: Vec<Option<(bool, u16)>>,
    activity: f64,
}

impl Lifting {
    fn best_within(&self, room: f64) -> Option<usize> {
        self.lightest.partition_point(|weight| *weight <= room).checked_sub(1)
    }

    fn add(&mut self, item: &Item, profit: usize) {
        if profit > 0 {
            let length = (self.lightest.len() + profit).min(MOST_PROFIT + 2);
            self.lightest.resize(length, f64::INFINITY);
            for total in (1..length).rev() {
                self.lightest[total] =
                    self.lightest[total].min(self.lightest[total.saturating_sub(profit)] + item.weight);
            }
            self.profits[item.entry] = Some((item.heavy, profit as u16));
            self.activity += profit as f64 * item.share;
        }
    }
}

fn lifted_cover(scene: &Scene, row: &SceneRow, upper: bool) -> Option<Fact> {
    let (mut items, capacity) = knapsack(scene, row, upper)?;
    items.sort_by(|a, b| b.share.total_cmp(&a.share).then(b.weight.total_cmp(&a.weight)));
    let full = items.partition_point(|item| item.share >= 1.0 - NEGLIGIBLE);
    let taken = items.partition_point(|item| item.share > NEGLIGIBLE);
    // The items that the point takes whole stay packed at first.
    let mut room = capacity - items[..full].iter().map(|item| item.weight).sum::<f64>();
    let (mut cover, mut weight) = (Vec::new(), 0.0);
    let mut partial = items[full..taken].iter();
    while weight <= room {
        cover.push(*partial.next()?);
        weight += cover.last()?.weight;
    }
    let mut outside: Vec<Item> = partial.copied().collect();
    for index in (0..cover.len()).rev() {
        if weight - cover[index].weight > room {
            weight -= cover[index].weight;
            outside.insert(0, cover.remove(index));
        }
    }
    let mut packed = items[..full].to_vec();
    packed.sort_by(|a, b| b.weight.total_cmp(&a.weight));
    if let Some(lightest) = packed.pop_if(|_| cover.len() == 1) {
        room += lightest.weight;
        cover.push(lightest);
    }

    let mut most = cover.len().checked_sub(1).filter(|most| *most <= MOST_PROFIT)?;
    let mut lifting = Lifting { lightest: vec![0.0], profits: vec![None; row.fact.row().entries.len()], activity: 0.0 };
    cover.iter().for_each(|item| lifting.add(item, 1));
    let lift_up = |lifting: &mut Lifting, item: &Item, room: f64, most: usize| {
        let beside = lifting.best_within(room - item.weight).unwrap_or(0);
        lifting.add(item, most.saturating_sub(beside));
    };
    outside.iter().for_each(|item| lift_up(&mut lifting, item, room, most));
    if lifting.activity <= most as f64 + 100.0 * NEGLIGIBLE {
        return None;
    }
    for item in &packed {
        room += item.weight;
        let reached = lifting.best_within(room).filter(|reached| *reached <= MOST_PROFIT)?.max(most);
        lifting.add(item, reached - most);
        most = reached;
    }
    items[taken..].iter().for_each(|item| lift_up(&mut lifting, item, room, most));
    by_knapsack(scene.domain, row.fact, upper, &lifting.profits, most as u16)
}
