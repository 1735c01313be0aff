//! `Model::roots`.

use std::f64::consts::{PI, SQRT_2};
use std::time::Duration;

use surebound::{Expr, Limit, Model, RootOptions, Roots, ratio};

use crate::{holds, model};

fn roots_of(model: &Model, change: impl FnOnce(&mut RootOptions)) -> Roots {
    let mut options = RootOptions::default();
    options.time_limit = Some(Duration::from_secs(60));
    change(&mut options);
    model.roots(&options).unwrap()
}

/// The roots are just `points`, in this order, and each is isolated.
#[track_caller]
fn has_exactly<const N: usize>(text: &str, points: &[[f64; N]]) {
    let found = roots_of(&model(text), |_| ());
    assert!(found.complete && found.roots.len() == points.len(), "{found:?}");
    assert!(found.roots.iter().zip(points).all(|(root, point)| holds(&root.lower, &root.upper, point)), "{found:?}");
}

/// The search ends by itself, no box is called unique but `unique` of them, and `points` are all in boxes.
#[track_caller]
fn leaves_undecided<const N: usize>(text: &str, unique: usize, points: &[[f64; N]]) {
    let found = roots_of(&model(text), |_| ());
    assert!(!found.complete && found.limit.is_none() && !found.notes.is_empty(), "{found:?}");
    assert_eq!(found.roots.iter().filter(|root| root.unique).count(), unique, "{found:?}");
    assert!(
        points.iter().all(|point| found.roots.iter().any(|root| holds(&root.lower, &root.upper, point))),
        "{found:?}"
    );
}

#[test]
fn regular_roots_are_isolated() {
    has_exactly("var x >= -9, <= 9; var y >= -9, <= 9; a: x^2 + y^2 = 4; b: x = y;", &[[-SQRT_2; 2], [SQRT_2; 2]]);
    has_exactly("var x >= 1, <= 8; a: tan(x) = 0;", &[[PI], [2.0 * PI]]);
    has_exactly("var x >= -9, <= 9; a: log(x) = 0;", &[[1.0]]);
    has_exactly("var x >= -9, <= 9; a: abs(x) = 2;", &[[-2.0], [2.0]]);
    has_exactly("var x >= -9, <= 9; a: x^2 - 2.000000000001*x + 1.000000000001 = 0;", &[[1.0], [1.000_000_000_001]]);
    has_exactly::<1>("var x >= -9, <= 9; a: x^2 - 2*x + 1.00000000000000000000001 = 0;", &[]);
    has_exactly::<1>("var x >= -9, <= 9; a: 1/x = 0;", &[]);
}

#[test]
fn a_recurrence_is_multiplied_out() {
    let mut model = Model::new();
    let x = model.continuous("x", -1..=1).unwrap();
    let (_, chebyshev) =
        (1..40).fold((Expr::from(1), Expr::from(x)), |(before, last), _| (last.clone(), 2 * x * last - before));
    model.constrain(chebyshev.equals(0)).unwrap();
    let found = roots_of(&model, |_| ());
    assert!(found.complete && found.roots.len() == 40, "{found:?}");
    let root = |k: usize| -(PI * (2 * k + 1) as f64 / 80.0).cos();
    assert!(found.roots.iter().enumerate().all(|(k, found)| holds(&found.lower, &found.upper, &[root(k)])));
}

#[test]
fn free_variables_get_proved_bounds() {
    has_exactly("var x; a: x^3 - 7*x + 6 = 0;", &[[-3.0], [1.0], [2.0]]);
    has_exactly("var x; var y; a: x^2 + y^2 = 25; b: x*y = 12;", &[[-4.0, -3.0], [-3.0, -4.0], [3.0, 4.0], [4.0, 3.0]]);
    has_exactly("var x; a: exp(x) = 3*x;", &[[0.619_061_286_735_945_1], [1.512_134_551_657_842_4]]);
}

