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

// This folder chooses the LPs, the guesses and the splits, asks the oracles and plots. What their answers prove is
// decided in `trusted::rules::linear::interval_lp`.

mod contract;
mod hull;
mod plot;
mod scenarios;
mod split;
mod start;

use std::time::Duration;

use self::contract::Contractor;
use self::hull::Workers;
use crate::propose::oracle::{Basis, Position};
use crate::tools::linear::{Limits, LinearError};
use crate::trusted::number::DefaultFloatMode;
use crate::trusted::rules::linear::interval_lp::{Cover, Origin, Pair, Side, System, inner_box};
pub use crate::trusted::rules::linear::interval_lp::{Enclosure, EnclosureStatus, Extent, IntervalProgram};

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
    let (model, system) = (program.model(), &System::new(program.model()));
    // If the system refuses threads, this one does the work.
    let threads = std::thread::available_parallelism().map_or(1, usize::from);
    let threads = if options.threads == 0 { threads } else { options.threads.min(4 * threads) };
    let pool = (threads > 1).then(|| rayon::ThreadPoolBuilder::new().num_threads(threads).build().ok()).flatten();
    let workers = Workers { pool: pool.as_ref(), oracle: &options.limits.oracle, stop: options.limits.stop() };
    let on_budget = || Workers { stop: workers.stop.within(options.budget), ..workers.clone() };

    let middle = scenarios::middle(model, &workers);
    let as_published = options.start_box.is_some();
    let mut cover = match options.start_box {
        Some(size) => Cover::within_guess(system, size),
        None => (middle.as_ref())
            .and_then(|middle| Cover::of_stable_basis(system, |pair| rests(&middle.basis, pair)))
            .unwrap_or_else(|| Cover::new(system)),
    };
    let mut iterates = Vec::new();
    let contractor = Contractor { system, workers: workers.clone(), as_published };
    cover.narrow(|leaf| contractor.run(leaf, |bounds| iterates.push(bounds[..system.value()].to_vec())));
    let was_stopped = workers.stop.is_due();

    let mut samples = scenarios::around(model, middle.as_ref(), options.scenarios.saturating_sub(1), &on_budget());
    samples.extend(middle.filter(|_| options.scenarios > 0).map(|solved| solved.sample));
    let mut splits = 0;
    if !as_published {
        let inner = inner_box(&samples, system.value() + 1);
        splits = split::refine(&Contractor { workers: on_budget(), ..contractor }, &mut cover, &inner);
    }
    iterates.extend(cover.hull().map(|bounds| bounds[..system.value()].to_vec()));
    iterates.dedup();

    let mut enclosure = Enclosure { splits, iterates, ..Enclosure::new(model, &cover, &samples) };
    enclosure.notes.extend(was_stopped.then(|| "stopped early: the bounds are true, but may be loose".into()));
    Ok(enclosure)
}

/// Whether `basis` puts the primal member of `pair` on its side.
fn rests(basis: &Basis, pair: &Pair) -> bool {
    let (origin, side) = pair.origin;
    let position = match origin {
        Origin::Variable(index) => basis.columns.get(index),
        Origin::Row(index) => basis.rows.get(index),
    };
    matches!((position, side), (Some(Position::Lower), Side::Lower) | (Some(Position::Upper), Side::Upper))
}
