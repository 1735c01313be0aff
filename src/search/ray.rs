//! A ray for a linear model with either-or conditions, which a curve has proved unbounded.
//!
//! Where those have no big-M, their switches multiply other variables. With each such switch fixed the model is linear,
//! and its proof is a point and a ray.

use super::{Outcome, Status};
use crate::trusted::model::{Affine, Graph, Images, Model, Node, Operand, Range};
use crate::trusted::number::Rational;

/// Fixes the switches of the `lowered` model one by one, each so that `solve` still finds it unbounded.
pub fn with_switches_fixed(lowered: &Model, solve: impl Fn(&Model) -> Option<Outcome>) -> Option<Outcome> {
    let mut model = lowered.clone();
    while let Some(switch) = next_switch(&model) {
        let off = fixed(&model, switch, Rational::ZERO);
        model = if solve(&off)?.status == Status::Unbounded { off } else { fixed(&model, switch, Rational::ONE) };
    }
    solve(&model).filter(|outcome| outcome.ray.is_some())
}

/// A 0-1 variable under a nonlinear term.
fn next_switch(model: &Model) -> Option<usize> {
    let binary = Range { lower: Some(Rational::ZERO), upper: Some(Rational::ONE) };
    let nodes = model.graph.nodes().iter().zip(model.nodes_in_use()).filter(|(_, is_used)| *is_used);
    let mut variables = nodes.flat_map(|(node, _)| node.operands()).filter_map(|operand| match operand {
        Operand::Variable(index) => Some(index as usize),
        Operand::Node(_) => None,
    });
    variables.find(|index| model.variables[*index].integer && model.variables[*index].bounds.integers() == binary)
}

fn fixed(model: &Model, switch: usize, value: Rational) -> Model {
    let mut images: Vec<Affine> = (0..model.variables.len()).map(Affine::variable).collect();
    let (mut variables, mut graph) = (model.variables.clone(), Graph::default());
    (images[switch], variables[switch].bounds) = (value.clone().into(), Range::point(value));
    // A sum is written out, since a body that reads a node does not count as linear.
    let write = |_, node: &Node, arguments| match node {
        Node::Sum(sum) => sum.with_operands(arguments),
        _ => graph.with_arguments(node, arguments),
    };
    Images::by(model, images, write).model(model, variables, graph)
}
