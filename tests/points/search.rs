//! Points that the search finds at its root.

use surebound::{Model, Options, constraint};

use crate::model;

fn upper_after_root(model: &Model, start: Option<Vec<f64>>) -> f64 {
    let mut options = Options::default();
    (options.node_limit, options.start) = (Some(1), start);
    model.solve(&options).unwrap().upper
}

#[test]
fn integers_are_rounded_and_the_rest_is_solved_for() {
    let mut model = Model::new();
    let [m, n] = ["m", "n"].map(|name| model.integer(name, 0..=20).unwrap());
    let x = model.continuous("x", 0..=9).unwrap();
    model.constrain(constraint!(x * x == m + 2 * n)).unwrap();
    model.constrain(constraint!(m * n >= 11)).unwrap();
    model.minimize(x).unwrap();
    // m + 2n is least at (4, 3) and (6, 2).
    let upper = upper_after_root(&model, None);
    assert!((upper - 10f64.sqrt()).abs() < 1e-8, "{upper}");
}

#[test]
fn an_infeasible_guess_leads_to_its_local_minimum() {
    let model = model([(-1e6, 1e6); 2], |[x, y]| {
        (-(-(x - 4321).pow(2)).exp() + (0.001 * y).sin().pow(2), vec![constraint!(y.pow(3) + y == x - 4321)])
    });
    assert!(upper_after_root(&model, Some(vec![4321.2, 0.5])) < -1.0 + 1e-8);
}
