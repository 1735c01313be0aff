//! The inverse and hyperbolic functions, where a formula for them would cancel.

use std::path::PathBuf;

use surebound::trusted::model::{Elementary, Function};
use surebound::trusted::number::Interval;
use surebound::{Model, Options, Status, check};

use crate::read;

fn one_thread() -> Options {
    let mut options = Options::default();
    (options.threads, options.node_limit) = (1, Some(20_000));
    options
}

fn fixture(name: &str) -> PathBuf {
    [env!("CARGO_MANIFEST_DIR"), "tests/formats/fixtures", name].iter().collect()
}

#[test]
fn no_digit_is_lost_far_out_or_near_zero() {
    let folder = tempfile::tempdir().unwrap();
    for (file, optimum) in [
        ("var x >= -1e9, <= -1e8; minimize f: asinh(x);", -(2e9f64.ln())),
        ("var x; minimize f: x; c: asinh(x) >= -3;", -(3f64.sinh())),
        ("var x; minimize f: x; c: acosh(x) >= 2;", 2f64.cosh()),
        ("var x >= 1e200, <= 1e300; minimize f: acosh(x);", 2e200f64.ln()),
        ("var x >= 1, <= 2; minimize f: 1e14*sinh(x/1e14);", 1.0),
        ("var x >= 1, <= 2; minimize f: 1e14*atanh(x/1e14);", 1.0),
        ("var x; minimize f: x; c: atanh(x) >= -2;", -(2f64.tanh())),
        ("var x; maximize f: x; c: asin(x) + acos(x/2) <= 9;", 1.0),
        ("var x >= 0, <= 1 - 2^-40; minimize f: 2^20*acos(x);", 2f64.sqrt()),
    ] {
        let (model, mut options) = (read(file).model, one_thread());
        options.certificate = Some(folder.path().join("proof"));
        let outcome = model.solve(&options).unwrap();
        assert_eq!(outcome.status, Status::Optimal, "{file}");
        assert!(outcome.lower <= optimum + 1e-12 && optimum - 1e-12 <= outcome.upper, "{file}: {outcome:?}");
        assert_eq!(check(&model, folder.path().join("proof")).unwrap().status, Status::Optimal, "{file}");
    }
}

/// By the mean value theorem, each enclosure of a derivative meets the difference quotient of the one before.
#[test]
fn derivatives_and_reverses_agree_with_the_values() {
    use Elementary::*;
    let mut random = fastrand::Rng::with_seed(1);
    for (function, from, to) in [
        (Asin, -1.0, 1.0),
        (Acos, -1.0, 1.0),
        (Sinh, -9.0, 9.0),
        (Asinh, -9.0, 9.0),
        (Acosh, 1.0, 9.0),
        (Atanh, -1.0, 1.0),
    ] {
        let function = Function::Named(function);
        for _ in 0..500 {
            let start: f64 = from + (to - from) * 0.99 * random.f64();
            let [left, right] = [start, start + 1e-3].map(Interval::point);
            let span = left.hull(right);
            let quotient =
                |of: fn(Function, Interval) -> Interval| (of(function, right) - of(function, left)) / (right - left);
            assert!(!quotient(Function::enclose).intersect(function.derivative(span)).is_empty(), "{function:?}");
            assert!(!quotient(Function::derivative).intersect(function.second_derivative(span)).is_empty());
            let found = function.reverse(Interval::ENTIRE, function.enclose(left));
            assert!(found.contains(start) && found.hi() - found.lo() < 1e-12, "{function:?} at {start}");
            let (first, second) = function.estimate_derivatives(start);
            for (estimate, enclosure) in
                [(first, function.derivative(left)), (second, function.second_derivative(left))]
            {
                assert!((estimate - enclosure.mid()).abs() <= 1e-9 * estimate.abs(), "{function:?} at {start}");
            }
        }
    }
}

#[test]
fn what_the_first_release_stored_about_its_formulas_still_opens() {
    let mut model = Model::read(fixture("inverses.mod")).unwrap().model;
    let fresh = model.solve(&one_thread()).unwrap();
    let checked = check(&model, fixture("inverses.v1.cert.gz")).unwrap();
    assert!(checked.status == Status::Optimal && checked.lower <= fresh.lower && fresh.lower <= checked.upper);

    let mut options = one_thread();
    options.resume = Some(fixture("inverses.v1.checkpoint"));
    let resumed = model.solve(&options).unwrap();
    assert!(resumed.status == Status::Optimal && resumed.lower <= fresh.upper && fresh.lower <= resumed.upper);
    options.node_limit = Some(0);
    assert!(model.solve(&options).unwrap().lower.is_finite(), "the stored bound is kept");

    model.set_bounds(model.var("x").unwrap(), -3..=3).unwrap();
    assert!(check(&model, fixture("inverses.v1.cert.gz")).is_err());
    assert!(model.solve(&options).unwrap_err().to_string().contains("another model"));
}
