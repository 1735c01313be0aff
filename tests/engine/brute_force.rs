//! Small random models whose optimum is found by trying every integer point in rationals.

use std::fmt::Write;

use surebound::propose::oracle::Faulty;
use surebound::trusted::number::RationalExt;
use surebound::{Rational, Status};

use crate::{FAULTS, assert_encloses, model, options};

/// Weights of products of variables.
type Body = Vec<(Rational, Vec<usize>)>;

struct Case {
    text: String,
    /// The optimum and a point that attains it.
    best: Option<(Rational, Vec<i64>)>,
}

fn value(body: &Body, point: &[i64]) -> Rational {
    let term = |(weight, factors): &(Rational, Vec<usize>)| {
        weight * Rational::from(factors.iter().map(|j| point[*j]).product::<i64>())
    };
    body.iter().map(term).fold(Rational::ZERO, |sum, term| sum + term)
}

fn spell(body: &Body) -> String {
    let term = |(weight, factors): &(Rational, Vec<usize>)| {
        factors.iter().fold(format!("({})", weight.to_decimal().unwrap()), |text, j| format!("{text}*x{j}"))
    };
    body.iter().map(term).collect::<Vec<_>>().join(" + ")
}

fn random_case(seed: u64, degree: usize) -> Case {
    let rng = &mut fastrand::Rng::with_seed(seed);
    let count = rng.usize(2..6);
    let tenths = |rng: &mut fastrand::Rng| Rational::from(rng.i32(-30..=30)) / Rational::from(10);
    let body = |rng: &mut fastrand::Rng| -> Body {
        (0..rng.usize(2..7))
            .map(|_| (tenths(rng), (0..rng.usize(1..=degree)).map(|_| rng.usize(..count)).collect()))
            .collect()
    };
    let ranges: Vec<_> = (0..count).map(|_| (rng.i64(-2..=0), rng.i64(1..=2))).collect();
    let (objective, maximize) = (body(rng), rng.bool());
    let mut text = String::new();
    for (j, (lo, hi)) in ranges.iter().enumerate() {
        writeln!(text, "var x{j} integer >= {lo}, <= {hi};").unwrap();
    }
    writeln!(text, "{} cost: {};", if maximize { "maximize" } else { "minimize" }, spell(&objective)).unwrap();

    let mut points = ranges.iter().fold(vec![Vec::new()], |points, &(lo, hi)| {
        points.iter().flat_map(|point| (lo..=hi).map(|x| [&point[..], &[x]].concat())).collect::<Vec<Vec<i64>>>()
    });
    let anchor = points[rng.usize(..points.len())].clone();
    for row in 0..rng.usize(1..4) {
        let (body, is_equality) = (body(rng), rng.u8(..4) == 0);
        let side = value(&body, &anchor) + if rng.bool() { Rational::ZERO } else { tenths(rng) };
        points.retain(|point| if is_equality { value(&body, point) == side } else { value(&body, point) <= side });
        let relation = if is_equality { "=" } else { "<=" };
        writeln!(text, "subject to c{row}: {} {relation} {};", spell(&body), side.to_decimal().unwrap()).unwrap();
    }
    let valued = points.into_iter().map(|point| (value(&objective, &point), point));
    Case { text, best: if maximize { valued.max() } else { valued.min() } }
}

fn assert_agrees(case: &Case, mut options: surebound::Options) {
    let model = model(&case.text);
    options.exact = model.is_linear();
    let as_interval = |x: &i64| surebound::trusted::number::Interval::point(*x as f64);
    options.witness = case.best.as_ref().map(|best| best.1.iter().map(as_interval).collect());
    let outcome = model.solve(&options).unwrap_or_else(|error| panic!("{error}\n{}", case.text));
    match &case.best {
        None => assert_eq!(outcome.status, Status::Infeasible, "{}", case.text),
        Some((optimum, _)) => {
            assert_eq!(outcome.status, Status::Optimal, "{}", case.text);
            assert_encloses(&outcome, optimum);
            assert!(!options.exact || outcome.exact.as_ref() == Some(optimum), "{}", case.text);
        }
    }
}

#[test]
fn linear_and_polynomial_integer_models_agree_with_brute_force() {
    for seed in 0..600 {
        let mut options = options();
        (options.threads, options.presolve, options.heuristics) = (1 + seed % 2, seed % 5 < 3, seed % 7 < 4);
        assert_agrees(&random_case(seed as u64, 1 + seed % 3), options);
    }
}

#[test]
fn a_lying_oracle_changes_no_answer() {
    for seed in 0..540 {
        let mut options = options();
        options.presolve = seed % 4 == 0;
        options.oracle = Faulty::factory(FAULTS[seed % 9], [0.3, 1.0][seed / 9 % 2], seed as u64);
        assert_agrees(&random_case(1000 + seed as u64, 1 + seed / 18 % 2), options);
    }
}
