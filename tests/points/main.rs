//! Points of nonlinear models: what is found, what is proved, and what must never be.
#![cfg(feature = "solver")]

mod claims;
mod local;
mod long_numbers;
mod proofs;
mod refusals;
mod search;

use surebound::propose::oracle::OracleFactory;
use surebound::propose::point::prove_point;
use surebound::trusted::model::{Problem, verify_point};
use surebound::trusted::rules::ProvedPoint;
use surebound::trusted::run::Stop;
use surebound::{Expr, Floats, Model, Rational, Relation, Var};

const INFINITY: f64 = f64::INFINITY;
const FREE: (f64, f64) = (-INFINITY, INFINITY);

/// A model to minimize over continuous variables with these bounds. Its doubles stand for decimals.
fn model<const N: usize>(bounds: [(f64, f64); N], state: impl FnOnce([Var; N]) -> (Expr, Vec<Relation>)) -> Model {
    let mut model = Model::new();
    model.set_floats(Floats::Decimal);
    let (objective, constraints) =
        state(std::array::from_fn(|j| model.continuous(format!("x{j}"), bounds[j]).unwrap()));
    model.minimize(objective).unwrap();
    constraints.into_iter().for_each(|constraint| model.constrain(constraint).unwrap());
    model
}

/// Also checks that the claim of a proved point proves it again.
fn prove(model: &Model, candidate: &[f64]) -> Option<ProvedPoint> {
    let (problem, stop) = (Problem::new(model), Stop::default());
    let point = prove_point(model, &problem, candidate, &OracleFactory::default(), &stop)?;
    assert_eq!(verify_point(model, &problem, &point.claim(), &stop).unwrap().enclosure, point.objective());
    Some(point)
}

fn fraction(top: i64, bottom: u64) -> Rational {
    Rational::from_parts(top.into(), bottom.into())
}
