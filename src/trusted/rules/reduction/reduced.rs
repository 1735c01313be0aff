//! A reduced model, and the maps between its points and those of the original.

use std::ops::{Add, Mul};

use super::outcome::{Keeps, Step};
use super::rebuild::rebuild;
use super::working::{Definition, WorkingModel};
use crate::trusted::model::Model;
use crate::trusted::number::{Rational, RationalExt};

/// A model that is proved to have the optimum of the one that it was reduced from.
#[derive(Clone, Debug)]
pub struct Reduced {
    model: Model,
    keeps: Keeps,
    kept: Vec<usize>,
    /// For each original variable, its value if it was fixed.
    fixed: Vec<Rational>,
    definitions: Vec<Definition>,
}

impl WorkingModel<'_> {
    /// The model that is left, unless a rule has found that no point is feasible.
    pub fn finish(self) -> Step<Reduced> {
        if let Some(proof) = self.infeasible {
            return Err(proof);
        }
        let (model, kept) = rebuild(&self);
        let fixed = self.columns.iter().map(|column| column.bounds.as_point().cloned().unwrap_or_default()).collect();
        Ok(Reduced { model, keeps: self.keeps, kept, fixed, definitions: self.definitions })
    }
}

impl Reduced {
    /// Its objective has the same sense as the original's, and the same value at a restored point.
    pub fn model(&self) -> &Model {
        &self.model
    }

    /// What the reductions that were made keep.
    pub fn keeps(&self) -> Keeps {
        self.keeps
    }

    /// The original index of each variable.
    pub fn kept(&self) -> &[usize] {
        &self.kept
    }

    /// The original point for a point of the reduced model. It is feasible if that one is.
    pub fn restore(&self, point: &[Rational]) -> Vec<Rational> {
        self.restore_as(point, Rational::clone)
    }

    /// About the original point.
    pub fn restore_estimate(&self, point: &[f64]) -> Vec<f64> {
        self.restore_as(point, Rational::to_double)
    }

    fn restore_as<T: Clone + Add<Output = T> + Mul<Output = T>>(
        &self,
        point: &[T],
        number: fn(&Rational) -> T,
    ) -> Vec<T> {
        let mut values: Vec<T> = self.fixed.iter().map(number).collect();
        for (column, value) in self.kept.iter().zip(point) {
            values[*column] = value.clone();
        }
        // A definition reads only columns that were eliminated later, or never.
        for Definition { column, entries, constant } in self.definitions.iter().rev() {
            let terms = entries.iter().map(|(other, weight)| number(weight) * values[*other].clone());
            values[*column] = terms.fold(number(constant), Add::add);
        }
        values
    }

    /// The coordinates of an original point that are still variables. Under [`Keeps::EveryPoint`] a
    /// feasible point stays feasible.
    pub fn project<T: Clone>(&self, point: &[T]) -> Vec<T> {
        self.kept.iter().map(|column| point[*column].clone()).collect()
    }
}
