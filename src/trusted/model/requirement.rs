//! What a model asks of a point, piece by piece, and the model that asks only some of it.

use super::{Affine, Condition, Constraint, Model, Node, Operand, Range, Variable};
use crate::trusted::number::Rational;

/// One thing that a feasible point must meet. Integrality is none: it holds throughout.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Requirement {
    /// This constraint's functions are defined, and its body is within its sides.
    Constraint(usize),
    /// This constraint's functions are defined, whatever its value.
    Domain(usize),
    /// This either-or condition holds. That of an indicator includes that its switch is 0 or 1.
    Condition(usize),
    /// The objective's functions are defined.
    Objective,
    /// This variable meets its lower bound.
    Lower(usize),
    /// This variable meets its upper bound.
    Upper(usize),
}

impl Requirement {
    /// Its variable, if it is a bound.
    pub fn bounded(self) -> Option<usize> {
        match self {
            Self::Lower(variable) | Self::Upper(variable) => Some(variable),
            _ => None,
        }
    }
}

/// A model with a zero objective that has a feasible point exactly if some requirements can be met together.
pub struct Subsystem {
    pub model: Model,
    /// For each variable of the whole model, whether it is here. One that only its own bounds mention is left out,
    /// if they leave it a value.
    pub has_variable: Vec<bool>,
}

impl Model {
    /// A point whose integer variables are integers is feasible exactly if it meets all of these. They are in order.
    pub(crate) fn requirements(&self) -> Vec<Requirement> {
        let mut all: Vec<_> = (0..self.constraints.len()).map(Requirement::Constraint).collect();
        all.extend((0..self.conditions.len()).map(Requirement::Condition));
        all.extend((!self.objective.is_linear()).then_some(Requirement::Objective));
        for (index, Variable { bounds, .. }) in self.variables.iter().enumerate() {
            all.extend(bounds.lower.is_some().then_some(Requirement::Lower(index)));
            all.extend(bounds.upper.is_some().then_some(Requirement::Upper(index)));
        }
        all.sort();
        all
    }

    /// The model that asks for `kept` and for integrality, and for nothing else.
    pub(crate) fn subsystem(&self, kept: &[Requirement]) -> Subsystem {
        let mut part = Self::default();
        let mut bounds = vec![Range::default(); self.variables.len()];
        for requirement in kept {
            match *requirement {
                Requirement::Constraint(row) => part.constraints.push(self.constraints[row].clone()),
                Requirement::Domain(row) => {
                    let Constraint { name, body, .. } = self.constraints[row].clone();
                    let (body, sides) = (body.scaled(&Rational::ZERO), Range::default());
                    part.constraints.push(Constraint { name, body, sides });
                }
                Requirement::Condition(index) => part.conditions.push(self.conditions[index].clone()),
                // A node with weight zero must still be defined.
                Requirement::Objective => part.objective = self.objective.clone().scaled(&Rational::ZERO),
                Requirement::Lower(index) => bounds[index].lower = self.variables[index].bounds.lower.clone(),
                Requirement::Upper(index) => bounds[index].upper = self.variables[index].bounds.upper.clone(),
            }
        }
        // These bounds follow from the conditions, and lowering relies on them.
        for condition in &part.conditions {
            let (variable, implied) = match condition {
                Condition::Semicontinuous { variable, range } => (*variable, range.with_zero()),
                Condition::Indicator { switch, .. } => (*switch, Range::unit()),
                Condition::Sos { .. } => continue,
            };
            bounds[variable] = bounds[variable].intersect(&implied);
        }

        let mut usage = Usage::of(&part, self);
        for (index, (variable, bounds)) in self.variables.iter().zip(bounds).enumerate() {
            usage.variables[index] |= if variable.integer { bounds.integers().is_empty() } else { bounds.is_empty() };
            if usage.variables[index] {
                part.variables.push(Variable { name: variable.name.clone(), bounds, integer: variable.integer });
            }
        }
        Renumbering::of(&usage).apply(&mut part, self.graph.nodes(), &usage);
        Subsystem { model: part, has_variable: usage.variables }
    }
}

