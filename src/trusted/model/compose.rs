//! Operations that are written with the nodes of the graph: choices, comparisons, rounding and piecewise lines.
//!
//! A *truth* is an expression whose value is 1 where something holds, and 0 where it does not.

use std::collections::{BTreeMap, BTreeSet};

use super::{Affine, Constraint, Elementary, Graph, Node, Operand, Range};
use crate::trusted::number::{Rational, bit_length};

/// How a number compares with another.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Comparison {
    Less,
    AtMost,
    Equal,
    Unequal,
    AtLeast,
    Greater,
}

fn whole(value: i8) -> Affine {
    Rational::from(value).into()
}

/// Its count of numbers, in which a long one counts as several.
fn length(sum: &Affine) -> u64 {
    sum.terms()
        .iter()
        .map(|term| &term.1)
        .chain([sum.constant()])
        .map(|number| 1 + bit_length(number) as u64 / 256)
        .sum()
}

fn half() -> Rational {
    Rational::ONE / Rational::from(2)
}

impl Affine {
    /// The opposite of a truth.
    pub fn negation(self) -> Self {
        whole(1) - self
    }
}

impl Graph {
    /// The truth of `a` compared with `b`.
    pub fn compare(&mut self, a: Affine, comparison: Comparison, b: Affine) -> Affine {
        use Comparison::*;
        match comparison {
            AtLeast => self.apply(Elementary::Step, a - b),
            AtMost => self.apply(Elementary::Step, b - a),
            Less => self.compare(a, AtLeast, b).negation(),
            Greater => self.compare(a, AtMost, b).negation(),
            Equal => self.compare(a.clone(), AtLeast, b.clone()) - self.compare(a, Greater, b),
            Unequal => self.compare(a, Equal, b).negation(),
        }
    }

    /// `then` where `truth` is 1, and `otherwise` where it is 0. Only the one that is chosen need be defined.
    pub fn select(&mut self, truth: Affine, then: Affine, otherwise: Affine) -> Affine {
        if let Some(value) = truth.as_constant() {
            return if value.is_zero() { otherwise } else { then };
        }
        // What the condition reads, and what both branches read, must be defined either way.
        let [tested, first, second] = [&truth, &then, &otherwise].map(|sum| self.partial_nodes_under(sum));
        self.guarded_operands += (tested.len() + first.len() + second.len()) as u64 / 8;
        let own = |nodes: &BTreeSet<Operand>, other| &(nodes - other) - &tested;
        let then = self.guarded(&truth, then, own(&first, &second));
        let otherwise = self.guarded(&truth.clone().negation(), otherwise, own(&second, &first));
        self.blend(truth, then, otherwise)
    }

    /// As [`Self::select`], but both must be defined.
    fn blend(&mut self, truth: Affine, then: Affine, otherwise: Affine) -> Affine {
        self.product(truth.clone(), then) + self.product(truth.negation(), otherwise)
    }

    /// The truth of both. The second need be defined only where the first holds.
    pub fn both(&mut self, first: Affine, second: Affine) -> Affine {
        self.select(first, second, whole(0))
    }

    /// The truth of one or the other. The second need be defined only where the first fails.
    pub fn either(&mut self, first: Affine, second: Affine) -> Affine {
        self.select(first, whole(1), second)
    }

    /// An expression that is `value` where `truth` is 1, and in which these `nodes` are defined where that is 0.
    ///
    /// Each operand `u` that could leave its operation's domain becomes `c + truth·(u − c)`, for a `c` within it.
    fn guarded(&mut self, truth: &Affine, value: Affine, nodes: BTreeSet<Operand>) -> Affine {
        let mut images: BTreeMap<Operand, Affine> = BTreeMap::new();
        let image = |images: &BTreeMap<Operand, Affine>, operand: Operand| {
            images.get(&operand).cloned().unwrap_or(operand.into())
        };
        for operand in nodes {
            let Some(node) = self.node(operand).cloned() else { continue };
            let mut arguments: Vec<Affine> = node.operands().into_iter().map(|a| image(&images, a)).collect();
            self.guarded_operands += length(truth) + if let Node::Sum(sum) = &node { length(sum) } else { 2 };
            if let Some((place, safe)) = node.safe_operand() {
                let offset = std::mem::take(&mut arguments[place]) - safe.clone().into();
                arguments[place] = self.product(truth.clone(), offset) + safe.into();
            }
            images.insert(operand, self.with_arguments(&node, arguments));
        }
        let terms = value.terms().iter().map(|(operand, weight)| image(&images, *operand).scaled(weight));
        terms.chain([value.constant().clone().into()]).sum()
    }

    /// The nodes that `sum` reaches and that may be undefined, operands first.
    fn partial_nodes_under(&self, sum: &Affine) -> BTreeSet<Operand> {
        let (mut found, mut left) = (BTreeSet::new(), Vec::from_iter(sum.terms().iter().map(|term| term.0)));
        while let Some(operand) = left.pop() {
            if self.is_partial(operand) && found.insert(operand) {
                left.extend(self.node(operand).into_iter().flat_map(|node| node.operands()));
            }
        }
        found
    }

