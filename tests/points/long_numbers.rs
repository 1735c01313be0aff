//! Points at which exact evaluation would take numbers of millions of bits.

use std::sync::Arc;
use std::sync::atomic::AtomicBool;

use surebound::trusted::model::{PointClaim, Problem, Refusal, Value, verify_point};
use surebound::trusted::run::Stop;
use surebound::{Expr, Model, Rational, Var, constraint, sum};

use crate::{fraction, model, prove};

fn tiny_terms(x: Var) -> Expr {
    sum((1..=200).map(|k| (x + k).pow(-1000)))
}

fn decide(model: &Model, values: &[Rational], stop: &Stop) -> Result<(), Refusal> {
    let claim = PointClaim { values: values.iter().cloned().map(Value::Exact).collect(), equations: Vec::new() };
    verify_point(model, &Problem::new(model), &claim, stop).map(drop)
}

fn awkward() -> Rational {
    fraction(3_141_592_653_589_793, 10_000_000_000_000_000)
}

#[test]
fn intervals_settle_a_sum_that_is_too_long_to_write_out() {
    let bounds = [(0.314_159_265_358_979_3, 0.9)];
    let model = model(bounds, |[x]| (x + tiny_terms(x), vec![constraint!(tiny_terms(x) <= 1)]));
    let objective = prove(&model, &[bounds[0].0]).unwrap().objective();
    assert!(objective.contains(bounds[0].0) && objective.width() < 1e-13, "{objective:?}");
}

#[test]
fn equalities_that_need_long_numbers_are_still_decided_exactly() {
    let rows = |x: Var, y: Var| (1..=100).map(|k| constraint!((x + k).pow(-1000) == (y + k).pow(-1000))).collect();
    let model = model([(0.0, 1.0); 2], |[x, y]| (x + y, rows(x, y)));
    assert_eq!(decide(&model, &[awkward(), awkward()], &Stop::default()), Ok(()));
    let near = awkward() + fraction(1, 10_000_000_000_000_000);
    assert_eq!(decide(&model, &[awkward(), near], &Stop::default()), Err(Refusal::Constraint(0)));
    let due = Stop::new(None, Arc::new(AtomicBool::new(true)));
    assert_eq!(decide(&model, &[awkward(), awkward()], &due), Err(Refusal::Stopped));
}

#[test]
fn terms_that_are_left_unevaluated_still_count() {
    // Each term is just under 1, so the sum is between 199 and 200.
    let terms = |x: Var| sum((1..=200).map(|k| (1 - x / (1_000_000 + k)).pow(800)));
    for (side, holds) in [(200, true), (199, false)] {
        let model = model([(0.0, 1.0)], |[x]| (x + 0, vec![constraint!(terms(x) <= side)]));
        assert_eq!(decide(&model, &[awkward()], &Stop::default()).is_ok(), holds);
    }
}