/// Which variables and nodes of a whole model a part of it reaches.
struct Usage {
    variables: Vec<bool>,
    nodes: Vec<bool>,
}

impl Usage {
    fn of(part: &Model, whole: &Model) -> Self {
        let nodes = whole.graph.nodes();
        let mut usage = Self { variables: vec![false; whole.variables.len()], nodes: vec![false; nodes.len()] };
        part.bodies().flat_map(Affine::terms).for_each(|(operand, _)| usage.mark(*operand));
        for condition in &part.conditions {
            match condition {
                Condition::Semicontinuous { variable, .. } => usage.variables[*variable] = true,
                Condition::Sos { members, .. } => members.iter().for_each(|(index, _)| usage.variables[*index] = true),
                Condition::Indicator { switch, constraint, .. } => {
                    usage.variables[*switch] = true;
                    constraint.body.terms().iter().for_each(|(operand, _)| usage.mark(*operand));
                }
            }
        }
        for (index, node) in nodes.iter().enumerate().rev() {
            if usage.nodes[index] {
                node.operands().into_iter().for_each(|operand| usage.mark(operand));
            }
        }
        usage
    }

    fn mark(&mut self, operand: Operand) {
        match operand {
            Operand::Variable(index) => self.variables[index as usize] = true,
            Operand::Node(index) => self.nodes[index as usize] = true,
        }
    }
}

/// The new index of each variable and node in use. It keeps their order, so distinct nodes stay distinct.
struct Renumbering {
    variables: Vec<u32>,
    nodes: Vec<u32>,
}

impl Renumbering {
    fn of(usage: &Usage) -> Self {
        let count_before = |used: &[bool]| {
            used.iter().scan(0, |count, is_used| Some(std::mem::replace(count, *count + u32::from(*is_used)))).collect()
        };
        Self { variables: count_before(&usage.variables), nodes: count_before(&usage.nodes) }
    }

    /// Gives `part` the `nodes` that it uses, and the new indices.
    fn apply(&self, part: &mut Model, nodes: &[Node], usage: &Usage) {
        for (node, _) in nodes.iter().zip(&usage.nodes).filter(|(_, is_used)| **is_used) {
            part.graph.intern(self.node(node));
        }
        part.objective = self.sum(&part.objective);
        part.constraints.iter_mut().for_each(|row| row.body = self.sum(&row.body));
        let renumber = |index: &mut usize| *index = self.variables[*index] as usize;
        for condition in &mut part.conditions {
            match condition {
                Condition::Semicontinuous { variable, .. } => renumber(variable),
                Condition::Sos { members, .. } => members.iter_mut().for_each(|(index, _)| renumber(index)),
                Condition::Indicator { switch, constraint, .. } => {
                    renumber(switch);
                    constraint.body = self.sum(&constraint.body);
                }
            }
        }
    }

    fn operand(&self, operand: Operand) -> Operand {
        match operand {
            Operand::Variable(index) => Operand::Variable(self.variables[index as usize]),
            Operand::Node(index) => Operand::Node(self.nodes[index as usize]),
        }
    }

    fn sum(&self, sum: &Affine) -> Affine {
        let terms = sum.terms().iter().map(|(operand, weight)| (self.operand(*operand), weight.clone()));
        Affine::new(terms.collect(), sum.constant().clone())
    }

    fn node(&self, node: &Node) -> Node {
        let new = |operand| self.operand(operand);
        match *node {
            Node::Sum(ref sum) => Node::Sum(self.sum(sum)),
            Node::Product(a, b) => Node::Product(new(a), new(b)),
            Node::Quotient(a, b) => Node::Quotient(new(a), new(b)),
            Node::Power(a, ref exponent) => Node::Power(new(a), exponent.clone()),
            Node::GeneralPower(a, b) => Node::GeneralPower(new(a), new(b)),
            Node::Apply(function, a) => Node::Apply(function, new(a)),
            Node::Min(a, b) => Node::Min(new(a), new(b)),
            Node::Max(a, b) => Node::Max(new(a), new(b)),
        }
    }
}
