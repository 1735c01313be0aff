//! The edits that drop feasible points, each of which can move to one that stays and is no worse. Each returns whether
//! it follows.

use super::table::{Table, is_within, side_ahead};
use crate::trusted::check::words::Tested;
use crate::trusted::model::Range;
use crate::trusted::number::{Rational, RationalExt};

/// The numbers from `end` on upward, or downward.
fn from(end: Option<Rational>, up: bool) -> Range {
    if up { Range { lower: end, upper: None } } else { Range { lower: None, upper: end } }
}

impl Table<'_> {
    /// The lines that a move of the variable can break. `None` if the move raises the objective.
    fn locks(&self, index: usize, up: bool) -> Tested<Option<Vec<usize>>> {
        let column = self.movable(index)?;
        let is_lock =
            |row: &usize| side_ahead(&self.lines[*row].sides, &self.lines[*row].entries[&index], up).is_some();
        let is_no_worse = column.cost.is_zero() || column.cost.is_negative() == up;
        Ok(is_no_worse.then(|| column.rows.iter().copied().filter(is_lock).collect()))
    }

    /// `push`: each point that is short of `limit` moves there. Each side in the way holds there, whatever the others are.
    pub fn push(&mut self, index: usize, up: bool, limit: Rational) -> Tested<bool> {
        let (Some(locks), column) = (self.locks(index, up)?, &self.columns[index]) else { return Ok(false) };
        let holds = |row: usize| {
            let (line, weight) = (&self.lines[row], &self.lines[row].entries[&index]);
            let allowed = from(side_ahead(&line.sides, weight, up).cloned(), weight.is_positive() != up);
            line.is_linear && is_within(&self.activity(row, Some(index)).shifted(&(weight * &limit)), &allowed)
        };
        let follows =
            column.bounds.contains(&limit) && (limit.is_int() || !column.integer) && locks.into_iter().all(holds);
        self.restrict(index, &from(Some(limit), up)).map(|()| follows)
    }

    /// `press`: a continuous variable moves until `row`, the one line in its way, is tight. That is no later than its bound.
    pub fn press(&mut self, index: usize, up: bool, row: usize) -> Tested<bool> {
        if self.locks(index, up)? != Some(vec![row]) {
            return Ok(false);
        }
        let (line, column) = (self.linear(row)?, &self.columns[index]);
        let ahead = if up { &column.bounds.upper } else { &column.bounds.lower };
        let implied = self.implied(row, index);
        let reach = from(if up { implied.upper } else { implied.lower }, !up);
        let follows = !column.integer && is_within(&reach, &from(ahead.clone(), !up));
        let side = side_ahead(&line.sides, &line.entries[&index], up).cloned();
        self.lines[row].sides = Range { lower: side.clone(), upper: side };
        Ok(follows)
    }

    /// `round`: with the others fixed, the variable ranges between integers. It moves to one that is no worse.
    pub fn mark_roundable(&mut self, index: usize) -> Tested<bool> {
        let column = self.movable(index)?;
        let mut follows = column.bounds == column.bounds.integers();
        for &row in &column.rows {
            follows &= self.is_whole_when_tight(row, index)?;
        }
        self.mark_integer(index).map(|()| follows)
    }

    /// `trade`: `worse` falls to its lower bound, and `better` rises by as much. That moves no line toward a side.
    /// `better` has no upper bound, or else both are 0-1 variables that `row` does not let be 1 together.
    pub fn trade(&mut self, better: usize, worse: usize, row: usize) -> Tested<bool> {
        let (gainer, loser, zero) = (self.movable(better)?, self.movable(worse)?, &Rational::ZERO);
        let weights = |row: usize| [better, worse].map(|index| self.lines[row].entries.get(&index).unwrap_or(zero));
        let allows = |row: &usize| {
            let [gain, loss] = weights(*row);
            gain == loss || side_ahead(&self.lines[*row].sides, &(gain - loss), true).is_none()
        };
        let excludes_both = || {
            let ([first, second], line) = (weights(row), &self.lines[row]);
            let least = self.activity(row, None).lower.map(|least| least + first + second);
            [gainer, loser].iter().all(|column| column.integer && column.bounds == Range::unit())
                && (line.is_linear && first.is_positive() && second.is_positive())
                && least.zip(line.sides.upper.as_ref()).is_some_and(|(least, side)| least > *side)
        };
        let follows = better != worse
            && gainer.cost <= loser.cost
            && (loser.integer || !gainer.integer)
            && gainer.rows.iter().chain(&loser.rows).all(allows)
            && (gainer.bounds.upper.is_none() || excludes_both());
        let Some(lower) = loser.bounds.lower.clone() else { return Ok(false) };
        self.restrict(worse, &from(Some(lower), false)).map(|()| follows)
    }
}
