//! Weighted sums of rows: the one linear rule.
//!
//! With a weight `w ≥ 0` on a target `tᵀx + offset`, and multipliers `λ` on rows `A`, each point has
//! `w·(tᵀx + offset) ≥ base + rᵀx`, where `r = w·t − Aᵀλ`, and `base` is `w·offset` plus each `λᵢ` times the
//! side of its row that its sign points at. A goal is tried with directed rounding, and then exactly.

use std::cell::OnceCell;

use rustc_hash::FxHashMap;

use super::exactly::range;
use super::row::Row;
use super::tree::Tree;
use super::words::Number;
use crate::trusted::model::Range;
use crate::trusted::number::round::{add_down, add_up, least_product, mul_down, mul_up, sub_up};
use crate::trusted::number::{Rational, RationalExt, exact};
use crate::trusted::proof::End;

pub enum Goal<'a> {
    /// The target is at least this.
    AtLeast(&'a Rational),
    /// The target is more than this.
    Above(&'a Rational),
    /// No point has a target of at most the cutoff.
    Empty { cutoff: f64 },
    /// Each point whose target is at most the cutoff meets the end.
    End { end: End, cutoff: f64 },
}

pub struct Sum<'a> {
    /// Rows that hold on the box of the tree.
    pub premises: &'a [(&'a Row, Number)],
    pub target: &'a Row,
    pub offset: &'a Rational,
    /// It is not negative.
    pub weight: &'a Number,
    pub tree: &'a Tree,
    /// The model's bounds on its variables.
    pub stated: &'a [Range],
}

/// Room for the ends of `r`, all zero between uses except where they are listed.
#[derive(Default)]
pub struct Scratch {
    reduced: Vec<(f64, f64)>,
    is_listed: Vec<bool>,
    listed: Vec<usize>,
}

impl Scratch {
    fn reset(&mut self, columns: usize) {
        self.listed.drain(..).for_each(|column| (self.reduced[column], self.is_listed[column]) = ((0.0, 0.0), false));
        self.reduced.resize(columns, (0.0, 0.0));
        self.is_listed.resize(columns, false);
    }

    fn add(&mut self, row: &Row, factor: f64) {
        for &(column, (lo, hi)) in &row.terms {
            if !std::mem::replace(&mut self.is_listed[column], true) {
                self.listed.push(column);
            }
            let ((small, large), sum) = (if factor > 0.0 { (lo, hi) } else { (hi, lo) }, &mut self.reduced[column]);
            *sum = (add_down(sum.0, mul_down(factor, small)), add_up(sum.1, mul_up(factor, large)));
        }
    }
}

/// The least of `rᵀx` on the box is `total` plus that of the `unbounded` columns, which is −∞.
struct Parts<N> {
    weight: N,
    base: N,
    total: N,
    /// `base + total`.
    least: N,
    unbounded: Vec<usize>,
}

