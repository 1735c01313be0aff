//! An LP with its rows and costs scaled to integers.

use super::system::Sparse;
use crate::propose::oracle::Position;
use crate::trusted::model::{LinearProgram, Range};
use crate::trusted::number::{Integer, Natural, Rational};
use crate::trusted::rules::exact::Fractions;
use crate::trusted::run::Stop;

/// Its *variables* are the columns, and then the value of each scaled row.
pub struct Program<'a> {
    pub lp: &'a LinearProgram,
    pub columns: usize,
    pub rows: Sparse<Integer>,
    /// What each row was multiplied by.
    pub scales: Vec<Natural>,
    /// A cost for each variable.
    pub costs: Fractions,
    sides: Vec<Range>,
}

impl<'a> Program<'a> {
    pub fn new(lp: &'a LinearProgram) -> Self {
        let mut scales = Vec::with_capacity(lp.rows.len());
        let rows = Sparse::from_rows(lp.rows.iter().map(|row| {
            let whole = Fractions::of(row.entries.iter().map(|entry| &entry.1));
            scales.push(whole.denominator);
            row.entries.iter().map(|entry| entry.0).zip(whole.numerators)
        }));
        let scaled = |sides: &Range, scale: &Natural| {
            if scale.is_one() { sides.clone() } else { sides.scaled(&scale.clone().into()) }
        };
        let sides = lp.rows.iter().zip(&scales).map(|(row, scale)| scaled(&row.sides, scale)).collect();
        let mut costs = Fractions::of(&lp.costs);
        costs.numerators.resize(lp.bounds.len() + lp.rows.len(), Integer::ZERO);
        Self { lp, columns: lp.bounds.len(), rows, scales, costs, sides }
    }

    pub fn variables(&self) -> usize {
        self.columns + self.sides.len()
    }

    pub fn range(&self, variable: usize) -> &Range {
        self.lp.bounds.get(variable).unwrap_or_else(|| &self.sides[variable - self.columns])
    }

    /// How many times a variable is the column or the unscaled row that it stands for.
    pub fn unit(&self, variable: usize) -> &Natural {
        static ONE: Natural = Natural::ONE;
        variable.checked_sub(self.columns).map_or(&ONE, |row| &self.scales[row])
    }

    pub fn objective(&self, values: &Fractions) -> Rational {
        let total = values.dot(self.costs.numerators[..self.columns].iter().enumerate());
        Rational::from_parts(total, &values.denominator * &self.costs.denominator) + &self.lp.offset
    }

    /// Whether no bound ever stops a move at these rates.
    pub fn is_endless(&self, rates: &Fractions) -> bool {
        (0..self.variables()).all(|variable| rates.never_leaves(variable, self.range(variable)))
    }

    /// The nonbasic position nearest to `wanted` that the variable's range allows.
    pub fn resting(&self, variable: usize, wanted: Position) -> Position {
        match self.range(variable) {
            Range { upper: Some(_), .. } if wanted == Position::Upper => Position::Upper,
            Range { lower: Some(_), .. } => Position::Lower,
            Range { upper: Some(_), .. } => Position::Upper,
            _ => Position::Zero,
        }
    }

    /// The bound that a variable rests on.
    pub fn bound(&self, variable: usize, position: Position) -> Option<&Rational> {
        match position {
            Position::Lower => self.range(variable).lower.as_ref(),
            Position::Upper => self.range(variable).upper.as_ref(),
            Position::Basic | Position::Zero => None,
        }
    }

    /// The columns' part of `values`. `None` if stopped, as below.
    pub fn point(&self, values: &Fractions, stop: &Stop) -> Option<Vec<Rational>> {
        values.first(self.columns).to_rationals_until(stop)
    }

    /// The multipliers of the unscaled rows, from the reduced costs of the rows' values.
    pub fn multipliers(&self, reduced: &Fractions, stop: &Stop) -> Option<Vec<Rational>> {
        let numerators = reduced.numerators[self.columns..].iter().zip(&self.scales).map(|(y, scale)| y * scale);
        Fractions { numerators: numerators.collect(), denominator: reduced.denominator.clone() }
            .to_rationals_until(stop)
    }
}
