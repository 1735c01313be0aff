//! The three tools on data that overflow or underflow, with an oracle that may lie.

use std::time::Duration;

use fastrand::Rng;
use surebound::interval_lp::{EncloseOptions, EnclosureStatus, IntervalProgram, enclose};
use surebound::linear::{BoundOptions, Limits, Support, bound, verify};
use surebound::propose::oracle::exact::Verdict;
use surebound::propose::oracle::{Fault, Faulty};
use surebound::trusted::model::Range;
use surebound::trusted::number::{Interval, RationalExt, exact};
use surebound::{Model, Rational, Sense};

use crate::{lp, truth};

fn number(rng: &mut Rng) -> String {
    let exponents = [-400, -320, -305, -160, -20, 20, 160, 307, 400];
    let exponent = if rng.u8(..4) == 0 { exponents[rng.usize(..exponents.len())] } else { 0 };
    format!("{:+}e{exponent}", [-3.0, -1.0, -0.1, 0.7, 1.0, 2.0, 9.0][rng.usize(..7)])
}

fn model(rng: &mut Rng) -> Model {
    let columns = rng.usize(1..4);
    let sum = |rng: &mut Rng| (0..columns).map(|j| format!(" {} x{j}", number(rng))).collect::<String>();
    let mut text = format!("{}\n{}\nst\n", ["min", "max"][rng.usize(..2)], sum(rng));
    for _ in 0..rng.usize(1..4) {
        let side = ["1", "-0.3", "0", "7e25", "1e-310"][rng.usize(..5)];
        text += &format!("{} {} {side}\n", sum(rng), ["<=", ">=", "="][rng.usize(..3)]);
    }
    text += "bounds\n";
    for j in 0..columns {
        let kinds = ["x >= 0", "x free", "-1.1 <= x <= 2.3", "-inf <= x <= 1e-320", "-1e29 <= x <= 1e29"];
        text += &(kinds[rng.usize(..5)].replace('x', &format!("x{j}")) + "\n");
    }
    lp(&(text + "end"))
}

fn limits(seed: u64) -> Limits {
    let faults = [Fault::Noise(1e-3), Fault::NotFinite, Fault::FalseInfeasible, Fault::FalsePoint, Fault::FlippedSigns];
    let mut limits = Limits::default();
    if let Some(fault) = faults.get(seed as usize % 10) {
        limits.oracle = Faulty::factory(*fault, 0.5, seed);
    }
    limits
}

fn holds(lower: f64, upper: f64, value: &Rational) -> bool {
    let range = Interval::new(lower, upper);
    !range.is_empty() && Range::of(range).contains(value)
}

#[test]
fn no_tool_is_misled() {
    let mut optima = 0;
    for seed in 0..80 {
        let rng = &mut Rng::with_seed(seed);
        let model = model(rng);
        let (verdict, verified) = (truth(&model), verify(&model, &limits(seed)).unwrap());
        assert_eq!(verified.verified, matches!(verdict, Verdict::Optimal { .. }), "seed {seed}");
        let guesses = verified.constraints.iter().map(|_| exact(4.0 * rng.f64() - 2.0).unwrap()).collect();
        let bounds = [None, Some(guesses)].map(|multipliers| {
            let mut options = BoundOptions::default();
            (options.multipliers, options.limits) = (multipliers, limits(seed));
            bound(&model, &options).unwrap()
        });
        if matches!(verdict, Verdict::Unbounded { .. }) {
            assert!(bounds.iter().all(|found| found.support == Support::NoFiniteBound), "seed {seed}");
        }
        let Verdict::Optimal { point, value, .. } = verdict else { continue };
        let value = if model.sense() == Sense::Maximize { -value } else { value };
        for found in bounds {
            assert!(found.support != Support::Infeasible && holds(found.lower, found.upper, &value), "seed {seed}");
        }

        assert!(holds(verified.lower, verified.upper, &value), "seed {seed}");
        if let Some(radius) = exact(verified.radius).filter(|_| verified.alpha_omega.is_some()) {
            let is_near = |(x, centre): (&Rational, &f64)| (x - exact(*centre).unwrap()).magnitude() <= radius;
            assert!(point.iter().zip(&verified.x).all(is_near), "seed {seed}");
        }

        let mut program = IntervalProgram::between(&model, &model).unwrap();
        program.widen(&(Rational::from(rng.u8(..2)) / Rational::from(100))).unwrap();
        let mut options = EncloseOptions::default();
        (options.threads, options.budget, options.limits) = (1, Duration::ZERO, limits(seed));
        let found = enclose(&program, &options).unwrap();
        assert!(found.status != EnclosureStatus::NoOptimum && holds(found.lower, found.upper, &value), "seed {seed}");
        assert!(found.solution.iter().zip(&point).all(|(x, value)| holds(x.lower, x.upper, value)), "seed {seed}");
        optima += 1;
    }
    assert!(optima > 20, "{optima}");
}
