//! Carries the expressions of one model over to another, with something else in place of each variable.

use super::{Affine, Constraint, Graph, Model, Node, Operand, Variable};

/// What stands in the new model for each variable and each node of the old one. The graph's constructors keep the
/// value and the domain of each expression, also where an operand became a constant.
pub struct Images {
    variables: Vec<Affine>,
    nodes: Vec<Affine>,
}

impl Images {
    /// Writes each node that `old` uses into `graph`.
    pub fn new(old: &Model, variables: Vec<Affine>, graph: &mut Graph) -> Self {
        Self::by(old, variables, |_, node, arguments| graph.with_arguments(node, arguments))
    }

    /// The same, where `write` makes the image of a node from its index, itself and the images of its operands.
    pub fn by(old: &Model, variables: Vec<Affine>, mut write: impl FnMut(usize, &Node, Vec<Affine>) -> Affine) -> Self {
        let mut images = Self { variables, nodes: Vec::new() };
        for (index, (node, in_use)) in old.graph.nodes().iter().zip(old.nodes_in_use()).enumerate() {
            let arguments = || node.operands().into_iter().map(|operand| images.of(operand)).collect();
            images.nodes.push(if in_use { write(index, node, arguments()) } else { Affine::default() });
        }
        images
    }

    pub fn of(&self, operand: Operand) -> Affine {
        match operand {
            Operand::Variable(index) => self.variables[index as usize].clone(),
            Operand::Node(index) => self.nodes[index as usize].clone(),
        }
    }

    pub fn of_sum(&self, sum: &Affine) -> Affine {
        sum.with_operands(sum.terms().iter().map(|term| self.of(term.0)).collect())
    }

    /// The objective and the constraints of `old`, over these `variables` and the `graph` of the images.
    pub fn model(&self, old: &Model, variables: Vec<Variable>, graph: Graph) -> Model {
        let constraints =
            old.constraints.iter().map(|row| Constraint { body: self.of_sum(&row.body), ..row.clone() }).collect();
        let objective = self.of_sum(&old.objective);
        Model { variables, constraints, objective, graph, name: old.name.clone(), sense: old.sense, ..Model::default() }
    }
}
