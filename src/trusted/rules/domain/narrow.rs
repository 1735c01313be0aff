//! The rules that shrink a domain. Each keeps every feasible point under the cutoff.

use std::sync::Arc;

use super::{Contraction, Domain, Licence};
use crate::trusted::number::Interval;
use crate::trusted::number::round::{add_down, add_up, div_up, least_product, sub_up};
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
        // A quick estimate shows that most rows have nothing to give.
        let (mut least, mut most, mut widest) = (0.0, 0.0, 0.0f64);
        for &(column, value) in &row.entries {
            let (a, b) = (value * self.bounds[column].lo(), value * self.bounds[column].hi());
            let (low, high) = if a < b { (a, b) } else { (b, a) };
            (least, most) = (least + low, most + high);
            widest = if high - low > widest { high - low } else { widest };
        }
        // A linear problem has no use for a gain of the size of a rounding error, and its rows often tie.
        let doubt = if self.problem.is_linear() { 0.0 } else { 1e-12 * (least.abs().min(most.abs()) + 1e-290) };
        let reach = widest + doubt;
        let has_room = |slack: f64| slack >= reach && reach.is_finite();
        let terms =
            |sign: f64| row.entries.iter().map(move |&(column, value)| (column, row.coefficient_ends(sign * value)));
        let mut narrow = |sign: f64, side: f64| {
            self.by(
                || Rule::Sum { objective: false, premises: vec![(fact.clone(), -sign)] },
                |domain, licence| domain.narrow_by_inequality(licence, terms(sign), side),
            )
        };
        if !has_room(row.sides.hi() - least) {
            narrow(1.0, row.sides.hi())?;
        }
        if !has_room(most - row.sides.lo()) {
            narrow(-1.0, -row.sides.lo())?;
        }
        Ok(())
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
            if coefficient.0.abs() * (range.hi() - range.lo()) > slack {
                self.narrow_by_term(
                    licence,
                    column,
                    coefficient,
                    add_up(slack, least_product(coefficient, range.ends())),
                )?;
            }
        }
        Ok(())
    }

    /// Narrows by `a·x[column] ≤ room`, for an `a` in `[lo, hi]`.
    fn narrow_by_term(&mut self, licence: &mut Licence, column: usize, (lo, hi): (f64, f64), room: f64) -> Contraction {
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
        let share = if self.problem.is_linear() { WORTHWHILE_IF_LINEAR } else { WORTHWHILE };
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
