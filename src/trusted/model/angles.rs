//! Bounds free angles. If turning some variables by 2π together changes nothing, one of them can stay within one turn.

use std::borrow::Cow;

use super::{Affine, Elementary, Model, Node, Operand, Range};
use crate::trusted::number::{Interval, Rational};
use crate::trusted::run::Stop;

/// More than half a turn.
const REACH: f64 = 3.25;
/// Each test reads the whole model, so only this many variables are tested by themselves.
const MOST_ANGLES: usize = 100;

fn is_periodic(node: &Node) -> bool {
    matches!(node, Node::Apply(Elementary::Sin | Elementary::Cos | Elementary::Tan, _))
}

impl Model {
    /// The model with bounds on some free variables, around their values in `start`. Its feasible points are among this
    /// model's, and have all the same values of the objective.
    pub fn with_angles_bounded(&self, start: Option<&[f64]>, stop: &Stop) -> Cow<'_, Self> {
        let mut model = Cow::Borrowed(self);
        let confine = |model: &mut Cow<Self>, turned: &[usize]| {
            let is_confined = !turned.is_empty() && !stop.is_due() && model.is_unchanged_by_turn(turned);
            if is_confined {
                let centre = start
                    .and_then(|start| start.get(turned[0]))
                    .filter(|at| at.abs() < 1e6)
                    .map_or(0.0, |at| at.round());
                model.to_mut().variables[turned[0]].bounds = Range::of(Interval::UNIT * REACH + centre);
            }
            is_confined
        };
        let mut angles = self.free_angles();
        let mut tests = 0..MOST_ANGLES;
        angles.retain(|angle| !(tests.next().is_some() && confine(&mut model, &[*angle])));
        confine(&mut model, &angles);
        model
    }

    /// The continuous variables with no bounds that some sine, cosine or tangent adds up.
    fn free_angles(&self) -> Vec<usize> {
        let arguments = self.graph.nodes().iter().filter(|node| is_periodic(node)).flat_map(Node::operands);
        let terms = arguments.flat_map(|argument| self.graph.node(argument).map_or(vec![argument], Node::operands));
        let variables =
            terms.filter_map(|term| if let Operand::Variable(index) = term { Some(index as usize) } else { None });
        let mut angles: Vec<usize> = variables.filter(|index| self.is_free_and_continuous(*index)).collect();
        angles.sort_unstable();
        angles.dedup();
        angles
    }

    fn is_free_and_continuous(&self, variable: usize) -> bool {
        !self.variables[variable].integer && self.variables[variable].bounds == Range::default()
    }

    /// True only if adding 2π to all the `turned` variables, which are in order, keeps each point feasible and keeps its
    /// objective. Then taking 2π away does too.
    fn is_unchanged_by_turn(&self, turned: &[usize]) -> bool {
        // How many turns each node gains.
        let mut gains: Vec<Rational> = Vec::new();
        let gain = |gains: &[Rational], operand: Operand| match operand {
            Operand::Variable(index) => u8::from(turned.binary_search(&(index as usize)).is_ok()).into(),
            Operand::Node(index) => gains[index as usize].clone(),
        };
        let of_sum = |gains: &[Rational], sum: &Affine| {
            sum.terms().iter().fold(Rational::ZERO, |total, (operand, weight)| total + gain(gains, *operand) * weight)
        };
        for (node, in_use) in self.graph.nodes().iter().zip(self.nodes_in_use()) {
            let is_harmless = |operand| {
                if is_periodic(node) { gain(&gains, operand).is_int() } else { gain(&gains, operand).is_zero() }
            };
            gains.push(match node {
                Node::Sum(sum) if in_use => of_sum(&gains, sum),
                _ if !in_use || node.operands().into_iter().all(is_harmless) => Rational::ZERO,
                _ => return false,
            });
        }
        self.conditions.is_empty()
            && turned.iter().all(|variable| self.is_free_and_continuous(*variable))
            && self.bodies().all(|body| of_sum(&gains, body).is_zero())
    }
}
