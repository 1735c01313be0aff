//! Integer models with no box.

use fastrand::Rng;
use surebound::propose::oracle::exact::find_indivisible;
use surebound::trusted::model::{LinearProgram, LinearRow, Range};
use surebound::trusted::rules::exact::refutes_integers;
use surebound::trusted::run::Stop;
use surebound::{Outcome, Rational, Status};

use crate::models::{model, options, q, values};

/// With and without presolve, which must agree.
fn solved(text: &str) -> Outcome {
    let [with, without] = [true, false].map(|on| model(text).solve(&options(|o| o.presolve = on)).unwrap());
    assert_eq!((with.status, &with.exact), (without.status, &without.exact));
    without
}

#[test]
fn an_unbounded_model_has_an_integer_point_and_an_integer_ray() {
    let outcome = solved("Maximize; a; Subject To; 3 a - 5 b = 1; General; a b");
    assert_eq!((outcome.status, values(&outcome.ray)), (Status::Unbounded, vec![q("5"), q("3")]));
    assert!(outcome.solution.unwrap().iter().all(|coordinate| coordinate.exact.as_ref().unwrap().is_int()));
    assert_eq!(
        solved("Maximize; 1.0000000000001 b - a; Subject To; a - b >= 0.5; General; a b").status,
        Status::Unbounded
    );
}

#[test]
fn divisibility_refutes_what_branching_cannot() {
    let rows = [
        "6 a - 9 b = 1",
        "a + b - 2 c = 0; a - b - 2 d = 1",
        "a - 2 b - s = 0; a - 2 c + s = 1; s - d = 0",
        "3 a - 3 b + s = 1; s >= -0.5; s <= 0.5",
        "5 a - 5 b + z + 2 w = 4",
        "5 a - 5 b + z + 3 w = 2",
    ];
    for (rows, objective) in rows.iter().flat_map(|rows| ["a", "0 a"].map(|objective| (rows, objective))) {
        let kinds = "Bounds; a free; b free; c free; d free; s free; General; a b c d; Binary; z w";
        let text = format!("Minimize; {objective} + 0 b + 0 c + 0 d + 0 s + 0 z + 0 w; Subject To; {rows}; {kinds}");
        assert_eq!(solved(&text).status, Status::Infeasible, "{rows}");
    }
}

#[test]
fn integers_past_two_to_the_53_are_told_apart() {
    let cases = [
        ("Minimize; a; Subject To; 3 a >= 100000000000000000001", "33333333333333333334"),
        ("Minimize; a + b; Subject To; 7 a - 5 b = 1; a + b >= 1e20", "100000000000000000003"),
        ("Maximize; a - b; Subject To; 2 a - 2 b <= 3; b >= 1e25", "1"),
        ("Minimize; a + s; Subject To; a + 0.25 s >= 9007199254740993.125; a - b = 0", "9007199254740993.5"),
    ];
    for (text, optimum) in cases {
        let text = text.replacen("; Subject", " + 0 b; Subject", 1);
        assert_eq!(solved(&format!("{text}; General; a b")).exact, Some(q(optimum)), "{text}");
    }
}

#[test]
fn equations_are_refuted_only_if_they_have_no_integer_solution() {
    for seed in 0..300 {
        let random = &mut Rng::with_seed(seed);
        // Twice the planted point is integer. A square system has no other solution.
        let planted: Vec<_> =
            (0..4).map(|_| Rational::from(random.i32(-9..9) * 2 + i32::from(random.u8(..6) == 0)) / q("2")).collect();
        let row = |i: usize| {
            let entries = (0..4).map(|j| (j, Rational::from(random.i32(1..4) * if i == j { 10 } else { 1 })));
            let row = LinearRow { entries: entries.collect(), sides: Range::default() };
            LinearRow { sides: Range::point(row.activity(&planted)), ..row }
        };
        let lp =
            LinearProgram { rows: (0..4).map(row).collect(), bounds: vec![Range::default(); 4], ..Default::default() };
        let integer = [true, true, true, seed % 2 == 0];
        let has_none = planted.iter().zip(integer).any(|(value, integer)| integer && !value.is_int());
        let found = find_indivisible(&lp, &integer, &Stop::default());
        assert_eq!(found.map(|sum| refutes_integers(&lp, &integer, &sum)), has_none.then_some(true), "seed {seed}");
    }
}

/// A covering model in decimals whose continuous columns have no upper bound, with `more` rows and kinds.
fn rungs_of(more: &str) -> Vec<String> {
    let random = &mut Rng::with_seed(3);
    let mut sum = |name: &str| (0..8).map(|j| format!("+ 0.{} {name}{j} ", random.u32(11..99))).collect::<String>();
    let rows: String = (0..8).map(|_| format!("{}{}>= 3.1;", sum("k"), sum("v").replacen('+', "-", 2))).collect();
    let text = format!("Minimize; {}{}; Subject To; {rows}{more}; Binary; k0 k1 k2 k3 k4 k5 k6 k7", sum("k"), sum("v"));
    let plain = |o: &mut surebound::Options| (o.presolve, o.heuristics, o.stats) = (false, false, true);
    let outcome = model(&text).solve(&options(plain)).unwrap();
    assert_eq!((outcome.status, outcome.exact), (Status::Optimal, solved(&text).exact));
    outcome.stats.into_iter().map(|step| step.name).filter(|name| name.starts_with("rung")).collect()
}

#[test]
fn each_rung_serves_the_models_that_it_is_for() {
    let uses = |rungs: &[String], word: &str| rungs.iter().any(|name| name.contains(word));
    let half_bounded = rungs_of("v0 >= 0");
    assert!(uses(&half_bounded, "nudged"), "{half_bounded:?}");
    let all = "v2 + v3 + v4 + v5 + v6 + v7";
    let implied = rungs_of(&format!("1.1 v0 - 0.3 v1 + {all} <= 90; 1.3 v1 - 0.7 v0 <= 90"));
    assert!(uses(&implied, "implied") && !uses(&implied, "nudged"), "{implied:?}");
    let free = rungs_of("0.3 s + 0.7 t - v2 >= 0; 0.6 s + 1.4 t + v3 <= 1; Bounds; s free; t free");
    assert!(uses(&free, "multipliers"), "{free:?}");
}
