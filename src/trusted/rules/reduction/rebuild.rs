//! Turns what is left of the working model into a model.

use super::working::WorkingModel;
use crate::trusted::model::{Affine, Constraint, Images, Model, Operand, Sense, Variable};
use crate::trusted::number::Rational;

/// `entries` and the nonlinear terms of `body`.
fn body_of<'a>(images: &Images, entries: impl Iterator<Item = (usize, &'a Rational)>, body: &Affine) -> Affine {
    let linear = entries.map(|(column, weight)| images.of(Operand::Variable(column as u32)).scaled(weight));
    let nodes = body.terms().iter().filter(|term| matches!(term.0, Operand::Node(_)));
    linear.chain(nodes.map(|(node, weight)| images.of(*node).scaled(weight))).sum()
}

/// The model of the open columns and the living rows, and the old index of each of its variables.
pub fn rebuild(working: &WorkingModel) -> (Model, Vec<usize>) {
    let old = working.original;
    // Each field is named, so that a new part of a model cannot be dropped here unnoticed.
    let Model { name, sense, variables: _, constraints: _, objective: _, graph: _, authoring: _, conditions: _ } = old;
    let mut model = Model { name: name.clone(), sense: *sense, ..Model::default() };
    let mut variables = Vec::with_capacity(working.columns.len());
    let mut kept = Vec::new();
    for (index, (column, stated)) in working.columns.iter().zip(&old.variables).enumerate() {
        if column.is_open() {
            variables.push(Affine::variable(kept.len()));
            model.variables.push(Variable { bounds: column.bounds.clone(), integer: column.integer, ..stated.clone() });
            kept.push(index);
        } else {
            // An eliminated column occurs nowhere.
            variables.push(column.bounds.as_point().cloned().unwrap_or_default().into());
        }
    }
    let images = Images::new(old, variables, &mut model.graph);
    for (row, stated) in working.rows.iter().zip(&old.constraints).filter(|row| row.0.alive) {
        let body = body_of(&images, row.entries.iter().map(|entry| (entry.0, &entry.1)), &stated.body);
        model.constraints.push(Constraint { name: stated.name.clone(), body, sides: row.sides.clone() });
    }
    let in_sense = |value: &Rational| if old.sense == Sense::Maximize { -value } else { value.clone() };
    let costs: Vec<_> = working.columns.iter().map(|column| in_sense(&column.cost)).collect();
    let constant = old.objective.constant() + in_sense(&working.offset);
    let terms = costs.iter().enumerate().filter(|cost| !cost.1.is_zero());
    model.objective = body_of(&images, terms, &old.objective) + constant.into();
    (model, kept)
}
