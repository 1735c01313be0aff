//! The expression graph. Equal subexpressions share one node, and a node comes after its operands.
//!
//! Each constructor returns an expression with the same value **and the same domain** as the one
//! asked for, and folds constants exactly or not at all.

use dashu_base::BitTest;
use rustc_hash::FxHashMap;

use super::{Affine, Operand};
use crate::trusted::number::{Rational, RationalExt};

/// The largest exponent that gets a [`Node::Power`]. A larger one is a [`Node::GeneralPower`].
pub const MAX_POWER: i64 = 1 << 30;
/// A constant power or product is folded only up to this many bits, so a short file cannot ask for a huge number.
const MAX_FOLDED_BITS: usize = 1 << 16;

/// A named function of one argument.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Elementary {
    Exp,
    Log,
    Log10,
    /// `x·log x`, for `x > 0`.
    XLogX,
    Abs,
    Sin,
    Cos,
    Tan,
    Atan,
    Tanh,
    /// Defined on `[−1, 1]`.
    Asin,
    /// Defined on `[−1, 1]`.
    Acos,
    Sinh,
    Asinh,
    /// Defined for `x ≥ 1`.
    Acosh,
    /// Defined on `(−1, 1)`.
    Atanh,
    /// The greatest integer that is at most `x`.
    Floor,
    /// 1 for `x ≥ 0`, and 0 below.
    Step,
}

impl Elementary {
    /// Whether it is constant between its jumps. [`Model::lowered`](super::Model::lowered) has none of these.
    pub fn jumps(self) -> bool {
        matches!(self, Self::Floor | Self::Step)
    }

    /// A point of its domain, unless that is all reals.
    pub(super) fn safe_argument(self) -> Option<Rational> {
        use Elementary::*;
        match self {
            Log | Log10 | XLogX => Some(Rational::ONE),
            Acosh => Some(Rational::from(2)),
            Tan | Asin | Acos | Atanh => Some(Rational::ZERO),
            Exp | Abs | Sin | Cos | Atan | Tanh | Sinh | Asinh | Floor | Step => None,
        }
    }
}

/// One operation of the graph.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Node {
    Sum(Affine),
    Product(Operand, Operand),
    Quotient(Operand, Operand),
    /// A constant exponent other than 0 and 1. One that is no integer needs a base ≥ 0.
    Power(Operand, Rational),
    /// `aᵇ`. A negative base needs an integer exponent, and base 0 an exponent ≥ 0.
    GeneralPower(Operand, Operand),
    Apply(Elementary, Operand),
    Min(Operand, Operand),
    Max(Operand, Operand),
}

impl Node {
    pub fn operands(&self) -> Vec<Operand> {
        match *self {
            Self::Sum(ref sum) => sum.terms().iter().map(|(operand, _)| *operand).collect(),
            Self::Power(a, _) | Self::Apply(_, a) => vec![a],
            Self::Product(a, b)
            | Self::Quotient(a, b)
            | Self::GeneralPower(a, b)
            | Self::Min(a, b)
            | Self::Max(a, b) => vec![a, b],
        }
    }

    /// If the operation can be undefined: the place of an operand, and a value of that with which it never is.
    pub(super) fn safe_operand(&self) -> Option<(usize, Rational)> {
        match self {
            Self::Sum(_) | Self::Product(..) | Self::Min(..) | Self::Max(..) => None,
            Self::Quotient(..) => Some((1, Rational::ONE)),
            Self::Power(_, exponent) if exponent.is_int() && exponent.is_positive() => None,
            Self::Power(..) | Self::GeneralPower(..) => Some((0, Rational::ONE)),
            Self::Apply(function, _) => Some((0, function.safe_argument()?)),
        }
    }
}

#[derive(Clone, Debug, Default)]
pub struct Graph {
    nodes: Vec<Node>,
    index: FxHashMap<Node, u32>,
    /// For each node, whether it or a node under it has an operation that can be undefined.
    is_partial: Vec<bool>,
    /// How many operands [`Self::select`] has had to write anew. A reader limits it.
    pub(in crate::trusted) guarded_operands: u64,
}

impl Graph {
    pub fn nodes(&self) -> &[Node] {
        &self.nodes
    }

    /// The node behind `operand`, unless it is a variable.
    pub fn node(&self, operand: Operand) -> Option<&Node> {
        match operand {
            Operand::Variable(_) => None,
            Operand::Node(index) => Some(&self.nodes[index as usize]),
        }
    }

