//! A change of integer variables `x = U·y`. If `U` and its inverse are both integer, the integer `x` and the integer
//! `y` correspond one to one, so every feasible point is kept.

use std::ops::{Add, Mul};

use crate::trusted::model::{Affine, Constraint, Graph, Images, Model, Operand, Range, Variable};
use crate::trusted::number::{Integer, Rational};

/// Plain data: any of it may be wrong.
#[derive(Clone, Debug)]
pub struct Basis {
    /// The variables that change, in rising order. Each new one takes the place of an old one.
    pub columns: Vec<usize>,
    /// The rows of `U`.
    pub old_from_new: Vec<Vec<Integer>>,
    /// The rows of its inverse.
    pub new_from_old: Vec<Vec<Integer>>,
}

impl Basis {
    /// `model` in the new variables, which are free: the old bounds become constraints.
    pub(in crate::trusted) fn rewrite(&self, model: &Model) -> Option<Model> {
        let is_integer = |column: &usize| model.variables.get(*column).is_some_and(|variable| variable.integer);
        let is_listed_well = self.columns.is_sorted_by(|a, b| a < b) && self.columns.iter().all(is_integer);
        if !(model.conditions.is_empty() && is_listed_well && self.has_inverse()) {
            return None;
        }
        let mut images: Vec<Affine> = (0..model.variables.len()).map(Affine::variable).collect();
        let (mut variables, mut bounds) = (model.variables.clone(), Vec::new());
        for (&column, row) in self.columns.iter().zip(&self.old_from_new) {
            let terms = self
                .columns
                .iter()
                .zip(row)
                .map(|(new, weight)| (Operand::Variable(*new as u32), weight.clone().into()));
            images[column] = Affine::new(terms.collect(), Rational::ZERO);
            let Variable { name, bounds: sides, .. } = model.variables[column].clone();
            variables[column] = Variable {
                name: format!("(a combination of {name} and others)"),
                bounds: Range::default(),
                integer: true,
            };
            if sides != Range::default() {
                bounds.push(Constraint { name, body: images[column].clone(), sides });
            }
        }
        let mut graph = Graph::default();
        let mut rewritten = Images::new(model, images, &mut graph).model(model, variables, graph);
        rewritten.constraints.extend(bounds);
        Some(rewritten)
    }

    /// Whether both matrices are square, and their product is the identity.
    fn has_inverse(&self) -> bool {
        let size = self.columns.len();
        let is_square = |rows: &[Vec<Integer>]| rows.len() == size && rows.iter().all(|row| row.len() == size);
        let product = |i: usize, j: usize| {
            (0..size).map(|k| &self.old_from_new[i][k] * &self.new_from_old[k][j]).sum::<Integer>()
        };
        is_square(&self.old_from_new)
            && is_square(&self.new_from_old)
            && (0..size).all(|i| (0..size).all(|j| product(i, j) == u8::from(i == j).into()))
    }

    pub(in crate::trusted) fn to_old<T: Clone + Add<Output = T> + Mul<Output = T>>(
        &self,
        point: &mut [T],
        number: fn(&Rational) -> T,
    ) {
        self.multiply(&self.old_from_new, point, number);
    }

    pub(in crate::trusted) fn to_new<T: Clone + Add<Output = T> + Mul<Output = T>>(
        &self,
        point: &mut [T],
        number: fn(&Rational) -> T,
    ) {
        self.multiply(&self.new_from_old, point, number);
    }

    fn multiply<T: Clone + Add<Output = T> + Mul<Output = T>>(
        &self,
        rows: &[Vec<Integer>],
        point: &mut [T],
        number: fn(&Rational) -> T,
    ) {
        let before: Vec<T> = self.columns.iter().map(|column| point[*column].clone()).collect();
        for (column, row) in self.columns.iter().zip(rows) {
            let terms = row.iter().zip(&before).map(|(weight, value)| number(&weight.clone().into()) * value.clone());
            point[*column] = terms.fold(number(&Rational::ZERO), Add::add);
        }
    }
}
