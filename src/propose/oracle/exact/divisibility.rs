//! Sums of rows that no integers can satisfy, such as `2x − 2y = 1`. Branching never ends on them
//! where the integers have no bounds.

use crate::trusted::model::{LinearProgram, LinearRow, Range};
use crate::trusted::number::{Allowance, Rational, RationalExt, bit_length, common_denominator_bits};
use crate::trusted::rules::exact::primitive;
use crate::trusted::run::{Stop, profile};

/// The equations are eliminated together only if their dense table is no larger than this.
const LARGEST_TABLE: usize = 10_000;

/// Multipliers for `refutes_integers`, from one row or from all the equations. It gives up once stopped, or where the
/// numbers grow too long.
pub fn find_indivisible(lp: &LinearProgram, integer: &[bool], stop: &Stop) -> Option<Vec<Rational>> {
    let _step = profile::step("divisibility");
    let is_unfixed = |column: usize| integer[column] && lp.bounds[column].as_point().is_none();
    let is_endless = |column: usize| integer[column] && !is_bounded(&lp.bounds[column]);
    let allowance = &Allowance::patient(stop);
    let scale_of = |row| {
        indivisible_scale(lp, row, is_unfixed, allowance).or_else(|| indivisible_scale(lp, row, is_endless, allowance))
    };
    let mut rows = lp.rows.iter().enumerate().take_while(|(index, _)| !stop.is_due_at(*index, 64));
    let by_row = rows.find_map(|(index, row)| Some((index, scale_of(row)?)));
    let Some((index, scale)) = by_row else { return Table::new(lp)?.eliminate(integer, allowance) };
    let mut multipliers = vec![Rational::ZERO; lp.rows.len()];
    multipliers[index] = scale;
    Some(multipliers)
}

fn is_bounded(range: &Range) -> bool {
    range.lower.is_some() && range.upper.is_some()
}

/// A bounded integer column to branch on in place of the fractional `column`, if that has no bounds: one
/// that shares an equation with it. Once those are all fixed, divisibility can decide the equation.
pub fn bounded_neighbour(lp: &LinearProgram, integer: &[bool], column: usize) -> Option<usize> {
    let is_shared = |row: &&LinearRow| is_bounded(&row.sides) && row.entries.iter().any(|entry| entry.0 == column);
    let mut others = lp.rows.iter().filter(is_shared).flat_map(|row| &row.entries).map(|entry| entry.0);
    let is_open =
        |other: &usize| integer[*other] && is_bounded(&lp.bounds[*other]) && lp.bounds[*other].as_point().is_none();
    others.find(is_open).filter(|_| !is_bounded(&lp.bounds[column]))
}

/// The factor that makes the coefficients of the columns that `steps` picks coprime integers, if the
/// sides and the other terms then leave no integer for their sum.
fn indivisible_scale(
    lp: &LinearProgram,
    row: &LinearRow,
    steps: impl Fn(usize) -> bool,
    allowance: &Allowance,
) -> Option<Rational> {
    let (mut lower, mut upper, mut stepping) = (row.sides.lower.clone()?, row.sides.upper.clone()?, Vec::new());
    let common = common_denominator_bits(row.entries.iter().map(|entry| &entry.1));
    let longest = row.entries.iter().map(|entry| bit_length(&entry.1)).max()?;
    if !allowance.permits(1, common, common) || !allowance.permits(row.entries.len(), common + longest, longest) {
        return None;
    }
    for (column, coefficient) in &row.entries {
        if steps(*column) {
            stepping.push(coefficient.clone());
        } else {
            let term = lp.bounds[*column].scaled(coefficient);
            (lower, upper) = (lower - term.upper?, upper - term.lower?);
        }
    }
    let scale = primitive(&stepping).first()? / &stepping[0];
    ((lower * &scale).ceil() > (upper * &scale).floor()).then_some(scale)
}

/// The equations, dense. Each line has a coefficient for each of `columns`, then its right side, and then
/// the weight in it of each of `rows`.
struct Table {
    rows: Vec<usize>,
    all_rows: usize,
    columns: Vec<usize>,
    lines: Vec<Vec<Rational>>,
}

