//! Follows the witness through presolve and restarts.

use std::sync::Arc;

use super::SolveError;
use super::shared::Shared;
use crate::trusted::rules::Witness;

/// The witness as a point of the searched problem, unless presolve has dropped it and had the right to.
pub fn in_instance(shared: &Shared) -> Result<Option<Arc<Witness>>, SolveError> {
    let instance = shared.ledger.instance();
    let Some(point) = &shared.setting.options.witness else { return Ok(None) };
    let (stated, projected) = (Witness::new(instance.stated(), point), instance.project(point));
    let is_owed =
        stated.fits(instance.stated()) && !instance.drops_points() && stated.objective().hi() <= instance.cutoff();
    if Witness::new(instance.plain(), &projected).fits(instance.plain())
        || Arc::ptr_eq(instance.plain(), instance.stated())
    {
        Ok(Some(Arc::new(Witness::new(instance.problem(), &projected))))
    } else if is_owed {
        Err(SolveError::Witness("presolve cut it off".to_owned()))
    } else {
        Ok(None)
    }
}

/// Checks the one thing that a reduction which keeps only some optimum owes the witness: a bound below it.
pub fn check_final_bound(shared: &Shared) -> Result<(), SolveError> {
    let Some(point) = &shared.setting.options.witness else { return Ok(()) };
    let bound = shared.ledger.tree().summary().bound.value();
    if bound > Witness::new(shared.ledger.instance().stated(), point).objective().hi() {
        return Err(SolveError::Witness(format!("the search ended with the bound {bound}")));
    }
    Ok(())
}
