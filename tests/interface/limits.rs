//! The command keeps its limit even in a step that cannot look at the clock.

use surebound::Status;

use crate::support::{put, run};

#[test]
fn a_sum_of_millions_of_bits_does_not_hold_the_command() {
    let sum = |shift: u32| (0..600).map(|j| format!("x{j}/({}^500+{shift})", j + 2)).collect::<Vec<_>>().join(" + ");
    let variables: String = (0..600).map(|j| format!("var x{j} >= 0, <= 1;\n")).collect();
    let text = format!("{variables}maximize f: {};\ns.t. c: {} <= 1e-200;\n", sum(0), sum(1));
    let folder = tempfile::tempdir().unwrap();
    let outcome = run(["solve", &put(&folder, "long.mod", &text), "--time-limit", "0.5", "--json"]).outcome();
    assert!(outcome.status == Status::Limit && outcome.lower <= 1e-200 && outcome.upper >= 1e-200, "{outcome:?}");
}
