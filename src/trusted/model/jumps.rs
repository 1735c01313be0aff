//! Puts an integer variable in place of each floor and each step, so that the search meets only continuous functions.
//!
//! `k = ⌊u⌋` says `k ≤ u < k + 1`. The strict side is a row with room to spare where `u` takes spaced values. Elsewhere
//! it is the demand that a logarithm be defined, which every rule already heeds.

use dashu_base::Gcd;

use super::logic::Lowering;
use super::{Affine, Constraint, Elementary, Function, Graph, Images, Model, Node, Op, Operand, Problem, Range};
use crate::trusted::number::{Interval, Natural, Rational, RationalExt};

fn jumps(node: &Node) -> bool {
    matches!(node, Node::Apply(function, _) if function.jumps())
}

impl Model {
    pub(super) fn has_jumps(&self) -> bool {
        let nodes = self.graph.nodes();
        nodes.iter().any(jumps) && nodes.iter().zip(self.nodes_in_use()).any(|(node, in_use)| in_use && jumps(node))
    }

    /// Encloses the last variables of [`Self::lowered`], given a `point` with its switches appended.
    pub fn jump_values(&self, point: &[Interval]) -> Vec<Interval> {
        let plain = self.without_conditions();
        if !plain.has_jumps() || point.len() != plain.variables.len() {
            return Vec::new();
        }
        let (mut columns, mut values) = (point.to_vec(), Vec::new());
        for op in &Problem::new(&plain).ops {
            columns.push(op.enclose(&columns));
            if matches!(op, Op::Apply(Function::Named(function), _) if function.jumps()) {
                values.extend(columns.last());
            }
        }
        values
    }

    /// [`Self::lowered`], for a model with no conditions.
    pub(super) fn without_jumps(&self) -> Self {
        let empty = Self { graph: Graph::default(), constraints: Vec::new(), ..self.clone() };
        let mut rewriter = Rewriter { lowering: Lowering::new(empty, self), is_whole: Vec::new() };
        let needs_both_ways = self.needs_both_ways();
        let variables = (0..self.variables.len()).map(Affine::variable).collect();
        let images = Images::by(self, variables, |index, node, mut arguments| match node {
            Node::Apply(Elementary::Floor, _) => rewriter.floor(arguments.remove(0)),
            Node::Apply(Elementary::Step, _) => rewriter.step(arguments.remove(0), needs_both_ways[index]),
            _ => rewriter.lowering.model.graph.with_arguments(node, arguments),
        });
        let mut model = rewriter.lowering.model;
        model.objective = images.of_sum(&self.objective);
        let own = self.constraints.iter().map(|row| Constraint { body: images.of_sum(&row.body), ..row.clone() });
        model.constraints.splice(..0, own);
        model
    }

    /// For each node, false only if it occurs just in constraints that a greater value of it cannot break.
    fn needs_both_ways(&self) -> Vec<bool> {
        let mut needs = vec![false; self.graph.nodes().len()];
        let mut mark = |operand: Operand| {
            if let Operand::Node(index) = operand {
                needs[index as usize] = true;
            }
        };
        for (node, _) in self.graph.nodes().iter().zip(self.nodes_in_use()).filter(|(_, in_use)| *in_use) {
            node.operands().into_iter().for_each(&mut mark);
        }
        self.objective.terms().iter().for_each(|(operand, _)| mark(*operand));
        for Constraint { body, sides, .. } in &self.constraints {
            for (operand, weight) in body.terms() {
                let side_in_the_way = if weight.is_positive() { &sides.upper } else { &sides.lower };
                if side_in_the_way.is_some() {
                    mark(*operand);
                }
            }
        }
        needs
    }
}

struct Rewriter {
    lowering: Lowering,
    /// For the first nodes of the new graph, whether each is an integer.
    is_whole: Vec<bool>,
}

