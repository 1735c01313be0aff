//! Expressions as the caller writes them. Each operation takes constant time; the work of merging
//! terms is done once, when the expression enters a model.

use std::fmt;
use std::sync::Arc;

use super::BuildError;
use super::number::Number;
use crate::trusted::model::Elementary;

/// A variable of a [`Model`](crate::Model). It is also valid in later clones of that model.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Var {
    pub(super) index: u32,
    pub(super) tag: u64,
}

impl Var {
    /// Its place among the model's variables, and so in a solution or a start point.
    pub fn index(self) -> usize {
        self.index as usize
    }
}

/// An expression in variables and exact numbers, built with `+ - * /`, `sum()` and the methods here.
///
/// Cloning takes constant time, and adding `n` terms takes time linear in `n`. A fault such as a NaN
/// is reported when the expression is given to a model.
#[derive(Clone)]
#[must_use]
pub struct Expr(pub(super) Kind);

#[derive(Clone)]
pub(super) enum Kind {
    Constant(Number),
    Term(Number, Var),
    Tree(Arc<Tree>),
    Invalid(Box<BuildError>),
}

pub(super) struct Tree {
    pub operation: Operation,
    pub arguments: Vec<Expr>,
}

pub(super) enum Operation {
    Sum,
    Scale(Number),
    Product,
    Quotient,
    Power,
    Min,
    Max,
    Apply(Elementary),
    Round,
    Trunc,
    Remainder,
    Atan2,
    /// A truth, the value where that holds, and the value elsewhere.
    Select,
}

impl Expr {
    pub(super) fn tree(operation: Operation, arguments: Vec<Self>) -> Self {
        Self(Kind::Tree(Arc::new(Tree { operation, arguments })))
    }

    pub(super) fn invalid(error: BuildError) -> Self {
        Self(Kind::Invalid(Box::new(error)))
    }

    /// Its terms, if it is a sum that nothing else refers to.
    fn own_terms(&mut self) -> Option<&mut Vec<Self>> {
        let Kind::Tree(tree) = &mut self.0 else { return None };
        Arc::get_mut(tree).filter(|tree| matches!(tree.operation, Operation::Sum)).map(|tree| &mut tree.arguments)
    }

    pub(super) fn plus(mut self, mut other: Self) -> Self {
        if let Some(terms) = self.own_terms() {
            terms.push(other);
            self
        } else if let Some(terms) = other.own_terms() {
            terms.push(self);
            other
        } else {
            Self::tree(Operation::Sum, vec![self, other])
        }
    }

    pub(super) fn negated(self) -> Self {
        match self.0 {
            Kind::Constant(value) => Self(Kind::Constant(value.negated())),
            Kind::Term(weight, variable) => Self(Kind::Term(weight.negated(), variable)),
            _ => Self::tree(Operation::Scale(Number::Small(-1)), vec![self]),
        }
    }

    pub(super) fn minus(self, other: Self) -> Self {
        self.plus(other.negated())
    }

    pub(super) fn times(self, other: Self) -> Self {
        match (self.0, other.0) {
            (Kind::Constant(factor), other) | (other, Kind::Constant(factor)) => match other {
                Kind::Term(Number::Small(1), variable) => Self(Kind::Term(factor, variable)),
                other => Self::tree(Operation::Scale(factor), vec![Self(other)]),
            },
            (a, b) => Self::tree(Operation::Product, vec![Self(a), Self(b)]),
        }
    }

    pub(super) fn over(self, divisor: Self) -> Self {
        match &divisor.0 {
            Kind::Constant(value) if value.is_zero() => Self::invalid(BuildError::DivisionByZero),
            _ => Self::tree(Operation::Quotient, vec![self, divisor]),
        }
    }
}

/// Zero.
impl Default for Expr {
    fn default() -> Self {
        0.into()
    }
}

impl From<Var> for Expr {
    fn from(variable: Var) -> Self {
        Self(Kind::Term(Number::Small(1), variable))
    }
}

impl<T: Clone + Into<Expr>> From<&T> for Expr {
    fn from(value: &T) -> Self {
        value.clone().into()
    }
}

/// The derived drop would recurse, and overflow the stack on a deep expression.
impl Drop for Tree {
    fn drop(&mut self) {
        let mut pending = std::mem::take(&mut self.arguments);
        while let Some(Expr(kind)) = pending.pop() {
            if let Kind::Tree(tree) = kind
                && let Some(mut tree) = Arc::into_inner(tree)
            {
                pending.append(&mut tree.arguments);
            }
        }
    }
}

/// Shows the top of the expression only, since it may be very deep.
impl fmt::Debug for Expr {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.0 {
            Kind::Constant(value) => write!(f, "Expr({value})"),
            Kind::Term(weight, variable) => write!(f, "Expr({weight} * variable {})", variable.index),
            Kind::Tree(tree) => write!(f, "Expr({} operands)", tree.arguments.len()),
            Kind::Invalid(error) => write!(f, "Expr({error})"),
        }
    }
}
