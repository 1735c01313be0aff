//! The rules that shrink a domain. Each keeps every feasible point under the cutoff.

use std::sync::Arc;

use super::{Contraction, Domain, Licence};
use crate::trusted::model::{Range, Row};
use crate::trusted::number::round::{add_down, add_up, div_up, least_product, sub_up};
use crate::trusted::number::{Interval, Rational};
use crate::trusted::proof::{Fact, Rule};

/// A linear rule leaves a continuous bound alone unless it gains this share of the width.
const WORTHWHILE: f64 = 1e-3;
/// The same in a linear problem, where no relaxation depends on such a bound.
const WORTHWHILE_IF_LINEAR: f64 = 0.3;

impl Domain {
    /// Narrows each column of the fact's row by the bounds of the others.
    pub fn narrow_by_fact(&mut self, fact: &Arc<Fact>) -> Contraction {
        if !self.admits(fact) {
            return Ok(());
        }
        let row = fact.row();
        let (upper_is_loose, lower_is_loose) = self.loose_sides(row);
        // Each side is written as `sign·row ≤ side`.
        let mut narrow = |sign: f64, side: f64| {
            let terms = row.entries.iter().map(|&(column, value)| (column, row.coefficient_ends(sign * value)));
            self.by(
                || Rule::Sum { objective: false, premises: vec![(fact.clone(), -sign)] },
                |domain, licence| domain.narrow_by_inequality(licence, terms, side),
            )
        };
        if !upper_is_loose {
            narrow(1.0, row.sides.hi())?;
        }
        if !lower_is_loose {
            narrow(-1.0, -row.sides.lo())?;
        }
        Ok(())
    }

    /// Whether the upper and the lower side of `row` seem to leave each term its whole range, as most do. This is
    /// only an estimate: it saves work, and nothing is proved by it.
    #[inline]
    fn loose_sides(&self, row: &Row) -> (bool, bool) {
        let (mut least, mut most, mut widest_term) = (0.0, 0.0, 0.0f64);
        for &(column, value) in &row.entries {
            let (at_lower, at_upper) = (value * self.bounds[column].lo(), value * self.bounds[column].hi());
            let (low, high) = if at_lower < at_upper { (at_lower, at_upper) } else { (at_upper, at_lower) };
            least += low;
            most += high;
            widest_term = if high - low > widest_term { high - low } else { widest_term };
        }
        // A linear problem has no use for a gain of the size of a rounding error, and its rows often tie.
        let rounding = if self.problem.is_linear() { 0.0 } else { 1e-12 * (least.abs().min(most.abs()) + 1e-290) };
        let needed = widest_term + rounding;
        let is_loose = |slack: f64| slack >= needed && needed.is_finite();
        (is_loose(row.sides.hi() - least), is_loose(most - row.sides.lo()))
    }

    /// Narrows by `Σ aⱼxⱼ ≤ side`, which the caller has proved for some `aⱼ` between the given ends:
    /// `aⱼxⱼ ≤ side − Σₖ≠ⱼ min aₖxₖ`.
    pub(in crate::trusted::rules) fn narrow_by_inequality(
        &mut self,
        licence: &mut Licence,
        terms: impl Iterator<Item = (usize, (f64, f64))> + Clone,
        side: f64,
    ) -> Contraction {
        if side == f64::INFINITY {
            return Ok(());
        }
        // A term with no least value leaves the others no bound. So with two such terms, nothing follows.
        let (mut total, mut unbounded) = (0.0, None);
        for (column, coefficient) in terms.clone() {
            let least = least_product(coefficient, self.bounds[column].ends());
            if least.is_finite() {
                total = add_down(total, least);
            } else if unbounded.replace((column, coefficient)).is_some() {
                return Ok(());
            }
        }
        let slack = sub_up(side, total);
        if let Some((column, coefficient)) = unbounded {
            return self.narrow_by_term(licence, column, coefficient, slack);
        }
        if slack < 0.0 {
            return Err(self.refuted(licence));
        }
        for (column, coefficient) in terms {
            let range = self.bounds[column];
            // About how far the term can rise from its least value. Only one that can use up the slack is narrowed.
            let rise = coefficient.0.abs() * (range.hi() - range.lo());
            if rise > slack {
                let room = add_up(slack, least_product(coefficient, range.ends()));
                self.narrow_by_term(licence, column, coefficient, room)?;
            }
        }
        Ok(())
    }

    /// Narrows by `a·x[column] ≤ room`, for an `a` in `[lo, hi]`.
    fn narrow_by_term(&mut self, licence: &mut Licence, column: usize, (lo, hi): (f64, f64), room: f64) -> Contraction {
        // A double ≥ `room / a` for each `a` in `[small, large]`, where `small > 0`.
        let most = |small: f64, large: f64| div_up(room, if room >= 0.0 { small } else { large });
        let before = self.bounds[column];
        let (allowed, gain) = if lo > 0.0 {
            let end = most(lo, hi);
            (Interval::at_most(end), before.hi() - end)
        } else if hi < 0.0 {
            let end = -most(-hi, -lo);
            (Interval::at_least(end), end - before.lo())
        } else {
            return Ok(());
        };
        let scale = if before.is_bounded() { before.hi() - before.lo() } else { before.clamp(0.0).abs() };
        let share =
            if self.problem.is_linear() && !self.keeps_every_optimum { WORTHWHILE_IF_LINEAR } else { WORTHWHILE };
        if self.problem.columns[column].integer || gain > share * scale {
            self.restrict(licence, column, allowed)
        } else {
            Ok(())
        }
    }

    /// Narrows `column` to the image of its operation. At a feasible point the operation is defined.
    pub fn narrow_forward(&mut self, column: usize) -> Contraction {
        let Some(image) = self.problem.op(column).map(|op| op.enclose(&self.bounds)) else { return Ok(()) };
        self.by(|| Rule::Forward(column), |domain, licence| domain.restrict(licence, column, image))
    }

    /// Narrows the sum that `row` defines to its exact range on the stated bounds. Doubles would leave `x − 0.1` a
    /// little below zero for `x ≥ 0.1`, and so put a pole inside the box. It is off under a certificate.
    pub fn narrow_sum_exactly(&mut self, row: usize) -> Contraction {
        let exact = &self.problem.exact;
        // The row says that the terms, less the column, are minus the constant.
        let Some(definition) = exact.rows.get(row).filter(|_| row >= self.problem.constraints) else { return Ok(()) };
        let Some((&(column, _), terms)) = definition.entries.split_last() else { return Ok(()) };
        let add = |a: Option<Rational>, b: Option<Rational>| Some(a? + b?);
        let range = terms.iter().fold(definition.sides.scaled(&Rational::NEG_ONE), |sum, (other, weight)| {
            let term = exact.bounds[*other].scaled(weight);
            Range { lower: add(sum.lower, term.lower), upper: add(sum.upper, term.upper) }
        });
        if self.is_certifying() {
            return Ok(());
        }
        self.by(|| Rule::Forward(column), |domain, licence| domain.restrict(licence, column, range.enclose()))
    }

    /// Narrows the arguments of the operation of `column` to where it can take a value in its bounds.
    pub fn narrow_backward(&mut self, column: usize) -> Contraction {
        let Some(op) = self.problem.op(column) else { return Ok(()) };
        let mut narrowed = op.reverse(&self.bounds, self.bounds[column]).into_iter().flatten();
        self.by(
            || Rule::Backward(column),
            |domain, licence| narrowed.try_for_each(|(argument, range)| domain.restrict(licence, argument, range)),
        )
    }
}
