//! Certificates: each result has one that checks, and no changed one proves anything false.

mod changes;
mod command;
mod deep_trees;
mod derivatives;
mod extremes;
mod fixtures;
mod parts;
mod presolve;
mod restated;
mod round_trip;
mod rules;
mod strength;
mod tails;
mod tampering;
mod vipr;

use std::path::{Path, PathBuf};

use surebound::trusted::check::check_stream;
use surebound::{CheckError, Checked, Format, Model, Options, Outcome, Status};

fn model(text: &str) -> Model {
    Model::read_bytes(text.as_bytes(), "test.mod", Some(Format::Mod)).unwrap().model
}

fn instance_path(name: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("instances").join(name)
}

fn instance(name: &str) -> Model {
    Model::read(instance_path(name)).unwrap().model
}

/// One thread, and a node limit in place of a clock.
fn options() -> Options {
    let mut options = Options::default();
    (options.threads, options.node_limit) = (1, Some(20_000));
    options
}

/// Solves, and returns the contents of a certificate of this name.
fn certify_as(name: &str, model: &Model, options: &Options) -> (Outcome, Vec<u8>) {
    let (folder, mut options) = (tempfile::tempdir().unwrap(), options.clone());
    options.certificate = Some(folder.path().join(name));
    (model.solve(&options).unwrap(), std::fs::read(folder.path().join(name)).unwrap())
}

fn certify(model: &Model, options: &Options) -> (Outcome, String) {
    let (outcome, bytes) = certify_as("proof", model, options);
    (outcome, String::from_utf8(bytes).unwrap())
}

fn check(model: &Model, certificate: impl AsRef<[u8]>) -> Result<Checked, CheckError> {
    check_stream(model, certificate.as_ref())
}

/// Asserts that the certificate fails, for a reason that has these words.
#[track_caller]
fn assert_rejected(model: &Model, certificate: &str, words: &str) {
    match check(model, certificate) {
        Err(CheckError::Rejected { reason, .. }) => assert!(reason.contains(words), "{reason}"),
        other => panic!("{other:?} for\n{certificate}"),
    }
}

/// Solves and checks. The certificate must prove the same status, and a point as good.
fn round_trip(name: &str, model: &Model, options: &Options) -> Result<Checked, String> {
    let (outcome, certificate) = certify_as(name, model, options);
    let checked = check(model, certificate).map_err(|error| error.to_string())?;
    let is_decided = !matches!(outcome.status, Status::Limit | Status::Unresolved);
    let overlap = checked.lower <= outcome.upper && outcome.lower <= checked.upper;
    let agrees = (!is_decided || checked.status == outcome.status)
        && (checked.lower == outcome.lower || checked.upper == outcome.upper)
        && (outcome.exact.is_none() || checked.exact == outcome.exact);
    if overlap && agrees { Ok(checked) } else { Err(format!("{checked:?} for {outcome:?}")) }
}

/// A knapsack with several rows and continuous slacks in some, which takes cuts and a tree.
fn random_linear(seed: u64, size: usize) -> String {
    let rng = &mut fastrand::Rng::with_seed(seed);
    let kinds = ["binary", "binary", "binary", "integer >= -1.5, <= 3", ">= 0, <= 2.3", ">= 0.1"];
    let (kinds, unit) = (&kinds[..rng.usize(3..=6)], [1.0, 10.0][rng.usize(..2)]);
    let mut text: String = (0..size).map(|j| format!("var x{j} {};\n", kinds[rng.usize(..kinds.len())])).collect();
    let sum = |rng: &mut fastrand::Rng, least: i32| {
        (0..size).map(|j| format!("({})*x{j}", f64::from(rng.i32(least..40)) / unit)).collect::<Vec<_>>().join(" + ")
    };
    text += &match rng.bool() {
        true => format!("maximize f: 0.7 + {};\n", sum(rng, 0)),
        false => format!("minimize f: -3 - ({});\n", sum(rng, -5)),
    };
    text += &format!("subject to all: {} <= {};\n", sum(rng, 1), 9.0 * size as f64 / unit);
    for row in 0..rng.usize(1..4) {
        let (body, side) = (sum(rng, -10), rng.usize(4 * size..8 * size) as f64 / unit);
        text += &match rng.u8(..5) {
            0 => format!("subject to c{row}: {body} = {side};\n"),
            1 => format!("subject to c{row}: {} <= {body} <= {side};\n", (side / 2.0).floor()),
            _ => format!("subject to c{row}: {body} <= {side};\n"),
        };
    }
    text
}
