//! Which model is solved, and what the outcome says of the one that was written.

use surebound::{Outcome, Rational, SolveError, Status};

use crate::{TWICE, ampl, assert_optimum, lp, number, solve_exactly, within};

#[test]
fn each_side_of_each_row_moves_and_no_bound_does() {
    let model = ampl(
        "var a; var b; var c; var d; var e >= 0, <= 1; var n integer >= 0, <= 9;
         maximize o: a - b + c - d + e + n;
         subject to most: a <= 1; subject to least: b >= 1; subject to same: c = 1; subject to range: 1 <= d <= 2;
         subject to whole: 2*n <= 7;",
    );
    let outcome = solve_exactly(&model, "0.125");
    assert_eq!(outcome.exact, Some(number("4.5")));
    assert_eq!((outcome.tolerance, outcome.violation), (Some(number("0.125")), Some(0.125)));
    assert_eq!(outcome.notes, ["this result is about another model, whose constraints may be missed by 1.25e-1"]);
}

#[test]
fn the_least_tolerance_that_helps_is_found_to_the_last_digit() {
    // The rows meet once (1 − ε)/3 ≤ 0.333333333 + ε.
    assert_eq!(solve_exactly(&lp(TWICE), "2.5e-10").exact, Some(number("0.33333333325")));
    let outcome = solve_exactly(&lp(TWICE), "2.4999999999999999999999e-10");
    assert_eq!((outcome.status, outcome.violation), (Status::Infeasible, None));
    assert!(outcome.tolerance.is_some() && outcome.conflict.is_some());
}

#[test]
fn a_tolerance_of_zero_is_the_model_as_written() {
    let outcome = solve_exactly(&lp(TWICE), "0");
    assert_eq!((outcome.status, outcome.tolerance), (Status::Infeasible, None));
}

#[test]
fn a_negative_or_infinite_tolerance_is_refused() {
    for tolerance in ["-1e-9", "1e400"] {
        assert!(matches!(lp(TWICE).solve(&within(tolerance)), Err(SolveError::InvalidOption(_))), "{tolerance}");
    }
}

#[test]
fn crossed_sides_may_come_to_meet_and_crossed_bounds_never() {
    let row = ampl("var x; minimize o: x; subject to crossed: 2 <= x <= 1;");
    assert_eq!(solve_exactly(&row, "0.4").status, Status::Infeasible);
    let outcome = solve_exactly(&row, "0.5");
    assert_eq!((outcome.exact, outcome.violation), (Some(number("1.5")), Some(0.5)));
    assert_eq!(solve_exactly(&ampl("var x >= 2, <= 1; minimize o: x;"), "5").status, Status::Infeasible);
}

#[test]
fn the_violation_is_that_of_the_point() {
    let model = lp(
        "Minimize\n o: m\nSubject To\n c: 0.90000000000000002 n - m = 0\nBounds\n 1 <= n <= 20\nGeneral\n n m\nEnd\n",
    );
    let outcome = solve_exactly(&model, "1e-6");
    assert_eq!(outcome.exact, Some(number("9")));
    assert!((2e-16..2.000001e-16).contains(&outcome.violation.unwrap()), "{outcome:?}");
    let slack = lp("Maximize\n o: n\nSubject To\n c: 2 n <= 7\nGeneral\n n\nEnd\n");
    assert_eq!(solve_exactly(&slack, "1e-6").violation, Some(0.0));
}

#[test]
fn duals_are_those_of_the_loosened_lp_and_bound_the_one_as_written() {
    let model = lp("Minimize\n o: 2 x + 3 y\nSubject To\n sum: x + y = 4\n cap: x <= 1\nEnd\n");
    let outcome = solve_exactly(&model, "0.25");
    let duals: Vec<Rational> = outcome.duals.unwrap().into_iter().map(|dual| dual.1).collect();
    assert_eq!(duals, [number("3"), number("-1")]);
    // As written the optimum is 3·4 − 1·1, and each row gives its dual times the tolerance.
    assert_eq!(outcome.exact, Some(number("10")));
}

