//! The search as a whole: against brute force, under a lying oracle, and at each known pitfall.

mod brute_force;
mod edges;
mod eliminations;
mod endless;
mod everyday;
mod guards;
mod integer_edges;
mod jumps;
mod lattices;
mod limits;
mod nonconvex;
mod papers;
mod pitfalls;
mod sampled;
mod scales;
mod structures;
mod symmetry;

use surebound::propose::oracle::Fault;
use surebound::trusted::number::{exact, parse_decimal};
use surebound::{Format, Model, Options, Outcome, Rational, Status};

const FAULTS: [Fault; 9] = [
    Fault::Noise(1e-9),
    Fault::Noise(1.0),
    Fault::FlippedSigns,
    Fault::NotFinite,
    Fault::FalseInfeasible,
    Fault::FalseUnbounded,
    Fault::FalsePoint,
    Fault::LooseTolerance(0.1),
    Fault::EarlyStop(1),
];

fn model(text: &str) -> Model {
    Model::read_bytes(text.as_bytes(), "test.mod", Some(Format::Mod)).unwrap().model
}

/// One thread, and a node limit in place of a clock.
fn options() -> Options {
    let mut options = Options::default();
    (options.threads, options.node_limit) = (1, Some(20_000));
    options
}

fn number(text: &str) -> Rational {
    parse_decimal(text).unwrap()
}

#[track_caller]
fn assert_encloses(outcome: &Outcome, optimum: &Rational) {
    assert!(!matches!(outcome.status, Status::Infeasible | Status::Unbounded), "{outcome:?}");
    assert!(
        exact(outcome.lower).map_or(outcome.lower < 0.0, |lower| lower <= *optimum),
        "{optimum} is below {outcome:?}"
    );
    assert!(
        exact(outcome.upper).map_or(outcome.upper > 0.0, |upper| upper >= *optimum),
        "{optimum} is above {outcome:?}"
    );
}

/// Solves `text` with and without presolve, and expects a closed gap around `optimum`.
#[track_caller]
fn assert_solves(text: &str, optimum: &str) {
    for presolve in [true, false] {
        let mut options = options();
        options.presolve = presolve;
        let outcome = model(text).solve(&options).unwrap();
        assert_encloses(&outcome, &number(optimum));
        assert_eq!(outcome.status, Status::Optimal, "{outcome:?}");
    }
}
