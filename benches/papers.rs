//! `cargo bench --bench papers -- [MODEL...]`
//!
//! Times `verify` against HiGHS alone on random dense LPs, and then `enclose` on each model at 0.01%.

use std::error::Error;
use std::time::Instant;

use surebound::interval_lp::{EncloseOptions, IntervalProgram, enclose};
use surebound::linear::{Limits, verify};
use surebound::propose::oracle::{Answer, Claim, Effort, OracleFactory};
use surebound::trusted::model::Problem;
use surebound::{Model, Rational, sum};

const ORDER: usize = 500;

/// This thread's CPU time where Linux tells it, and otherwise the time on the clock.
fn timed<T>(work: impl FnOnce() -> T) -> (T, f64) {
    let cpu = || std::fs::read_to_string("/proc/thread-self/schedstat").ok()?.split(' ').next()?.parse::<f64>().ok();
    let (start, before) = (Instant::now(), cpu());
    let result = work();
    (result, cpu().zip(before).map_or(start.elapsed().as_secs_f64(), |(after, before)| (after - before) * 1e-9))
}

/// `max cᵀx, Ax ≤ b, x ≥ 0`, with the entries of `A` uniform between `least` and 1.
fn dense(least: f64) -> Result<Model, Box<dyn Error>> {
    let (mut rng, mut model) = (fastrand::Rng::with_seed(1), Model::new());
    let x = (0..ORDER).map(|j| model.continuous(format!("x{j}"), 0.0..)).collect::<Result<Vec<_>, _>>()?;
    for _ in 0..ORDER {
        let row: Vec<f64> = x.iter().map(|_| least + (1.0 - least) * rng.f64()).collect();
        let side = row.iter().sum::<f64>() + rng.f64();
        model.constrain(sum(row.into_iter().zip(&x).map(|(a, x)| a * *x)).leq(side))?;
    }
    model.maximize(sum(x.iter().map(|x| (0.5 + rng.f64()) * *x)))?;
    Ok(model)
}

/// The time that HiGHS takes to load and solve the model.
fn highs_seconds(model: &Model) -> f64 {
    let problem = Problem::new(model);
    let costs: Vec<_> = problem.objective.entries.iter().map(|entry| entry.1).collect();
    let bounds: Vec<_> = problem.columns.iter().map(|column| column.bounds).collect();
    let (mut oracle, mut answer) = (OracleFactory::default().make(), Answer::default());
    let ((), seconds) = timed(|| {
        oracle.load(&costs, &bounds, &mut problem.rows.iter());
        oracle.solve(Effort::default(), &Default::default(), &mut answer);
    });
    assert_eq!(answer.claim, Claim::Optimal);
    seconds
}

fn main() -> Result<(), Box<dyn Error>> {
    for least in [0.0, -0.9] {
        let model = dense(least)?;
        let highs = highs_seconds(&model);
        let (found, seconds) = timed(|| verify(&model, &Limits::default()));
        let found = found?;
        println!(
            "dense {ORDER}x{ORDER} in [{least}, 1]: HiGHS {highs:.2} s, verify {seconds:.2} s, ratio {:.1}, {:?}, radius {:.1e}",
            seconds / highs,
            found.method.ok_or("not verified")?,
            found.radius,
        );
    }
    for path in std::env::args().skip(1).filter(|argument| !argument.starts_with("--")) {
        let mut program = IntervalProgram::read(&path)?;
        program.widen(&(Rational::ONE / Rational::from(10_000)))?;
        let mut options = EncloseOptions::default();
        options.threads = 1;
        let (found, seconds) = timed(|| enclose(&program, &options));
        let found = found?;
        let (finite, sides) = (found.finite_sides, 2 * found.solution.len());
        println!("{path}: {seconds:.2} s, {:?}, {finite} of {sides} sides finite", found.status);
    }
    Ok(())
}
