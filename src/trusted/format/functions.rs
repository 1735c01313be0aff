//! The functions that AMPL files may call.

use crate::trusted::model::{Affine, Elementary, Graph};
use crate::trusted::number::Rational;

const ELEMENTARY: [(&str, Elementary); 16] = [
    ("exp", Elementary::Exp),
    ("log", Elementary::Log),
    ("log10", Elementary::Log10),
    ("abs", Elementary::Abs),
    ("sin", Elementary::Sin),
    ("cos", Elementary::Cos),
    ("tan", Elementary::Tan),
    ("asin", Elementary::Asin),
    ("acos", Elementary::Acos),
    ("atan", Elementary::Atan),
    ("sinh", Elementary::Sinh),
    ("tanh", Elementary::Tanh),
    ("asinh", Elementary::Asinh),
    ("acosh", Elementary::Acosh),
    ("atanh", Elementary::Atanh),
    ("floor", Elementary::Floor),
];

/// What AMPL calls `function`. It has no name for `x·log x` or for a step.
pub(super) fn name_of(function: Elementary) -> Option<&'static str> {
    ELEMENTARY.iter().find(|(_, known)| *known == function).map(|(name, _)| *name)
}

/// Whether `name`, in either case, is a function.
pub(super) fn is_function(name: &str) -> bool {
    let mut names = ELEMENTARY.iter().map(|(name, _)| *name).chain(["sqrt", "cosh", "min", "max"]);
    names.any(|known| known.eq_ignore_ascii_case(name))
}

/// What `sinh`, `asin`, `acos`, `asinh`, `acosh` and `atanh` become in the graph.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Spelling {
    /// One node each, which is evaluated to the last digit.
    Functions,
    /// Formulas that lose digits by cancellation. They serve only to open what version 0.1.0 stored.
    Formulas,
}

pub(super) struct Functions {
    spelling: Spelling,
    /// Whether the spelling has made a difference.
    pub has_called_one_with_a_formula: bool,
}

impl Functions {
    pub fn new(spelling: Spelling) -> Self {
        Self { spelling, has_called_one_with_a_formula: false }
    }

    /// `name(x)`, if `name` is a function of one argument.
    pub fn call(&mut self, graph: &mut Graph, name: &str, x: Affine) -> Option<Affine> {
        let function = match name {
            "sqrt" => return Some(graph.sqrt(x)),
            "ceil" => return Some(graph.ceil(x)),
            "cosh" => return Some(cosh(graph, x)),
            _ => ELEMENTARY.iter().find(|(known, _)| *known == name)?.1,
        };
        let formula = formula_of(function);
        self.has_called_one_with_a_formula |= formula.is_some();
        Some(match formula {
            Some(formula) if self.spelling == Spelling::Formulas => formula(graph, x),
            _ => graph.apply(function, x),
        })
    }
}

/// An identity with the value and the domain of `function`. Stored fingerprints depend on each node and their order.
fn formula_of(function: Elementary) -> Option<fn(&mut Graph, Affine) -> Affine> {
    use Elementary::*;
    Some(match function {
        Sinh => |graph, x| halved(graph.apply(Exp, x.clone()) - graph.apply(Exp, -x)),
        Atanh => |graph, x| halved(graph.apply(Log, whole(1) + x.clone()) - graph.apply(Log, whole(1) - x)),
        Asinh => |graph, x| log_of_sum_with_root(graph, x, 1),
        Acosh => |graph, x| log_of_sum_with_root(graph, x, -1),
        Asin => asin,
        Acos => |graph, x| graph.apply(Atan, whole(1)).scaled(&2.into()) - asin(graph, x),
        _ => return None,
    })
}

/// Both terms are positive, so nothing cancels.
fn cosh(graph: &mut Graph, x: Affine) -> Affine {
    halved(graph.apply(Elementary::Exp, x.clone()) + graph.apply(Elementary::Exp, -x))
}

/// `log(x + √(x² + shift))`.
fn log_of_sum_with_root(graph: &mut Graph, x: Affine, shift: i8) -> Affine {
    let square = graph.power(x.clone(), whole(2));
    let root = graph.sqrt(square + whole(shift));
    graph.apply(Elementary::Log, x + root)
}

/// `2·atan(x / (1 + √(1 − x²)))`.
fn asin(graph: &mut Graph, x: Affine) -> Affine {
    let square = graph.power(x.clone(), whole(2));
    let cosine = graph.sqrt(whole(1) - square);
    let half_tangent = graph.quotient(x, whole(1) + cosine);
    graph.apply(Elementary::Atan, half_tangent).scaled(&2.into())
}

fn whole(value: i8) -> Affine {
    Rational::from(value).into()
}

fn halved(sum: Affine) -> Affine {
    sum.scaled(&(Rational::ONE / Rational::from(2)))
}
