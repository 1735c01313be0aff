//! Bounds free angles. If turning some variables by 2π together changes nothing, one of them can stay within one turn.

use std::borrow::Cow;

use crate::trusted::model::{Affine, Elementary, Model, Node, Operand, Range};
use crate::trusted::number::{Interval, Rational};
use crate::trusted::run::Stop;

/// More than half a turn.
const REACH: f64 = 3.25;
/// Each test reads the whole model, so only this many variables are tested by themselves.
const MOST_ANGLES: usize = 100;

fn is_periodic(node: &Node) -> bool {
    matches!(node, Node::Apply(Elementary::Sin | Elementary::Cos | Elementary::Tan, _))
}

/// Variables in rising order that turn together, and the range that the first of them is confined to.
#[derive(Clone, Debug)]
pub struct Turn {
    pub variables: Vec<usize>,
    pub range: Interval,
}

impl Turn {
    /// True only if each feasible point of `model` can be turned into the range, and keeps its objective.
    pub(super) fn holds_for(&self, model: &Model) -> bool {
        let Self { variables, range } = self;
        let is_listed_well =
            variables.is_sorted_by(|a, b| a < b) && variables.last().is_some_and(|last| *last < model.variables.len());
        let width = Interval::point(range.hi()) - Interval::point(range.lo());
        is_listed_well && width.lo() >= (Interval::PI * 2.0).hi() && model.is_unchanged_by_turn(variables)
    }

    pub(super) fn confine(&self, model: &mut Model) {
        model.variables[self.variables[0]].bounds = Range::of(self.range);
    }
}

#[doc(hidden)]
impl Model {
    /// The model with bounds on some free variables, around their values in `start`, and the turns that gave them. Its
    /// feasible points are among this model's, and have all the same values of the objective.
    pub fn with_angles_bounded(&self, start: Option<&[f64]>, stop: &Stop) -> (Cow<'_, Self>, Vec<Turn>) {
        let (mut model, mut turns) = (Cow::Borrowed(self), Vec::new());
        let mut confine = |variables: Vec<usize>| {
            let at = start.zip(variables.first()).and_then(|(start, first)| start.get(*first));
            let centre = at.filter(|at| at.abs() < 1e6).map_or(0.0, |at| at.round());
            let turn = Turn { variables, range: Interval::UNIT * REACH + centre };
            let is_confined = !stop.is_due() && turn.holds_for(&model);
            if is_confined {
                turn.confine(model.to_mut());
                turns.push(turn);
            }
            is_confined
        };
        let mut angles = self.free_angles();
        let mut tests = 0..MOST_ANGLES;
        angles.retain(|angle| !(tests.next().is_some() && confine(vec![*angle])));
        confine(angles);
        (model, turns)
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
