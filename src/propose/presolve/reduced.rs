//! A reduced model, and the maps between its points and those of the original.

use std::ops::{Add, Mul};

use super::work::{Definition, Work};
use super::{Keeps, rebuild};
use crate::trusted::model::Model;
use crate::trusted::number::{Rational, RationalExt};

#[derive(Clone, Debug)]
pub struct Reduced {
    /// Its objective has the same sense as the original's, and the same value at a restored point.
    pub model: Model,
    /// What the reductions that fired keep.
    pub keeps: Keeps,
    /// The original index of each variable.
    pub kept: Vec<usize>,
    /// For each original variable, its value if it was fixed.
    fixed: Vec<Rational>,
    definitions: Vec<Definition>,
}

impl Reduced {
    pub(super) fn new(work: Work, keeps: Keeps) -> Self {
        let (model, kept) = rebuild::model(&work);
        let fixed = work.columns.iter().map(|column| column.bounds.as_point().cloned().unwrap_or_default()).collect();
        Self { model, keeps, kept, fixed, definitions: work.definitions }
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
        self.kept.iter().zip(point).for_each(|(column, value)| values[*column] = value.clone());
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