    /// The operand for exactly this node, with no simplification.
    pub fn intern(&mut self, node: Node) -> Operand {
        if let Some(index) = self.index.get(&node) {
            return Operand::Node(*index);
        }
        let index = self.nodes.len() as u32;
        self.is_partial.push(self.may_leave_domain(&node) || node.operands().into_iter().any(|a| self.is_partial(a)));
        self.nodes.push(node.clone());
        self.index.insert(node, index);
        Operand::Node(index)
    }

    /// False only if the operation of `node` is defined wherever its operands are.
    fn may_leave_domain(&self, node: &Node) -> bool {
        match *node {
            // Such as the `log 2` in `2ˣ`.
            Node::Apply(Elementary::Log, Operand::Node(a)) | Node::Power(Operand::Node(a), _) => {
                let constant = |node: &Node| matches!(node, Node::Sum(sum) if sum.as_constant().is_some_and(RationalExt::is_positive));
                node.safe_operand().is_some() && !self.nodes.get(a as usize).is_some_and(constant)
            }
            _ => node.safe_operand().is_some(),
        }
    }

    /// False only if `operand` is defined everywhere.
    pub(in crate::trusted) fn is_partial(&self, operand: Operand) -> bool {
        matches!(operand, Operand::Node(index) if self.is_partial.get(index as usize) != Some(&false))
    }

    /// The operation of `node` on other `arguments`, one for each of its operands.
    pub fn with_arguments(&mut self, node: &Node, arguments: Vec<Affine>) -> Affine {
        let mut arguments = arguments.into_iter();
        let mut next = || arguments.next().expect("there is an argument for each operand");
        match *node {
            Node::Sum(ref sum) => {
                let sum = sum.with_operands(arguments.collect());
                if sum.terms().is_empty() { sum } else { self.operand(sum).into() }
            }
            Node::Product(..) => self.product(next(), next()),
            Node::Quotient(..) => self.quotient(next(), next()),
            Node::Power(_, ref exponent) => self.power(next(), exponent.clone().into()),
            Node::GeneralPower(..) => self.power(next(), next()),
            Node::Apply(function, _) => self.apply(function, next()),
            Node::Min(..) => self.min(next(), next()),
            Node::Max(..) => self.max(next(), next()),
        }
    }

    /// One operand with the value of `sum`.
    pub fn operand(&mut self, sum: Affine) -> Operand {
        match sum.terms() {
            [(operand, weight)] if weight.is_one() && sum.constant().is_zero() => *operand,
            _ => self.intern(Node::Sum(sum)),
        }
    }

    /// `sum` as a nonzero factor times an operand, so that `2x·3y` and `−x·y` share a node.
    fn factored(&mut self, sum: Affine) -> (Rational, Operand) {
        match sum.terms() {
            [(operand, weight)] if !weight.is_zero() && sum.constant().is_zero() && is_modest(weight, 2) => {
                (weight.clone(), *operand)
            }
            [(_, weight), ..] if weight.is_negative() => (Rational::NEG_ONE, self.operand(-sum)),
            _ => (Rational::ONE, self.operand(sum)),
        }
    }

    pub fn product(&mut self, a: Affine, b: Affine) -> Affine {
        for (constant, other) in [(&a, &b), (&b, &a)] {
            if let Some(factor) = constant.as_constant().filter(|factor| can_scale(other, factor)) {
                return other.clone().scaled(factor);
            }
        }
        let ((p, a), (q, b)) = (self.factored(a), self.factored(b));
        let ((base, m), (other, n)) = (self.as_natural_power(a), self.as_natural_power(b));
        let is_log_of = |log: Operand, x: Operand| self.node(log) == Some(&Node::Apply(Elementary::Log, x));
        let node = if base == other && m + n <= MAX_POWER {
            Node::Power(base, (m + n).into())
        } else if is_log_of(a, b) || is_log_of(b, a) {
            Node::Apply(Elementary::XLogX, a.min(b))
        } else {
            Node::Product(a.min(b), a.max(b))
        };
        Affine::from(self.intern(node)).scaled(&(p * q))
    }

    fn as_natural_power(&self, operand: Operand) -> (Operand, i64) {
        match self.node(operand) {
            Some(Node::Power(base, exponent)) => small_integer(exponent).filter(|n| *n > 0).map(|n| (*base, n)),
            _ => None,
        }
        .unwrap_or((operand, 1))
    }

    pub fn quotient(&mut self, a: Affine, b: Affine) -> Affine {
        if let Some(divisor) = b.as_constant().filter(|divisor| !divisor.is_zero()) {
            return self.product(a, (Rational::ONE / divisor).into());
        }
        if a.as_constant().is_some() {
            let inverse = self.power(b, Rational::NEG_ONE.into());
            return self.product(a, inverse);
        }
        let ((p, a), (q, b)) = (self.factored(a), self.factored(b));
        Affine::from(self.intern(Node::Quotient(a, b))).scaled(&(p / q))
    }

