//! Which reductions and reformulations to ask for, and in what order.
//!
//! The rules in `trusted::rules::reduction` and `trusted::rules::identity` test each proposal, so a mistake here
//! can only leave the model larger or weaker than it might be. Probing uses `propose::contract`.

mod columns;
mod dominance;
mod eliminations;
pub mod lattice;
mod parallel;
mod presolver;
mod probing;
pub mod reformulate;
mod rows;
mod scales;
mod substitution;
pub mod symmetry;

use self::presolver::Presolver;
use crate::trusted::model::Model;
use crate::trusted::number::common_denominator_bits;
use crate::trusted::rules::reduction::{Infeasible, Keeps, NewVariables, Reduced, Step};
use crate::trusted::run::{Stop, profile};

/// A search for one kind of reduction, and the least that those keep.
type Pass = (fn(&mut Presolver, &Stop) -> Step, Keeps);

/// These look only at what changed, and run until nothing does.
const CHEAP: [Pass; 3] = [
    (rows::simplify, Keeps::EveryPoint),
    (columns::push_to_bounds, Keeps::SomeOptimum),
    (substitution::eliminate, Keeps::EveryPoint),
];

/// These look at the whole model. Continuous bounds come late, since a bound that is stated hides that it is implied.
const THOROUGH: [Pass; 6] = [
    (parallel::merge_rows, Keeps::EveryPoint),
    (dominance::fix_dominated, Keeps::SomeOptimum),
    (columns::find_forced_integers, Keeps::EveryPoint),
    (columns::find_roundable_integers, Keeps::SomeOptimum),
    (rows::bound_continuous_columns, Keeps::EveryPoint),
    (probing::probe, Keeps::EveryPoint),
];

const MOST_CHEAP_ROUNDS: usize = 40;
const MOST_THOROUGH_ROUNDS: usize = 6;
/// With a common denominator of more bits than this, the exact sums of one row could outlast a time limit.
const LONGEST_SUM: usize = 1 << 18;

/// A smaller model with the same optimum.
///
/// # Panics
/// If the model has either-or conditions: pass [`Model::lowered`].
pub fn reduce(model: &Model, stop: &Stop) -> Result<Reduced, Infeasible> {
    reduce_keeping(model, Keeps::SomeOptimum, stop)
}

/// [`reduce`], by only those reductions that keep at least `required`.
pub fn reduce_keeping(model: &Model, required: Keeps, stop: &Stop) -> Result<Reduced, Infeasible> {
    run(Presolver::new(model)?, model, required, &THOROUGH, stop)
}

/// [`reduce`], with the script that a certificate needs.
pub fn reduce_with_proof(model: &Model, stop: &Stop) -> Result<Reduced, Infeasible> {
    let mut presolver = Presolver::new(model)?;
    presolver.model.record();
    run(presolver, model, Keeps::SomeOptimum, &THOROUGH, stop)
}

/// [`reduce`] by the cheap reductions alone, for a model that will get only a short search.
pub fn reduce_quickly(model: &Model, stop: &Stop) -> Result<Reduced, Infeasible> {
    run(Presolver::new(model)?, model, Keeps::SomeOptimum, &[], stop)
}

/// Variables in which a search that does not end may do better.
pub fn new_variables(model: &Model, stop: &Stop) -> Option<NewVariables> {
    lattice::reduced_basis(model, stop)
        .map(NewVariables::Basis)
        .or_else(|| scales::choose(model, stop).map(NewVariables::Scales))
}

/// A change that may let the search bound variables that it could not.
pub fn without_defined_variables(model: &Model, stop: &Stop) -> Option<NewVariables> {
    // A change of scale needs the equalities as they are, and does more.
    let is_best = scales::choose(model, stop).is_none();
    is_best.then(|| eliminations::choose(model, stop))?.map(NewVariables::Eliminations)
}

fn run(
    mut presolver: Presolver,
    model: &Model,
    required: Keeps,
    thorough: &[Pass],
    stop: &Stop,
) -> Result<Reduced, Infeasible> {
    let _step = profile::step("presolve");
    if model.bodies().any(|body| common_denominator_bits(body.terms().iter().map(|term| &term.1)) > LONGEST_SUM) {
        return presolver.model.finish();
    }
    for _ in 0..MOST_THOROUGH_ROUNDS {
        let size_before = presolver.size();
        run_cheap_passes(&mut presolver, required, stop)?;
        for &pass in thorough {
            run_pass(&mut presolver, pass, required, stop)?;
            run_cheap_passes(&mut presolver, required, stop)?;
        }
        // Another round is worth it only if this one removed more than 5%.
        if presolver.size() + size_before / 20 >= size_before {
            break;
        }
    }
    presolver.model.finish()
}

fn run_cheap_passes(presolver: &mut Presolver, required: Keeps, stop: &Stop) -> Step {
    for _ in 0..MOST_CHEAP_ROUNDS {
        let before = presolver.model.revision();
        for pass in CHEAP {
            run_pass(presolver, pass, required, stop)?;
        }
        if presolver.model.revision() == before {
            break;
        }
    }
    Ok(())
}

fn run_pass(presolver: &mut Presolver, (pass, keeps): Pass, required: Keeps, stop: &Stop) -> Step {
    if keeps <= required && !stop.is_due() { pass(presolver, stop) } else { Ok(()) }
}
