//! A convex quadratic that is too large to factor exactly, replaced by squares in doubles that lie just under it.

use std::collections::BTreeSet;

use super::quadratic::as_square;
use crate::trusted::model::{Affine, Graph, Model, Node, Operand, Sense};
use crate::trusted::number::{Rational, RationalExt, exact};
use crate::trusted::rules::identity::{MOST_VARIABLES, Reformulation};
use crate::trusted::run::{Stop, profile};

/// With fewer products than this, McCormick's rows and cuts will do.
const FEWEST_PRODUCTS: usize = 200;

/// `model`, with each such quadratic relaxed that is limited on just one side. `None` if it has none.
pub fn underestimate(model: &Model, stop: &Stop) -> Option<Reformulation> {
    if model.bodies().all(|body| body.terms().len() < FEWEST_PRODUCTS) {
        return None;
    }
    let _step = profile::step("reformulate");
    let (mut proposal, mut has_changed) = (Reformulation::unchanged(model), false);
    let signs =
        model.constraints.iter().map(|row| f64::from(row.sides.upper.is_some()) - f64::from(row.sides.lower.is_some()));
    let objective = (&mut proposal.objective, if model.sense == Sense::Minimize { 1.0 } else { -1.0 });
    for (body, sign) in std::iter::once(objective).chain(proposal.bodies.iter_mut().zip(signs)) {
        if let Some(squares) = (sign != 0.0).then(|| as_squares(&mut proposal.graph, body, sign, stop)).flatten() {
            (*body, has_changed) = (squares, true);
        }
    }
    has_changed.then_some(proposal)
}

fn plain_factors(graph: &Graph, operand: Operand) -> Option<[Operand; 2]> {
    let factors = match graph.node(operand)? {
        Node::Product(a, b) => [*a, *b],
        _ => [as_square(graph, operand)?; 2],
    };
    factors.iter().all(|factor| matches!(factor, Operand::Variable(_))).then_some(factors)
}

/// `body`, with squares in place of its products if `sign` times those is convex.
fn as_squares(graph: &mut Graph, body: &Affine, sign: f64, stop: &Stop) -> Option<Affine> {
    let (quadratic, rest): (Vec<_>, Vec<_>) =
        body.terms().iter().partition(|term| plain_factors(graph, term.0).is_some());
    let terms: Vec<_> =
        quadratic.iter().filter_map(|term| Some((plain_factors(graph, term.0)?, sign * term.1.to_double()))).collect();
    let variables = Vec::from_iter(terms.iter().flat_map(|term| term.0).collect::<BTreeSet<_>>());
    if terms.iter().filter(|([a, b], _)| a != b).count() < FEWEST_PRODUCTS || variables.len() > MOST_VARIABLES {
        return None;
    }
    let mut matrix = vec![vec![0.0; variables.len()]; variables.len()];
    for (factors, weight) in terms {
        let [i, j] = factors.map(|factor| variables.partition_point(|other| *other < factor));
        matrix[i][j] += weight / 2.0;
        matrix[j][i] += weight / 2.0;
    }
    // What is kept back from each diagonal entry must outweigh the rounding errors in its row.
    let roots: Vec<f64> = (0..matrix.len()).map(|i| matrix[i][i].sqrt()).collect();
    let margin = 2.0 * (8.0 + (roots.len() as f64).sqrt()) * f64::EPSILON * roots.iter().sum::<f64>();
    let (mut parts, sign) =
        (vec![Affine::new(rest.into_iter().cloned().collect(), body.constant().clone())], exact(sign)?);
    let mut square =
        |form: Affine, weight: f64| Some(graph.power(form, Rational::from(2).into()).scaled(&(exact(weight)? * &sign)));
    // A singular matrix is made definite by squares that are subtracted again.
    let (rows, loan) = [0.0, 4.0, 1e3]
        .into_iter()
        .find_map(|loan| Some((factor(&matrix, |i| (loan - 1.0) * margin * roots[i], stop)?, loan)))?;
    for row in rows {
        let weights = variables.iter().zip(row).filter(|(_, weight)| *weight != 0.0);
        let weights = weights.map(|(variable, weight)| Some((*variable, exact(weight)?))).collect::<Option<_>>()?;
        parts.push(square(Affine::new(weights, Rational::ZERO), 1.0)?);
    }
    for (variable, root) in variables.iter().zip(&roots).filter(|_| loan > 0.0) {
        parts.push(square((*variable).into(), -loan * margin * root)?);
    }
    Some(parts.into_iter().sum())
}

/// Rows whose squares add up to about `matrix` with `shift` added to its diagonal, if that is positive definite.
fn factor(matrix: &[Vec<f64>], shift: impl Fn(usize) -> f64, stop: &Stop) -> Option<Vec<Vec<f64>>> {
    let (mut left, mut rows) = (matrix.to_vec(), Vec::new());
    (0..left.len()).for_each(|i| left[i][i] += shift(i));
    let mut open: Vec<usize> = (0..left.len()).collect();
    while let Some(at) = (0..open.len()).max_by(|a, b| left[open[*a]][open[*a]].total_cmp(&left[open[*b]][open[*b]])) {
        let pivot = open.swap_remove(at);
        let root = Some(left[pivot][pivot].sqrt()).filter(|root| *root > 0.0 && !stop.is_due())?;
        let mut row = vec![0.0; left.len()];
        open.iter().for_each(|&j| row[j] = left[pivot][j] / root);
        for &i in &open {
            left[i].iter_mut().zip(&row).for_each(|(entry, own)| *entry -= row[i] * own);
        }
        row[pivot] = root;
        rows.push(row);
    }
    Some(rows)
}
