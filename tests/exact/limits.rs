//! Models whose exact arithmetic takes hours. Each test ends only if the limit is kept.

use std::time::Duration;

use fastrand::Rng;
use surebound::Status;

use crate::models::{model, options};

/// Two equations in free variables, with coefficients of thousands of digits.
fn long_equations(columns: usize) -> String {
    let mut rng = Rng::with_seed(1);
    let mut term = |j| format!("+ {}e{} x{j} + 7e-{} x{j} ", rng.u8(1..99), rng.u32(2000..4900), rng.u32(2000..4900));
    let rows: String = (0..2).map(|_| (0..columns).map(&mut term).collect::<String>() + "= 1; ").collect();
    let free: String = (0..columns).map(|j| format!("x{j} free; ")).collect();
    let names: String = (0..columns).map(|j| format!(" x{j}")).collect();
    format!("Minimize; 0 x0; Subject To; {rows}Bounds; {free}General;{names}")
}

#[test]
fn the_divisibility_test_stops_on_time() {
    let limited = options(|options| options.time_limit = Some(Duration::from_millis(500)));
    let outcome = model(&long_equations(30)).solve(&limited).unwrap();
    assert!(outcome.status == Status::Limit && outcome.lower <= 0.0, "{outcome:?}");
}