#[test]
fn an_indicator_row_is_loosened_once_and_only_where_it_is_on() {
    for bounds in ["x <= 10", "x free"] {
        let text = |gain: &str| {
            format!(
                "Maximize\n o: x + {gain} z\nSubject To\n cap: x <= 5\n on: z = 1 -> x <= 3\nBounds\n {bounds}\nBinary\n z\nEnd\n"
            )
        };
        assert_optimum(&lp(&text("4")).solve(&within("0.25")).unwrap(), 7.25);
        // A big-M from the row `cap` as written would cut this point off.
        let off = lp(&text("1")).solve(&within("0.25")).unwrap();
        assert_optimum(&off, 5.25);
        assert_eq!(off.violation, Some(0.25));
    }
    let only = lp("Maximize\n o: x + 9 z\nSubject To\n on: z = 1 -> x <= 3\nBounds\n x <= 5\nBinary\n z\nEnd\n");
    assert_eq!(solve_exactly(&only, "0.25").violation, Some(0.25));
}

#[test]
fn ordered_sets_and_semicontinuous_variables_stay_exact() {
    let set = lp(
        "Maximize\n o: 2 a + b\nSubject To\n c: a + b <= 9\nBounds\n a <= 3\n b <= 3\nSOS\n one: S1:: a:1 b:2\nEnd\n",
    );
    let outcome = solve_exactly(&set, "1");
    assert_eq!((outcome.exact, outcome.violation), (Some(number("6")), Some(0.0)));
    let semi = |sense: &str, row: &str| {
        lp(&format!("{sense}\n o: s\nSubject To\n c: {row}\nBounds\n 2 <= s <= 5\nSemi-continuous\n s\nEnd\n"))
    };
    assert_eq!(solve_exactly(&semi("Maximize", "s <= 1"), "0.5").exact, Some(number("0")));
    assert_eq!(solve_exactly(&semi("Minimize", "s >= 1"), "0.5").exact, Some(number("2")));
}

#[test]
fn a_function_keeps_its_domain() {
    let model = ampl("var x >= -1, <= 1; minimize o: x; subject to c: sqrt(x) >= 0;");
    assert_optimum(&model.solve(&within("0.5")).unwrap(), 0.0);
}

#[test]
fn a_nonlinear_equality_gets_the_larger_of_the_two_tolerances() {
    let model = ampl(
        "var x >= 0, <= 9; var y >= 0, <= 9; maximize o: x + y; subject to equal: x^2 = 1; subject to most: y^2 <= 1;",
    );
    let solve = |equalities: &str| {
        let mut options = within("1.25");
        options.equality_tolerance = Some(number(equalities));
        model.solve(&options).unwrap()
    };
    assert_optimum(&solve("0.5"), 3.0);
    let outcome = solve("3");
    assert_optimum(&outcome, 3.5);
    assert!((2.999..=3.0).contains(&outcome.violation.unwrap()), "{outcome:?}");
    assert!(outcome.notes[0].contains("nonlinear equalities may be missed by 3e0"), "{outcome:?}");
}

#[test]
fn an_outcome_keeps_its_tolerance_in_json() {
    let outcome = solve_exactly(&lp(TWICE), "1e-9");
    let json = serde_json::to_value(&outcome).unwrap();
    assert_eq!((&json["tolerance"], &json["exact_tolerance"]), (&1e-9.into(), &"1/1000000000".into()));
    assert_eq!(serde_json::from_value::<Outcome>(json).unwrap(), outcome);
    let plain = serde_json::to_value(solve_exactly(&lp(TWICE), "0")).unwrap();
    assert!(plain.get("tolerance").is_none() && plain.get("violation").is_none());
}

#[test]
fn a_row_of_integers_admits_each_value_within_the_tolerance_and_no_other() {
    // The body takes the values 0.05 + 0.2 k.
    let model = |sense: &str| {
        ampl(&format!(
            "var m integer >= -9, <= 9; var n integer >= -9, <= 9; {sense} o: 0.4*m - 0.6*n + 0.05;
             subject to c: -0.3 <= 0.4*m - 0.6*n + 0.05 <= 0.35;"
        ))
    };
    let cases =
        [("0.049", "-0.15", "0.25"), ("0.05", "-0.35", "0.25"), ("0.1", "-0.35", "0.45"), ("0.3", "-0.55", "0.65")];
    for (tolerance, least, most) in cases {
        assert_eq!(solve_exactly(&model("minimize"), tolerance).exact, Some(number(least)), "{tolerance}");
        assert_eq!(solve_exactly(&model("maximize"), tolerance).exact, Some(number(most)), "{tolerance}");
    }
}
