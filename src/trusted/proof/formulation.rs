//! The start of a certificate: the columns and rows that were searched, spelled out, so that a
//! checker need not number or simplify as this release does.

use super::text::{FUNCTIONS, Text, name_in};
use super::writer::Writer;
use crate::trusted::model::{Affine, Model, Node, Operand, Problem};
use crate::trusted::number::Rational;

/// Why a constraint that was appended to a model holds.
#[derive(Clone, Debug, PartialEq)]
pub enum Implied {
    /// Its body is identically zero.
    Identity,
    /// Its body is the slack of a constraint's body from `side`, times that of a variable from `end`.
    /// If the constraint is an equality, it is `(body − side)·(variable − end)`.
    Product { constraint: usize, side: Rational, variable: usize, end: Rational },
}

impl Writer {
    /// Describes `problem`, which is that of `searched`. That is the present model `original`, perhaps with bodies
    /// restated, and with a last constraint for each of `implied`. Row `i` gets the name `i + 1`.
    pub fn describe(&self, original: &Model, searched: &Model, problem: &Problem, implied: &[Implied]) {
        let state = &mut *self.state();
        let (text, stated) = (&mut state.text, problem.constraints - implied.len());
        text.line("model").word(problem.variables).word(stated);
        let column = |operand: &Operand| match *operand {
            Operand::Variable(index) => index as usize,
            Operand::Node(index) => problem.variables + problem.nodes.partition_point(|node| *node < index as usize),
        };
        let sum = |text: &mut Text, sum: &Affine| {
            text.word(sum.constant()).words(sum.terms().iter().map(|(operand, weight)| (column(operand), weight)));
        };

        let mut sums = Vec::new();
        for (own, node) in (problem.variables..).zip(problem.nodes.iter().map(|node| &searched.graph.nodes()[*node])) {
            text.line("column").word(own).word(operation(node));
            match node {
                Node::Sum(terms) => {
                    sum(text, terms);
                    sums.push(own);
                }
                Node::Power(base, exponent) => _ = text.word(column(base)).word(exponent),
                _ => _ = text.words(node.operands().iter().map(column)),
            }
        }

        // Nothing restates a linear model, so its numbers need not be repeated. One that only became linear needs them.
        let needs_sums = !original.is_linear();
        let restate = |text: &mut Text, body: &Affine| {
            if needs_sums {
                sum(text, body);
            }
        };
        restate(text.line("objective"), &searched.objective);
        for (index, constraint) in searched.constraints.iter().enumerate() {
            match index.checked_sub(stated).map(|index| &implied[index]) {
                None => restate(text.line("constraint").word(index + 1).word(index), &constraint.body),
                Some(Implied::Identity) => sum(text.line("identity").word(index + 1), &constraint.body),
                Some(Implied::Product { constraint: factor, side, variable, end }) => {
                    let side = side - searched.constraints[*factor].body.constant();
                    text.line("product").word(index + 1).word(factor + 1).word(side).word(*variable).word(end);
                    sum(text, &constraint.body);
                }
            }
        }
        for (row, own) in (problem.constraints..).zip(sums) {
            text.line("definition").word(row + 1).word(own);
        }
        state.facts.last = problem.rows.len();
    }
}

fn operation(node: &Node) -> &'static str {
    match node {
        Node::Sum(_) => "sum",
        Node::Product(..) => "product",
        Node::Quotient(..) => "quotient",
        Node::Power(..) => "power",
        Node::GeneralPower(..) => "raise",
        Node::Min(..) => "min",
        Node::Max(..) => "max",
        Node::Apply(function, _) => name_in(&FUNCTIONS, *function),
    }
}