impl Rewriter {
    /// A variable `k` with `0 ≤ u − k < 1`.
    fn floor(&mut self, argument: Affine) -> Affine {
        let (u, name) = (self.opened(argument), self.name("floor"));
        let Range { lower, upper } = self.lowering.range_of(&u);
        let floor = |end: Option<Rational>| end.map(|end| end.floor().into());
        let k = self.lowering.new_integer(name.clone(), Range { lower: floor(lower), upper: floor(upper) });
        let (spacing, fraction) = (self.spacing(&u), u - k.clone());
        if spacing.is_none() {
            self.require_positive(&name, Affine::from(Rational::ONE) - fraction.clone());
        }
        let sides = Range { lower: Some(Rational::ZERO), upper: Some(Rational::ONE - spacing.unwrap_or_default()) };
        self.lowering.model.constraints.push(Constraint { name, body: fraction, sides });
        k
    }

    /// A binary variable that is 1 only if `u ≥ 0`. If it is needed `both_ways`, it is 0 only if `u < 0`.
    fn step(&mut self, argument: Affine, both_ways: bool) -> Affine {
        let (u, name) = (self.opened(argument), self.name("test"));
        let range = self.lowering.range_of(&u);
        let (is_never_below, is_always_below) =
            (range.lower.is_some_and(|end| !end.is_negative()), range.upper.is_some_and(|end| end.is_negative()));
        if is_never_below || is_always_below {
            // Only a linear `u` has a range, so no domain is lost.
            let value = Rational::from(u8::from(is_never_below));
            self.lowering.new_integer(name, Range::point(value.clone()));
            return value.into();
        }
        let holds = self.lowering.new_switch(name.clone());
        let row = |lower, upper| Constraint { name: name.clone(), body: u.clone(), sides: Range { lower, upper } };
        self.lowering.unless(&holds.clone().negation(), row(Some(Rational::ZERO), None));
        if both_ways {
            let spacing = self.spacing(&u);
            self.lowering.unless(&holds, row(None, Some(-spacing.clone().unwrap_or_default())));
            if spacing.is_none() {
                let shortfall = self.lowering.model.graph.product(holds.clone().negation(), -u.clone());
                self.require_positive(&name, holds.clone() + shortfall);
            }
        }
        holds
    }

    fn name(&self, kind: &str) -> String {
        format!("{kind}.{}", self.lowering.model.variables.len())
    }

    /// `argument` with its terms in view, if it is a node that only sums them.
    fn opened(&self, argument: Affine) -> Affine {
        if let [(operand, weight)] = argument.terms()
            && let Some(Node::Sum(sum)) = self.lowering.model.graph.node(*operand)
        {
            return sum.clone().scaled(weight) + argument.constant().clone().into();
        }
        argument
    }

    /// Rules out the points where `value ≤ 0`. A node with weight zero must still be defined.
    fn require_positive(&mut self, name: &str, value: Affine) {
        let body = self.lowering.model.graph.apply(Elementary::Log, value).scaled(&Rational::ZERO);
        self.lowering.model.constraints.push(Constraint {
            name: format!("{name}.strict"),
            body,
            sides: Range::default(),
        });
    }

    /// `1/n` for an integer `n`, if each value of `sum` is a multiple of that.
    fn spacing(&mut self, sum: &Affine) -> Option<Rational> {
        for node in &self.lowering.model.graph.nodes()[self.is_whole.len()..] {
            self.is_whole.push(node.keeps_integers() && node.operands().into_iter().all(|a| self.is_whole(a)));
        }
        let mut multiple: Natural = sum.constant().denominator().clone();
        for (operand, weight) in sum.terms() {
            multiple = &multiple / (&multiple).gcd(weight.denominator()) * weight.denominator();
            if !self.is_whole(*operand) || multiple > Natural::from(u128::MAX) {
                return None;
            }
        }
        Some(Rational::ONE / Rational::from(multiple))
    }

    fn is_whole(&self, operand: Operand) -> bool {
        match operand {
            Operand::Variable(index) => self.lowering.model.variables[index as usize].integer,
            Operand::Node(index) => self.is_whole[index as usize],
        }
    }
}
