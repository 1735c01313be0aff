//! Rows in 0-1 columns that hold at each 0-1 point of one other row.

use rustc_hash::FxHashMap;

use super::row::Row;
use super::tree::Tree;
use crate::trusted::number::round::{add_down, least_product};

/// The largest profit that a row may allow, and the most cells of the table that one row may fill.
const MOST_PROFIT: f64 = 65_535.0;
const MOST_CELLS: f64 = 1e8;

/// Whether `Σ terms ≥ least` at each point in the box of `tree` that meets `premise`.
///
/// The row says that the literals (`x` for a negative weight, `1 − x` for a positive one) earn at most
/// `most`. A dynamic program shows that any choice that earns more passes one side of the premise.
pub fn follows(terms: &[(usize, f64)], least: f64, premise: &Row, tree: &Tree) -> bool {
    let is_small = |&(column, weight): &(usize, f64)| {
        let range = tree.bounds[column];
        weight.fract() == 0.0
            && weight.abs() <= MOST_PROFIT
            && tree.integer[column]
            && range.lo() >= 0.0
            && range.hi() <= 1.0
    };
    let weights: FxHashMap<usize, f64> = terms.iter().copied().collect();
    let most = terms.iter().map(|term| term.1.max(0.0)).sum::<f64>() - least.ceil();
    let fits = (0.0..=MOST_PROFIT).contains(&most) && most * terms.len() as f64 <= MOST_CELLS;
    if !fits || weights.len() < terms.len() || !terms.iter().all(is_small) {
        return false;
    }
    [(1.0, premise.sides.hi()), (-1.0, -premise.sides.lo())].into_iter().any(|(sign, capacity)| {
        // `lightest[p] + rest ≤ sign·premise` at each point whose profit is p. The last cell is for "more".
        let (top, mut unmet, mut rest) = (most as usize + 1, weights.clone(), 0.0);
        let mut lightest = vec![f64::INFINITY; top + 1];
        lightest[0] = 0.0;
        for &(column, (lo, hi)) in &premise.terms {
            let (lo, hi) = if sign > 0.0 { (lo, hi) } else { (-hi, -lo) };
            let Some(weight) = unmet.remove(&column) else {
                rest = add_down(rest, least_product((lo, hi), tree.bounds[column].ends()));
                continue;
            };
            let load = if weight < 0.0 { lo } else { -hi };
            rest = if weight < 0.0 { rest } else { add_down(rest, lo) };
            for before in (0..=top).rev() {
                if lightest[before] != f64::INFINITY {
                    let after = top.min(before + weight.abs() as usize);
                    lightest[after] = lightest[after].min(add_down(lightest[before], load));
                }
            }
        }
        unmet.is_empty() && (lightest[top] == f64::INFINITY || add_down(lightest[top], rest) > capacity)
    })
}
