#![no_main]

use std::sync::LazyLock;

use surebound::{Model, Status};

/// Models, each with doubles on both sides of its optimum.
static MODELS: LazyLock<[(Model, f64, f64); 3]> = LazyLock::new(|| {
    let read = |text: &str| Model::read_bytes(text.as_bytes(), "fuzz", None).expect("it is a model").model;
    [
        (read(include_str!("../../instances/small.lp")), 8.666_666_666_666_666, 8.666_666_666_666_668),
        (read(include_str!("../../instances/knapsack.lp")), 327.0, 327.0),
        (read(include_str!("../../instances/circle.mod")), 1.414_213_562_373_095, 1.414_213_562_373_095_2),
    ]
});

// Whatever the checker accepts must be true.
libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    for (model, below, above) in &*MODELS {
        if let Ok(checked) = surebound::trusted::check::check_stream(model, bytes) {
            assert!(!matches!(checked.status, Status::Infeasible | Status::Unbounded), "{checked:?}");
            assert!(checked.lower <= *below && *above <= checked.upper, "{checked:?}");
        }
    }
});
