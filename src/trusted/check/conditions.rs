//! Confirms that the rows which stand for SOS, indicators and semi-continuous variables say what those say.
//!
//! Each condition is a choice of switches, and some inequalities `excess ≤ 0` that each choice enforces or waives.

use std::slice::Iter;

use super::words::{Tested, require};
use crate::trusted::model::{Affine, Condition, Constraint, Graph, Model, Operand, Range, implied_bounds};
use crate::trusted::number::{Rational, RationalExt};

const WRONG: &str = "the rows that stand for the model's conditions do not say what those say";

/// Succeeds only if a point is feasible in `stated` exactly when some switches make it feasible in `lowered`, with the
/// same objective.
pub fn confirm(stated: &Model, lowered: &Model) -> Tested {
    if stated.conditions.is_empty() {
        return Ok(());
    }
    stated.check_conditions()?;
    let is_extension = lowered.variables.starts_with(&stated.variables)
        && lowered.constraints.starts_with(&stated.constraints)
        && lowered.graph.nodes().starts_with(stated.graph.nodes())
        && (lowered.sense, &lowered.objective) == (stated.sense, &stated.objective);
    let mut switches = lowered.variables.iter().skip(stated.variables.len());
    require(is_extension && switches.all(|switch| switch.integer && switch.bounds == Range::unit()), WRONG)?;

    let mut bounds = implied_bounds(stated);
    bounds.resize(lowered.variables.len(), Range::unit());
    let rows = lowered.constraints[stated.constraints.len()..].iter();
    let mut reader = Reader { rows, graph: lowered.graph.clone(), bounds, next_switch: stated.variables.len() };
    let is_same = stated.conditions.iter().all(|condition| reader.condition(condition));
    require(is_same && reader.rows.next().is_none() && reader.next_switch == lowered.variables.len(), WRONG)
}

struct Reader<'a> {
    /// Those that are still to be explained.
    rows: Iter<'a, Constraint>,
    graph: Graph,
    /// They hold wherever the model's bounds and plain constraints do.
    bounds: Vec<Range>,
    next_switch: usize,
}

impl Reader<'_> {
    fn switches(&mut self, count: usize) -> Vec<Affine> {
        self.next_switch += count;
        (self.next_switch - count..self.next_switch).map(Affine::variable).collect()
    }

    fn condition(&mut self, condition: &Condition) -> bool {
        let zero = &Range::point(Rational::ZERO);
        match condition {
            Condition::Indicator { switch, when, constraint } => {
                let switch = Affine::variable(*switch);
                self.unless(&if *when { switch.negation() } else { switch }, &constraint.body, &constraint.sides)
            }
            Condition::Semicontinuous { variable, range } => {
                let (on, x) = (self.switches(1).remove(0), &Affine::variable(*variable));
                self.unless(&on, x, zero) && self.unless(&on.negation(), x, range)
            }
            Condition::Sos { kind, members, .. } if members.len() <= kind.width() => true,
            // One window of adjacent members is on, and a member is zero unless that window has it.
            Condition::Sos { kind, members, .. } => {
                let windows = self.switches(members.len() + 1 - kind.width());
                let is_zero_outside = members.iter().enumerate().all(|(place, (member, _))| {
                    let holding = (0..kind.width()).filter_map(|back| windows.get(place.checked_sub(back)?));
                    self.unless(&holding.cloned().sum(), &Affine::variable(*member), zero)
                });
                let one_is_on = (&windows.into_iter().sum(), &Range::point(Rational::ONE));
                is_zero_outside && self.rows.next().is_some_and(|row| (&row.body, &row.sides) == one_is_on)
            }
        }
    }

    /// Whether the next rows say `body ∈ sides` where `waived` is 0, and nothing where it is 1.
    fn unless(&mut self, waived: &Affine, body: &Affine, sides: &Range) -> bool {
        let below = sides.lower.iter().map(|side| Affine::from(side.clone()) - body.clone());
        let above = sides.upper.iter().map(|side| body.clone() - side.clone().into());
        below.chain(above).all(|excess| self.is_never_past(&excess, &Rational::ZERO) || self.is_next(waived, excess))
    }

    /// Whether the next row is `excess − M·waived ≤ 0` with `excess ≤ M` anyway, or `(1 − waived)·excess ≤ 0`.
    fn is_next(&mut self, waived: &Affine, excess: Affine) -> bool {
        let at_most_zero = Range { lower: None, upper: Some(Rational::ZERO) };
        let Some(Constraint { body, .. }) = self.rows.next().filter(|row| row.sides == at_most_zero) else {
            return false;
        };
        let relief = excess.clone() - body.clone();
        let big = relief.terms().iter().zip(waived.terms()).next().map(|(own, unit)| &own.1 / &unit.1);
        big.is_some_and(|big| relief == waived.clone().scaled(&big) && self.is_never_past(&excess, &big))
            || *body == self.graph.product(waived.clone().negation(), excess)
    }

    fn is_never_past(&self, sum: &Affine, limit: &Rational) -> bool {
        let add = |most: Rational, (operand, weight): &(Operand, Rational)| {
            let Operand::Variable(index) = *operand else { return None };
            let Range { lower, upper } = self.bounds.get(index as usize)?;
            Some(most + if weight.is_positive() { upper } else { lower }.as_ref()? * weight)
        };
        sum.terms().iter().try_fold(sum.constant().clone(), add).is_some_and(|most| most <= *limit)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::trusted::format::Format;

    #[test]
    fn a_row_that_says_more_or_less_than_its_condition_is_refused() {
        let text = "min\n x + y + z\nst\n c: x + y + z <= 9\n i: b = 1 -> x + y >= 2\n j: b = 0 -> w <= 1\n\
            bounds\n 2 <= z <= 5\nbinary\n b\nsemi\n z\nsos\n s: S2:: x:1 y:2 z:3\nend\n";
        let stated = Model::read_bytes(text.as_bytes(), "test.lp", Some(Format::Lp)).unwrap().model;
        let lowered = stated.without_conditions().into_owned();
        assert_eq!(confirm(&stated, &lowered), Ok(()));
        for row in stated.constraints.len()..lowered.constraints.len() {
            let (mut shifted, mut short) = (lowered.clone(), lowered.clone());
            shifted.constraints[row].body = lowered.constraints[row].body.clone() + Rational::ONE.into();
            short.constraints.remove(row);
            assert!(confirm(&stated, &shifted).is_err() && confirm(&stated, &short).is_err(), "{row}");
        }
    }
}
