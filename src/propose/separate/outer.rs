//! The first rows of an outer approximation that serves the whole tree (Quesada and Grossmann 1992).

use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::Recipe;
use super::linearizer::says_no_more_than_bounds;
use crate::propose::context::{Demand, Workspace};
use crate::propose::oracle::{Basis, Position};
use crate::trusted::model::Op;
use crate::trusted::proof::Fact;
use crate::trusted::rules::Domain;
use crate::trusted::rules::envelope::Side;
use crate::trusted::run::profile;

/// Loads the LP with its stated rows and cuts, and with envelopes for `root` in place of those that it had. The
/// first time, it is given the `tangents` to start with.
pub fn load(root: &Domain, workspace: &mut Workspace, tangents: Option<Vec<Fact>>) {
    let _step = profile::step("relax");
    let Workspace { lp, nudges, demand, .. } = workspace;
    let mut envelopes = Vec::new();
    for (column, op) in root.problem().nonlinear_terms() {
        for side in Side::BOTH.into_iter().filter(|side| demand.needs(column, *side)) {
            let ends = [f64::NEG_INFINITY, f64::INFINITY];
            let derive = |at: f64| Recipe { column, side, at }.derive(root);
            match *op {
                Op::Apply(_, x) if Demand::is_two_valued(root, x) || !Demand::is_convex(root, column, side) => {
                    envelopes.extend(derive(ends[0]));
                }
                // Without these the LP could be unbounded at another node.
                Op::Apply(_, x) if !root.bounds()[x].is_bounded() => {
                    envelopes.extend(ends.into_iter().chain([root.bounds()[x].clamp(0.0)]).filter_map(derive));
                }
                Op::Apply(..) => {}
                _ => envelopes.extend(ends.into_iter().filter_map(derive)),
            }
        }
    }
    envelopes.dedup();
    envelopes.retain(|fact| !says_no_more_than_bounds(fact, root));
    let held: FxHashSet<_> = lp.facts().iter().filter(|fact| fact.is_envelope()).map(|fact| key(fact)).collect();
    // The rows of a term in 0-1 columns do not get better when one of those is fixed.
    let is_no_gain = |fact: &Fact| {
        let columns = &root.problem().columns;
        held.contains(&key(fact))
            || fact.row().entries.iter().all(|entry| columns[entry.0].integer && Demand::is_two_valued(root, entry.0))
    };
    if tangents.is_none() && envelopes.iter().all(is_no_gain) {
        return;
    }

    let mut facts: Vec<_> = lp.facts().iter().filter(|fact| !fact.is_envelope()).cloned().collect();
    let tangents = tangents.into_iter().flatten().filter(|fact| !says_no_more_than_bounds(fact, root));
    facts.extend(envelopes.into_iter().chain(tangents).map(Arc::new));
    let basis = lp.basis().map(|basis| carried_over(basis, lp.facts(), &facts));
    lp.load(nudges.costs(), root.bounds(), facts);
    if let Some(basis) = basis {
        lp.oracle().set_basis(&basis);
    }
}

/// The entries and the side of an envelope's row.
fn key(fact: &Fact) -> (Vec<(usize, u64)>, u64) {
    (fact.row().entries.iter().map(|entry| (entry.0, entry.1.to_bits())).collect(), fact.row().sides.lo().to_bits())
}

/// `basis`, which is for the rows `old`, for the rows `new`. A row with the same columns and signs takes its place.
fn carried_over(basis: Basis, old: &[Arc<Fact>], new: &[Arc<Fact>]) -> Basis {
    let pattern = |fact: &Fact| {
        let signed = fact.row().entries.iter().map(|entry| (entry.0, entry.1 > 0.0));
        let own = if fact.is_envelope() { 0 } else { std::ptr::from_ref(fact).addr() };
        (own, signed.filter(|_| fact.is_envelope()).collect::<Vec<_>>())
    };
    let tight = old.iter().zip(&basis.rows).filter(|(_, at)| **at != Position::Basic);
    let mut tight: FxHashMap<_, _> = tight.map(|(fact, at)| (pattern(fact), *at)).collect();
    let rows = new.iter().map(|fact| tight.remove(&pattern(fact)).unwrap_or(Position::Basic)).collect();
    Basis { rows, ..basis }
}
