//! Two rules in rationals, for nodes that no split and no sum can settle.

use std::collections::BTreeMap;

use super::row::Row;
use super::tree::{Least, Tree};
use super::words::{Number, Tested};
use crate::trusted::model::{Model, Problem, Range, Restriction};
use crate::trusted::number::{Allowance, Rational};

/// The box of `tree` in one column, within the model's exact bounds.
pub fn range(tree: &Tree, stated: &[Range], column: usize) -> Range {
    let range = Range::of(tree.bounds[column]);
    stated.get(column).map(|stated| stated.intersect(&range)).unwrap_or(range)
}

/// Whether the sum of `premises` leaves no point. Its integer columns with integer weights add up to an
/// integer, which they cannot if the sides, less the other terms, hold none.
pub fn is_indivisible(premises: &[(&Row, Number)], tree: &Tree, stated: &[Range]) -> bool {
    let (mut weights, mut whole) = (BTreeMap::<usize, Rational>::new(), Range::point(Rational::ZERO));
    for (row, multiplier) in premises.iter().map(|(row, multiplier)| (row.exact(), multiplier.exact())) {
        row.entries.iter().for_each(|(column, value)| *weights.entry(*column).or_default() += value * &multiplier);
        whole = plus(whole, row.sides.scaled(&multiplier));
    }
    let others = weights.into_iter().filter(|(column, weight)| !(tree.integer[*column] && weight.is_int()));
    others
        .fold(whole, |whole, (column, weight)| plus(whole, range(tree, stated, column).scaled(&-weight)))
        .integers()
        .is_empty()
}

/// `{a + b}`.
pub fn plus(a: Range, b: Range) -> Range {
    Range { lower: a.lower.zip(b.lower).map(|(a, b)| a + b), upper: a.upper.zip(b.upper).map(|(a, b)| a + b) }
}

/// The bound for a box that fixes each variable. `problem` is that of `model`.
///
/// A form equals its expression wherever that is defined, and elsewhere the point is not feasible.
pub fn evaluate(model: &Model, problem: &Problem, tree: &Tree) -> Tested<Least> {
    let lp = &problem.exact;
    let ranges: Vec<Range> = (0..problem.variables).map(|column| range(tree, &lp.bounds, column)).collect();
    if tree.is_void() || ranges.iter().any(Range::is_empty) {
        return Ok(Least::Void);
    }
    let point: Vec<_> =
        ranges.iter().map(Range::as_point).collect::<Option<_>>().ok_or("the box is no single point")?;
    let fixed = || point.iter().copied().map(Some);
    let brief = Restriction::new(model, problem, fixed());
    Ok(match bound_at(&brief, problem) {
        Least::Unknown if brief.allowance().has_refused() => {
            bound_at(&Restriction::within(Allowance::unlimited(), model, problem, fixed()), problem)
        }
        least => least,
    })
}

/// The bound for the one point that `restriction` leaves.
fn bound_at(restriction: &Restriction, problem: &Problem) -> Least {
    let lp = &problem.exact;
    let is_missed = |row: usize| {
        restriction.row(row, &Rational::ZERO).as_constant().is_some_and(|value| !lp.rows[row].sides.contains(value))
    };
    if restriction.is_undefined() || (0..problem.constraints).any(is_missed) {
        return Least::Void;
    }
    let objective = restriction.combine(lp.costs.iter().enumerate(), lp.offset.clone());
    objective.as_constant().cloned().map_or(Least::Unknown, Least::Finite)
}
