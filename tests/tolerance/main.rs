//! `--tolerance`: what it loosens and what it keeps exact, and how results, certificates and checkpoints say so.

mod certificates;
mod checkpoints;
mod command;
mod meaning;

use surebound::trusted::number::parse_decimal;
use surebound::{Model, Options, Outcome, Rational, Status};

/// Two rows that state one value, and disagree in the ninth digit.
const TWICE: &str = "Minimize\n o: x\nSubject To\n a: 3 x = 1\n b: x = 0.333333333\nEnd\n";

fn lp(text: &str) -> Model {
    Model::read_bytes(text.as_bytes(), "test.lp", None).unwrap().model
}

fn ampl(text: &str) -> Model {
    Model::read_bytes(text.as_bytes(), "test.mod", None).unwrap().model
}

fn number(text: &str) -> Rational {
    parse_decimal(text).unwrap()
}

/// One thread, and a node limit in place of a clock.
fn within(tolerance: &str) -> Options {
    let mut options = Options::default();
    (options.threads, options.node_limit, options.tolerance) = (1, Some(20_000), Some(number(tolerance)));
    options
}

fn solve_exactly(model: &Model, tolerance: &str) -> Outcome {
    let mut options = within(tolerance);
    options.exact = true;
    model.solve(&options).unwrap()
}

#[track_caller]
fn assert_optimum(outcome: &Outcome, optimum: f64) {
    assert_eq!(outcome.status, Status::Optimal, "{outcome:?}");
    assert!(outcome.lower - 1e-14 <= optimum && optimum <= outcome.upper + 1e-14, "{optimum} is not in {outcome:?}");
}
