//! The bounds are true whenever and however the search stops.

use std::sync::atomic::Ordering;

use surebound::{SolveError, Status};

use crate::nonconvex::{CAMEL, CAMEL_OPTIMUM};
use crate::{assert_encloses, model, number, options};

/// With a copy of each variable in its terms, so that it takes a tree.
const TANGLED_CAMEL: &str = "var x >= -3, <= 3; var y >= -2, <= 2; var u >= -3, <= 3; var v >= -2, <= 2;
    minimize f: 4*x*u - 2.1*x^2*u^2 + x^3*u^3/3 + x*y - 4*y*v + 4*y^2*v^2;
    subject to a: u = x; subject to b: v = y;";

#[test]
fn every_node_limit_gives_true_bounds() {
    let mut stopped = 0;
    for limit in 0..40 {
        let mut options = options();
        (options.node_limit, options.threads) = (Some(limit), 1 + limit as usize % 3);
        let outcome = model(TANGLED_CAMEL).solve(&options).unwrap();
        assert_encloses(&outcome, &number(CAMEL_OPTIMUM));
        stopped += u32::from(outcome.status == Status::Limit);
    }
    assert!(stopped >= 3);
}

#[test]
fn an_interrupt_is_a_limit() {
    let options = options();
    options.interrupt.store(true, Ordering::Relaxed);
    let outcome = model(CAMEL).solve(&options).unwrap();
    assert_eq!(outcome.status, Status::Limit);
    assert_encloses(&outcome, &number(CAMEL_OPTIMUM));
}

#[test]
fn bad_options_are_refused() {
    for spoil in [|o: &mut surebound::Options| o.exact = true, |o: &mut surebound::Options| o.gap_abs = f64::NAN] {
        let mut options = options();
        spoil(&mut options);
        assert!(matches!(model(CAMEL).solve(&options), Err(SolveError::InvalidOption(_))));
    }
}
