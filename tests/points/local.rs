//! The local solver.

use std::sync::Arc;

use surebound::propose::point::LocalSolver;
use surebound::trusted::model::Problem;
use surebound::trusted::number::Interval;
use surebound::trusted::run::Stop;
use surebound::{Model, Var, constraint, sum};

use crate::{FREE, INFINITY, model, prove};

/// The point found from `start` within `bounds`, and the count of Newton steps.
fn minimize_within(model: &Model, start: &[f64], bounds: &[Interval]) -> (Option<Vec<f64>>, u64) {
    let mut solver = LocalSolver::new(Arc::new(Problem::new(model)));
    (solver.minimize(start, bounds, &Stop::default()), solver.ticks() as u64)
}

fn minimize(model: &Model, start: &[f64]) -> Option<Vec<f64>> {
    minimize_within(model, start, &vec![Interval::ENTIRE; start.len()]).0
}

#[track_caller]
fn reaches(model: &Model, start: &[f64], optimum: f64) {
    let value = prove(model, &minimize(model, start).expect("a candidate")).expect("a proof").objective().hi();
    assert!((value - optimum).abs() <= 1e-8 * optimum.abs().max(1.0), "{value} against {optimum}");
}

#[test]
fn a_curved_valley() {
    reaches(&model([FREE; 2], |[x, y]| (100 * (y - x * x).pow(2) + (1 - x).pow(2), vec![])), &[-1.2, 1.0], 0.0);
}

#[test]
fn a_sphere_and_a_product() {
    // By the inequality of the means, the product on this sphere is at most 8.
    let model = model([(0.0, 5.0); 3], |[x, y, z]| (-x * y * z, vec![constraint!(x * x + y * y + z * z == 12)]));
    reaches(&model, &[1.0, 5.0, 0.3], -8.0);
}

#[test]
fn a_concave_objective_ends_at_the_nearby_vertex() {
    let model = model([(-1.0, 2.0)], |[x]| (-x * x, vec![]));
    reaches(&model, &[-0.5], -1.0);
    reaches(&model, &[0.5], -4.0);
}

#[test]
fn quotients_and_variable_exponents() {
    reaches(&model([(0.1, 9.0); 2], |[x, y]| (x / y + y / x + (x - 3).pow(2), vec![])), &[1.0, 7.0], 2.0);
    let power = model([(0.01, 1.0), FREE], |[x, y]| (x.pow(y), vec![constraint!(x == y)]));
    reaches(&power, &[0.9, 0.2], (-(-1f64).exp()).exp());
}

#[test]
fn a_start_where_the_model_is_undefined() {
    reaches(&model([FREE], |[x]| (x - x.ln(), vec![])), &[0.0], 1.0);
}

#[test]
fn dependent_equalities_and_complementarity() {
    let model = model([(0.0, INFINITY); 3], |[x, y, z]| {
        let rows = vec![constraint!(x * y == 0), constraint!(x + y + z == 3), constraint!(2 * x + 2 * y + 2 * z == 6)];
        ((x - 2).pow(2) + (y - 1).pow(2) + (z - 1).pow(2), rows)
    });
    reaches(&model, &[1.5, 0.2, 1.0], 1.0);
}

#[test]
fn a_constraint_that_is_flat_at_its_only_point() {
    let model = model([(-1.0, 1.0); 2], |[x, y]| (-x, vec![constraint!((x - y).pow(4) + (x + y).pow(4) <= 0)]));
    reaches(&model, &[0.3, -0.6], 0.0);
}

#[test]
fn point_bounds_fix_a_variable() {
    let model = model([FREE; 2], |[x, y]| (-y, vec![constraint!(y * y <= x)]));
    let point = minimize_within(&model, &[0.0, 0.0], &[Interval::point(9.0), Interval::ENTIRE]).0.unwrap();
    assert!(point[0] == 9.0 && (point[1] - 3.0).abs() < 1e-8, "{point:?}");
}

#[test]
fn an_infeasible_region_is_given_up_soon() {
    let model = model([FREE; 2], |[x, y]| (x + 0, vec![constraint!(x * x + y * y <= 1), constraint!(x + y >= 2)]));
    let (point, steps) = minimize_within(&model, &[0.3, 0.1], &[Interval::ENTIRE; 2]);
    assert!(point.is_none() && steps < 40, "{steps} steps");
    assert_eq!(minimize_within(&model, &[0.0, 0.0], &[Interval::new(-1.0, 0.5); 2]), (None, 0));
}

fn many_variables(count: usize) -> (Model, Vec<Var>) {
    let mut model = Model::new();
    let variables = (0..count).map(|j| model.continuous(format!("x{j}"), 0..=9).unwrap()).collect();
    (model, variables)
}

#[test]
fn a_large_sparse_model_is_solved() {
    let (mut model, x) = many_variables(3000);
    x.windows(2).for_each(|pair| model.constrain(constraint!(pair[0] * pair[1] >= 4)).unwrap());
    model.minimize(sum(x.iter().map(|x| *x * *x))).unwrap();
    reaches(&model, &vec![5.0; x.len()], 12_000.0);
}

#[test]
fn a_large_dense_model_is_declined() {
    let (mut model, x) = many_variables(20_000);
    model.minimize(sum(x.iter().copied()).pow(2)).unwrap();
    assert_eq!(minimize(&model, &vec![5.0; x.len()]), None);
}
