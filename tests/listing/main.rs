//! Every minimizer and every root.
#![cfg(feature = "solver")]

mod command;
mod minimizers;
mod roots;

use surebound::Model;

fn model(text: &str) -> Model {
    Model::read_bytes(text.as_bytes(), "test.mod", None).unwrap().model
}

/// With room for a `point` that was rounded to doubles.
fn holds(lower: &[f64], upper: &[f64], point: &[f64]) -> bool {
    let slack = |value: f64| if value.fract() == 0.0 { 0.0 } else { 1e-12 * value.abs() };
    (0..point.len()).all(|at| lower[at] - slack(point[at]) <= point[at] && point[at] <= upper[at] + slack(point[at]))
}