#[test]
fn a_root_counts_only_if_it_is_feasible() {
    has_exactly("var x >= 0, <= 7; a: sin(x) = 0;", &[[0.0], [PI], [2.0 * PI]]);
    has_exactly("var x >= 0.1, <= 1; a: 100*x^2 = 1;", &[[0.1]]);
    has_exactly("var x >= -9, <= 9; a: x^2 = 2; b: x >= 0;", &[[SQRT_2]]);
    has_exactly("var x >= -9, <= 9; a: x^2 = 4; b: 0*log(x) <= 1;", &[[2.0]]);
    has_exactly("var x >= -9, <= 9; var p >= 0.1, <= 0.1; a: x = 30*p;", &[[3.0, 0.1]]);
    has_exactly::<1>("var x >= 1.00000000000000000002, <= 1.00000000000000000001; a: x = 1;", &[]);
    // Doubles cannot tell on which side of the bound this root is.
    let found = roots_of(&model("var x >= 1.4142135623730950489, <= 2; a: x^2 = 2;"), |_| ());
    assert!(found.roots.iter().all(|root| !root.unique));
}

#[test]
fn integers_and_spare_equations_are_allowed() {
    let text = "var n integer >= 0, <= 2; var x >= 0.5, <= 9; a: x^2 = n;";
    has_exactly(text, &[[1.0, 1.0], [2.0, SQRT_2]]);
    has_exactly("var m integer >= 1, <= 30; var n integer >= 1, <= 30; a: m^2 + n^2 = 25;", &[[3.0, 4.0], [4.0, 3.0]]);
    has_exactly("var x >= -9, <= 9; a: x^2 = 4; b: x^3 = 8;", &[[2.0]]);
    let found = roots_of(&model("var x >= -9, <= 9; a: x^2 = 4; b: x^3 = 8.00000000000000000001;"), |_| ());
    assert!(found.roots.iter().all(|root| !root.unique));
}

#[test]
fn multiple_roots_curves_and_jumps_are_undecided() {
    leaves_undecided("var x >= 1, <= 4; a: sin(x)^2*(x - 2) = 0;", 1, &[[2.0], [PI]]);
    leaves_undecided("var x >= -1, <= 2; a: x - sin(x) = 0;", 0, &[[0.0]]);
    leaves_undecided("var x >= -2, <= 2; var y >= -2, <= 2; a: x^2 + y^2 = 1;", 0, &[[0.6, 0.8], [-1.0, 0.0]]);
    let text = "var x >= -2, <= 2; var y >= -2, <= 2; a: (x^2 + y^2 - 1)*(x - 0.25) = 0; b: (x^2 + y^2 - 1)*y = 0;";
    leaves_undecided(text, 1, &[[0.25, 0.0], [0.6, -0.8]]);
    leaves_undecided("var x >= -2, <= 2; a: floor(x) = 1;", 0, &[[1.0], [1.5]]);
    leaves_undecided("var x >= -2, <= 2; a: max(x, 0) = 0;", 0, &[[-2.0], [0.0]]);
}

#[test]
fn a_limit_leaves_the_rest_undecided() {
    let found = roots_of(&model("var x >= 1, <= 1000; a: sin(x) = 0;"), |options| options.root_limit = 20);
    assert_eq!((found.limit, found.complete), (Some(Limit::Count), false));
    assert!((1..318).all(|k| found.roots.iter().any(|root| holds(&root.lower, &root.upper, &[f64::from(k) * PI]))));
}

/// Products of lines in two variables, whose roots are a known grid.
#[test]
fn random_systems_have_just_their_planted_roots() {
    let mut random = fastrand::Rng::with_seed(20);
    for round in 0..40 {
        let mut model = Model::new();
        let (x, y) = (model.continuous("x", -4..=4).unwrap(), model.continuous("y", -4..=4).unwrap());
        let mut offsets = || random.choose_multiple(-12..=12, 3);
        let (sums, differences) = (offsets(), offsets());
        for (line, offsets) in [(x + y, &sums), (x - y, &differences)] {
            let product: Expr = offsets.iter().map(|offset| &line - ratio(*offset, 2)).product();
            model.constrain(if round % 2 == 0 { product } else { product * (x / 3).exp() }.equals(0)).unwrap();
        }
        let grid = sums.iter().flat_map(|s| differences.iter().map(move |d| [s + d, s - d].map(|at| at as f64 / 4.0)));
        let planted: Vec<_> = grid.filter(|point| point.iter().all(|at| at.abs() <= 4.0)).collect();
        let found = roots_of(&model, |_| ());
        assert!(found.complete && found.roots.len() == planted.len(), "round {round}: {found:?}");
        assert!(planted.iter().all(|point| found.roots.iter().any(|root| holds(&root.lower, &root.upper, point))));
    }
}