impl Sum<'_> {
    /// The place of the first goal that does not follow, if any.
    pub fn first_unproved<'g>(
        &self,
        scratch: &mut Scratch,
        mut goals: impl Iterator<Item = Goal<'g>>,
    ) -> Option<usize> {
        let (rounded, exactly) = (self.rounded(scratch), OnceCell::new());
        goals.position(|goal| {
            !(matches!(goal, Goal::End { end, .. } if self.tree.implies(end))
                || rounded.as_ref().is_some_and(|parts| self.follows_rounded(parts, scratch, &goal))
                || exactly.get_or_init(|| self.exactly()).as_ref().is_some_and(|sum| self.follows_exactly(sum, &goal)))
        })
    }

    /// Each part rounded down; `None` unless the multipliers are doubles.
    fn rounded(&self, scratch: &mut Scratch) -> Option<Parts<f64>> {
        let &Number::Double(weight) = self.weight else { return None };
        scratch.reset(self.tree.bounds.len());
        let mut base = if weight > 0.0 { mul_down(weight, self.offset.enclose().lo()) } else { 0.0 };
        for (row, multiplier) in self.premises {
            let &Number::Double(multiplier) = multiplier else { return None };
            base = add_down(base, mul_down(multiplier, if multiplier > 0.0 { row.sides.lo() } else { row.sides.hi() }));
            scratch.add(row, -multiplier);
        }
        if weight > 0.0 {
            scratch.add(self.target, weight);
        }
        if weight > 0.0 || self.premises.len() > 1 {
            scratch.listed.sort_unstable();
        }
        let mut parts = Parts { weight, base, total: 0.0, least: base, unbounded: Vec::new() };
        for &column in &scratch.listed {
            match least_product(scratch.reduced[column], self.tree.bounds[column].ends()) {
                f64::NEG_INFINITY => parts.unbounded.push(column),
                term => (parts.total, parts.least) = (add_down(parts.total, term), add_down(parts.least, term)),
            }
        }
        Some(parts)
    }

    fn follows_rounded(&self, parts: &Parts<f64>, scratch: &Scratch, goal: &Goal) -> bool {
        let (limit, is_bounded) = (|value: f64| mul_up(parts.weight, value), parts.unbounded.is_empty());
        let slack = |cutoff: f64| sub_up(sub_up(limit(cutoff), parts.base), parts.total);
        match *goal {
            Goal::AtLeast(value) => is_bounded && parts.least >= limit(value.enclose().hi()),
            Goal::Above(value) => is_bounded && parts.least > limit(value.enclose().hi()),
            Goal::Empty { cutoff } => is_bounded && slack(cutoff) < 0.0,
            Goal::End { end: End { column, upper, value }, cutoff } => {
                let (lo, hi) = scratch.reduced[column];
                // At each point, `r·x[column] ≤ room`.
                let room = match parts.unbounded[..] {
                    [] => add_up(slack(cutoff), least_product((lo, hi), self.tree.bounds[column].ends())),
                    [only] if only == column => slack(cutoff),
                    _ => return false,
                };
                let ((lo, hi), value) = if upper { ((lo, hi), value) } else { ((-hi, -lo), -value) };
                let at = |x: f64| least_product((lo, hi), (x, x));
                lo > 0.0
                    && if self.tree.integer[column] {
                        at(add_down(value.floor(), 1.0)) > room
                    } else {
                        at(value) >= room
                    }
            }
        }
    }

    /// The parts, and each `r` with its least term. `None` if a multiplier points at an infinite side.
    fn exactly(&self) -> Option<ExactSum> {
        let weight = self.weight.exact();
        let (mut base, mut reduced) = (&weight * self.offset, FxHashMap::<usize, Rational>::default());
        let mut add = |entries: &[(usize, Rational)], factor: &Rational| {
            entries.iter().for_each(|(column, value)| *reduced.entry(*column).or_default() += factor * value);
        };
        for (row, multiplier) in self.premises.iter().map(|(row, multiplier)| (row.exact(), multiplier.exact())) {
            if !multiplier.is_zero() {
                base += &multiplier
                    * if multiplier.is_positive() { &row.sides.lower } else { &row.sides.upper }.as_ref()?;
                add(&row.entries, &-multiplier);
            }
        }
        add(&self.target.exact().entries, &weight);
        let (mut total, mut unbounded, mut terms) = (Rational::ZERO, Vec::new(), FxHashMap::default());
        for (column, cost) in reduced.into_iter().filter(|term| !term.1.is_zero()) {
            let range = range(self.tree, self.stated, column);
            let term = if cost.is_positive() { range.lower } else { range.upper }.map(|end| end * &cost);
            unbounded.extend(term.is_none().then_some(column));
            let term = term.unwrap_or_default();
            total += &term;
            terms.insert(column, (cost, term));
        }
        Some((Parts { weight, least: &base + &total, base, total, unbounded }, terms))
    }

    fn follows_exactly(&self, (parts, terms): &ExactSum, goal: &Goal) -> bool {
        let (weight, is_bounded) = (&parts.weight, parts.unbounded.is_empty());
        let limit =
            |cutoff: f64| if weight.is_zero() { Some(Rational::ZERO) } else { exact(cutoff).map(|x| x * weight) };
        match *goal {
            Goal::AtLeast(value) => is_bounded && parts.least >= value * weight,
            Goal::Above(value) => is_bounded && parts.least > value * weight,
            Goal::Empty { cutoff } => is_bounded && limit(cutoff).is_some_and(|limit| parts.least > limit),
            Goal::End { end: End { column, upper, value }, cutoff } => {
                let (Some((cost, own)), Some(limit), Some(value)) = (terms.get(&column), limit(cutoff), exact(value))
                else {
                    return false;
                };
                let room = limit - &parts.least + own;
                let (cost, value) = if upper { (cost.clone(), value) } else { (-cost, -value) };
                parts.unbounded.iter().all(|other| *other == column)
                    && cost.is_positive()
                    && if self.tree.integer[column] { cost * (value.floor() + 1) > room } else { cost * value >= room }
            }
        }
    }
}

type ExactSum = (Parts<Rational>, FxHashMap<usize, (Rational, Rational)>);
