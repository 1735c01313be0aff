//! A nonconvex model, with a start point and a progress callback: `cargo run --release --example camel`.

use std::ops::ControlFlow;

use surebound::{Model, Options, decimal};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let mut model = Model::new();
    let (x, y) = (model.continuous("x", -3..=3)?, model.continuous("y", -2..=2)?);
    model.minimize(4 * x.pow(2) - decimal("2.1") * x.pow(4) + x.pow(6) / 3 + x * y - 4 * y.pow(2) + 4 * y.pow(4))?;

    let mut options = Options::default();
    options.start = Some(vec![1.7, -0.8]);
    options.on_progress(|progress| {
        eprintln!("{} nodes: [{}, {}]", progress.nodes, progress.lower, progress.upper);
        if progress.seconds < 10.0 { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
    });
    let outcome = model.solve(&options)?;
    println!("{}: the minimum is in [{}, {}]", outcome.status, outcome.lower, outcome.upper);
    for coordinate in outcome.solution.iter().flatten() {
        println!("{} = {}", coordinate.name, coordinate.value);
    }
    Ok(())
}
