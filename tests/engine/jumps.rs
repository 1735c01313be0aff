//! Conditions, rounding, remainders, angles, piecewise lines and complementarity.

use surebound::{Format, Model, Status, constraint, either, if_else, piecewise};

use crate::everyday::assert_near;
use crate::{assert_encloses, assert_solves, model, number, options};

/// A random expression in the integers `a` and `b`, and its value. Quarters keep doubles exact.
fn any_expression(rng: &mut fastrand::Rng, depth: u32) -> (String, Box<dyn Fn(f64, f64) -> f64>) {
    if depth == 0 {
        let [p, q, r] = [(); 3].map(|()| f64::from(rng.i8(-6..=6)) / 4.0);
        return (format!("({p}*a + {q}*b + {r})"), Box::new(move |a, b| p * a + q * b + r));
    }
    let [(s, f), (t, g), (u, h)] = [depth - 1, rng.u32(..depth), 0].map(|depth| any_expression(rng, depth));
    type Operation = fn(f64, f64, f64) -> f64;
    let (text, operation): (String, Operation) = match rng.u8(..13) {
        0 => (format!("floor({s})"), |x, _, _| x.floor()),
        1 => (format!("ceil({s})"), |x, _, _| x.ceil()),
        2 => (format!("round({s})"), |x, _, _| x.round()),
        3 => (format!("trunc({s})"), |x, _, _| x.trunc()),
        4 => (format!("({s} mod -2)"), |x, _, _| x % -2.0),
        5 => (format!("({s} div 2)"), |x, _, _| (x / 2.0).trunc()),
        6 => (format!("({u} + {s} less {t} - 1)"), |x, y, z| (z + x - y).max(0.0) - 1.0),
        7 => (format!("(if {s} < {u} then {t} else {u})"), |x, y, z| if x < z { y } else { z }),
        8 => (format!("(if {s} = {u} or not {t} <= 0 then 3)"), |x, y, z| if x == z || y > 0.0 { 3.0 } else { 0.0 }),
        9 => (format!("(if ({s} >= 0 and {t} != 1) then 1 else if {u} then 2 else -1)"), |x, y, z| match () {
            () if x >= 0.0 && y != 1.0 => 1.0,
            () if z != 0.0 => 2.0,
            () => -1.0,
        }),
        10 => (format!("(<<-1, 2; 2, -1, 0.5>> {s})"), |x, _, _| {
            2.0 * x - 3.0 * ((x + 1.0).max(0.0) - 1.0) + 1.5 * (x - 2.0).max(0.0)
        }),
        11 => (format!("({s}*{u})"), |x, _, z| x * z),
        _ => (format!("({s} - {t})"), |x, y, _| x - y),
    };
    (text, Box::new(move |a, b| operation(f(a, b), g(a, b), h(a, b))))
}

#[test]
fn random_models_of_integers_agree_with_enumeration() {
    let mut rng = fastrand::Rng::with_seed(6);
    for _ in 0..150 {
        let ((objective, value), (body, slack)) = (any_expression(&mut rng, 2), any_expression(&mut rng, 1));
        let text = format!(
            "var a integer, >= -4, <= 4; var b integer, >= -3, <= 5; minimize f: {objective}; s.t. c: {body} >= 0.5;"
        );
        let points = (-4..=4).flat_map(|a| (-3..=5).map(move |b| (f64::from(a), f64::from(b))));
        let least = points.filter(|&(a, b)| slack(a, b) >= 0.5).map(|(a, b)| value(a, b)).reduce(f64::min);
        let written = model(&text).export(Format::Mod).unwrap().text;
        for text in [text, written] {
            let outcome = model(&text).solve(&options()).unwrap();
            let expected = least.map_or((Status::Infeasible, f64::INFINITY), |least| (Status::Optimal, least));
            assert_eq!((outcome.status, outcome.upper), expected, "{text}");
        }
    }
}

