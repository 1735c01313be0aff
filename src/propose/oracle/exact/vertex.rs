//! A basis, factored exactly.

use std::cmp::Ordering;

use super::program::Program;
use super::system::{Factors, Sparse, places};
use crate::propose::oracle::{Basis, Position};
use crate::trusted::number::{Integer, Natural, Rational};
use crate::trusted::rules::exact::{Fractions, least_sum};
use crate::trusted::run::{Stop, profile};

/// A nonsingular basis, in which each nonbasic variable rests on a bound that it has, or is free and 0.
pub struct Vertex<'a> {
    pub program: &'a Program<'a>,
    pub positions: Vec<Position>,
    /// Of the basic columns in the nonbasic rows, and indexed as in the program.
    factors: Factors,
}

impl<'a> Vertex<'a> {
    /// The vertex of `basis`, mended where its shape is wrong or it is singular. `None` if stopped.
    pub fn near(program: &'a Program<'a>, basis: &Basis, stop: &Stop) -> Option<Self> {
        let mut positions = basis.columns.clone();
        positions.resize(program.columns, Position::Lower);
        positions.extend(&basis.rows);
        positions.resize(program.variables(), Position::Basic);
        let factors = factor(program, &positions, 0, stop)?;
        let (columns, rows) = (places(&factors.columns, program.columns), places(&factors.rows, program.scales.len()));
        let basic = columns.iter().map(Option::is_some).chain(rows.iter().map(Option::is_none));
        for (variable, basic) in basic.enumerate() {
            positions[variable] = if basic { Position::Basic } else { program.resting(variable, positions[variable]) };
        }
        Some(Self { program, positions, factors })
    }

    /// Makes `entering` basic and puts `leaving` at `rest`. They must meet in a nonzero entry of the
    /// tableau, or be the same variable.
    pub fn exchange(&mut self, entering: usize, leaving: usize, rest: Position, stop: &Stop) -> Option<()> {
        self.positions[entering] = Position::Basic;
        self.positions[leaving] = rest;
        if entering != leaving {
            let size = self.positions[..self.program.columns].iter().filter(|at| **at == Position::Basic).count();
            // The determinant is not zero, so only finitely many primes divide it.
            let mut attempts = (0..).map(|attempt| factor(self.program, &self.positions, attempt, stop));
            self.factors = attempts.find(|found| found.as_ref().is_none_or(|found| found.rows.len() == size))??;
        }
        Some(())
    }

    pub fn basis(&self) -> Basis {
        let (columns, rows) = self.positions.split_at(self.program.columns);
        Basis { columns: columns.to_vec(), rows: rows.to_vec() }
    }

    /// Whether `basis` names this vertex, or nothing at all.
    pub fn is_about(&self, basis: &Basis) -> bool {
        let agrees = |(variable, (own, other)): (usize, (&Position, &Position))| {
            own == other
                || (![own, other].contains(&&Position::Basic) && self.program.range(variable).as_point().is_some())
        };
        self.positions.iter().zip(basis.columns.iter().chain(&basis.rows)).enumerate().all(agrees)
    }

    /// The value of each variable.
    pub fn values(&self, stop: &Stop) -> Option<Fractions> {
        let zero = Rational::ZERO;
        let resting =
            self.positions.iter().enumerate().map(|(index, at)| self.program.bound(index, *at).unwrap_or(&zero));
        self.complete(Fractions::of(resting), stop)
    }

    /// How each variable moves when the nonbasic `variable` moves by 1, the way in which `slopes` fall.
    pub fn edge(&self, variable: usize, slopes: &Fractions, stop: &Stop) -> Option<Fractions> {
        let mut numerators = vec![Integer::ZERO; self.positions.len()];
        numerators[variable] = -slopes.numerators[variable].signum();
        self.complete(Fractions { numerators, denominator: Natural::ONE }, stop)
    }

    /// Fills in the basic variables, which are 0 in `given`, so that each row's value is true.
    fn complete(&self, given: Fractions, stop: &Stop) -> Option<Fractions> {
        let _step = profile::step("exact vertex");
        let Program { columns, rows, .. } = self.program;
        let missing = |&row: &usize| &given.numerators[columns + row] - given.dot(rows.row(row));
        let solved = self.factors.solve(&whole(self.factors.rows.iter().map(missing).collect()), stop)?;
        let numerators = given.numerators.iter().map(|value| value * &solved.denominator).collect();
        let mut all = Fractions { numerators, denominator: given.denominator * solved.denominator };
        self.factors.columns.iter().zip(solved.numerators).for_each(|(column, value)| all.numerators[*column] = value);
        for row in (0..rows.height()).filter(|row| self.positions[columns + row] == Position::Basic) {
            all.numerators[columns + row] = all.dot(rows.row(row));
        }
        Some(all)
    }

