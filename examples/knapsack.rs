//! A MILP with decimal data, solved exactly: `cargo run --release --example knapsack`.

use surebound::{Model, Options, decimal, sum};

const ITEMS: [(&str, i32, &str); 5] =
    [("tent", 90, "2.1"), ("stove", 55, "1.3"), ("camera", 40, "0.7"), ("rope", 25, "0.9"), ("book", 15, "0.2")];

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let mut model = Model::new();
    let take = ITEMS.iter().map(|(name, ..)| model.binary(*name)).collect::<Result<Vec<_>, _>>()?;
    let items = || ITEMS.iter().zip(&take);
    model.constrain(sum(items().map(|((_, _, weight), take)| decimal(weight) * take)).leq(3).named("weight"))?;
    model.maximize(sum(items().map(|((_, value, _), take)| value * take)))?;

    let mut options = Options::default();
    options.exact = true;
    let outcome = model.solve(&options)?;
    println!("{}: the best value is {}", outcome.status, outcome.exact.as_ref().ok_or("no optimum")?);
    for ((name, ..), _) in items().filter(|(_, take)| outcome.value(**take) == Some(1.0)) {
        println!("take the {name}");
    }
    Ok(())
}
