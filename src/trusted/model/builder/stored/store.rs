//! From a model to its serialized form.

use serde::{Serialize, Serializer};

use super::{FORMAT, Link, StoredCondition, StoredConstraint, StoredModel, StoredNode, StoredSum, StoredVariable};
use crate::trusted::model::{Affine, Condition, Constraint, Model, Node, Operand, Variable};
use crate::trusted::number::Rational;
use crate::trusted::number::text::Fraction;

fn end(end: &Option<Rational>) -> Option<Fraction> {
    end.clone().map(Fraction)
}

fn link(operand: Operand) -> Link {
    match operand {
        Operand::Variable(index) => Link::Variable(index),
        Operand::Node(index) => Link::Node(index),
    }
}

fn store_sum(sum: &Affine) -> StoredSum {
    let terms = sum.terms().iter().map(|(operand, weight)| (link(*operand), Fraction(weight.clone())));
    StoredSum { terms: terms.collect(), constant: Fraction(sum.constant().clone()) }
}

fn store_node(node: &Node) -> StoredNode {
    match *node {
        Node::Sum(ref sum) => StoredNode::Sum(store_sum(sum)),
        Node::Product(a, b) => StoredNode::Product(link(a), link(b)),
        Node::Quotient(a, b) => StoredNode::Quotient(link(a), link(b)),
        Node::Power(a, ref exponent) => StoredNode::Power(link(a), Fraction(exponent.clone())),
        Node::GeneralPower(a, b) => StoredNode::GeneralPower(link(a), link(b)),
        Node::Apply(function, a) => StoredNode::Apply(function, link(a)),
        Node::Min(a, b) => StoredNode::Min(link(a), link(b)),
        Node::Max(a, b) => StoredNode::Max(link(a), link(b)),
    }
}

fn store_variable(Variable { name, bounds, integer }: &Variable) -> StoredVariable {
    StoredVariable { name: name.clone(), lower: end(&bounds.lower), upper: end(&bounds.upper), integer: *integer }
}

fn store_constraint(Constraint { name, body, sides }: &Constraint) -> StoredConstraint {
    StoredConstraint { name: name.clone(), body: store_sum(body), lower: end(&sides.lower), upper: end(&sides.upper) }
}

fn store_condition(condition: &Condition) -> StoredCondition {
    match *condition {
        Condition::Semicontinuous { variable, ref range } => {
            StoredCondition::Semicontinuous { variable, lower: end(&range.lower), upper: end(&range.upper) }
        }
        Condition::Sos { ref name, kind, ref members } => StoredCondition::Sos {
            name: name.clone(),
            width: kind.width(),
            members: members.iter().map(|(variable, weight)| (*variable, Fraction(weight.clone()))).collect(),
        },
        Condition::Indicator { switch, when, ref constraint } => {
            StoredCondition::Indicator { switch, when, constraint: store_constraint(constraint) }
        }
    }
}

impl Serialize for Model {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        // Each field is named, so that a new one cannot be left out in silence.
        let Self { name, sense, variables, constraints, conditions, objective, graph, authoring: _ } = self;
        StoredModel {
            format: FORMAT,
            name: name.clone(),
            sense: *sense,
            variables: variables.iter().map(store_variable).collect(),
            nodes: graph.nodes().iter().map(store_node).collect(),
            objective: store_sum(objective),
            constraints: constraints.iter().map(store_constraint).collect(),
            conditions: conditions.iter().map(store_condition).collect(),
        }
        .serialize(serializer)
    }
}
