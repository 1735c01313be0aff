//! The matrix `[H Jᵀ; J 0]` of the Lagrangian's Hessian and the constraints' Jacobian.

use super::ldl::Ldl;
use crate::propose::point::derivative::{Derivatives, estimate_curvatures, estimate_partials};
use crate::trusted::model::Problem;
use crate::trusted::run::Stop;

/// The most products that one Hessian may take.
const MAX_PRODUCTS: usize = 5_000_000;

pub struct Kkt {
    pub ldl: Ldl,
    /// The slot of each product that [`Self::assemble`] adds, in its order.
    slots: Vec<u32>,
    adjoints: Vec<f64>,
}

impl Kkt {
    /// For solves in which only the variables and constraints take part that are `live`. `None` if it is too dense.
    pub fn new(problem: &Problem, derivatives: &Derivatives, live: &[bool], stop: &Stop) -> Option<Self> {
        let (mut entries, mut products) = (Vec::new(), 0usize);
        for op in &problem.ops {
            estimate_curvatures(op, derivatives.values(), |a, b, _| {
                products += derivatives.gradient(a).len() * derivatives.gradient(b).len();
                if products <= MAX_PRODUCTS {
                    for (done, (i, _)) in derivatives.gradient(a).enumerate() {
                        let partners = derivatives.gradient(b).take(if a == b { done + 1 } else { usize::MAX });
                        entries.extend(partners.map(|(j, _)| (i as u32, j as u32)));
                    }
                }
            });
        }
        if products > MAX_PRODUCTS {
            return None;
        }
        for row in 0..problem.constraints {
            let index = (problem.variables + row) as u32;
            entries.extend(derivatives.gradient(derivatives.row(row)).map(|(j, _)| (index, j as u32)));
        }
        let is_live = |&(i, j): &(u32, u32)| live[i as usize] && live[j as usize];
        let ldl = Ldl::new(live.len(), &Vec::from_iter(entries.iter().copied().filter(is_live)), stop)?;
        let mut slots = Vec::with_capacity(entries.len());
        for (step, &(i, j)) in entries.iter().enumerate() {
            if stop.is_due_at(step, 1 << 16) {
                return None;
            }
            slots.push(if is_live(&(i, j)) { ldl.slot(i as usize, j as usize) } else { ldl.matrix.len() - 1 } as u32);
        }
        Some(Self { ldl, slots, adjoints: vec![0.0; problem.columns.len()] })
    }

    /// About the multiplications of one Newton step.
    pub fn work(&self) -> usize {
        self.ldl.work() + 10 * self.slots.len()
    }

    /// Sets the matrix for `cost·objective + Σ multiplier·weight·row`, with each row of `J` times its weight.
    pub fn assemble(&mut self, problem: &Problem, at: &Derivatives, cost: f64, weights: &[f64], multipliers: &[f64]) {
        let Self { ldl: Ldl { matrix, .. }, adjoints, slots } = self;
        adjoints.fill(0.0);
        let scaled = weights.iter().zip(multipliers).map(|(weight, multiplier)| weight * multiplier);
        for (factor, row) in scaled.zip(&problem.rows).chain([(cost, &problem.objective)]) {
            row.entries.iter().for_each(|&(column, value)| adjoints[column] += factor * value);
        }
        for (column, op) in problem.definitions().rev() {
            // The adjoint of a variable is not needed.
            if op.arguments().any(|argument| argument >= problem.variables) {
                let adjoint = adjoints[column];
                estimate_partials(op, at.values(), |argument, partial| adjoints[argument] += adjoint * partial);
            }
        }

        matrix.fill(0.0);
        let mut slots = slots.iter();
        for (column, op) in problem.definitions() {
            estimate_curvatures(op, at.values(), |a, b, curvature| {
                for (done, (i, by_i)) in at.gradient(a).enumerate() {
                    let factor = adjoints[column] * curvature * by_i;
                    let partners = at.gradient(b).take(if a == b { done + 1 } else { usize::MAX });
                    for ((j, by_j), slot) in partners.zip(&mut slots) {
                        matrix[*slot as usize] += factor * by_j * if a == b || i == j { 1.0 } else { 0.5 };
                    }
                }
            });
        }
        for (row, weight) in weights.iter().enumerate() {
            for ((_, partial), slot) in at.gradient(at.row(row)).zip(&mut slots) {
                matrix[*slot as usize] = weight * partial;
            }
        }
    }
}