    /// The costs that are 0 on the basis and give the same objective as `costs` wherever the rows hold.
    pub fn reduced(&self, costs: &Fractions, stop: &Stop) -> Option<Fractions> {
        let _step = profile::step("exact vertex");
        let Program { columns, rows, .. } = self.program;
        let mut on_columns = costs.numerators[..*columns].to_vec();
        for (row, cost) in costs.numerators[*columns..].iter().enumerate().filter(|(_, cost)| !cost.is_zero()) {
            rows.row(row).for_each(|(column, value)| on_columns[column] += value * cost);
        }
        let basic = self.factors.columns.iter().map(|column| std::mem::take(&mut on_columns[*column]));
        let solved = self.factors.solve_transposed(&whole(basic.collect()), stop)?;
        let mut numerators: Vec<_> = on_columns.into_iter().map(|cost| cost * &solved.denominator).collect();
        numerators.resize(self.positions.len(), Integer::ZERO);
        for (&row, multiplier) in self.factors.rows.iter().zip(solved.numerators).filter(|pair| !pair.1.is_zero()) {
            for (column, value) in rows.row(row).filter(|(column, _)| self.positions[*column] != Position::Basic) {
                numerators[column] -= value * &multiplier;
            }
            numerators[columns + row] = multiplier;
        }
        Some(Fractions { numerators, denominator: &costs.denominator * solved.denominator })
    }

    /// The reduced costs of the sum of how far these variables lie out on these sides.
    pub fn slopes(&self, violated: &[(usize, Ordering)], stop: &Stop) -> Option<Fractions> {
        let mut numerators = vec![Integer::ZERO; self.positions.len()];
        violated.iter().for_each(|&(variable, side)| numerators[variable] = Integer::from(side as i8));
        self.reduced(&whole(numerators), stop)
    }

    /// A Farkas ray, if that sum stays positive. The sum less its `slopes` is 0 wherever the rows hold,
    /// so it is enough that the ranges keep it from 0. `None` too if stopped.
    pub fn refutation(&self, violated: &[(usize, Ordering)], slopes: &Fractions, stop: &Stop) -> Option<Vec<Rational>> {
        let (program, mut weights) = (self.program, slopes.clone());
        for &(variable, side) in violated {
            weights.numerators[variable] -= Integer::from(side as i8) * &weights.denominator;
        }
        let (least, _) = least_sum(&weights, (0..program.variables()).map(|variable| program.range(variable)))?;
        if least > Integer::ZERO { program.multipliers(&weights, stop) } else { None }
    }

    /// Each basic variable that is out of its range, with the side on which it is.
    pub fn violated(&self, values: &Fractions) -> Vec<(usize, Ordering)> {
        let basic = (0..self.positions.len()).filter(|variable| self.positions[*variable] == Position::Basic);
        let located = basic.map(|variable| (variable, values.locate(variable, self.program.range(variable))));
        located.filter(|(_, side)| side.is_ne()).collect()
    }

    /// Each nonbasic variable that has room to move the way in which its reduced cost falls.
    pub fn improving(&self, reduced: &Fractions) -> Vec<usize> {
        let improves = |variable: &usize| {
            let blocked = match reduced.numerators[*variable].cmp(&Integer::ZERO) {
                Ordering::Equal => return false,
                Ordering::Greater => Position::Lower,
                Ordering::Less => Position::Upper,
            };
            self.positions[*variable] != blocked && self.program.range(*variable).as_point().is_none()
        };
        (0..self.positions.len()).filter(improves).collect()
    }
}

fn whole(numerators: Vec<Integer>) -> Fractions {
    Fractions { numerators, denominator: Natural::ONE }
}

fn factor(program: &Program, positions: &[Position], attempt: usize, stop: &Stop) -> Option<Factors> {
    let kernel = Sparse::from_rows((0..program.rows.height()).map(|row| {
        let length = if positions[program.columns + row] == Position::Basic { 0 } else { usize::MAX };
        let basic = program.rows.row(row).take(length).filter(|(column, _)| positions[*column] == Position::Basic);
        basic.map(|(column, value)| (column, value.clone()))
    }));
    Factors::new(&kernel, program.columns, attempt, stop)
}
