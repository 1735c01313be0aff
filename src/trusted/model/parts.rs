//! What a model is made of: its sense, variables, constraints and either-or conditions.

use super::{Affine, Range};
use crate::trusted::number::Rational;

/// Which way the objective is optimized.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Sense {
    /// Find the infimum.
    #[default]
    Minimize,
    /// Find the supremum.
    Maximize,
}

/// A variable as stated.
#[derive(Clone, Debug, PartialEq)]
pub struct Variable {
    pub name: String,
    pub bounds: Range,
    pub integer: bool,
}

/// `body ∈ sides`.
#[derive(Clone, Debug, PartialEq)]
pub struct Constraint {
    pub name: String,
    pub body: Affine,
    pub sides: Range,
}

/// How many members of a special ordered set may be nonzero.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum SosKind {
    /// At most one.
    One,
    /// At most two, and those adjacent.
    Two,
}

impl SosKind {
    /// How many adjacent members may be nonzero.
    pub fn width(self) -> usize {
        if self == Self::One { 1 } else { 2 }
    }

    /// How many choices of such members a set has; 0 if it has no choice to make.
    pub(super) fn windows(self, members: usize) -> usize {
        if members <= self.width() { 0 } else { members - self.width() + 1 }
    }
}

/// What a feasible point must meet besides the bounds and the constraints.
#[derive(Clone, Debug, PartialEq)]
pub enum Condition {
    /// The variable is 0 or lies in `range`. Its own bounds hold both.
    Semicontinuous { variable: usize, range: Range },
    /// Distinct variables with their weights, in order of weight.
    Sos { name: String, kind: SosKind, members: Vec<(usize, Rational)> },
    /// The constraint holds if the binary variable `switch` equals `when`.
    Indicator { switch: usize, when: bool, constraint: Constraint },
}

impl Condition {
    /// The set of `members`, each a variable with its weight, in any order.
    pub fn ordered_set(name: String, kind: SosKind, mut members: Vec<(usize, Rational)>) -> Self {
        members.sort_by(|a, b| a.1.cmp(&b.1));
        Self::Sos { name, kind, members }
    }
}
