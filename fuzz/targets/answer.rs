#![no_main]

use std::sync::LazyLock;

use surebound::trusted::format::Answer;
use surebound::trusted::rules::audit::inspect;
use surebound::trusted::run::Stop;
use surebound::{Model, constraint};

/// It is built, not read, so that an AMPL file may answer it too.
static MODEL: LazyLock<Model> = LazyLock::new(|| {
    let mut model = Model::new();
    let [x, y] = ["x", "y"].map(|name| model.continuous(name, 1..=5).unwrap());
    let (n, z) = (model.integer("n", 0..=2).unwrap(), model.continuous("z", 0..).unwrap());
    model.allow_zero(y).unwrap();
    model.constrain(constraint!(3 * x + 7 * y + n + z == 11).named("mix")).unwrap();
    model.constrain(constraint!(x.sqrt() + y / z + n.pow(3) <= 10).named("cap")).unwrap();
    model.maximize(x.exp() * y).unwrap();
    model
});

// The solution files of other solvers, and the inspection of whatever values they give.
libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let Ok(answer) = Answer::read_bytes(bytes, "fuzz", &MODEL) else { return };
    for violation in inspect(&MODEL, &answer.values, &Stop::default()).violations {
        assert!(violation.to_string().contains(&violation.name));
        assert!(violation.amount.is_none_or(|amount| 0.0 <= amount.lower && amount.lower <= amount.upper));
    }
});
