//! Rows that follow from the boxes on the sides of splits.

use rustc_hash::FxHashSet;

use super::tree::Tree;
use super::words::{Tested, require};
use crate::trusted::proof::End;

/// A clique may have this many literals.
const LARGEST_CLIQUE: usize = 5000;

/// Whether `Σ terms ≥ least` within `scope` says that at most one of some literals is true, and that holds. A weight of
/// −1 stands for `x = 1` and one of 1 for `x = 0`. Of any two, the side of one must be void or rule the other out.
pub fn is_clique(tree: &mut Tree, terms: &[(usize, f64)], least: f64, scope: &[End]) -> Tested<bool> {
    require(terms.len() <= LARGEST_CLIQUE, "the clique is too large")?;
    let mut named = FxHashSet::default();
    let is_literal = |tree: &Tree, &(column, weight): &(usize, f64)| {
        weight.abs() == 1.0
            && tree.integer[column]
            && tree.bounds[column].lo() >= 0.0
            && tree.bounds[column].hi() <= 1.0
    };
    let are_literals = tree.supposing(scope, |tree| terms.iter().all(|term| is_literal(tree, term)));
    let Some(are_literals) = are_literals else { return Ok(true) };
    let negated = terms.iter().filter(|term| term.1 > 0.0).count() as f64;
    if !(are_literals && least <= negated - 1.0 && terms.iter().all(|term| named.insert(term.0))) {
        return Ok(false);
    }
    let rules_out = |&(column, weight): &(usize, f64)| {
        tree.on_side(column, 0.0, weight < 0.0, |side| {
            let is_false = |&(other, weight): &(usize, f64)| !side.bounds[other].contains(f64::from(weight < 0.0));
            terms.iter().map(|term| side.is_void() || is_false(term)).collect()
        })
    };
    let rules_out: Vec<Vec<bool>> = terms.iter().map(rules_out).collect();
    Ok((0..terms.len()).all(|a| (0..a).all(|b| rules_out[a][b] || rules_out[b][a])))
}
