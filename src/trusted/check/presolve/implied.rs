//! The edits that keep every feasible point. Each returns whether it follows.

use super::table::{Table, is_within};
use crate::trusted::check::exactly::plus;
use crate::trusted::check::verdict::step_of;
use crate::trusted::check::words::Tested;
use crate::trusted::model::Range;
use crate::trusted::number::{Rational, RationalExt};

impl Table<'_> {
    /// Contains the variable wherever the linear `row` holds and the others are within their bounds.
    pub fn implied(&self, row: usize, index: usize) -> Range {
        let Some(weight) = self.lines[row].entries.get(&index) else { return Range::default() };
        let others = self.activity(row, Some(index)).scaled(&Rational::NEG_ONE);
        plus(self.lines[row].sides.clone(), others).scaled(&(Rational::ONE / weight))
    }

    /// `bounds`: each range holds what `row` leaves of its variable.
    pub fn bound(&mut self, row: usize, ranges: Vec<(usize, Range)>) -> Tested<bool> {
        self.linear(row)?;
        let follows = |(index, range): &(usize, Range)| {
            let column = &self.columns[*index];
            let left = column.bounds.intersect(&self.implied(row, *index));
            is_within(&if column.integer { left.integers() } else { left }, range)
        };
        if !ranges.iter().all(follows) {
            return Ok(false);
        }
        ranges.iter().try_for_each(|(index, range)| self.restrict(*index, range)).map(|()| true)
    }

    /// `sides`: they hold the present ones, cut by those of a `parallel` line. If the line has only integer variables,
    /// its value is a multiple of the gcd of its weights.
    pub fn set_sides(&mut self, row: usize, sides: Range, parallel: Option<usize>) -> Tested<bool> {
        let line = self.linear(row)?;
        let mut known = line.sides.clone();
        if let Some(other) = parallel.map(|other| self.linear(other)).transpose()? {
            let first = line.entries.values().zip(other.entries.values()).next();
            let factor = first.map_or(Rational::ONE, |(own, theirs)| own / theirs);
            let scaled = other.entries.iter().map(|(index, weight)| (*index, weight * &factor));
            if !scaled.eq(line.entries.clone()) {
                return Ok(false);
            }
            known = known.intersect(&other.sides.scaled(&factor));
        }
        if line.entries.is_empty() {
            known = known.intersect(&Range::point(Rational::ZERO));
        }
        if !is_within(&known, &sides) && line.entries.keys().all(|index| self.columns[*index].integer) {
            let unit = step_of(&Vec::from_iter(line.entries.clone()));
            known = known.scaled(&(Rational::ONE / &unit)).integers().scaled(&unit);
        }
        let follows = is_within(&known, &sides);
        self.lines[row].sides = sides;
        Ok(follows)
    }

    /// `multiply`.
    pub fn multiply(&mut self, row: usize, factor: &Rational) -> Tested<bool> {
        if factor.is_zero() {
            return Ok(false);
        }
        self.pay_for_scaling(row, factor)?;
        let line = self.touch(row);
        line.entries.values_mut().for_each(|weight| *weight *= factor);
        line.sides = line.sides.scaled(factor);
        Ok(true)
    }

    /// `tighten`: a line with one side can pass it by at most some `e > 0`. It holds once an integer with a weight past
    /// `±e` leaves its worst bound. That stays so with `±e` for the weight, and the line is the same at that bound.
    pub fn tighten(&mut self, row: usize) -> Tested<bool> {
        let (line, reach) = (self.linear(row)?, self.activity(row, None));
        let (excess, is_upper) = match (&line.sides, reach) {
            (Range { lower: None, upper: Some(side) }, Range { upper: Some(most), .. }) => (most - side, true),
            (Range { lower: Some(side), upper: None }, Range { lower: Some(least), .. }) => (side - least, false),
            _ => return Ok(false),
        };
        if !excess.is_positive() {
            return Ok(false);
        }
        self.touch(row);
        let (line, mut shift) = (&mut self.lines[row], Rational::ZERO);
        for (index, weight) in line.entries.iter_mut().filter(|(_, weight)| weight.magnitude() > excess) {
            let (column, smaller) = (&self.columns[*index], &excess * weight.signum());
            let worst = if weight.is_positive() == is_upper { &column.bounds.upper } else { &column.bounds.lower };
            if let Some(bound) = worst.as_ref().filter(|_| column.integer) {
                shift += (&smaller - &*weight) * bound;
                *weight = smaller;
            }
        }
        line.sides = line.sides.shifted(&shift);
        Ok(true)
    }

    /// `eliminate`: solves the equality `row` for a variable, and puts that in its place. The line then says that the
    /// variable is within its bounds.
    pub fn eliminate(&mut self, index: usize, row: usize) -> Tested<bool> {
        let (line, column) = (self.linear(row)?, self.movable(index)?);
        let (Some(pivot), Some(side)) = (line.entries.get(&index), line.sides.as_point()) else { return Ok(false) };
        let others = line.entries.iter().filter(|(other, _)| **other != index);
        let (entries, constant) = (others.map(|(other, weight)| (*other, -weight / pivot)).collect(), side / pivot);
        self.lines[row].sides = column.bounds.scaled(&-pivot).shifted(side);
        self.remove_entry(row, index);
        self.substitute(index, &entries, &constant).map(|()| true)
    }

    /// Whether the value of the variable that makes a side of `row` tight is an integer at each feasible point.
    pub fn is_whole_when_tight(&self, row: usize, index: usize) -> Tested<bool> {
        let line = self.linear(row)?;
        let Some(own) = line.entries.get(&index) else { return Ok(false) };
        let mut numbers = line.entries.values().chain(&line.sides.lower).chain(&line.sides.upper);
        Ok(line.entries.keys().all(|other| *other == index || self.columns[*other].integer)
            && numbers.all(|number| (number / own).is_int()))
    }

    /// `integer`: the equality `row` makes the variable a whole combination of integers.
    pub fn mark_forced(&mut self, index: usize, row: usize) -> Tested<bool> {
        let follows = self.lines[row].sides.as_point().is_some() && self.is_whole_when_tight(row, index)?;
        self.mark_integer(index).map(|()| follows)
    }

    pub fn mark_integer(&mut self, index: usize) -> Tested {
        self.columns[index].integer = true;
        self.restrict(index, &Range::default())
    }
}
