//! The rules that read one linear row, or two. Each keeps every feasible point.

use dashu_base::{BitTest, Gcd, UnsignedAbs};

use super::activity::{bound_at_least, bound_at_most};
use super::implied::{keeps_lower_end, keeps_upper_end};
use super::outcome::Step;
use super::working::{Entries, WorkingModel};
use crate::trusted::model::Range;
use crate::trusted::number::{Natural, Rational, RationalExt};
use crate::trusted::proof::Edit;

/// A common denominator with more bits than this is not looked for.
const FINEST_UNIT_BITS: usize = 128;

/// Picks the bound of a column at which its term is least, or the one at which it is greatest.
type Extreme = for<'a> fn(&Rational, &'a Range) -> &'a Option<Rational>;

impl WorkingModel<'_> {
    /// Replaces a row `a·x ∈ sides` of one entry by the bounds `x ∈ sides / a`.
    pub fn replace_singleton(&mut self, row: usize) -> Step {
        let Some(singleton) = self.linear_row(row) else { return Ok(()) };
        let [(column, coefficient)] = &singleton.entries[..] else { return Ok(()) };
        let (column, range) = (*column, singleton.sides.scaled(&(Rational::ONE / coefficient)));
        let open = self.open_columns_of(row);
        let replace = |model: &mut Self| {
            model.drop_row(row);
            model.restrict(column, &range)
        };
        self.by(replace, |model| [model.bounds_edit(row, &open), Edit::Drop { row }])
    }

    fn open_columns_of(&self, row: usize) -> Vec<usize> {
        self.rows[row].entries.iter().map(|entry| entry.0).filter(|column| self.columns[*column].is_open()).collect()
    }

    /// A row of integer columns takes only multiples of its coefficients' common unit. Rounds its sides inward to
    /// such multiples, and returns the unit.
    pub fn round_sides(&mut self, row: usize) -> Step<Option<Rational>> {
        let Some(held) = self.linear_row(row) else { return Ok(None) };
        if !held.entries.iter().all(|(column, _)| self.columns[*column].integer) {
            return Ok(None);
        }
        let Some(unit) = common_unit(&held.entries) else { return Ok(None) };
        let sides = held.sides.scaled(&(Rational::ONE / &unit)).integers().scaled(&unit);
        self.by(|model| model.set_sides(row, sides), |model| [model.sides_edit(row, None)])?;
        Ok(Some(unit))
    }

    /// Multiplies a row and its sides by a `factor` other than zero.
    pub fn scale_row(&mut self, row: usize, factor: &Rational) {
        if self.linear_row(row).is_none() || factor.is_zero() {
            return;
        }
        let held = &mut self.rows[row];
        held.entries.iter_mut().for_each(|(_, coefficient)| *coefficient *= factor);
        held.sides = held.sides.scaled(factor);
        self.by(|model| model.touch_row(row), |_| [Edit::Multiply { row, factor: factor.clone() }]);
    }

    /// Compares the sides with the activity, `least ≤ aᵀx ≤ most`. If they miss it, no point is feasible. If they meet
    /// it at one end only, that forces each column to a bound. A side that it cannot pass is redundant.
    pub fn compare_with_activity(&mut self, row: usize) -> Step {
        let Some(held) = self.linear_row(row) else { return Ok(()) };
        let activity = self.activity(row);
        let reach = Range { lower: activity.least().cloned(), upper: activity.most().cloned() };
        if reach.intersect(&held.sides).is_empty() {
            return Err(self.refute());
        }
        if reach.lower.is_some() && reach.lower == held.sides.upper {
            return self.force(row, bound_at_least);
        }
        if reach.upper.is_some() && reach.upper == held.sides.lower {
            return self.force(row, bound_at_most);
        }
        let needed = Range {
            lower: held.sides.lower.clone().filter(|_| !keeps_lower_end(&reach, &held.sides)),
            upper: held.sides.upper.clone().filter(|_| !keeps_upper_end(&reach, &held.sides)),
        };
        if needed == Range::default() {
            self.by(|model| model.drop_row(row), |_| [Edit::Drop { row }]);
            return Ok(());
        }
        self.by(|model| model.set_sides(row, needed), |model| [model.sides_edit(row, None)])
    }

    /// Fixes each column of a row that holds only at this extreme of its activity.
    fn force(&mut self, row: usize, extreme: Extreme) -> Step {
        let open = self.open_columns_of(row);
        let fix = |model: &mut Self| {
            for (column, coefficient) in model.rows[row].entries.clone() {
                let value = extreme(&coefficient, &model.columns[column].bounds).clone();
                model.restrict(column, &Range { lower: value.clone(), upper: value })?;
            }
            model.drop_row(row);
            Ok(())
        };
        self.by(fix, |model| [model.bounds_edit(row, &open), Edit::Drop { row }])
    }

    /// If `aᵀx ≤ b` can be exceeded by at most `e > 0`, it holds once an integer column with `|aⱼ| ≥ e` leaves
    /// its worst bound. That stays so with `e` in place of `|aⱼ|`, and the row is the same at that bound.
    pub fn tighten_coefficients(&mut self, row: usize) {
        let Some((excess, worst_bound)) = self.greatest_excess(row) else { return };
        let negated = -&excess;
        let (mut shift, mut changed) = (Rational::ZERO, false);
        let held = &mut self.rows[row];
        for (column, coefficient) in held.entries.iter_mut().filter(|(column, _)| self.columns[*column].integer) {
            let smaller = match &*coefficient {
                large if *large > excess => &excess,
                large if *large < negated => &negated,
                _ => continue,
            };
            if let Some(bound) = worst_bound(coefficient, &self.columns[*column].bounds) {
                shift += (smaller - &*coefficient) * bound;
                *coefficient = smaller.clone();
                changed = true;
            }
        }
        if changed {
            held.sides = held.sides.shifted(&shift);
            self.by(|model| model.touch_row(row), |_| [Edit::Tighten { row }]);
        }
    }

    /// For a row with one side: the most by which it can be broken, if that is finite and positive, and where.
    fn greatest_excess(&self, row: usize) -> Option<(Rational, Extreme)> {
        let (excess, worst_bound): (_, Extreme) = match &self.linear_row(row)?.sides {
            Range { lower: None, upper: Some(side) } => (self.activity(row).most()? - side, bound_at_most),
            Range { lower: Some(side), upper: None } => (side - self.activity(row).least()?, bound_at_least),
            _ => return None,
        };
        excess.is_positive().then_some((excess, worst_bound))
    }

    /// Confines each column to its proposed range, if that contains the range which the row implies for it.
    pub fn tighten_bounds(&mut self, row: usize, mut proposed: Vec<(usize, Range)>) -> Step {
        // All are tested before any is applied, so that the activity is summed once.
        proposed.retain(|(column, range)| {
            let implied = self.implied_range(row, *column);
            implied != Range::default() && keeps_lower_end(&implied, range) && keeps_upper_end(&implied, range)
        });
        let open = Vec::from_iter(proposed.iter().map(|own| own.0).filter(|column| self.columns[*column].is_open()));
        let confine = |model: &mut Self| proposed.iter().try_for_each(|(column, range)| model.restrict(*column, range));
        self.by(confine, |model| [model.bounds_edit(row, &open)])
    }

    /// If the entries of `kept` are those of `dropped` times a factor, `kept` takes over the sides of both.
    pub fn merge_parallel_rows(&mut self, kept: usize, dropped: usize) -> Step {
        let (Some(one), Some(other)) = (self.linear_row(kept), self.linear_row(dropped)) else { return Ok(()) };
        let Some(factor) = ratio(&one.entries, &other.entries).filter(|_| kept != dropped) else { return Ok(()) };
        let sides = one.sides.intersect(&other.sides.scaled(&factor));
        let merge = |model: &mut Self| model.set_sides(kept, sides).map(|()| model.drop_row(dropped));
        self.by(merge, |model| [model.sides_edit(kept, Some(dropped)), Edit::Drop { row: dropped }])
    }
}

/// The largest number of which each coefficient is a whole multiple, unless it is very fine.
fn common_unit(entries: &Entries) -> Option<Rational> {
    let (mut numerator, mut denominator) = (Natural::ZERO, Natural::ONE);
    for (_, value) in entries {
        if !numerator.is_one() {
            numerator = numerator.gcd(value.numerator().unsigned_abs());
        }
        if !value.is_int() {
            denominator = &denominator / (&denominator).gcd(value.denominator()) * value.denominator();
        }
        if denominator.bit_len() > FINEST_UNIT_BITS {
            return None;
        }
    }
    (!numerator.is_zero()).then(|| Rational::from_parts(numerator.into(), denominator))
}

/// The factor with `one = factor·other`, if there is one.
fn ratio(one: &Entries, other: &Entries) -> Option<Rational> {
    let factor = &one.first()?.1 / &other.first()?.1;
    let agree =
        |(own, theirs): (&(usize, Rational), &(usize, Rational))| own.0 == theirs.0 && own.1 == &theirs.1 * &factor;
    (one.len() == other.len() && one.iter().zip(other).all(agree)).then_some(factor)
}
