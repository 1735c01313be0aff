//! A model as its author stated it.

use super::authoring::Authoring;
use super::{Affine, Condition, Constraint, Graph, Operand, Sense, Variable};

/// An optimization model. Every number in it is exact.
///
/// A point is feasible if it meets the bounds, integrality, constraints and conditions, and every subexpression
/// of the objective and the constraints is defined there.
#[derive(Clone, Debug, Default)]
pub struct Model {
    pub(crate) name: String,
    pub(crate) sense: Sense,
    pub(crate) variables: Vec<Variable>,
    pub(crate) constraints: Vec<Constraint>,
    pub(crate) conditions: Vec<Condition>,
    pub(crate) objective: Affine,
    pub(crate) graph: Graph,
    pub(crate) authoring: Authoring,
}

impl Model {
    /// The objective and the body of each constraint.
    pub(crate) fn bodies(&self) -> impl Iterator<Item = &Affine> {
        std::iter::once(&self.objective).chain(self.constraints.iter().map(|constraint| &constraint.body))
    }

    /// Whether the objective and all constraints are linear, with no either-or condition beside them.
    pub fn is_linear(&self) -> bool {
        self.conditions.is_empty() && self.bodies().all(Affine::is_linear)
    }

    /// For each node of the graph, whether the objective or a constraint reaches it.
    pub(crate) fn nodes_in_use(&self) -> Vec<bool> {
        let mut used = vec![false; self.graph.nodes().len()];
        let mark = |used: &mut [bool], operand: Operand| {
            if let Operand::Node(index) = operand {
                used[index as usize] = true;
            }
        };
        self.bodies().flat_map(Affine::terms).for_each(|(operand, _)| mark(&mut used, *operand));
        for (index, node) in self.graph.nodes().iter().enumerate().rev() {
            if used[index] {
                node.operands().into_iter().for_each(|operand| mark(&mut used, operand));
            }
        }
        used
    }
}
