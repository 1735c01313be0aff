//! Where rigorous solvers go wrong.

use std::sync::Arc;

use surebound::propose::context::Propagator;
use surebound::propose::separate::Recipe;
use surebound::trusted::model::Problem;
use surebound::trusted::number::DefaultFloatMode;
use surebound::trusted::proof::Fact;
use surebound::trusted::rules::envelope::Side;
use surebound::trusted::rules::{CertifiedBound, Domain, lower_bound};
use surebound::{Outcome, Status};

use crate::nonconvex::{CAMEL, CAMEL_OPTIMUM};
use crate::{assert_encloses, assert_solves, model, number, options};

fn domain(text: &str) -> Domain {
    Domain::new(Arc::new(Problem::new(&model(text)))).unwrap()
}

fn solve(text: &str) -> Outcome {
    let mut options = options();
    options.node_limit = Some(2_000);
    model(text).solve(&options).unwrap()
}

#[test]
fn data_are_the_decimals_as_written() {
    assert_solves("var x integer >= 0; var y >= 0.2, <= 0.2; maximize o: x; subject to c: 0.1*x + y <= 0.3;", "1");
    assert_solves("var x >= 0.1, <= 1; minimize o: x^2;", "0.01");
    assert_solves("var x integer >= 0, <= 9; maximize o: x; subject to c: 1e-400*x <= 3e-400;", "3");
    assert_eq!(solve("var x >= 0.1; minimize o: x^2; subject to c: x <= 0.09999999999999999999999;").solution, None);
}

#[test]
fn a_rounded_coefficient_needs_a_bound_on_its_column() {
    // In doubles the two rows cancel. As written, they let x run to −∞.
    let domain = domain("var x; var y; minimize o: y - 0.1*x; subject to c: y - 0.10000000000000000001*x >= 0;");
    let facts: Vec<_> = Fact::stated(domain.problem()).map(Arc::new).collect();
    assert_eq!(lower_bound(&facts, &domain, &[1.0]).value(), f64::NEG_INFINITY);
}

#[test]
fn a_branch_past_2_to_the_53_keeps_the_next_integer() {
    let at = 2f64.powi(53) + 2.0;
    let [down, up] = domain("var n integer >= 0; minimize o: n;").split(0, at).unwrap();
    assert_eq!((down.range().hi(), up.range().lo()), (at, at));
}

#[test]
fn a_sibling_cannot_use_a_derived_row() {
    let mut domain = domain("var x >= -2, <= 1; minimize o: -x^2;");
    let ([left, right], root) = (domain.split(0, 0.0).unwrap(), domain.mark());
    domain.enter(&right).and_then(|()| domain.narrow_forward(1)).unwrap();
    let secant = [Arc::new(Recipe { column: 1, side: Side::Over, at: 0.5 }.derive(&domain).unwrap())];
    assert!(lower_bound(&secant, &domain, &[1.0]).value() > -1.001);
    domain.undo(root);
    domain.enter(&left).and_then(|()| domain.narrow_forward(1)).unwrap();
    assert!(lower_bound(&secant, &domain, &[1.0]).value() <= -4.0);
}

#[test]
fn a_cutoff_caps_what_is_proved_with_it() {
    let mut domain = domain("var x >= 5, <= 9; minimize o: x;");
    let assumed = [Arc::new(Fact::objective_cutoff(domain.problem(), 3.0))];
    assert!(domain.narrow_by_ray(&assumed, &[-1.0]).is_ok(), "this domain has assumed no cutoff");
    domain.assume_cutoff(3.0);
    assert_eq!(CertifiedBound::of_box(&domain).value(), 3.0);
    let proof = Propagator::new(domain.problem(), &[]).contract_all(&mut domain).unwrap_err();
    assert_eq!(CertifiedBound::from(proof).value(), 3.0);
    assert_eq!([2.0, 9.0].map(|restart| CertifiedBound::from(proof.under(restart)).value()), [2.0, 3.0]);
}

#[test]
fn a_nonlinear_occurrence_locks_a_variable() {
    assert_solves("var x >= 0, <= 4; var y >= 0, <= 9; minimize o: x + y; subject to c: (x - 3)^2 <= 1;", "2");
}

