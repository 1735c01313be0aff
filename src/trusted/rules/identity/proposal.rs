//! A reformulation as it is proposed.

use crate::trusted::model::{Affine, Constraint, Graph, Model};
use crate::trusted::proof::Implied;

/// Plain data: any of it may be wrong.
#[derive(Clone, Debug)]
pub struct Reformulation {
    /// The model's graph, with further nodes appended. All sums below are over it.
    pub graph: Graph,
    pub objective: Affine,
    /// A body for each of the model's constraints.
    pub bodies: Vec<Affine>,
    /// Constraints to append, each with why it holds.
    pub appended: Vec<(Constraint, Implied)>,
}

impl Reformulation {
    /// The proposal to leave `model` as it is.
    pub fn unchanged(model: &Model) -> Self {
        Self {
            graph: model.graph.clone(),
            objective: model.objective.clone(),
            bodies: model.constraints.iter().map(|constraint| constraint.body.clone()).collect(),
            appended: Vec::new(),
        }
    }
}
