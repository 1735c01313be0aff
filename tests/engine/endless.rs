//! Nonlinear models, and models with conditions, whose objective has no end.

use surebound::trusted::model::Problem;
use surebound::trusted::rules::{Divergence, Path};
use surebound::trusted::run::Stop;
use surebound::{Format, Model, Status};

use crate::{model, number, options};

#[test]
fn rays_curves_and_poles_are_found() {
    let models = [
        "var x >= 0, <= 5; minimize f: 1/(x - 2);",
        "var x >= 0, <= 1; minimize f: log(x);",
        "var x; minimize f: x^3 - x;",
        "var x >= 1; maximize f: log(x);",
        "var x; var y; maximize f: x; s.t. c: y >= x^2;",
        "var x >= 0; var y >= 0; maximize f: x; s.t. c: x*y = 1;",
        "var x; var y; var z; minimize f: x^2 + y; s.t. c: 2*y + 3*z + sin(x) <= 7;",
        "var n integer; var x >= 1, <= 2; maximize f: n*x;",
    ];
    for text in models {
        let outcome = model(text).solve(&options()).unwrap();
        assert_eq!(outcome.status, Status::Unbounded, "{text}: {outcome:?}");
        assert!(outcome.notes[0].contains("without end as s grows"), "{outcome:?}");
    }
}

#[test]
fn conditions_need_no_finite_bounds() {
    let models = [
        "Maximize\n a\nSubject To\n a + b >= 1\nBounds\n a >= 5\nSemi-continuous\n a\nEnd\n",
        "Maximize\n a + b\nSubject To\n on = 0 -> a <= 1\n b <= 2\nBinary\n on\nEnd\n",
        "Maximize\n a + 2 b\nSubject To\n b <= 4\nSOS\n s: S1:: a:1 b:2\nEnd\n",
    ];
    let solve = |text: &str| Model::read_bytes(text.as_bytes(), "", Some(Format::Lp)).unwrap().model.solve(&options());
    for text in models {
        assert_eq!(solve(text).unwrap().status, Status::Unbounded, "{text}");
    }
    let held = solve("Maximize\n a + b\nSubject To\n a - b <= 3\n b - a <= 5\nSOS\n s: S1:: a:1 b:2\nEnd\n").unwrap();
    assert_eq!((held.status, held.lower), (Status::Optimal, 5.0));
}

/// Each path is a base, a step and a power.
fn is_accepted(text: &str, paths: &[(&str, &str, i8)]) -> bool {
    let paths = paths.iter().map(|&(base, step, power)| Path { base: number(base), step: number(step), power });
    let model = model(text);
    Divergence::new(&model, &Problem::new(&model), paths.collect(), &Stop::default()).is_some()
}

#[test]
fn a_curve_is_accepted_only_if_it_stays_feasible_and_falls_without_end() {
    let up = ("0", "1", 1);
    assert!(is_accepted("var x; minimize f: -x + sqrt(x);", &[up]));
    assert!(is_accepted("var x; var y; minimize f: -x; s.t. c: x*y = 1;", &[up, ("0", "1", -1)]));
    let wrong = [
        "var x; minimize f: 1/x;",
        "var x; minimize f: exp(-x);",
        "var x; minimize f: -atan(x);",
        "var x; minimize f: -x + 1e-400*x^2;",
        "var x; minimize f: -x + 1e-300*exp(x);",
        "var x <= 1e400; minimize f: -x;",
        "var x; minimize f: -x; s.t. c: log(x) <= 1e300;",
        "var x; minimize f: -x; s.t. c: 1/x <= 0;",
        "var x; minimize f: -x; s.t. c: exp(-x) <= 0;",
        "var x; minimize f: -x; s.t. c: sin(x) >= 0;",
        "var x; minimize f: -x + 0*sqrt(1e300 - x);",
        "var x; minimize f: -x + 0*(1/(x - x));",
        "var x; minimize f: -x + 0*asin(1 + 1/x);",
    ];
    for text in wrong {
        assert!(!is_accepted(text, &[up]), "{text}");
    }
    assert!(!is_accepted("var n integer; minimize f: -n^3;", &[("0.5", "1", 1)]));
    assert!(!is_accepted("var n integer; minimize f: -1/n;", &[("0", "1", -1)]));
    assert!(!is_accepted("var x >= 0; minimize f: 1/x;", &[("0", "-1", -1)]));
}
