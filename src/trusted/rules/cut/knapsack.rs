//! Rows that hold at each 0-1 point of one other row, as a dynamic program shows.

use std::sync::Arc;

use super::Literal;
use super::conclude::{conclude, is_binary};
use crate::trusted::number::round::{add_down, least_product};
use crate::trusted::proof::{Fact, Reason};
use crate::trusted::rules::Domain;

/// The fact `Σ profit·literal ≤ most`, if each choice of literals with a larger profit is too heavy
/// for the upper side of `premise` (for its lower side, if `upper` is false).
///
/// For each entry of the premise, `profits` has the value of its column that earns a profit and that profit, or nothing.
pub fn by_knapsack(
    domain: &Domain,
    premise: &Arc<Fact>,
    upper: bool,
    profits: &[Option<(bool, u16)>],
    most: u16,
) -> Option<Fact> {
    let row = premise.row();
    if profits.len() != row.entries.len() || !domain.admits(premise) {
        return None;
    }
    let (sign, capacity) = if upper { (1.0, row.sides.hi()) } else { (-1.0, -row.sides.lo()) };
    // `lightest[p] + rest` is at most `sign·row` at each point whose profit is p. The last entry stands for each
    // profit above `most`.
    let too_much = usize::from(most) + 1;
    let mut lightest = vec![f64::INFINITY; too_much + 1];
    lightest[0] = 0.0;
    let (mut rest, mut chosen) = (0.0, Vec::new());
    for (&(column, coefficient), profit) in row.entries.iter().zip(profits) {
        let (lo, hi) = row.coefficient_ends(sign * coefficient);
        let Some((value, profit)) = *profit else {
            rest = add_down(rest, least_product((lo, hi), domain.bounds()[column].ends()));
            continue;
        };
        if !is_binary(domain, column) {
            return None;
        }
        // a·x is a·[x = 1], and also a − a·[x = 0].
        let weight = if value { lo } else { -hi };
        if !value {
            rest = add_down(rest, lo);
        }
        // Downward, so that no choice takes the literal twice.
        for before in (0..=too_much).rev() {
            if lightest[before] != f64::INFINITY {
                let after = too_much.min(before + usize::from(profit));
                lightest[after] = lightest[after].min(add_down(lightest[before], weight));
            }
        }
        chosen.push((Literal { column, value }, f64::from(profit)));
    }
    if add_down(lightest[too_much], rest) <= capacity {
        return None;
    }
    let mentions = |column: usize| row.entries.iter().any(|&(other, _)| other == column);
    let cut = Literal::at_most(&chosen, f64::from(most));
    conclude(domain, cut, Reason::Knapsack(premise.clone()), std::iter::once(&**premise), mentions)
}