#[test]
fn each_side_of_a_jump_has_its_own_value() {
    assert_solves("var x >= 0, <= 3; maximize f: floor(x);", "3");
    assert_solves("var x >= 1, <= 3; minimize f: floor(x);", "1");
    assert_solves("var x >= 0, <= 2; maximize f: ceil(x);", "2");
    assert_solves("var x >= 0, <= 5; minimize f: if x >= 0 then 7 + x else -100;", "7");
    assert_solves("var x >= 0, <= 5; minimize f: (if x > 0 then 7) - x;", "0");
    let between = "var x >= 0, <= 5; minimize f: x; s.t. a: floor(x) = 1; s.t. b: x >= 2;";
    assert_eq!(model(between).solve(&options()).unwrap().status, Status::Infeasible);
}

#[test]
fn a_supremum_at_an_open_end_is_approached() {
    assert_solves("var x >= 0, <= 5; maximize f: x - floor(x);", "1");
    assert_solves("var x >= 0, <= 5; maximize f: if x < 2 then x else 1;", "2");
    assert_solves("var x >= 0; var y >= 0; maximize f: x + 2*y; s.t. c: floor(x + y) <= 3;", "8");
}

#[test]
fn only_the_branch_that_is_taken_need_be_defined() {
    assert_solves("var x >= -2, <= 2; minimize f: if x > 0 then x*log(x) else x;", "-2");
    assert_solves("var x >= -2, <= 2; minimize f: if x <= 0 then x^2 - 5 else sqrt(x) + 1/x;", "-5");
    assert_solves("var n integer, >= -2, <= 2; maximize f: if n != 0 and 4/n <= 2 then n else 5 - n;", "5");
    let undefined = "var x >= -2, <= -1; minimize f: if x < 0 then log(x) else 1;";
    assert_eq!(model(undefined).solve(&options()).unwrap().status, Status::Infeasible);
}

#[test]
fn atan2_has_the_value_of_the_standard_one() {
    for (y, x) in (-2..=2).flat_map(|y| (-2..=2).map(move |x| (y, x))) {
        let text = format!("var x >= {x}, <= {x}; var y >= {y}, <= {y}; minimize f: atan2(y, x);");
        assert_near(&text, f64::from(y).atan2(f64::from(x)));
    }
    assert_near("var x >= -2, <= -1; var y >= 1, <= 3; maximize f: atan2(y, x);", 1f64.atan2(-2.0));
}

#[test]
fn complementarity_holds_in_each_of_its_forms() {
    let pair = "var x; var y; maximize f: x + y; s.t. a: x + 2*y <= 8; s.t. b: 3*x + y <= 9;";
    assert_solves(&format!("{pair} s.t. c: x >= 0 complements 0 <= y;"), "4");
    assert_solves(&format!("{pair} s.t. c: 1 <= x <= 2 complements y - 1;"), "4.5");
    assert_solves(&format!("{pair} s.t. c: 1 - y complements 0 <= x <= 1;"), "4.5");
}

#[test]
fn the_operators_of_an_nl_file_mean_the_same() {
    let file = |objective: &str, rows: usize, rest: &str| {
        let header = format!(
            "g3 1 1 0\n 2 {rows} 1 0 0\n 0 1 {rows} 0 0 0\n 0 0\n 0 2 0\n 0 0 0 1\n 0 0 0 0 0\n {rows} 0\n 0 0\n 0 0 0 0 0\n"
        );
        format!("{header}O0 1\n{}\nb\n0 0 7\n0 -3 2.5\n{rest}", objective.replace(' ', "\n"))
    };
    let cases = [
        ("o13 v1", "2"),
        ("o14 v1", "3"),
        ("o57 v1 n0", "3"),
        ("o58 o3 v0 n3 n1", "2.3"),
        ("o55 v0 n2", "3"),
        ("o16 o4 v1 n5", "3"),
        ("o6 v1 v0", "2.5"),
        ("o35 o21 o28 v0 n1 o34 o29 v1 n0 o0 v0 v1 n-1", "7"),
        ("o35 o71 2 o22 v0 n0 o24 v1 n9 n100 v1", "2.5"),
        ("o64 2 n2 n3 n-1 v0", "6"),
    ];
    let solve =
        |text: String| Model::read_bytes(text.as_bytes(), "", Some(Format::Nl)).unwrap().model.solve(&options());
    for (objective, optimum) in cases {
        let outcome = solve(file(objective, 0, "")).unwrap();
        assert_encloses(&outcome, &number(optimum));
        assert_eq!(outcome.status, Status::Optimal, "{objective}");
    }
    // The body v1 may be positive only where v0 is 0, and negative only where it is 7.
    let outcome = solve(file("o0 v0 o2 n3 v1", 1, "C0\nn0\nr\n5 3 1\nJ0 1\n1 1\n")).unwrap();
    assert_eq!((outcome.status, outcome.lower), (Status::Optimal, 7.5));
}

