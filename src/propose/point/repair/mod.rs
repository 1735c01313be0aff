//! From a candidate in doubles to a proved point: by an exact LP for a linear problem, and otherwise by a claim.

mod linear;
mod nonlinear;

pub use nonlinear::{fixed_bounds, promise, prove_candidate};

use crate::propose::context::Repair;
use crate::trusted::ledger::Instance;
use crate::trusted::run::Stop;

pub fn repair_for(instance: &Instance, stop: Stop) -> Box<dyn Repair> {
    match instance.stated().is_linear() {
        true => Box::new(linear::LinearRepair::new(stop)),
        false => Box::new(nonlinear::NonlinearRepair::new(instance, stop)),
    }
}
