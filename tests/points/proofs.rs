//! Each kind of degenerate point is proved, and loses next to nothing.

use std::f64::consts::{FRAC_1_SQRT_2, LN_2, SQRT_2};

use surebound::trusted::rules::ProvedPoint;
use surebound::{Model, constraint};

use crate::{FREE, INFINITY, fraction, model, prove};

#[track_caller]
fn proves(model: &Model, candidate: &[f64], optimum: f64) -> ProvedPoint {
    let point = prove(model, candidate).expect("a proof");
    let (value, size) = (point.objective().hi(), optimum.abs().max(1.0));
    assert!(value >= optimum - 1e-15 * size && value <= optimum + 2e-8 * size, "{value} against {optimum}");
    point
}

#[test]
fn an_interior_candidate_is_taken_as_it_is() {
    let model = model([FREE; 2], |[x, y]| (x + y, vec![constraint!(x.exp() + y * y <= 9)]));
    let point = proves(&model, &[FRAC_1_SQRT_2, SQRT_2], FRAC_1_SQRT_2 + SQRT_2);
    assert!(point.enclosure()[1].is_point() && point.enclosure()[1].contains(SQRT_2));
}

#[test]
fn an_irrational_root_is_enclosed() {
    let model = model([FREE; 2], |[x, y]| (x + 0, vec![constraint!(x * x + y * y == 1), constraint!(x - y == 0)]));
    let x = proves(&model, &[FRAC_1_SQRT_2 + 1e-7, FRAC_1_SQRT_2], FRAC_1_SQRT_2).enclosure()[0];
    assert!(x.contains(FRAC_1_SQRT_2) && x.width() < 1e-14);
}

#[test]
fn an_active_bound_that_is_no_double_is_met_exactly() {
    let model = model([(0.1, 1.0), FREE], |[x, y]| (y + 0, vec![constraint!(y - x.exp() == 0)]));
    let point = proves(&model, &[0.1 - 1e-12, 0.1f64.exp()], 0.1f64.exp());
    assert_eq!(point.exact()[0], Some(fraction(1, 10)));
}

#[test]
fn a_root_may_clear_its_bound_by_a_few_units_in_the_last_place() {
    let model =
        model([(2.0, 2.0), (0.95, INFINITY)], |[x, y]| (y + 0, vec![constraint!(0.6717514421272205 * x.sqrt() == y)]));
    proves(&model, &[2.0, 0.95], 0.95);
}

#[test]
fn a_violated_inequality_is_repaired() {
    let model = model([FREE], |[x]| (-x, vec![constraint!(x.exp() <= 2)]));
    proves(&model, &[LN_2 + 1e-7], -LN_2);
}

#[test]
fn more_active_inequalities_than_variables_are_left_for_the_interior() {
    let model = model([FREE], |[x]| {
        (-x, vec![constraint!(x.exp() <= 2), constraint!((2 * x).exp() <= 4), constraint!((-x).exp() >= 0.5)])
    });
    proves(&model, &[LN_2], -LN_2);
}

#[test]
fn opposite_inequalities_are_an_equality() {
    let model = model([FREE], |[x]| (x + 0, vec![constraint!(x * x <= 2), constraint!(3 * x * x >= 6)]));
    proves(&model, &[SQRT_2], SQRT_2);
}

#[test]
fn linear_rows_may_have_no_interior() {
    let model = model([FREE; 3], |[x, y, z]| {
        let cycle = [constraint!(3 * x <= 7 * y), constraint!(7 * y <= 11 * z), constraint!(11 * z <= 3 * x)];
        (x + 0, cycle.into_iter().chain([constraint!(x.exp() >= 2)]).collect())
    });
    proves(&model, &[LN_2, 3.0 * LN_2 / 7.0, 3.0 * LN_2 / 11.0 + 1e-10], LN_2);
}

#[test]
fn a_redundant_equality_follows_from_the_others() {
    let model = model([FREE; 2], |[x, y]| {
        let sum = constraint!(0.1 * x.exp() + 0.3 * y * y == 1.1);
        (x + y, vec![constraint!(x.exp() == 2), constraint!(y * y == 3), sum])
    });
    proves(&model, &[LN_2, 3f64.sqrt()], LN_2 + 3f64.sqrt());
}