#[test]
fn the_builder_has_them_too() {
    let mut built = Model::new();
    let (x, y) = (built.continuous("x", 0..=10).unwrap(), built.continuous("y", 0..=10).unwrap());
    built.constrain(either(constraint!(x <= 2), constraint!(y <= 3))).unwrap();
    let gain = piecewise(x, [(0, 0), (4, 8), (10, 5)]) + if_else(constraint!(1 <= y <= 6), y, 0);
    built.maximize(gain + (x / 4).ceil() + (y / 7).round() + (x / 20).trunc() + x.remainder(20) - x).unwrap();
    // Just past x = 4, with y = 3.
    let outcome = built.solve(&options()).unwrap();
    assert_encloses(&outcome, &number("13"));
    assert_eq!((outcome.status, outcome.solution.unwrap().len()), (Status::Optimal, 2));
    assert_eq!(built.minimize(piecewise(x, [(1, 0), (1, 2)])), Err(surebound::BuildError::Corners));
}

#[test]
fn a_certificate_covers_jumps() {
    let stated = model("var x >= 0, <= 9; minimize f: (x - 4.4)^2 + 0.3*floor(x) + (if x > 6 then -log(x));");
    let (folder, mut certified) = (tempfile::tempdir().unwrap(), options());
    certified.certificate = Some(folder.path().join("proof"));
    let outcome = stated.solve(&certified).unwrap();
    let checked = surebound::check(&stated, folder.path().join("proof")).unwrap();
    assert_eq!((outcome.status, checked.status), (Status::Optimal, Status::Optimal));
}

#[test]
fn a_single_inequality_does_not_complement_a_bare_value() {
    for condition in ["y <= x complements f", "f complements x >= 0", "0 <= x <= 1 complements f >= 0"] {
        let text = format!("var x; var y; var f; minimize o: f; s.t. c: {condition};");
        let error = Model::read_bytes(text.as_bytes(), "", Some(Format::Mod)).unwrap_err();
        assert!(error.to_string().contains("two single inequalities"), "{error}");
    }
}

#[test]
fn nesting_does_not_copy_what_both_branches_read() {
    let mut built = Model::new();
    let (x, y) = (built.continuous("x", 1..=2).unwrap(), built.continuous("y", 1..=2).unwrap());
    let step = |value: surebound::Expr, _| if_else(x.leq(y), value.round() / y, value.remainder(y).atan2(&value));
    built.minimize((0..20).fold(x / y, step)).unwrap();
    assert!(built.export(Format::Mod).unwrap().text.len() < 50_000);
}

#[test]
fn copies_of_long_numbers_count_against_the_limit() {
    let long = format!("log(log(x)*{}/{} + y)", "7".repeat(9000), "3".repeat(8999) + "1");
    let nested = (0..2000).map(|k| format!("if x <= {k} then 0 else ")).collect::<String>() + &long;
    let text = format!("var x; var y; minimize f: {nested};");
    let error = Model::read_bytes(text.as_bytes(), "", Some(Format::Mod)).unwrap_err();
    assert!(error.to_string().contains("its conditions enclose"), "{error}");
}

#[test]
fn a_curve_is_told_in_the_variables_of_the_model() {
    let outcome = model("var x >= -1, <= 1; minimize f: if x > 0 then log(x);").solve(&options()).unwrap();
    assert!(outcome.status == Status::Unbounded && outcome.notes[0].ends_with("points x = 1/s"), "{outcome:?}");
}
