//! Presolve, cuts and the integer search, against models whose feasible points can be listed.

mod case;
mod cuts;
mod presolve;
mod proposals;
mod search;

use surebound::{Format, Model, Options};

fn model(text: &str) -> Model {
    Model::read_bytes(text.as_bytes(), "test.mod", Some(Format::Mod)).unwrap().model
}

fn exact_options() -> Options {
    let mut options = Options::default();
    (options.threads, options.exact, options.node_limit) = (1, true, Some(50_000));
    options
}
