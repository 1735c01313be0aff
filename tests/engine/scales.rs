//! A change to the logarithms or the exponentials of the variables.

use std::borrow::Cow;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use surebound::trusted::model::Problem;
use surebound::trusted::number::{Interval, bit_length};
use surebound::trusted::rules::reduction::{NewVariables, Reduced, Scale};
use surebound::trusted::run::Stop;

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
        let reduced =
            Reduced::in_new_variables(&stated, &NewVariables::Scales(scales.to_vec()), &Stop::default()).unwrap();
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
        Reduced::in_new_variables(&model(text), &NewVariables::Scales(vec![Scale::Logarithm; 2]), &Stop::default())
            .is_some()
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

#[test]
fn nested_products_keep_their_weights_short() {
    let level = |k: usize| format!("var d{k} = (d{0}*y/y/3 + d{0}/7) * (d{0}*y/y/5 + d{0}/11);", k - 1);
    let levels: String = (1..=16).map(level).collect();
    let stated = model(&format!("var x >= 0.1; var y >= 0.1; var d0 = x/100; {levels} minimize f: d16;"));
    let reduced =
        Reduced::in_new_variables(&stated, &NewVariables::Scales(vec![Scale::Logarithm; 2]), &Stop::default()).unwrap();
    let rewritten = Problem::new(reduced.model());
    assert!(rewritten.exact.costs.iter().all(|weight| bit_length(weight) < 4096));
}

#[test]
fn a_stop_ends_the_change_of_scale_and_the_bounding_of_angles() {
    let interrupt = Arc::new(AtomicBool::new(false));
    let stop = Stop::new(None, interrupt.clone());
    let stated = model("var x >= 1; var angle; minimize f: x + sin(angle);");
    let change = NewVariables::Scales(vec![Scale::Logarithm, Scale::Same]);
    let is_bounded = || matches!(stated.with_angles_bounded(None, &stop).0, Cow::Owned(_));
    assert!(is_bounded() && Reduced::in_new_variables(&stated, &change, &stop).is_some());
    interrupt.store(true, Ordering::Relaxed);
    assert!(!is_bounded() && Reduced::in_new_variables(&stated, &change, &stop).is_none());
}
