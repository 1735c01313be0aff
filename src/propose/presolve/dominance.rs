//! Looks in each row for pairs of columns of which one dominates the other.

use super::presolver::Presolver;
use crate::trusted::number::RationalExt;
use crate::trusted::rules::reduction::{Dominance, Step, WorkingModel};
use crate::trusted::run::Stop;

/// How many pairs of columns may be compared, for each entry of the matrix.
const PAIRS_PER_ENTRY: usize = 30;
/// Past that budget, only so many neighbours are compared, which still finds columns with the same rows.
const NEIGHBOURS: usize = 4;

/// Hashed sets of the row sides that a rise of the column strains, and of those that it relieves.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
struct Signature {
    strains: u128,
    relieves: u128,
}

impl Signature {
    fn of(model: &WorkingModel, column: usize) -> Self {
        let mut signature = Self::default();
        for (row, coefficient) in model.entries_of(column) {
            let (sides, bit) = (&model.rows()[row].sides, 1 << (row % 128));
            let (ahead, behind) =
                if coefficient.is_negative() { (&sides.lower, &sides.upper) } else { (&sides.upper, &sides.lower) };
            signature.strains |= if ahead.is_some() { bit } else { 0 };
            signature.relieves |= if behind.is_some() { bit } else { 0 };
        }
        signature
    }

    /// A column that dominates another strains no more sides, and relieves no fewer.
    fn may_dominate(self, worse: Self) -> bool {
        (self.strains & !worse.strains) | (worse.relieves & !self.relieves) == 0
    }
}

pub fn fix_dominated(presolver: &mut Presolver, stop: &Stop) -> Step {
    let model = &mut presolver.model;
    let signatures: Vec<_> = (0..model.columns().len()).map(|column| Signature::of(model, column)).collect();
    let length = |row: &usize| model.rows()[*row].entries.len();
    let mut rows: Vec<_> = (0..model.rows().len()).filter(|row| model.rows()[*row].is_linear()).collect();
    rows.sort_by_key(length);
    let mut budget = PAIRS_PER_ENTRY * rows.iter().map(length).sum::<usize>();
    for row in rows.into_iter().take_while(|_| !stop.is_due()) {
        let mut members: Vec<_> = model.rows()[row].entries.iter().map(|(column, _)| *column).collect();
        members.retain(|column| model.columns()[*column].is_movable());
        members.sort_by_key(|column| signatures[*column]);
        let reach = if members.len().pow(2) <= budget { members.len() } else { NEIGHBOURS };
        budget = budget.saturating_sub(members.len() * reach);
        let pairs = dominated_members(model, row, &members, reach, &signatures);
        model.fix_dominated(row, pairs)?;
    }
    Ok(())
}

/// Compares each of the row's `members` with those at most `reach` places away.
fn dominated_members(
    model: &WorkingModel,
    row: usize,
    members: &[usize],
    reach: usize,
    signatures: &[Signature],
) -> Vec<Dominance> {
    let (mut pairs, mut beaten) = (Vec::new(), vec![false; members.len()]);
    for (at, &worse) in members.iter().enumerate() {
        let rivals = at.saturating_sub(reach)..members.len().min(at + reach + 1);
        let found = rivals
            .filter(|&rival| signatures[members[rival]].may_dominate(signatures[worse]) && !beaten[rival])
            .map(|rival| Dominance { better: members[rival], worse })
            .find(|&pair| model.dominates(row, pair));
        beaten[at] = found.is_some();
        pairs.extend(found);
    }
    pairs
}
