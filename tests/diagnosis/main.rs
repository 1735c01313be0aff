//! What a model with no point is told: the `nearby` model, and the conflict of `explain`.
#![cfg(feature = "solver")]

mod explain;
mod limits;
mod nearby;
mod random;

use surebound::trusted::number::text::parse_rational;
use surebound::{Model, Options, Outcome, Rational};

/// A model in the `.mod` format.
fn model(text: &str) -> Model {
    Model::read_bytes(text.as_bytes(), "test.mod", None).unwrap().model
}

/// A model in the LP format, with `;` for the end of a line.
fn lp(text: &str) -> Model {
    Model::read_bytes(format!("{}\nEnd\n", text.replace(';', "\n")).as_bytes(), "test.lp", None).unwrap().model
}

fn solve(model: &Model, change: impl FnOnce(&mut Options)) -> Outcome {
    let mut options = Options::default();
    options.threads = 1;
    change(&mut options);
    model.solve(&options).unwrap()
}

fn number(text: &str) -> Rational {
    parse_rational(text).unwrap()
}

#[track_caller]
fn assert_noted(outcome: &Outcome, words: &str) {
    assert!(outcome.notes.iter().any(|note| note.contains(words)), "no `{words}` in {:?}", outcome.notes);
}

/// Two rows that conflict by `2·gap`, beside a market split with no objective, which no search finishes in a test.
fn hard_once_loosened(gap: &str) -> Model {
    let mut random = fastrand::Rng::with_seed(5);
    let mut text = format!("Minimize; 0 t; Subject To; above: t - u >= {gap}; below: t - u <= -{gap};");
    for row in 0..6 {
        let weights: Vec<u32> = (0..50).map(|_| random.u32(1..100)).collect();
        let terms: String = weights.iter().enumerate().map(|(k, weight)| format!(" + {weight} x{k}")).collect();
        text += &format!("split{row}: {terms} = {};", weights.iter().sum::<u32>() / 2);
    }
    lp(&format!("{text} Binary; {}", (0..50).map(|k| format!("x{k} ")).collect::<String>()))
}
