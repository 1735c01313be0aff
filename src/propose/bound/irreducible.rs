//! Makes the conflict of an infeasible LP irreducible.

use crate::propose::oracle::OracleFactory;
use crate::propose::oracle::exact::{self, Verdict};
use crate::trusted::ledger::conflict::members;
use crate::trusted::model::{LinearProgram, LinearRow, Range};
use crate::trusted::number::{Rational, RationalExt};
use crate::trusted::rules::exact::ranges;
use crate::trusted::run::{Stop, profile};

/// A ray from whose conflict no member can be dropped. `None` if stopped.
///
/// The Farkas proofs within a conflict form a polyhedron, and its vertices are the irreducible ones
/// (Gleeson and Ryan 1990). So one exact LP finds one.
pub fn irreducible(lp: &LinearProgram, ray: &[Rational], oracle: &OracleFactory, stop: &Stop) -> Option<Vec<Rational>> {
    let _step = profile::step("explain");
    if ranges(lp).any(Range::is_empty) {
        return Some(ray.to_vec());
    }
    let (members, columns) = (members(lp, ray), lp.bounds.len());
    let ranges: Vec<&Range> = ranges(lp).collect();
    // The weighted members cancel in each column, and their sides sum to 1.
    let sum_to = |total: Rational| LinearRow { entries: Vec::new(), sides: Range::point(total) };
    let mut proofs = LinearProgram { rows: vec![sum_to(Rational::ZERO); columns], ..LinearProgram::default() };
    proofs.rows.push(sum_to(Rational::ONE));
    for (place, (index, weight)) in members.iter().enumerate() {
        let (sign, range) = (Rational::from(weight.numerator().signum()), ranges[*index]);
        let side = if weight.is_positive() { range.lower.as_ref() } else { range.upper.as_ref() }?;
        let unit = [(*index, Rational::ONE)];
        let entries = index.checked_sub(columns).map_or(&unit[..], |row| &lp.rows[row].entries);
        entries.iter().for_each(|(column, value)| proofs.rows[*column].entries.push((place, value * &sign)));
        proofs.rows[columns].entries.extend((!side.is_zero()).then(|| (place, side * sign)));
        proofs.bounds.push(Range { lower: Some(Rational::ZERO), upper: None });
        proofs.costs.push(Rational::ONE);
    }
    proofs.rows.retain(|row| !row.entries.is_empty());
    let Verdict::Optimal { point: sizes, .. } = exact::solve(&proofs, None, oracle, stop) else { return None };
    let mut smaller = vec![Rational::ZERO; lp.rows.len()];
    for ((index, weight), size) in members.iter().zip(sizes).filter(|(member, _)| member.0 >= columns) {
        smaller[index - columns] = size * weight.numerator().signum();
    }
    Some(smaller)
}
