//! A change to the logarithms or the exponentials of the variables.

use surebound::trusted::model::Problem;
use surebound::trusted::number::Interval;
use surebound::trusted::rules::reduction::{NewVariables, Reduced, Scale};

use crate::everyday::assert_near;
use crate::model;
use crate::sampled::{any_term, value_at};

#[test]
fn each_point_keeps_its_value() {
    let (mut rng, mut compared) = (fastrand::Rng::with_seed(4), 0);
    for _ in 0..2000 {
        let text = format!("var x >= 0.1, <= 3; var y >= 0.1; minimize f: {};", any_term(&mut rng, 3));
        let scales =
            [(); 2].map(|()| [Scale::Same, Scale::Logarithm, Scale::Logarithm, Scale::Exponential][rng.usize(..4)]);
        let stated = model(&text);
        let reduced = Reduced::in_new_variables(&stated, &NewVariables::Scales(scales.to_vec())).unwrap();
        let point = [(); 2].map(|()| Interval::point(0.2 + 2.0 * rng.f64()));
        let Some(old) = value_at(&Problem::new(&stated), &point) else { continue };
        let Some(new) = value_at(&Problem::new(reduced.model()), &reduced.enclose_projection(&point)) else { continue };
        assert!(!old.intersect(new).is_empty(), "{text} in {scales:?}");
        compared += 1;
    }
    assert!(compared > 1000, "{compared}");
}

#[test]
fn a_logarithm_needs_a_continuous_variable_that_cannot_be_zero() {
    let is_accepted = |text: &str| {
        Reduced::in_new_variables(&model(text), &NewVariables::Scales(vec![Scale::Logarithm; 2])).is_some()
    };
    assert!(is_accepted("var x >= 0; var y >= 0; minimize f: x + y; s.t. c: x*y^2 >= 1;"));
    assert!(is_accepted("var x >= 0; var y >= 1; minimize f: y/x;"));
    assert!(!is_accepted("var x >= 0; var y >= 0; minimize f: x + y; s.t. c: x*y + y >= 1;"));
    assert!(!is_accepted("var x >= -1; var y >= 1; minimize f: y/x;"));
    assert!(!is_accepted("var x integer, >= 1; var y >= 1; minimize f: y/x;"));
}

#[test]
fn a_geometric_program_needs_no_positive_bounds() {
    let declared: String = "abcde".chars().map(|name| format!("var {name} >= 0;")).collect();
    assert_near(
        &(declared + "minimize f: a*(b + c) + c*(d + e) + b*d + e*(a + b) + d*(a + e) + b*c; s.t. v: a*b*c*d*e >= 1;"),
        10.0,
    );
}

#[test]
fn shares_that_are_written_as_exponentials_are_searched_as_shares() {
    let declared: String = (1..=6).map(|k| format!("var v{k};")).collect();
    let sum = |term: &str| Vec::from_iter((1..=6).map(|k| term.replace('K', &k.to_string()))).join(" + ");
    let text = format!("{declared} minimize f: {}; s.t. all: {} = 1;", sum("exp(vK)*(vK + K)"), sum("exp(vK)"));
    assert_near(&text, -(1..=6).map(|k| (-f64::from(k)).exp()).sum::<f64>().ln());
}
