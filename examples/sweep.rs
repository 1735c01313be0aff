//! Variants of a model from a file, solved at once on several threads: `cargo run --release --example sweep`.

use std::error::Error;
use std::thread;

use surebound::{Model, Options, Outcome};

type Fallible<T> = Result<T, Box<dyn Error + Send + Sync>>;

fn with_oats(base: &Model, most: i32) -> Fallible<Outcome> {
    let mut model = base.clone();
    model.set_bounds(base.var("oats").ok_or("the model has no oats")?, 0..=most)?;
    let mut options = Options::default();
    (options.threads, options.exact) = (1, true);
    Ok(model.solve(&options)?)
}

fn main() -> Fallible<()> {
    let base = &Model::read(concat!(env!("CARGO_MANIFEST_DIR"), "/instances/diet.lp"))?.model;
    thread::scope(|scope| {
        let solves: Vec<_> = (0..4).map(|most| (most, scope.spawn(move || with_oats(base, most)))).collect();
        for (most, solve) in solves {
            let outcome = solve.join().map_err(|_| "a thread panicked")??;
            println!("with at most {most} of oats, the cost is {}", outcome.exact.ok_or("no optimum")?);
        }
        Ok(())
    })
}
