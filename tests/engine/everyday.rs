//! Small models as people write them: with no bounds, with ties, with redundant equalities, and fits.

use surebound::Status;

use crate::{assert_encloses, assert_solves, model, number, options};

/// For what needs presolve. `optimum` is right to about 1e-9.
#[track_caller]
pub fn assert_near(text: &str, optimum: f64) {
    let outcome = model(text).solve(&options()).unwrap();
    let slack = 1e-9 * optimum.abs().max(1.0);
    assert_eq!(outcome.status, Status::Optimal, "{outcome:?}");
    assert!(outcome.lower <= optimum + slack && optimum - slack <= outcome.upper, "{optimum} is not in {outcome:?}");
}

#[test]
fn the_cutoff_bounds_variables_that_have_no_bounds() {
    assert_solves("var x; var y; minimize f: x^4 + y^4 - 4*x*y;", "-2");
    assert_near("var x; minimize f: (x - 1)*exp(x);", -1.0);
    assert_near("var a >= 0; var b >= 0; minimize f: a^2 + 4*a*b; s.t. c: a^2*b = 4;", 12.0);
    assert_near("var q >= 0; minimize f: 200/q + q/2;", 20.0);
}

#[test]
fn the_stronger_of_two_terms_decides_at_a_pole() {
    assert_near("var r >= 0; minimize f: 1/r^4 - 2/r^2;", -1.0);
    assert_near("var s >= 0; maximize f: -log(s) - 2/s^2;", -(2f64.ln()) - 0.5);
}

#[test]
fn a_logarithm_times_its_argument_is_bounded_in_any_spelling() {
    let e = std::f64::consts::E;
    assert_near("var x >= 0, <= 2; minimize f: (2 - x)*log(2 - x);", -1.0 / e);
    assert_near("var x >= 0, <= 1; minimize f: x*log(x/0.5);", -0.5 / e);
    assert_near("var x >= 0, <= 1; minimize f: x^3*log(x);", -1.0 / (3.0 * e));
    assert_near("var x >= 0, <= 3; minimize f: x^x;", (-1.0 / e).exp());
    assert_near("var p >= 0, <= 1; minimize f: p*log10(p) + (1 - p)*log10(1 - p);", 0.5f64.log10());
}

#[test]
fn exact_ties_are_decided() {
    assert_solves("var n integer, >= 0, <= 20; minimize f: n; s.t. c: 3^n >= 81;", "4");
    assert_solves("var n integer, >= 1, <= 20; minimize f: n; s.t. c: log(n) >= log(3) + log(4);", "12");
    assert_solves("var n integer, >= 1, <= 9999; minimize f: n; s.t. c: log10(n) >= 3;", "1000");
    assert_solves("var n integer, >= 1, <= 20; maximize f: n; s.t. c: sqrt(n) <= sqrt(7);", "7");
}

#[test]
fn a_near_tie_is_not_taken_for_one() {
    for side in ["8 + 1e-30", "8*exp(1e-30)"] {
        let text = format!("var n integer, >= 0, <= 9; minimize f: n; s.t. c: 2^n >= {side};");
        assert_encloses(&model(&text).solve(&options()).unwrap(), &number("4"));
    }
    let text = "var x >= 0, <= 2; minimize f: x; s.t. a: x^2 = 2; s.t. b: x^4 = 4 + 1e-40;";
    assert!(model(text).solve(&options()).unwrap().solution.is_none());
}

#[test]
fn an_equality_that_follows_from_the_others_does_not_hide_the_point() {
    let root = 2f64.sqrt();
    assert_near("var x >= 0, <= 2; minimize f: x; s.t. a: x^2 = 2; s.t. b: x^4 = 4;", root);
    let turn = "var a; var b; var c; var d; maximize f: a + c; s.t. p: a^2 + c^2 = 1; s.t. q: b^2 + d^2 = 1;
        s.t. r: a*b + c*d = 0; s.t. s: a*d - b*c = 1;";
    assert_near(turn, root);
}

