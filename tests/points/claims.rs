//! The deciding function, given claims that no honest proposer would make.

use surebound::trusted::model::{Equation, PointClaim, Problem, Refusal, Value, verify_point};
use surebound::trusted::number::Interval;
use surebound::trusted::run::Stop;
use surebound::{Model, constraint};

use crate::{FREE, fraction, model};

fn within(lo: f64, hi: f64) -> Value {
    Value::Within(Interval::new(lo, hi))
}

fn decide(model: &Model, values: &[Value], equations: &[(usize, i64)]) -> Result<Interval, Refusal> {
    let equations = equations.iter().map(|&(row, value)| Equation { row, value: value.into() }).collect();
    let claim = PointClaim { values: values.to_vec(), equations };
    verify_point(model, &Problem::new(model), &claim, &Stop::default()).map(|objective| objective.enclosure)
}

#[test]
fn a_box_must_hold_a_root_of_the_stated_equation() {
    let model = model([(-1.42, 9.0)], |[x]| (x + 0, vec![constraint!(x * x == 2)]));
    assert_eq!(decide(&model, &[within(1.4, 1.5)], &[(0, 2)]), Ok(Interval::new(1.4, 1.5)));
    assert_eq!(decide(&model, &[within(1.42, 1.5)], &[(0, 2)]), Err(Refusal::NoRoot));
    assert_eq!(decide(&model, &[within(1.9, 2.1)], &[(0, 4)]), Err(Refusal::Constraint(0)));
    assert_eq!(decide(&model, &[within(-1.5, -1.4)], &[(0, 2)]), Err(Refusal::Bound(0)));
}

#[test]
fn a_claim_must_be_square_and_bounded() {
    let model = model([FREE], |[x]| (x + 0, vec![constraint!((x + 1).pow(2) == 2)]));
    for (values, equations) in [
        (&[within(0.4, 0.5)][..], &[][..]),
        (&[within(0.4, 0.5)], &[(0, 2), (0, 2)]),
        (&[within(0.4, 0.5)], &[(1, 0)]),
        (&[within(0.4, f64::INFINITY)], &[(0, 2)]),
        (&[Value::Within(Interval::EMPTY)], &[(0, 2)]),
        (&[], &[]),
    ] {
        assert_eq!(decide(&model, values, equations), Err(Refusal::Malformed));
    }
}

#[test]
fn one_row_cannot_serve_as_two_equations() {
    let model = model([FREE; 2], |[x, y]| (x + 0, vec![constraint!(x * y == 1)]));
    assert_eq!(decide(&model, &[within(0.9, 1.1), within(0.9, 1.1)], &[(0, 1), (0, 1)]), Err(Refusal::NoRoot));
}

#[test]
fn an_enclosure_around_zero_proves_no_equality() {
    let model = model([FREE], |[x]| (x + 0, vec![constraint!(x * x == 2), constraint!(x.pow(3) == 2.83)]));
    assert_eq!(decide(&model, &[within(1.4, 1.5)], &[(0, 2)]), Err(Refusal::Constraint(1)));
}

#[test]
fn the_box_must_be_smooth_and_defined() {
    let kink = model([FREE], |[x]| (x + 0, vec![constraint!(x.max(9 * x) == 0)]));
    assert_eq!(decide(&kink, &[within(-1.0, 1.0)], &[(0, 0)]), Err(Refusal::NoRoot));
    let edge = model([FREE], |[x]| (x.sqrt(), vec![constraint!(x + 0.01 == 0)]));
    assert_eq!(decide(&edge, &[within(-1.0, 1.0)], &[(0, 0)]), Err(Refusal::Undefined));
}

#[test]
fn an_integer_must_be_given_as_one() {
    let mut model = Model::new();
    let n = model.integer("n", 0..=9).unwrap();
    model.constrain(constraint!(n * n <= 2)).unwrap();
    assert_eq!(decide(&model, &[within(1.4, 1.5)], &[(0, 2)]), Err(Refusal::Integrality(0)));
    assert_eq!(decide(&model, &[Value::Exact(fraction(1, 2))], &[]), Err(Refusal::Integrality(0)));
}

#[test]
fn a_random_box_is_accepted_only_around_a_root() {
    let mut random = fastrand::Rng::with_seed(7);
    let mut accepted = 0;
    for _ in 0..400 {
        // x·y = a·b and x + y = a + b have the roots (a, b) and (b, a), and no other.
        let (a, b) = (random.i32(-5..=5), random.i32(-5..=5));
        let model = model([FREE; 2], |[x, y]| (x + 0, vec![constraint!(x * y == a * b), constraint!(x + y == a + b)]));
        let radius = 10f64.powi(random.i32(-12..=0));
        let [x, y] =
            [a, b].map(|root| Interval::UNIT * radius + (f64::from(root) + 3.0 * radius * (random.f64() - 0.5)));
        if decide(&model, &[Value::Within(x), Value::Within(y)], &[(0, (a * b).into()), (1, (a + b).into())]).is_ok() {
            assert!([(a, b), (b, a)].iter().any(|&(a, b)| x.contains(a.into()) && y.contains(b.into())));
            accepted += 1;
        }
    }
    assert!(accepted > 100, "{accepted}");
}