#[test]
fn undefined_points_are_not_feasible() {
    assert_solves("var x >= -1, <= 4; minimize o: x; subject to c: sqrt(x) <= 2;", "0");
    assert_solves("var x >= -3, <= 4; minimize o: x + 0*sqrt(x - 1);", "1");
    assert_solves("var x >= -3, <= 4; minimize o: x + log(x) - log(x);", "0");
    assert_solves("var x >= -3, <= 4; minimize o: x + exp(log(x));", "0");
    assert_solves("var n integer >= 0, <= 3; minimize o: n + n/n;", "2");
    assert_solves("var x >= 0, <= 0; minimize o: x^0 + x^x;", "2");
    assert_solves("var x >= -2, <= -2; var n integer >= 0, <= 4; minimize o: x^n;", "-8");
    for body in ["log(x)", "1/x", "x/x", "(x - 1)^0.5", "sqrt(x - 1)^0", "x^(x - 1)"] {
        assert_eq!(solve(&format!("var x >= 0, <= 0; minimize o: {body};")).status, Status::Infeasible, "{body}");
    }
}

#[test]
fn an_enclosure_that_contains_zero_proves_no_point() {
    let near_miss = "var x >= 0, <= 2; minimize o: x;
        subject to a: x^2 = 2; subject to b: x^4 = 4.00000000000000000000001;";
    assert_eq!(solve(near_miss).solution, None);
    assert_eq!(
        solve("var x >= -1, <= 1; minimize o: x; subject to a: exp(x) - x = 0.99999999999999999999;").solution,
        None
    );
}

#[test]
fn nothing_is_discarded_toward_an_infinite_side_or_the_edge_of_a_domain() {
    assert_solves("var x; minimize o: exp(x);", "0");
    assert_solves("var x >= 1; minimize o: 1/x;", "0");
    assert_solves("var x >= -1, <= 1; minimize o: sqrt(x) + x;", "0");
    for text in
        ["var x >= 0, <= 1; minimize o: log(x);", "var x >= -1, <= 1; minimize o: 1/x;", "var x; minimize o: x^3;"]
    {
        let outcome = solve(text);
        assert!(outcome.lower == f64::NEG_INFINITY && outcome.status != Status::Infeasible, "{text}: {outcome:?}");
    }
}

#[test]
fn an_unresolved_search_names_what_is_in_the_way() {
    let text = "var root >= 0, <= 2; minimize o: root; subject to square: root^2 = 2; subject to again: tan(atan(root))^2 = 2;";
    let outcome = solve(text);
    assert_eq!(outcome.status, Status::Unresolved);
    assert!(outcome.notes[0].contains("constraint square"), "{outcome:?}");

    let mut options = options();
    options.equality_tolerance = Some(number("1e-8"));
    let loose = model(text).solve(&options).unwrap();
    assert_eq!(loose.status, Status::Optimal);
    assert!(loose.notes[0].contains("another model"));
}

#[test]
fn the_host_rounding_mode_changes_nothing() {
    let (model, mut options) = (model(CAMEL), options());
    let usual = model.solve(&options).unwrap();
    let (alone, together) = {
        let _host = DefaultFloatMode::hostile();
        let alone = model.solve(&options);
        options.threads = 2;
        (alone.unwrap(), model.solve(&options).unwrap())
    };
    assert_eq!((alone.lower, alone.upper), (usual.lower, usual.upper));
    assert_encloses(&together, &number(CAMEL_OPTIMUM));
}

#[test]
fn a_stored_outcome_keeps_every_bit() {
    let outcome = solve(CAMEL);
    let stored: Outcome = serde_json::from_str(&serde_json::to_string(&outcome).unwrap()).unwrap();
    assert_eq!((stored.lower, stored.upper, stored.solution), (outcome.lower, outcome.upper, outcome.solution));
}

#[test]
fn monotonicity_and_rationals_settle_what_cancels_in_doubles() {
    // At the corner the terms are near 1e32 and the sum is 1.
    let text = "var x >= 100000000, <= 100000001; var y >= 0.1, <= 0.1;
        minimize o: x^4 - 1e32 + 10*y^2 + 0.9; subject to c: x*y <= 1e9;";
    assert_solves(text, "1");
    // The objective falls toward x = 0, but the constraint holds x up.
    assert_solves("var x >= 0, <= 4; minimize o: exp(x); subject to c: x^3 >= 1;", "2.718281828459045235360287");
}
