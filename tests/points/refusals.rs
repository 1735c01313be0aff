//! No candidate of an infeasible model is proved, however nearly it fits.

use std::f64::consts::{FRAC_1_SQRT_2, LN_2, SQRT_2};

use surebound::{Model, constraint, decimal};

use crate::{FREE, model, prove};

#[track_caller]
fn refuses(model: &Model, candidate: &[f64]) {
    let mut random = fastrand::Rng::with_seed(1);
    for noise in [0.0, 1e-15, 1e-12, 1e-9, 1e-6] {
        let moved: Vec<f64> = candidate.iter().map(|x| x + noise * (random.f64() - 0.5)).collect();
        assert!(prove(model, &moved).is_none(), "{moved:?}");
    }
}

#[test]
fn a_line_that_just_misses_a_circle() {
    for side in ["1.414213562374", "1.41421356237309504880168872421"] {
        let circle = model([FREE; 2], |[x, y]| {
            (x + 0, vec![constraint!(x * x + y * y == 1), constraint!(x + y == decimal(side))])
        });
        refuses(&circle, &[FRAC_1_SQRT_2; 2]);
        let disc = model([FREE; 2], |[x, y]| {
            (x + 0, vec![constraint!(x * x + y * y <= 1), constraint!(x + y >= decimal(side))])
        });
        refuses(&disc, &[FRAC_1_SQRT_2; 2]);
    }
}

#[test]
fn a_parabola_that_just_misses_zero() {
    refuses(&model([FREE], |[x]| (x + 0, vec![constraint!((x - 1).pow(2) == -1e-40)])), &[1.0]);
}

#[test]
fn a_surplus_equality_that_is_nearly_implied() {
    let model = model([FREE], |[x]| (x + 0, vec![constraint!(x * x == 2), constraint!(x.pow(4) - 1e-30 == 4)]));
    refuses(&model, &[SQRT_2]);
}

#[test]
fn opposite_inequalities_that_cross() {
    for gap in [1e-12, 1e-40] {
        refuses(
            &model([FREE], |[x]| (x + 0, vec![constraint!(x.exp() <= 2), constraint!(x.exp() - gap >= 2)])),
            &[LN_2],
        );
    }
}

#[test]
fn a_root_just_outside_a_bound() {
    // The decimal is below log 2 by less than a double can show.
    refuses(&model([(0.0, LN_2)], |[x]| (x + 0, vec![constraint!(x.exp() == 2)])), &[LN_2]);
}

#[test]
fn a_point_where_something_is_undefined() {
    refuses(&model([(-1.0, 0.0)], |[x]| (x.ln() - x.ln(), vec![])), &[0.0]);
    refuses(&model([(0.0, 0.0)], |[x]| (x / x, vec![])), &[0.0]);
    refuses(&model([(0.0, 0.0), (0.0, 0.0)], |[x, y]| (x * y.ln(), vec![])), &[0.0, 0.0]);
    refuses(&model([(0.0, 0.1)], |[x]| ((x - 0.1 - 1e-30).sqrt(), vec![])), &[0.1]);
    refuses(&model([FREE], |[x]| (1 / (x * x - 2), vec![constraint!(x * x == 2)])), &[SQRT_2]);
    refuses(&model([(-8.0, -8.0), (0.5, 0.5)], |[x, y]| (x.pow(y), vec![])), &[-8.0, 0.5]);
}

#[test]
fn an_integer_that_would_have_to_be_nearly_whole() {
    let mut model = Model::new();
    let n = model.integer("n", 0..=9).unwrap();
    model.constrain(constraint!(n * n == decimal("4.000000000001"))).unwrap();
    refuses(&model, &[2.0]);
}

#[test]
fn a_candidate_that_is_no_point() {
    let model = model([FREE], |[x]| (x * x, vec![]));
    for candidate in [&[f64::NAN][..], &[f64::INFINITY], &[]] {
        assert!(prove(&model, candidate).is_none());
    }
}
