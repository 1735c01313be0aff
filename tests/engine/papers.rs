//! Examples 2.1 and 2.2 of Guilbeau and others (2016).

use std::sync::Arc;

use surebound::Status;
use surebound::trusted::model::Problem;
use surebound::trusted::proof::Fact;
use surebound::trusted::rules::{Domain, lower_bound};

use crate::{model, number, options};

const EXAMPLE_2_1: &str = "var x >= 0, <= 2; var y >= 0, <= 2; maximize o: 2*x + 3*y;
    subject to a: x + y = 1; subject to b: x - y = 2;";

fn example_2_2(bounds: &str) -> String {
    format!("var x >= 0{bounds}; var y >= 0{bounds}; minimize o: -x + 1e-10*y; subject to a: 1e-10*x + y = 1;")
}

fn bound(text: &str, multipliers: &[f64]) -> f64 {
    let problem = Arc::new(Problem::new(&model(text)));
    let facts: Vec<_> = Fact::stated(&problem).map(Arc::new).collect();
    lower_bound(&facts, &Domain::new(problem).unwrap(), multipliers).value()
}

#[test]
fn a_finite_bound_proves_no_feasibility() {
    // The paper maximizes, so its λ = (0, −1700) and ν = 4 change sign here.
    assert!((-4.000001..=-4.0).contains(&bound(EXAMPLE_2_1, &[0.0, 1700.0])));
    assert_eq!(model(EXAMPLE_2_1).solve(&options()).unwrap().status, Status::Infeasible);
}

#[test]
fn no_box_is_guessed() {
    assert_eq!(bound(&example_2_2(""), &[0.0]), f64::NEG_INFINITY);
    assert!((-2.000001..=-2.0).contains(&bound(&example_2_2(", <= 2"), &[0.0])));
    let mut options = options();
    options.exact = true;
    for (bounds, optimum) in [("", "-1e10"), (", <= 2", "-1.99999999990000000002")] {
        assert_eq!(model(&example_2_2(bounds)).solve(&options).unwrap().exact, Some(number(optimum)));
    }
}
