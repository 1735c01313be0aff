//! The LP of least violation. It always has an optimum, so the oracle finds it far more reliably than
//! it finds a ray.

use crate::propose::oracle::{Basis, Position};
use crate::trusted::model::{LinearProgram, Range};
use crate::trusted::number::Rational;

/// An LP with a further column for each side of each row, by which that side may be missed at unit cost.
/// If its optimum is positive, its multipliers are a Farkas proof for the LP that it came from.
pub struct Elastic {
    pub lp: LinearProgram,
    /// The row of each further column.
    owners: Vec<usize>,
}

impl Elastic {
    pub fn of(strict: &LinearProgram) -> Self {
        let costs = vec![Rational::ZERO; strict.bounds.len()];
        let mut lp = LinearProgram { costs, offset: Rational::ZERO, ..strict.clone() };
        let mut owners = Vec::new();
        for (index, row) in lp.rows.iter_mut().enumerate() {
            for (side, sign) in [(&row.sides.lower, Rational::ONE), (&row.sides.upper, Rational::NEG_ONE)] {
                if side.is_some() {
                    row.entries.push((lp.bounds.len(), sign));
                    lp.bounds.push(Range { lower: Some(Rational::ZERO), upper: None });
                    lp.costs.push(Rational::ONE);
                    owners.push(index);
                }
            }
        }
        Self { lp, owners }
    }

    /// A basis of the strict LP, as one of this LP.
    pub fn widen(&self, mut basis: Basis) -> Basis {
        basis.columns.resize(self.lp.bounds.len(), Position::Lower);
        basis
    }

    /// A basis of this LP, as one of the strict LP with the same point.
    pub fn narrow(&self, mut basis: Basis) -> Basis {
        let further = basis.columns.split_off(self.lp.bounds.len() - self.owners.len());
        for (_, row) in further.iter().zip(&self.owners).filter(|(at, _)| **at == Position::Basic) {
            basis.rows[*row] = Position::Basic;
        }
        basis
    }
}