    /// Constraints which say, for an `x` within `range`, that `f` is positive only at its lower end and negative only at
    /// its upper end. The sides for `f` itself come first.
    pub fn complement(&mut self, name: &str, x: &Affine, range: &Range, f: &Affine) -> (Range, Vec<Constraint>) {
        let zero_without = |end: &Option<Rational>| end.is_none().then_some(Rational::ZERO);
        let sides = Range { lower: zero_without(&range.upper), upper: zero_without(&range.lower) };
        let mut rows = Vec::new();
        for (end, past, suffix) in
            [(&range.lower, Comparison::AtMost, "lower"), (&range.upper, Comparison::AtLeast, "upper")]
        {
            let Some(end) = end else { continue };
            let body = self.compare(x.clone(), past, end.clone().into()) + self.compare(f.clone(), past, whole(0));
            let sides = Range { lower: Some(Rational::ONE), upper: None };
            rows.push(Constraint { name: format!("{name}.{suffix}"), body, sides });
        }
        (sides, rows)
    }

    pub fn floor(&mut self, x: Affine) -> Affine {
        self.apply(Elementary::Floor, x)
    }

    pub fn ceil(&mut self, x: Affine) -> Affine {
        -self.floor(-x)
    }

    /// The nearest integer toward zero.
    pub fn trunc(&mut self, x: Affine) -> Affine {
        self.toward_zero(x, Rational::ZERO)
    }

    /// The nearest integer, with halves away from zero.
    pub fn round(&mut self, x: Affine) -> Affine {
        self.toward_zero(x, half())
    }

    /// `⌊|x| + shift⌋` with the sign of `x`, for a `shift` in `[0, 1)`.
    fn toward_zero(&mut self, x: Affine, shift: Rational) -> Affine {
        let is_positive = self.compare(x.clone(), Comparison::AtLeast, whole(0));
        let (down, up) = (self.floor(x.clone() + shift.clone().into()), self.ceil(x - shift.into()));
        self.blend(is_positive, down, up)
    }

    /// `a − b·trunc(a/b)`, which has the sign of `a`.
    pub fn remainder(&mut self, a: Affine, b: Affine) -> Affine {
        let times = self.whole_quotient(a.clone(), b.clone());
        a - self.product(b, times)
    }

    /// `trunc(a/b)`.
    pub fn whole_quotient(&mut self, a: Affine, b: Affine) -> Affine {
        let quotient = self.quotient(a, b);
        self.trunc(quotient)
    }

    /// `max(a − b, 0)`.
    pub fn excess(&mut self, a: Affine, b: Affine) -> Affine {
        self.max(a - b, whole(0))
    }

    /// The angle of the point `(x, y)`, in `(−π, π]`. That of the origin is 0.
    pub fn atan2(&mut self, y: Affine, x: Affine) -> Affine {
        // The diagonals part four quarters, and in each the slope from its axis is at most 1.
        let mut is_positive = |value: Affine| self.compare(value, Comparison::AtLeast, whole(0));
        let (is_top_or_right, is_bottom_or_right) =
            (is_positive(x.clone() + y.clone()), is_positive(x.clone() - y.clone()));
        let (is_above_axis, is_left_of_axis) = (is_positive(y.clone()), is_positive(-x.clone()));
        let is_right = self.product(is_top_or_right.clone(), is_bottom_or_right.clone());
        let (is_top, is_bottom) = (is_top_or_right - is_right.clone(), is_bottom_or_right - is_right.clone());
        let is_steep = is_top.clone() + is_bottom.clone();
        let is_left = (is_steep.clone() + is_right.clone()).negation();

        let rise = self.blend(is_steep.clone(), -x.clone(), y.clone());
        // At the origin the run is taken as 1.
        let run = self.blend(is_steep, y, x) + self.product(is_right, is_left_of_axis);
        let slope = self.quotient(rise, run);
        let right_angles = is_top - is_bottom + self.product(is_left, is_above_axis.scaled(&4.into()) - whole(2));
        let right_angle = self.apply(Elementary::Atan, whole(1)).scaled(&2.into());
        self.apply(Elementary::Atan, slope) + self.product(right_angles, right_angle)
    }

    /// The continuous function of `x` that is 0 at 0, has the `first` slope on the far left, and from each of the
    /// `bends` on has the slope that comes with it. Those are in order.
    pub fn piecewise(&mut self, x: Affine, first: &Rational, bends: &[(Rational, Rational)]) -> Affine {
        let shared = Affine::from(self.operand(x.clone()));
        let (mut parts, mut before) = (vec![x.scaled(first)], first);
        for (at, slope) in bends {
            let at_zero = (-at).max(Rational::ZERO);
            parts.push((self.excess(shared.clone(), at.clone().into()) - at_zero.into()).scaled(&(slope - before)));
            before = slope;
        }
        parts.into_iter().sum()
    }
}
