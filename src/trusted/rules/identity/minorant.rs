//! A verified factorization: a sum of squares in doubles is proved to lie under a quadratic form.

use rustc_hash::FxHashMap;

use crate::trusted::model::{Affine, Graph, Node, Operand};
use crate::trusted::number::round::add_up;
use crate::trusted::number::{Interval, Rational, RationalExt};
use crate::trusted::run::Stop;

/// The most variables in one form. Its matrix is dense.
pub const MOST_VARIABLES: usize = 1000;

/// `operand` as a sum of variables with no constant, if it is one.
fn homogeneous(graph: &Graph, operand: Operand) -> Option<Vec<(Operand, Interval)>> {
    match graph.node(operand) {
        None => Some(vec![(operand, Interval::ONE)]),
        Some(Node::Sum(sum)) if sum.is_linear() && sum.constant().is_zero() => {
            Some(sum.terms().iter().map(|(variable, weight)| (*variable, weight.enclose())).collect())
        }
        Some(_) => None,
    }
}

/// True only if `form` is a quadratic form in the variables, and is nowhere negative.
///
/// It is `xᵀ·R·x` for a symmetric `R`, whose entries are enclosed. If each diagonal entry is at least the sum of the
/// sizes of the others in its row, `R` has no negative eigenvalue (Gershgorin).
pub(super) fn is_nonnegative_form(graph: &Graph, form: &Affine, stop: &Stop) -> bool {
    let mut places: FxHashMap<Operand, usize> = FxHashMap::default();
    // Row `i` has the weights of `xᵢ·xⱼ` for `j ≤ i`.
    let mut weights: Vec<Vec<Interval>> = Vec::new();
    for (operand, weight) in form.terms().iter().filter(|(_, weight)| !weight.is_zero()) {
        let factors = match graph.node(*operand) {
            Some(&Node::Product(a, b)) => [a, b],
            Some(Node::Power(base, exponent)) if *exponent == Rational::from(2) => [*base; 2],
            _ => return false,
        };
        let [Some(left), Some(right)] = factors.map(|factor| homogeneous(graph, factor)) else { return false };
        let [left, right] = [left, right].map(|factor| -> Vec<_> {
            let mut place = |variable: Operand| {
                let next = places.len();
                *places.entry(variable).or_insert(next)
            };
            factor.into_iter().map(|(variable, weight)| (place(variable), weight)).collect()
        });
        if places.len() > MOST_VARIABLES || stop.is_due() {
            return false;
        }
        weights.extend((weights.len()..places.len()).map(|row| vec![Interval::ZERO; row + 1]));
        for (i, scaled) in left.into_iter().map(|(i, own)| (i, own * weight.enclose())) {
            right.iter().for_each(|&(j, own)| weights[i.max(j)][i.min(j)] += scaled * own);
        }
    }
    // Off the diagonal, `R` has half of each weight.
    let twice_others = |i: usize| {
        let others = (0..weights.len()).filter(|j| *j != i).map(|j| weights[i.max(j)][i.min(j)].magnitude());
        others.fold(0.0, add_up)
    };
    let is_known = weights.iter().flatten().all(|weight| weight.is_bounded() && !weight.is_empty());
    is_known && form.constant().is_zero() && (0..weights.len()).all(|i| (weights[i][i] * 2.0).lo() >= twice_others(i))
}
