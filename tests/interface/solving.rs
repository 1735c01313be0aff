//! The library's ways to steer a solve.

use std::ops::ControlFlow;

use surebound::{Model, Options, Status, constraint};

use crate::support::{endless_model, solve_exactly};

#[test]
fn the_progress_callback_stops_the_search() {
    let model = Model::read_bytes(endless_model().as_bytes(), "endless.lp", None).unwrap().model;
    let mut options = Options::default();
    options.on_progress(|_| ControlFlow::Break(()));
    let outcome = model.solve(&options).unwrap();
    assert_eq!(outcome.status, Status::Limit);
    assert!(outcome.lower <= outcome.upper);
}

#[test]
fn solves_on_several_threads_do_not_mix() {
    let solve = |limit: i32| {
        let mut model = Model::new();
        let (x, y) = (model.integer("x", 0..).unwrap(), model.integer("y", 0..=1).unwrap());
        model.constrain(constraint!(2 * x + 4 * y <= 2 * limit + 1)).unwrap();
        model.maximize(x + y).unwrap();
        let outcome = solve_exactly(&model);
        assert_eq!((outcome.value(x), outcome.exact), (Some(f64::from(limit)), Some(limit.into())));
    };
    std::thread::scope(|scope| {
        for thread in 0..6 {
            scope.spawn(move || (0..10).for_each(|round| solve(10 * thread + round)));
        }
    });
}
