//! Exact reductions of a model, and the way back.
//!
//! Each feasible point of the reduced model restores to a feasible point of the original with the same
//! objective. What holds in the other direction is said by [`Keeps`].

mod activity;
mod columns;
mod dominance;
mod parallel;
mod probing;
mod rebuild;
mod reduced;
pub mod reformulate;
mod rows;
mod substitution;
mod work;

pub use reduced::Reduced;

use self::work::Work;
use crate::trusted::model::Model;
use crate::trusted::run::{Stop, profile};

/// It is proved that the model has no feasible point.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Infeasible;

/// Which feasible points survive a reduction.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Keeps {
    EveryPoint,
    /// For each feasible point, one that is no worse.
    SomeOptimum,
}

type Step = Result<(), Infeasible>;
type Reduction = fn(&mut Work, &Stop) -> Step;

/// These look only at what changed, and run until nothing does.
const CHEAP: [(Reduction, Keeps); 3] = [
    (rows::simplify, Keeps::EveryPoint),
    (columns::push_to_bounds, Keeps::SomeOptimum),
    (substitution::eliminate, Keeps::EveryPoint),
];

/// These look at the whole model. Continuous bounds come late, since a bound that is stated hides that it is implied.
const THOROUGH: [(Reduction, Keeps); 6] = [
    (parallel::merge_rows, Keeps::EveryPoint),
    (dominance::fix_dominated, Keeps::SomeOptimum),
    (columns::find_forced_integers, Keeps::EveryPoint),
    (columns::find_optimal_integers, Keeps::SomeOptimum),
    (rows::bound_continuous_columns, Keeps::EveryPoint),
    (probing::probe, Keeps::EveryPoint),
];

const MOST_CHEAP_ROUNDS: usize = 40;
const MOST_THOROUGH_ROUNDS: usize = 6;

/// A smaller model with the same optimum.
///
/// # Panics
/// If the model has either-or conditions: pass [`Model::lowered`].
pub fn reduce(model: &Model, stop: &Stop) -> Result<Reduced, Infeasible> {
    reduce_keeping(model, Keeps::SomeOptimum, stop)
}

/// [`reduce`], by only those reductions that keep at least `required`.
pub fn reduce_keeping(model: &Model, required: Keeps, stop: &Stop) -> Result<Reduced, Infeasible> {
    run(model, required, &THOROUGH, stop)
}

/// [`reduce`] by the cheap reductions alone, for a model that will get only a short search.
pub fn reduce_quickly(model: &Model, stop: &Stop) -> Result<Reduced, Infeasible> {
    run(model, Keeps::SomeOptimum, &[], stop)
}

fn run(model: &Model, required: Keeps, thorough: &[(Reduction, Keeps)], stop: &Stop) -> Result<Reduced, Infeasible> {
    let _step = profile::step("presolve");
    assert!(model.conditions.is_empty(), "a model with either-or conditions must be lowered first");
    let mut work = Work::new(model)?;
    let mut kept = Keeps::EveryPoint;
    let mut apply = |work: &mut Work, (reduction, keeps): (Reduction, Keeps)| {
        let before = work.changes;
        if keeps <= required && !stop.is_due() {
            reduction(work, stop)?;
        }
        kept = if work.changes > before { kept.max(keeps) } else { kept };
        Ok(())
    };
    for _ in 0..MOST_THOROUGH_ROUNDS {
        let size = work.size();
        for thorough in thorough.iter().copied().map(Some).chain([None]) {
            for _ in 0..MOST_CHEAP_ROUNDS {
                let before = work.changes;
                CHEAP.into_iter().try_for_each(|cheap| apply(&mut work, cheap))?;
                if work.changes == before {
                    break;
                }
            }
            thorough.map_or(Ok(()), |thorough| apply(&mut work, thorough))?;
        }
        if work.size() + size / 20 >= size {
            break;
        }
    }
    Ok(Reduced::new(work, kept))
}
