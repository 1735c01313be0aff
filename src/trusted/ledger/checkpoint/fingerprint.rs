//! A short name for the mathematics of a model. It guards against mix-ups, not against forgery.
//!
//! Checkpoints hold these, so the text that is hashed must never change.

use std::fmt::{self, Write};

use crate::trusted::model::{Affine, Elementary, Model, Node, Operand, Range, Sense};
use crate::trusted::number::Rational;

/// FNV-1a, 128 bits wide.
struct Hash(u128);

impl Write for Hash {
    fn write_str(&mut self, text: &str) -> fmt::Result {
        const PRIME: u128 = (1 << 88) + 0x13b;
        self.0 = text.bytes().fold(self.0, |hash, byte| (hash ^ u128::from(byte)).wrapping_mul(PRIME));
        Ok(())
    }
}

impl Hash {
    fn word(&mut self, word: impl fmt::Display) -> &mut Self {
        // Hashing cannot fail.
        _ = write!(self, "{word} ");
        self
    }

    fn number(&mut self, number: &Rational) -> &mut Self {
        self.word(number.numerator()).word(number.denominator())
    }

    fn range(&mut self, range: &Range) -> &mut Self {
        [&range.lower, &range.upper].into_iter().fold(self, |hash, end| match end {
            Some(end) => hash.number(end),
            None => hash.word("none"),
        })
    }

    fn operand(&mut self, operand: Operand) -> &mut Self {
        match operand {
            Operand::Variable(index) => self.word("x").word(index),
            Operand::Node(index) => self.word("n").word(index),
        }
    }

    fn sum(&mut self, sum: &Affine) -> &mut Self {
        sum.terms()
            .iter()
            .fold(self, |hash, (operand, weight)| hash.operand(*operand).number(weight))
            .number(sum.constant())
    }

    fn node(&mut self, node: &Node) -> &mut Self {
        let name = match node {
            Node::Sum(sum) => return self.word("sum").sum(sum),
            Node::Power(base, exponent) => return self.word("power").operand(*base).number(exponent),
            Node::Product(..) => "product",
            Node::Quotient(..) => "quotient",
            Node::GeneralPower(..) => "raise",
            Node::Min(..) => "min",
            Node::Max(..) => "max",
            Node::Apply(Elementary::Exp, _) => "exp",
            Node::Apply(Elementary::Log, _) => "log",
            Node::Apply(Elementary::Log10, _) => "log10",
            Node::Apply(Elementary::XLogX, _) => "xlogx",
            Node::Apply(Elementary::Abs, _) => "abs",
            Node::Apply(Elementary::Sin, _) => "sin",
            Node::Apply(Elementary::Cos, _) => "cos",
            Node::Apply(Elementary::Tan, _) => "tan",
            Node::Apply(Elementary::Atan, _) => "atan",
            Node::Apply(Elementary::Tanh, _) => "tanh",
            Node::Apply(Elementary::Asin, _) => "asin",
            Node::Apply(Elementary::Acos, _) => "acos",
            Node::Apply(Elementary::Sinh, _) => "sinh",
            Node::Apply(Elementary::Asinh, _) => "asinh",
            Node::Apply(Elementary::Acosh, _) => "acosh",
            Node::Apply(Elementary::Atanh, _) => "atanh",
            Node::Apply(Elementary::Floor, _) => "floor",
            Node::Apply(Elementary::Step, _) => "step",
        };
        node.operands().into_iter().fold(self.word(name), Self::operand)
    }
}

/// Names play no part in it. `model` has no either-or conditions.
pub fn fingerprint(model: &Model) -> String {
    let mut hash = Hash(0x6c62_272e_07bb_0142_62b8_2175_6295_c58d);
    hash.word(if model.sense == Sense::Minimize { "minimize" } else { "maximize" }).sum(&model.objective);
    for variable in &model.variables {
        hash.word(if variable.integer { "integer" } else { "real" }).range(&variable.bounds);
    }
    for constraint in &model.constraints {
        hash.word("row").sum(&constraint.body).range(&constraint.sides);
    }
    model.graph.nodes().iter().fold(&mut hash, Hash::node);
    format!("{:032x}", hash.0)
}