#[test]
fn a_redundant_product_is_made_linear() {
    // The shares add up to 1, so the parts add up to the flow.
    let model = model([(0.0, 9.0); 5], |[p, q, flow, a, b]| {
        let parts = [constraint!(a == p * flow), constraint!(b == q * flow)];
        (a + 0, parts.into_iter().chain([constraint!(p + q == 1), constraint!(a + b == flow)]).collect())
    });
    let (p, flow) = (LN_2, SQRT_2);
    proves(&model, &[p, 1.0 - p, flow, p * flow, (1.0 - p) * flow], p * flow);
}

#[test]
fn complementarity_holds_with_one_or_both_factors_zero() {
    let model = model([(0.0, INFINITY), (0.0, INFINITY), FREE], |[x, y, z]| {
        (z + 0, vec![constraint!(x * y == 0), constraint!(z.exp() == 2 + x * z)])
    });
    for candidate in [[1e-10, SQRT_2, LN_2], [2e-5, 3e-5, LN_2]] {
        assert_eq!(proves(&model, &candidate, LN_2).exact()[0], Some(fraction(0, 1)));
    }
}

#[test]
fn a_switched_off_unit_carries_nothing() {
    let mut model = Model::new();
    let on = model.binary("on").unwrap();
    let [x, y] = ["x", "y"].map(|name| model.continuous(name, 0..).unwrap());
    model.constrain(constraint!(x <= 1e6 * on)).unwrap();
    model.constrain(constraint!(on * y.ln() + x.sqrt() == 0)).unwrap();
    model.constrain(constraint!(y * y + x == 2)).unwrap();
    model.minimize(y).unwrap();
    let point = proves(&model, &[1e-13, 1e-12, SQRT_2], SQRT_2);
    assert_eq!(point.exact()[..2], [Some(fraction(0, 1)), Some(fraction(0, 1))]);
}

#[test]
fn more_equations_than_unknowns_are_met_at_a_rational() {
    let model = model([FREE; 2], |[x, y]| {
        (x + y, vec![constraint!(9 * x * x == 1), constraint!(49 * y * y == 4), constraint!(21 * x * y == 2)])
    });
    let point = proves(&model, &[1.0 / 3.0 + 1e-8, 2.0 / 7.0], 13.0 / 21.0);
    assert_eq!(point.exact_objective(), Some(&fraction(13, 21)));
}

#[test]
fn a_flat_constraint_is_met_at_its_only_point() {
    let model = model([FREE; 2], |[x, y]| (-x, vec![constraint!((x - y).pow(4) + (x + y - 1).pow(4) <= 0)]));
    assert_eq!(proves(&model, &[0.503, 0.499], -0.5).exact_objective(), Some(&fraction(-1, 2)));
}

#[test]
fn exact_evaluation_settles_a_single_point() {
    let model = model([(0.1, 0.1), (0.2, 0.2)], |[x, y]| {
        (
            ((x + 1e20).pow(2) - 1e40) / 1e20,
            vec![constraint!((x + y).pow(2) == 0.09), constraint!((x * y * 2).sqrt() == y)],
        )
    });
    let expected = fraction(1, 5) + fraction(1, 100_000_000_000) * fraction(1, 100_000_000_000);
    assert_eq!(prove(&model, &[0.1, 0.2]).unwrap().exact_objective(), Some(&expected));
}

#[test]
fn the_edge_of_a_domain_is_reached_or_avoided() {
    let closed = model([FREE], |[x]| (x + 0, vec![constraint!((x - 0.1).sqrt() <= 2)]));
    assert_eq!(proves(&closed, &[0.1 - 1e-13], 0.1).exact()[0], Some(fraction(1, 10)));
    let open = model([(0.0, 1.0), FREE], |[x, y]| (x + y, vec![constraint!(y.exp() == 2), constraint!(x.ln() <= 0)]));
    assert!(proves(&open, &[1e-13, LN_2], LN_2).enclosure()[0].lo() > 0.0);
}