    pub fn power(&mut self, base: Affine, exponent: Affine) -> Affine {
        match exponent.as_constant() {
            Some(constant) if constant.magnitude() <= MAX_POWER.into() => self.constant_power(base, constant),
            _ if base.as_constant().is_some_and(RationalExt::is_positive) => {
                let log = self.apply(Elementary::Log, base);
                let scaled = self.product(log, exponent);
                self.apply(Elementary::Exp, scaled)
            }
            _ => self.binary(Node::GeneralPower, base, exponent),
        }
    }

    fn constant_power(&mut self, base: Affine, exponent: &Rational) -> Affine {
        let whole = small_integer(exponent);
        match (whole, base.as_constant()) {
            (Some(0), _) => return base.scaled(&Rational::ZERO) + Rational::ONE.into(),
            (Some(1), _) => return base,
            (_, Some(value)) if value.is_one() || (value.is_zero() && exponent.is_positive()) => return base,
            (Some(n), Some(value)) if !value.is_zero() && is_modest(value, n) => return whole_power(value, n).into(),
            _ => {}
        }
        let (factor, operand) = self.factored(base.clone());
        match whole.filter(|n| is_modest(&factor, *n)) {
            Some(n) => {
                Affine::from(self.intern(Node::Power(operand, exponent.clone()))).scaled(&whole_power(&factor, n))
            }
            None => {
                let operand = self.operand(base);
                self.intern(Node::Power(operand, exponent.clone())).into()
            }
        }
    }

    pub fn sqrt(&mut self, argument: Affine) -> Affine {
        self.constant_power(argument, &(Rational::ONE / Rational::from(2)))
    }

    pub fn apply(&mut self, function: Elementary, argument: Affine) -> Affine {
        use Elementary::*;
        match (function, argument.as_constant()) {
            (Abs, Some(value)) => value.magnitude().into(),
            (Floor, Some(value)) => Rational::from(value.floor()).into(),
            (Step, Some(value)) => Rational::from(u8::from(!value.is_negative())).into(),
            (Exp | Cos, Some(value)) if value.is_zero() => Rational::ONE.into(),
            (Sin | Tan | Atan | Tanh | Asin | Sinh | Asinh | Atanh, Some(value)) if value.is_zero() => {
                Rational::ZERO.into()
            }
            (Log | Log10 | XLogX | Acos | Acosh, Some(value)) if value.is_one() => Rational::ZERO.into(),
            _ => {
                let operand = self.operand(argument);
                self.intern(Node::Apply(function, operand)).into()
            }
        }
    }

    pub fn min(&mut self, a: Affine, b: Affine) -> Affine {
        match (a.as_constant(), b.as_constant()) {
            (Some(a), Some(b)) => a.min(b).clone().into(),
            _ => self.binary(Node::Min, a, b),
        }
    }

    pub fn max(&mut self, a: Affine, b: Affine) -> Affine {
        match (a.as_constant(), b.as_constant()) {
            (Some(a), Some(b)) => a.max(b).clone().into(),
            _ => self.binary(Node::Max, a, b),
        }
    }

    fn binary(&mut self, node: fn(Operand, Operand) -> Node, a: Affine, b: Affine) -> Affine {
        let (a, b) = (self.operand(a), self.operand(b));
        self.intern(node(a, b)).into()
    }
}

/// `value` as an integer of at most [`MAX_POWER`] in size, if it is one.
pub(crate) fn small_integer(value: &Rational) -> Option<i64> {
    let whole = i64::try_from(value.numerator()).ok().filter(|_| value.is_int())?;
    (whole.unsigned_abs() <= MAX_POWER as u64).then_some(whole)
}

/// Whether `valueⁿ` is small enough to compute.
pub(crate) fn is_modest(value: &Rational, n: i64) -> bool {
    let bits = value.numerator().bit_len().max(value.denominator().bit_len()) - 1;
    bits.saturating_mul(n.unsigned_abs() as usize) <= MAX_FOLDED_BITS
}

fn can_scale(sum: &Affine, factor: &Rational) -> bool {
    [factor, sum.constant()].into_iter().chain(sum.terms().iter().map(|term| &term.1)).all(|value| is_modest(value, 1))
}

/// `valueⁿ`; `value` must not be zero if `n < 0`.
pub(crate) fn whole_power(value: &Rational, n: i64) -> Rational {
    value.pow(n as isize)
}
