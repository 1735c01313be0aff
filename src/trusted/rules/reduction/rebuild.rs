//! Turns what is left of the working model into a model.

use super::working::WorkingModel;
use crate::trusted::model::{Affine, Constraint, Graph, Model, Node, Operand, Sense, Variable};
use crate::trusted::number::Rational;

/// What stands in the new model for each variable and each node of the old one.
struct Images {
    variables: Vec<Affine>,
    nodes: Vec<Affine>,
}

impl Images {
    fn of(&self, operand: Operand) -> Affine {
        match operand {
            Operand::Variable(index) => self.variables[index as usize].clone(),
            Operand::Node(index) => self.nodes[index as usize].clone(),
        }
    }

    /// The graph's constructors keep the domain of each expression, also where an operand became a constant.
    fn of_node(&self, node: &Node, graph: &mut Graph) -> Affine {
        match *node {
            Node::Sum(ref sum) => {
                let terms = sum.terms().iter().map(|(operand, weight)| self.of(*operand).scaled(weight));
                let sum: Affine = terms.chain([sum.constant().clone().into()]).sum();
                if sum.terms().is_empty() { sum } else { graph.operand(sum).into() }
            }
            Node::Product(a, b) => graph.product(self.of(a), self.of(b)),
            Node::Quotient(a, b) => graph.quotient(self.of(a), self.of(b)),
            Node::Power(a, ref exponent) => graph.power(self.of(a), exponent.clone().into()),
            Node::GeneralPower(a, b) => graph.power(self.of(a), self.of(b)),
            Node::Apply(function, a) => graph.apply(function, self.of(a)),
            Node::Min(a, b) => graph.min(self.of(a), self.of(b)),
            Node::Max(a, b) => graph.max(self.of(a), self.of(b)),
        }
    }

    /// `entries` and the nonlinear terms of `body`.
    fn of_body<'a>(&self, entries: impl Iterator<Item = (usize, &'a Rational)>, body: &Affine) -> Affine {
        let linear = entries.map(|(column, weight)| self.variables[column].clone().scaled(weight));
        let nodes = body.terms().iter().filter(|term| matches!(term.0, Operand::Node(_)));
        linear.chain(nodes.map(|(node, weight)| self.of(*node).scaled(weight))).sum()
    }
}

/// The model of the open columns and the living rows, and the old index of each of its variables.
pub fn rebuild(working: &WorkingModel) -> (Model, Vec<usize>) {
    let old = working.original;
    // Each field is named, so that a new part of a model cannot be dropped here unnoticed.
    let Model { name, sense, variables: _, constraints: _, objective: _, graph: _, authoring: _, conditions: _ } = old;
    let mut model = Model { name: name.clone(), sense: *sense, ..Model::default() };
    let mut images = Images { variables: Vec::with_capacity(working.columns.len()), nodes: Vec::new() };
    let mut kept = Vec::new();
    for (index, (column, stated)) in working.columns.iter().zip(&old.variables).enumerate() {
        if column.is_open() {
            images.variables.push(Affine::variable(kept.len()));
            model.variables.push(Variable { bounds: column.bounds.clone(), integer: column.integer, ..stated.clone() });
            kept.push(index);
        } else {
            // An eliminated column occurs nowhere.
            images.variables.push(column.bounds.as_point().cloned().unwrap_or_default().into());
        }
    }
    for (node, in_use) in old.graph.nodes().iter().zip(old.nodes_in_use()) {
        images.nodes.push(if in_use { images.of_node(node, &mut model.graph) } else { Affine::default() });
    }
    for (row, stated) in working.rows.iter().zip(&old.constraints).filter(|row| row.0.alive) {
        let body = images.of_body(row.entries.iter().map(|entry| (entry.0, &entry.1)), &stated.body);
        model.constraints.push(Constraint { name: stated.name.clone(), body, sides: row.sides.clone() });
    }
    let in_sense = |value: &Rational| if old.sense == Sense::Maximize { -value } else { value.clone() };
    let costs: Vec<_> = working.columns.iter().map(|column| in_sense(&column.cost)).collect();
    let constant = old.objective.constant() + in_sense(&working.offset);
    let terms = costs.iter().enumerate().filter(|cost| !cost.1.is_zero());
    model.objective = images.of_body(terms, &old.objective) + constant.into();
    (model, kept)
}
