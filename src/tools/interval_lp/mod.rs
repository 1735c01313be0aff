//! Linear programs whose data are intervals: bounds on every optimal solution of every scenario.
//!
//! ```
//! use surebound::interval_lp::{EncloseOptions, IntervalProgram, enclose};
//!
//! let text = "var x >= 0; maximize gain: [2, 3] * x; subject to stock: [1, 2] * x <= [4, 5];";
//! let program = IntervalProgram::read_bytes(text.as_bytes(), "stock.mod")?;
//! let enclosure = enclose(&program, &EncloseOptions::default())?;
//! let x = &enclosure.solution[0];
//! assert!((1.999..=2.0).contains(&x.lower) && (5.0..5.001).contains(&x.upper));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod contract;
mod enclosure;
mod hull;
mod linearize;
mod plot;
mod program;
mod scenarios;
mod split;
mod stability;
mod start;
mod system;

use std::time::Duration;

pub use enclosure::{Enclosure, EnclosureStatus, Extent};
pub use program::IntervalProgram;

use self::contract::Contractor;
use self::hull::Workers;
use self::scenarios::Sample;
use self::system::System;
use crate::tools::linear::{Limits, LinearError};
use crate::trusted::number::{DefaultFloatMode, Interval, RationalExt};

/// The settings of [`enclose`]. Start from `EncloseOptions::default()`.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct EncloseOptions {
    /// Worker threads; 0, the default, takes one for each core.
    pub threads: usize,
    /// The most time for splitting into cases, and again for solving scenarios. Default one second.
    pub budget: Duration,
    /// The most scenarios to solve for the inner estimate. Default 200.
    pub scenarios: usize,
    /// Run Hladík's contractor alone, from the *guess* that every variable and multiplier is at most this in size.
    /// The result is then [`EnclosureStatus::Conditional`].
    pub start_box: Option<f64>,
    /// When to give up.
    pub limits: Limits,
}

impl Default for EncloseOptions {
    fn default() -> Self {
        Self { threads: 0, budget: Duration::from_secs(1), scenarios: 200, start_box: None, limits: Limits::default() }
    }
}

/// Encloses every optimal solution, and the optimal value, of every scenario of `program` that has one.
///
/// # Errors
/// If the start box is not positive and finite.
pub fn enclose(program: &IntervalProgram, options: &EncloseOptions) -> Result<Enclosure, LinearError> {
    let _mode = DefaultFloatMode::enter();
    if let Some(size) = options.start_box.filter(|size| !(size.is_finite() && *size > 0.0)) {
        return Err(LinearError::Invalid(format!("the start box must have a positive, finite size, not {size}")));
    }
    let (model, system) = (&program.model, &System::new(&program.model));
    // If the system refuses threads, this one does the work.
    let threads = std::thread::available_parallelism().map_or(1, usize::from);
    let threads = if options.threads == 0 { threads } else { options.threads.min(4 * threads) };
    let pool = (threads > 1).then(|| rayon::ThreadPoolBuilder::new().num_threads(threads).build().ok()).flatten();
    let workers = Workers { pool: pool.as_ref(), oracle: &options.limits.oracle, stop: options.limits.stop() };
    let on_budget = || Workers { stop: workers.stop.within(options.budget), ..workers.clone() };

    let middle = scenarios::middle(model, &workers);
    let as_published = options.start_box.is_some();
    let stable =
        middle.as_ref().filter(|_| !as_published).and_then(|middle| stability::stable_box(system, &middle.basis));
    let start = stable.clone().unwrap_or_else(|| starting_bounds(system, options.start_box));
    let mut iterates = Vec::new();
    let contractor = Contractor { system, workers: workers.clone(), as_published };
    let mut bounds = contractor.run(start, |bounds| iterates.push(bounds[..system.value].to_vec()));
    let was_stopped = workers.stop.is_due();

    let mut samples = scenarios::around(model, middle.as_ref(), options.scenarios.saturating_sub(1), &on_budget());
    samples.extend(middle.filter(|_| options.scenarios > 0));
    let inner = inner_box(&samples, system.value + 1);
    let mut splits = 0;
    if let Some(whole) = bounds.take_if(|_| !as_published) {
        (bounds, splits) = split::refine(&Contractor { workers: on_budget(), ..contractor }, whole, &inner);
    }
    iterates.extend(bounds.iter().map(|bounds| bounds[..system.value].to_vec()));
    iterates.dedup();

    let mut enclosure = Enclosure { splits, iterates, ..Enclosure::new(model, system, bounds.as_deref(), &samples) };
    if enclosure.status == EnclosureStatus::Partial {
        enclosure.notes.push("an infinite side is one for which no bound could be proved".into());
    } else if stable.is_some() {
        enclosure.status = EnclosureStatus::BasisStable;
    }
    if let Some(size) = options.start_box {
        enclosure.status = EnclosureStatus::Conditional;
        enclosure.notes.push(format!("conditional: it holds only for optimal pairs within the start box ±{size}"));
        let holds_samples =
            |bounds: &Vec<Interval>| inner.iter().zip(bounds).all(|(inner, outer)| inner.is_subset(*outer));
        if !bounds.as_ref().map_or(samples.is_empty(), holds_samples) {
            enclosure
                .notes
                .push("the start box is too small: a solved scenario has its optimum outside the result".into());
        }
    }
    enclosure.notes.extend(was_stopped.then(|| "stopped early: the bounds are true, but may be loose".into()));
    Ok(enclosure)
}

/// The stated bounds, within the guess if there is one.
fn starting_bounds(system: &System, guess: Option<f64>) -> Vec<Interval> {
    let limit = |column: usize| match guess {
        Some(size) if column != system.value && !system.columns[column].is_slack => Interval::new(-size, size),
        _ => Interval::ENTIRE,
    };
    system.bounds.iter().enumerate().map(|(column, range)| range.intersect(limit(column))).collect()
}

/// The smallest box around the samples.
fn inner_box(samples: &[Sample], columns: usize) -> Vec<Interval> {
    let around = |column: usize| {
        samples.iter().map(|sample| sample.values[column].enclose()).fold(Interval::EMPTY, Interval::hull)
    };
    (0..columns).map(around).collect()
}