#[test]
fn rows_of_tiny_or_huge_numbers_count() {
    assert_near("var x >= 0, <= 5; minimize f: x; s.t. c: 1e-310*x^3 >= 8e-310;", 2.0);
    assert_near("var x >= 0, <= 5; maximize f: x; s.t. c: 1e305*x^2 <= 9e305;", 3.0);
}

#[test]
fn a_norm_is_convex_as_a_whole() {
    assert_near("var x; var y; minimize f: sqrt(x^2 + y^2) + sqrt((x - 3)^2 + (y - 4)^2);", 5.0);
    let ratio = "var a >= 0; var b >= 0; var c >= 0; s.t. all: a + b + c = 1;
        maximize f: (a + b + c)/sqrt(2*a^2 + 2*b^2 + 2*c^2 + a*b + b*c + a*c);";
    assert_near(ratio, 1.0);
}

#[test]
fn a_geometric_program_closes_at_the_root() {
    let declared: String = (0..6).map(|k| format!("var x{k} >= 0.01, <= 100;")).collect();
    let text = declared + "minimize f: x0 + x1 + x2 + x3 + x4 + x5 + 1/(x0*x1*x2*x3*x4*x5);";
    assert_near(&text, 7.0);
    assert_eq!(model(&text).solve(&options()).unwrap().nodes, 1);
}

#[test]
fn a_decay_with_an_offset_is_fitted_with_no_bounds() {
    // The readings are 8·2⁻ᵗ + 1, less and plus 0.01 at each time, so the least sum is 12·0.01².
    let readings = (0..6).flat_map(|t| [-0.01, 0.01].map(|error| (t, 8.0 * 0.5f64.powi(t) + 1.0 + error)));
    let squares: Vec<_> = readings.map(|(t, y)| format!("(a*exp(-k*{}) + b - {y:.4})^2", t + 1)).collect();
    assert_near(&format!("var a; var k; var b; minimize f: {};", squares.join(" + ")), 12e-4);
}

#[test]
fn an_angle_needs_no_bounds() {
    assert_near("var a; minimize f: 3*sin(a) + 4*cos(a);", -5.0);
    assert_near("var a; var b; minimize f: sin(a) - sin(b); s.t. near: -1 <= a - b <= 1;", -2.0 * 0.5f64.sin());
}

#[test]
fn a_variable_that_is_not_only_an_angle_gets_no_bounds() {
    assert_near("var a; minimize f: sin(a/8);", -1.0);
    assert_near("var a; minimize f: cos(a - 20) + 1e-3*(a - 20 - 4*atan(1))^2;", -1.0);
    let apart = "var a; var b; minimize f: sin(a) + sin(b); s.t. far: a >= 50; s.t. farther: b - a >= 50;";
    assert_encloses(&model(apart).solve(&options()).unwrap(), &number("-2"));
}

#[test]
fn an_open_search_names_the_variables_with_no_bounds() {
    let mut brief = options();
    brief.node_limit = Some(20);
    let outcome = model("var x; var y >= 0, <= 1; minimize f: sin(x^2) + sin(x*y + x^3) + y;").solve(&brief).unwrap();
    assert_eq!(outcome.status, Status::Limit);
    assert!(outcome.notes.iter().any(|note| note.contains("no finite range was proved for x;")), "{outcome:?}");
}

#[test]
fn a_point_that_cannot_be_proved_is_marked_so_with_the_equalities_in_the_way() {
    // tan(atan x) is x, which no rule knows.
    let text = "var x >= 0, <= 2; minimize f: x; s.t. one: x^2 = 2; s.t. two: tan(atan(x))^2 = 2;";
    let outcome = model(text).solve(&options()).unwrap();
    assert_eq!((outcome.status, &outcome.solution), (Status::Unresolved, &None));
    let unproved = outcome.unproved.as_ref().unwrap();
    assert!((unproved.values[0].1 - 2f64.sqrt()).abs() < 1e-6 && unproved.violation < 1e-5, "{unproved:?}");
    assert!(outcome.notes.iter().any(|note| note.contains("dependent on the others")), "{outcome:?}");
    let stored: surebound::Outcome = serde_json::from_str(&serde_json::to_string(&outcome).unwrap()).unwrap();
    assert_eq!(stored.unproved, outcome.unproved);
}
