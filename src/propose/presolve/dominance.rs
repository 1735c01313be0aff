//! Fixes a column if another one can take over its value at no loss. Some optimum is kept.

use super::Step;
use super::work::Work;
use crate::trusted::model::Range;
use crate::trusted::number::{Rational, RationalExt};
use crate::trusted::run::Stop;

/// How many pairs of columns may be compared, for each entry of the matrix.
const PAIRS_PER_ENTRY: usize = 30;

/// Hashed sets of the row sides that a rise of the column strains, and of those that it relieves.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
struct Signature {
    strains: u128,
    relieves: u128,
}

fn signature(work: &Work, column: usize) -> Signature {
    let mut signature = Signature::default();
    for (row, coefficient) in work.entries_of(column) {
        let (sides, bit) = (&work.rows[row].sides, 1 << (row % 128));
        let (ahead, behind) =
            if coefficient.is_negative() { (&sides.lower, &sides.upper) } else { (&sides.upper, &sides.lower) };
        signature.strains |= if ahead.is_some() { bit } else { 0 };
        signature.relieves |= if behind.is_some() { bit } else { 0 };
    }
    signature
}

/// Whether raising `better` and lowering `worse` by one amount breaks no row and does not raise the objective.
fn dominates(work: &Work, better: usize, worse: usize) -> bool {
    let zero = Rational::ZERO;
    let is_safe = |&row: &usize| {
        let row = &work.rows[row];
        let [gain, loss] = [better, worse].map(|column| row.coefficient(column).unwrap_or(&zero));
        (gain <= loss || row.sides.upper.is_none()) && (gain >= loss || row.sides.lower.is_none())
    };
    let (better, worse) = (&work.columns[better], &work.columns[worse]);
    better.cost <= worse.cost
        && (worse.integer || !better.integer)
        && better.rows.iter().chain(&worse.rows).all(is_safe)
}

/// Whether `better` has room for all that `worse` holds above its lower bound, at each feasible point.
fn has_room(work: &Work, row: usize, better: usize, worse: usize) -> bool {
    if work.columns[better].bounds.upper.is_none() {
        return true;
    }
    // Two 0-1 columns that this row does not let be 1 together.
    let (held, least) = (&work.rows[row], work.activity(row).least.total());
    let (Some(a), Some(b), Some(least), Some(side)) =
        (held.coefficient(better), held.coefficient(worse), least, &held.sides.upper)
    else {
        return false;
    };
    let binary = work.columns[better].is_binary() && work.columns[worse].is_binary();
    binary && a.is_positive() && b.is_positive() && least + a + b > *side
}

pub fn fix_dominated(work: &mut Work, stop: &Stop) -> Step {
    let signatures: Vec<_> = (0..work.columns.len()).map(|column| signature(work, column)).collect();
    let mut rows: Vec<_> = (0..work.rows.len()).filter(|row| work.rows[*row].is_linear()).collect();
    rows.sort_by_key(|row| work.rows[*row].entries.len());
    let mut budget = PAIRS_PER_ENTRY * rows.iter().map(|row| work.rows[*row].entries.len()).sum::<usize>();
    for row in rows.into_iter().take_while(|_| !stop.is_due()) {
        let mut members: Vec<_> = work.rows[row].entries.iter().map(|entry| entry.0).collect();
        members.retain(|column| work.columns[*column].is_movable());
        members.sort_by_key(|column| signatures[*column]);
        // Past the budget, only neighbours are compared, which still finds columns with the same rows.
        let reach = if members.len().pow(2) <= budget { members.len() } else { 4 };
        budget = budget.saturating_sub(members.len() * reach);
        let mut beaten = vec![false; members.len()];
        for (at, &worse) in members.iter().enumerate() {
            let takes_over = |rival: usize| {
                let (better, of_worse) = (members[rival], signatures[worse]);
                let of_better = signatures[better];
                (of_better.strains & !of_worse.strains) | (of_worse.relieves & !of_better.relieves) == 0
                    && rival != at
                    && !beaten[rival]
                    && dominates(work, better, worse)
                    && has_room(work, row, better, worse)
            };
            let mut rivals = at.saturating_sub(reach)..members.len().min(at + reach + 1);
            beaten[at] = work.columns[worse].bounds.lower.is_some() && rivals.any(takes_over);
        }
        for (worse, _) in members.into_iter().zip(beaten).filter(|member| member.1) {
            work.restrict(worse, &Range { lower: None, upper: work.columns[worse].bounds.lower.clone() })?;
        }
    }
    Ok(())
}
