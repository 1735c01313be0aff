//! The catalogue of LP bounds, the verified optimum and LPs with interval data.
#![cfg(feature = "solver")]

mod catalogue;
mod commands;
mod extremes;
mod intervals;
mod verified;

use surebound::propose::oracle::exact::{self, Verdict};
use surebound::trusted::model::Problem;
use surebound::{Model, Rational};

fn lp(text: &str) -> Model {
    surebound::trusted::format::read_bytes(text.as_bytes(), "test.lp", None).unwrap().model
}

fn instance(name: &str) -> String {
    format!("{}/instances/{name}", env!("CARGO_MANIFEST_DIR"))
}

fn rational(value: f64) -> Rational {
    surebound::trusted::number::exact(value).unwrap()
}

/// The truth about `model` as a minimization.
fn truth(model: &Model) -> Verdict {
    exact::solve(&Problem::new(model).exact, None, &Default::default(), &Default::default())
}