impl Table {
    fn new(lp: &LinearProgram) -> Option<Self> {
        let rows: Vec<usize> = (0..lp.rows.len()).filter(|row| lp.rows[*row].sides.as_point().is_some()).collect();
        let mut columns: Vec<usize> = rows.iter().flat_map(|row| &lp.rows[*row].entries).map(|entry| entry.0).collect();
        columns.retain(|column| lp.bounds[*column].as_point().is_none());
        columns.sort_unstable();
        columns.dedup();
        let width = columns.len() + 1 + rows.len();
        let line_of = |(place, row): (usize, &usize)| {
            let mut line = vec![Rational::ZERO; width];
            line[columns.len()] = lp.rows[*row].sides.as_point()?.clone();
            line[columns.len() + 1 + place] = Rational::ONE;
            for (column, coefficient) in &lp.rows[*row].entries {
                match columns.binary_search(column) {
                    Ok(at) => line[at] = coefficient.clone(),
                    Err(_) => line[columns.len()] -= coefficient * lp.bounds[*column].as_point()?,
                }
            }
            Some(line)
        };
        (rows.len() * width <= LARGEST_TABLE).then_some(())?;
        let lines = rows.iter().enumerate().map(line_of).collect::<Option<_>>()?;
        Some(Self { rows, all_rows: lp.rows.len(), columns, lines })
    }

    /// Eliminates the continuous columns, and then solves for integers as in Hermite's normal form.
    fn eliminate(mut self, integer: &[bool], allowance: &Allowance) -> Option<Vec<Rational>> {
        let side = self.columns.len();
        for at in 0..side {
            let pivot = self.lines.iter().position(|line| !integer[self.columns[at]] && !line[at].is_zero());
            if let Some(pivot) = pivot {
                let line = self.lines.swap_remove(pivot);
                self.substitute(&line, at, allowance)?;
            }
        }
        while let Some(mut line) = self.lines.pop() {
            if line[..side].iter().all(Rational::is_zero) {
                continue;
            }
            let at = self.gather(&mut line, allowance)?;
            if !quotient(&line[side], &line[at], allowance)?.is_int() {
                let mut multipliers = vec![Rational::ZERO; self.all_rows];
                for (row, weight) in self.rows.iter().zip(&line[side + 1..]) {
                    multipliers[*row] = quotient(weight, &line[at], allowance)?;
                }
                return Some(multipliers);
            }
            self.substitute(&line, at, allowance)?;
        }
        None
    }

    /// Euclid's algorithm on the columns, until `line` has one coefficient left. It changes the unknowns
    /// to others that are integer exactly when the old ones are.
    fn gather(&mut self, line: &mut Vec<Rational>, allowance: &Allowance) -> Option<usize> {
        loop {
            let used: Vec<usize> = (0..self.columns.len()).filter(|at| !line[*at].is_zero()).collect();
            let least = *used.iter().min_by_key(|at| line[**at].magnitude())?;
            if used.len() == 1 {
                return Some(least);
            }
            for at in used.into_iter().filter(|at| *at != least) {
                let times = Rational::from(quotient(&line[at], &line[least], allowance)?.round());
                for other in self.lines.iter_mut().chain([&mut *line]).filter(|other| !other[least].is_zero()) {
                    other[at] = minus_product(&other[at], &other[least], &times, allowance)?;
                }
            }
        }
    }

    /// Clears column `at` from the lines by multiples of `pivot`.
    fn substitute(&mut self, pivot: &[Rational], at: usize, allowance: &Allowance) -> Option<()> {
        for line in self.lines.iter_mut().filter(|line| !line[at].is_zero()) {
            let factor = quotient(&line[at], &pivot[at], allowance)?;
            for (own, other) in line.iter_mut().zip(pivot).filter(|pair| !pair.1.is_zero()) {
                *own = minus_product(own, other, &factor, allowance)?;
            }
        }
        Some(())
    }
}

/// `None`, here and above, if the work is given up.
fn quotient(top: &Rational, bottom: &Rational, allowance: &Allowance) -> Option<Rational> {
    (!allowance.stop().is_due() && allowance.permits(1, bit_length(top), bit_length(bottom))).then(|| top / bottom)
}

fn minus_product(from: &Rational, value: &Rational, factor: &Rational, allowance: &Allowance) -> Option<Rational> {
    let (product, longer) = (bit_length(value) + bit_length(factor), bit_length(from).max(bit_length(factor)));
    allowance.permits(1, product, longer).then(|| from - value * factor)
}
