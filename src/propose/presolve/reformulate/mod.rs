//! Proposes a restatement of a nonlinear model whose relaxations are tighter. `trusted::rules::identity` confirms each
//! body and each row of it, and leaves out what it cannot.

mod cholesky;
mod differences;
mod horner;
mod logarithm;
mod norm;
mod posynomial;
mod quadratic;
mod rewriter;
mod rlt;
mod squares;

pub use self::cholesky::underestimate;
use self::posynomial::Posynomials;
use self::rewriter::{Rewriter, Wanted};
use crate::trusted::model::{Affine, Constraint, Model, Range, Sense};
use crate::trusted::number::Rational;
use crate::trusted::proof::Implied;
use crate::trusted::rules::identity::{Reformulation, Restated};
use crate::trusted::run::{Stop, profile};

/// `model`, with bodies replaced by identical ones and with implied constraints appended.
pub fn reformulate(model: &Model, stop: &Stop) -> Restated {
    let _step = profile::step("reformulate");
    Restated::confirm(model, propose(model, stop), stop)
}

/// What [`reformulate`] asks to have confirmed.
pub fn propose(stated: &Model, stop: &Stop) -> Reformulation {
    let mut rewriter = Rewriter::new(stated);
    let shared_squares = quadratic::variables_in_several_squares(stated);
    let minimizes = stated.sense == Sense::Minimize;
    let of_sides = |sides: &Range| Wanted { small: sides.upper.is_some(), large: sides.lower.is_some() };
    let wishes = [Wanted { small: minimizes, large: !minimizes }]
        .into_iter()
        .chain(stated.constraints.iter().map(|row| of_sides(&row.sides)));
    let posynomials = Posynomials::of(stated, stated.bodies().zip(wishes.clone()));
    let plain_norms = rewriter.with_plain_norms();
    let rewrite = |(body, wanted): (&Affine, Wanted)| {
        if body.is_linear() || stop.is_due() {
            return body.clone();
        }
        let body = plain_norms.as_ref().map_or_else(|| body.clone(), |images| images.of_sum(body));
        let body = rewriter.in_logarithms(&posynomials, &body, wanted);
        let body = rewriter.collect_logarithms(body);
        let body = rewriter.restate_quadratic(body, wanted, &shared_squares);
        rewriter.nest_polynomials(body)
    };
    let mut bodies = Vec::from_iter(stated.bodies().zip(wishes).map(rewrite)).into_iter();
    rewriter.model.objective = bodies.next().unwrap_or_default();
    rewriter.model.constraints.iter_mut().zip(bodies).for_each(|(row, body)| row.body = body);
    rewriter.tie_differences_of_residuals(&stated.objective);

    let Rewriter { mut model, identities, .. } = rewriter;
    let mut reasons = vec![Implied::Identity; identities.len()];
    for body in identities {
        let sides = Range::point(Rational::ZERO);
        model.constraints.push(Constraint { name: "(an identity)".to_owned(), body, sides });
    }
    rlt::add_row_products(&mut model, &mut reasons, stop);

    let appended = model.constraints.split_off(stated.constraints.len()).into_iter().zip(reasons).collect();
    let bodies = model.constraints.into_iter().map(|constraint| constraint.body).collect();
    Reformulation { graph: model.graph, objective: model.objective, bodies, appended }
}
