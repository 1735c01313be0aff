//! Checkpoints, the memory limit, panics and determinism.

mod checkpoints;
mod limits;
mod mishaps;
mod process;
mod threads;

use std::fmt::Write;

use surebound::{Format, Model, Options, Outcome, Status};

/// A market-split problem, whose tree is large for its size. Presolve removes its first variable.
struct MarketSplit(Vec<Vec<i64>>);

impl MarketSplit {
    fn new(rows: usize, columns: usize, seed: u64) -> Self {
        let mut random = fastrand::Rng::with_seed(seed);
        Self((0..rows).map(|_| (0..columns).map(|_| random.i64(1..100)).collect()).collect())
    }

    /// One that no test can finish.
    fn endless() -> Self {
        Self::new(7, 60, 1)
    }

    fn text(&self) -> String {
        let mut text = "var fixed >= 1, <= 1;\n".to_owned();
        (0..self.0[0].len()).for_each(|j| writeln!(text, "var x{j} binary;").unwrap());
        (0..self.0.len()).for_each(|i| writeln!(text, "var over{i} >= 0; var under{i} >= 0;").unwrap());
        let misses: String = (0..self.0.len()).map(|i| format!(" + over{i} + under{i}")).collect();
        writeln!(text, "minimize miss: fixed{misses};").unwrap();
        for (i, row) in self.0.iter().enumerate() {
            let terms: String = row.iter().enumerate().map(|(j, weight)| format!(" + {weight}*x{j}")).collect();
            writeln!(text, "subject to r{i}: under{i} - over{i}{terms} = {};", row.iter().sum::<i64>() / 2).unwrap();
        }
        text
    }

    fn model(&self) -> Model {
        model(&self.text())
    }

    /// By trying every point.
    fn optimum(&self) -> f64 {
        let miss = |picks: u32, row: &Vec<i64>| {
            let picked: i64 = row.iter().enumerate().map(|(j, weight)| weight * i64::from(picks >> j & 1)).sum();
            (picked - row.iter().sum::<i64>() / 2).abs()
        };
        let total = |picks| self.0.iter().map(|row| miss(picks, row)).sum::<i64>();
        1.0 + (0..1 << self.0[0].len()).map(total).min().unwrap() as f64
    }
}

fn model(text: &str) -> Model {
    Model::read_bytes(text.as_bytes(), "test.mod", Some(Format::Mod)).unwrap().model
}

/// A nonconvex model, and about its maximum.
fn camel() -> (Model, f64) {
    let text = "var x >= -3, <= 3; var y >= -2, <= 2;
                maximize height: -(4*x^2 - 2.1*x^4 + x^6/3 + x*y - 4*y^2 + 4*y^4);";
    (model(text), 1.031_628_453_489_877)
}

/// The same with a copy of each variable in its terms, so that it takes a tree.
fn tangled_camel() -> (Model, f64) {
    let text = "var x >= -3, <= 3; var y >= -2, <= 2; var u >= -3, <= 3; var v >= -2, <= 2;
                maximize height: -(4*x*u - 2.1*x^2*u^2 + x^3*u^3/3 + x*y - 4*y*v + 4*y^2*v^2);
                subject to a: u = x; subject to b: v = y;";
    (model(text), camel().1)
}

/// Linear and nonconvex models that take a tree, with their optima.
fn solvable() -> Vec<(Model, f64)> {
    let linear = (0..3).map(|seed| MarketSplit::new(3, 13, seed)).map(|split| (split.model(), split.optimum()));
    linear.chain([tangled_camel()]).collect()
}

fn on_threads(threads: usize) -> Options {
    let mut options = Options::default();
    options.threads = threads;
    options
}

#[track_caller]
fn assert_encloses(outcome: &Outcome, optimum: f64) {
    assert_ne!(outcome.status, Status::Infeasible);
    // The nonconvex optimum is known to 15 digits.
    let slack = if optimum.fract() == 0.0 { 0.0 } else { 1e-14 };
    assert!(outcome.lower - slack <= optimum && optimum <= outcome.upper + slack, "{optimum} is not in {outcome:?}");
}

#[track_caller]
fn assert_optimal(outcome: &Outcome, optimum: f64) {
    assert_encloses(outcome, optimum);
    assert_eq!(outcome.status, Status::Optimal, "{outcome:?}");
}

fn has_note(outcome: &Outcome, words: &str) -> bool {
    outcome.notes.iter().any(|note| note.contains(words))
}
