//! Strengthens a row by a 0-1 column: at one of its values, the bounds that probing found leave the row slack.

use std::sync::Arc;

use super::Separator;
use super::scene::{NEGLIGIBLE, Scene};
use crate::propose::context::{Allowance, Backoff, Budget, NodeView, Pace, Proposer, Workspace};
use crate::propose::oracle::Oracle;
use crate::trusted::model::Row;
use crate::trusted::proof::{Fact, Split};
use crate::trusted::rules::Domain;
use crate::trusted::rules::cut::{Implications, Literal, by_split, is_binary};
use crate::trusted::run::profile;

const LONGEST_ROW: usize = 30;
/// The least violation that is worth a proof, for the length of the row.
const LEAST_DEPTH: f64 = 1e-4;

pub struct Lifting;

impl Proposer for Lifting {
    fn applies(&self, node: &NodeView, _: &Domain, workspace: &Workspace) -> bool {
        workspace.implications_for_cuts(node).is_some()
    }

    fn budget(&self, _: &NodeView, _: &Workspace) -> Budget {
        Budget { account: "lifted rows", pace: Pace::Backoff(Backoff::STEEP) }
    }
}

impl Separator for Lifting {
    fn separate(&mut self, scene: &Scene, _: &mut dyn Oracle, _: &mut Allowance, cuts: &mut Vec<Fact>) {
        let Some(implications) = scene.implications else { return };
        let _step = profile::step("cuts: lifting");
        for held in scene.rows[..scene.lp_rows].iter().filter(|held| held.usable && !held.fact.is_cut()) {
            let row = held.fact.row();
            if !(3..=LONGEST_ROW).contains(&row.entries.len()) {
                continue;
            }
            let switches_of = |column: usize| scene.variable_bounds[column].iter().flatten().map(|bound| bound.switch);
            let mut switches: Vec<_> =
                row.entries.iter().flat_map(|entry| switches_of(entry.0).chain([entry.0])).collect();
            switches.retain(|column| scene.fractionality(*column) > NEGLIGIBLE && is_binary(scene.domain, *column));
            switches.sort_unstable();
            switches.dedup();
            for (sign, side) in [(1.0, row.sides.lo()), (-1.0, -row.sides.hi())].into_iter().filter(|s| s.1.is_finite())
            {
                let violation = |literal: Literal| {
                    let gain = least_if(scene.domain, implications, (row, sign), literal) - side;
                    (gain * literal.at(scene.point) - (sign * held.activity - side), literal)
                };
                let literals = switches.iter().flat_map(|&column| [false, true].map(|value| Literal { column, value }));
                let deep = literals.map(violation).filter(|(violation, _)| *violation > LEAST_DEPTH * held.norm);
                let best = deep.max_by(|a, b| a.0.total_cmp(&b.0));
                cuts.extend(best.and_then(|(_, literal)| lift(scene.domain, implications, (held.fact, sign), literal)));
            }
        }
    }
}

/// About the least of `sign·row` where `literal` is true.
fn least_if(root: &Domain, implications: &Implications, (row, sign): (&Row, f64), literal: Literal) -> f64 {
    let least = |&(column, value): &(usize, f64)| {
        let range = implications.range(literal, column).intersect(root.bounds()[column]);
        let end = if sign * value > 0.0 { range.lo() } else { range.hi() };
        sign * value * if column == literal.column { f64::from(literal.value) } else { end }
    };
    row.entries.iter().map(least).sum()
}

/// `sign·row ≥ side + gain·literal`, where `gain` is the slack that `fact` has at least where `literal` is true.
pub fn lift(
    root: &Domain,
    implications: &Implications,
    (fact, sign): (&Arc<Fact>, f64),
    literal: Literal,
) -> Option<Fact> {
    let (row, switch) = (fact.row(), literal.column);
    let side = if sign > 0.0 { row.sides.lo() } else { -row.sides.hi() };
    let gain = least_if(root, implications, (row, sign), literal) - side;
    if !(gain > NEGLIGIBLE * (1.0 + side.abs()) && gain < 1e9) {
        return None;
    }
    let change = if literal.value { -gain } else { gain };
    let (mut wanted, mut bounds, mut own) = (Vec::new(), Vec::new(), change);
    // What the implied bounds put on the switch.
    let mut implied = 0.0;
    for (column, value) in row.entries.iter().map(|&(column, value)| (column, sign * value)) {
        if column == switch {
            own += value;
            continue;
        }
        wanted.push((column, value));
        let (range, whole) = (implications.range(literal, column), root.bounds()[column]);
        if if value > 0.0 { range.lo() > whole.lo() } else { range.hi() < whole.hi() } {
            let bound = implications.implied_bound(root, switch, column, value < 0.0)?;
            implied +=
                value.abs() * bound.row().entries.iter().find(|entry| entry.0 == switch).map_or(0.0, |entry| entry.1);
            bounds.push((Arc::new(bound), value.abs()));
        }
    }
    wanted.push((switch, own));
    // Where the literal is true the bounds prove it, and elsewhere the fact does. The split makes up the rest.
    let mut cases = [(vec![(fact.clone(), sign)], change), (bounds, own - implied)];
    cases.rotate_left(usize::from(!literal.value));
    let [(down, down_rest), (up, up_rest)] = cases;
    let weights = [(-down_rest).max(0.0), up_rest.max(0.0)];
    by_split(root, Split { form: vec![(switch, 1.0)], at: 0.0, weights, premises: [down, up] }, &wanted)
}
