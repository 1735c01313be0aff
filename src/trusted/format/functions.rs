//! The functions that AMPL files may call.
//!
//! One that the graph lacks is spelled by an identity with the same value and the same domain.

use crate::trusted::model::{Affine, Elementary, Graph};
use crate::trusted::number::Rational;

const ELEMENTARY: [(&str, Elementary); 9] = [
    ("exp", Elementary::Exp),
    ("log", Elementary::Log),
    ("log10", Elementary::Log10),
    ("abs", Elementary::Abs),
    ("sin", Elementary::Sin),
    ("cos", Elementary::Cos),
    ("tan", Elementary::Tan),
    ("atan", Elementary::Atan),
    ("tanh", Elementary::Tanh),
];

/// What AMPL calls `function`. It has no name for `x·log x`.
pub(super) fn name_of(function: Elementary) -> Option<&'static str> {
    ELEMENTARY.iter().find(|(_, known)| *known == function).map(|(name, _)| *name)
}

/// `name(x)`, if `name` is a function of one argument.
pub(super) fn call(graph: &mut Graph, name: &str, x: Affine) -> Option<Affine> {
    use Elementary::{Atan, Exp, Log};
    let one = || Affine::from(Rational::ONE);
    let two = Rational::from(2);
    let half = Rational::ONE / &two;
    Some(match name {
        "sqrt" => graph.sqrt(x),
        "sinh" => (graph.apply(Exp, x.clone()) - graph.apply(Exp, -x)).scaled(&half),
        "cosh" => (graph.apply(Exp, x.clone()) + graph.apply(Exp, -x)).scaled(&half),
        "atanh" => (graph.apply(Log, one() + x.clone()) - graph.apply(Log, one() - x)).scaled(&half),
        "asinh" | "acosh" => {
            let square = graph.power(x.clone(), two.into());
            let root = graph.sqrt(if name == "asinh" { square + one() } else { square - one() });
            graph.apply(Log, x + root)
        }
        "asin" => {
            let square = graph.power(x.clone(), two.clone().into());
            let cosine = graph.sqrt(one() - square);
            let half_tangent = graph.quotient(x, one() + cosine);
            graph.apply(Atan, half_tangent).scaled(&two)
        }
        "acos" => graph.apply(Atan, one()).scaled(&two) - call(graph, "asin", x)?,
        _ => graph.apply(ELEMENTARY.iter().find(|(known, _)| *known == name)?.1, x),
    })
}
