//! Continuous nonconvex models with known optima, and random ones that follow a witness.

use std::fmt::Write;

use surebound::propose::oracle::Faulty;
use surebound::trusted::number::Interval;
use surebound::{SolveError, Status};

use crate::{FAULTS, assert_encloses, assert_solves, model, number, options};

pub const CAMEL: &str = "var x >= -3, <= 3; var y >= -2, <= 2;
    minimize f: 4*x^2 - 2.1*x^4 + x^6/3 + x*y - 4*y^2 + 4*y^4;";
pub const CAMEL_OPTIMUM: &str = "-1.031628453489877350416";
const CIRCLE: &str = "var x; var y; maximize f: x*y; subject to c: x^2 + 4*y^2 = 3;";

#[test]
fn known_optima_are_found() {
    assert_solves(CAMEL, CAMEL_OPTIMUM);
    assert_solves(CIRCLE, "0.75");
    assert_solves("var x >= 0, <= 9; minimize f: abs(x - 2) + max(sin(x), 3 - x) + min(x, 1);", "2");
    assert_solves("var x >= 0; var y >= 0; minimize f: x + y; subject to c: x*y >= 4;", "4");
}

#[test]
fn a_polynomial_with_no_bounds_is_bounded_by_its_leading_terms() {
    let free = "var x; var y; minimize f: 2*x^2 - 1.05*x^4 + x^6/6 + x*y + y^2;";
    let outcome = model(free).solve(&options()).unwrap();
    assert_eq!(outcome.status, Status::Optimal);
    assert_encloses(&outcome, &number("0"));
}

#[test]
fn a_lying_oracle_leaves_the_bounds_true() {
    for (seed, fault) in FAULTS.into_iter().enumerate() {
        for (text, optimum) in [(CAMEL, CAMEL_OPTIMUM), (CIRCLE, "0.75")] {
            let mut options = options();
            (options.oracle, options.node_limit) = (Faulty::factory(fault, 0.5, seed as u64), Some(300));
            assert_encloses(&model(text).solve(&options).unwrap(), &number(optimum));
        }
    }
}

#[test]
fn the_witness_mode_notices_a_lost_point() {
    let mut options = options();
    (options.witness, options.presolve) = (Some(vec![Interval::point(5.0); 2]), false);
    assert!(matches!(model(CIRCLE).solve(&options), Err(SolveError::Witness(_))));
}

/// A sum of terms of the kinds that the reformulations look for.
fn random_body(rng: &mut fastrand::Rng) -> String {
    let term = |rng: &mut fastrand::Rng| {
        let ([a, b], k) = ([0; 2].map(|_| ["x", "y", "z"][rng.usize(..3)]), rng.u8(1..4));
        let shape = match rng.u8(..12) {
            0 | 1 => format!("{a}*{b}"),
            2 => format!("({a} - {k}*{b} + 1)^2"),
            3 => format!("{a}^{}", k + 1),
            4 => format!("({a} + {k})*({a} - {b})"),
            5 => format!("p*log(p/({k}*p + q))"),
            6 => format!("(p + {k}*q)*log(p + q)"),
            7 => format!("sin({k}*{a} + p)"),
            8 => format!("exp({a}/{k})"),
            9 => format!("{a}/(q + {k})"),
            10 => format!("sqrt(p + {a}^2)"),
            _ => a.to_owned(),
        };
        format!("({})*{shape}", f64::from(rng.i8(-8..=12)) / 4.0)
    };
    (0..rng.usize(1..5)).map(|_| term(rng)).collect::<Vec<_>>().join(" + ")
}

#[test]
fn no_step_loses_the_best_point_of_a_random_model() {
    let mut followed = 0;
    for seed in 0..120 {
        let rng = &mut fastrand::Rng::with_seed(seed);
        let mut text =
            format!("var x >= -2, <= 3; var y >= -1, <= 2; var z{};", if seed % 4 == 0 { "" } else { " >= 0, <= 4" });
        write!(text, "var p >= 0.01, <= 1; var q >= 0.01, <= 1; minimize f: z^6 + z^2 + {};", random_body(rng))
            .unwrap();
        write!(
            text,
            "subject to a: {} <= 1; subject to b: x + y + p {} 1;",
            random_body(rng),
            ["=", "<="][rng.usize(..2)]
        )
        .unwrap();
        let (model, mut options) = (model(&text), options());
        (options.node_limit, options.presolve) = (Some(200), false);
        let plain = model.solve(&options).unwrap();
        let Some(point) = &plain.solution else { continue };

        options.witness = Some(point.iter().map(|x| Interval::new(x.lower, x.upper)).collect());
        (options.presolve, options.heuristics) = (seed % 5 > 0, false);
        let outcome = model.solve(&options).unwrap_or_else(|error| panic!("{error}\n{text}"));
        assert!(
            outcome.status != Status::Infeasible && outcome.lower <= plain.upper && plain.lower <= outcome.upper,
            "{text}"
        );
        followed += 1;
    }
    assert!(followed > 80, "only {followed} models had a point");
}
