//! A reduced model, and the maps between its points and those of the original.

use std::ops::{Add, Mul};

use super::outcome::{Keeps, Step};
use super::rebuild::rebuild;
use super::working::{Definition, WorkingModel};
use crate::trusted::model::Model;
use crate::trusted::model::change::elimination::{self, Eliminated, Elimination, Formulas};
use crate::trusted::model::change::scale::{self, Scale};
use crate::trusted::model::change::symmetry::{self, Symmetry};
use crate::trusted::model::change::{Basis, Change};
use crate::trusted::number::{Interval, Rational, RationalExt};
use crate::trusted::proof::{Script, Writer};
use crate::trusted::run::Stop;

/// A model that is proved to have the optimum of the one that it was reduced from, or after a change of [`Scale`] or an
/// [`Elimination`], one that is no worse.
#[derive(Clone, Debug)]
pub struct Reduced {
    model: Model,
    keeps: Keeps,
    kept: Vec<usize>,
    /// For each original variable, its value if it was fixed.
    fixed: Vec<Rational>,
    definitions: Vec<Definition>,
    /// The change of the whole model, if it is that and nothing else.
    change: Option<Change>,
    formulas: Option<Formulas>,
    script: Option<Script>,
}

/// A change of variables, each new one in the place of an old one.
#[derive(Clone, Debug)]
pub enum NewVariables {
    Basis(Basis),
    /// One for each variable.
    Scales(Vec<Scale>),
    /// The eliminated variables keep their places, where the new model does not read them.
    Eliminations(Vec<Elimination>),
}

impl WorkingModel<'_> {
    /// The model that is left, unless a rule has found that no point is feasible.
    pub fn finish(self) -> Step<Reduced> {
        if let Some(proof) = self.infeasible {
            return Err(proof);
        }
        let (model, kept) = rebuild(&self);
        let fixed = self.columns.iter().map(|column| column.bounds.as_point().cloned().unwrap_or_default()).collect();
        let is_recorded = self.is_recorded();
        Ok(Reduced {
            script: self.script.filter(|_| is_recorded).map(|(script, _)| script),
            model,
            keeps: self.keeps,
            kept,
            fixed,
            definitions: self.definitions,
            change: None,
            formulas: None,
        })
    }
}

impl Reduced {
    /// `original` in other variables. It keeps every point. `None` unless the change is a sound one.
    pub fn in_new_variables(original: &Model, change: &NewVariables, stop: &Stop) -> Option<Self> {
        let (model, change, formulas) = match change {
            NewVariables::Basis(basis) => (basis.rewrite(original)?, Change::Basis(basis.clone()), None),
            NewVariables::Scales(scales) => {
                let model = scale::rewrite(original, scales, stop)?;
                let ranges = model.variables.iter().map(|variable| variable.bounds.enclose());
                let change = Change::Scales(scales.iter().copied().zip(ranges).collect());
                (model, change, None)
            }
            NewVariables::Eliminations(eliminations) => {
                let Eliminated { model, formulas, bounded } = elimination::rewrite(original, eliminations, None, stop)?;
                (model, Change::Eliminate(eliminations.clone(), bounded), Some(formulas))
            }
        };
        Some(Self { formulas, ..Self::of_same_size(model, change, Keeps::EveryPoint) })
    }

    /// `original` with its like variables in order. `None` unless one of the `symmetries` is proved.
    pub fn ordered(original: &Model, symmetries: &[Symmetry], stop: &Stop) -> Option<Self> {
        let (model, proved) = symmetry::ordered(original, symmetries, stop)?;
        Some(Self::of_same_size(model, Change::Order(proved), Keeps::SomeOptimum))
    }

    fn of_same_size(model: Model, change: Change, keeps: Keeps) -> Self {
        let count = model.variables.len();
        Self {
            model,
            keeps,
            kept: (0..count).collect(),
            fixed: vec![Rational::ZERO; count],
            definitions: Vec::new(),
            change: Some(change),
            script: None,
            formulas: None,
        }
    }

    /// Its objective has the same sense as the original's, and the same value at a restored point.
    pub fn model(&self) -> &Model {
        &self.model
    }

    /// The change that made it, unless presolve did.
    pub fn change(&self) -> Option<&Change> {
        self.change.as_ref()
    }

    /// Whether a certificate can state it.
    pub fn has_proof(&self) -> bool {
        self.change.is_some() || self.script.is_some()
    }

    /// States it, if it [can](Self::has_proof).
    pub fn write_to(&self, writer: &Writer) {
        self.change.iter().for_each(|change| writer.change(change));
        self.script.iter().for_each(|script| writer.presolve(script));
    }

    /// What the reductions that were made keep.
    pub fn keeps(&self) -> Keeps {
        self.keeps
    }

    /// The original index of each variable.
    pub fn kept(&self) -> &[usize] {
        &self.kept
    }

    /// The original point for a point of the reduced model. It is feasible if that one is, unless variables have
    /// changed their [`Scale`] or had an [`Elimination`].
    pub fn restore(&self, point: &[Rational]) -> Vec<Rational> {
        self.restore_as(point, Rational::clone)
    }

    /// About the original point.
    pub fn restore_estimate(&self, point: &[f64]) -> Vec<f64> {
        let mut values = self.restore_as(point, Rational::to_double);
        if let Some(Change::Scales(scales)) = &self.change {
            values.iter_mut().zip(scales).for_each(|(value, (scale, _))| *value = scale.to_old(*value));
        }
        if let Some(formulas) = &self.formulas {
            formulas.fill_in(&mut values);
        }
        values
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
        if let Some(Change::Basis(basis)) = &self.change {
            basis.to_old(&mut values, number);
        }
        values
    }

    /// Encloses the reduced model's variables at an original point. Under [`Keeps::EveryPoint`] a feasible point stays
    /// feasible.
    pub fn enclose_projection(&self, point: &[Interval]) -> Vec<Interval> {
        let mut values = self.project(point);
        match &self.change {
            Some(Change::Basis(basis)) => basis.to_new(&mut values, Rational::enclose),
            Some(Change::Scales(scales)) => {
                values.iter_mut().zip(scales).for_each(|(value, (scale, _))| *value = scale.to_new(*value))
            }
            _ => {}
        }
        values
    }

    /// The entries of `point` whose places are still variables.
    pub fn project<T: Clone>(&self, point: &[T]) -> Vec<T> {
        self.kept.iter().map(|column| point[*column].clone()).collect()
    }
}
