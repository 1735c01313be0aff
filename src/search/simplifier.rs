//! The presolve and the reformulation that an instance is made with.

use crate::propose::presolve::{
    self,
    reformulate::{reformulate, underestimate},
};
use crate::trusted::ledger::Simplifier;
use crate::trusted::model::Model;
use crate::trusted::rules::identity::{Reformulation, Restated};
use crate::trusted::rules::reduction::{Infeasible, Reduced};
use crate::trusted::run::Stop;

pub struct Presolver<'a>(pub &'a Stop);

impl Simplifier for Presolver<'_> {
    fn reduce(&self, model: &Model) -> Result<Reduced, Infeasible> {
        presolve::reduce(model, self.0)
    }

    fn reduce_with_proof(&self, model: &Model) -> Option<Reduced> {
        presolve::reduce_with_proof(model, self.0).ok()
    }

    fn restate(&self, model: &Model) -> Restated {
        reformulate(model, self.0)
    }

    fn relax(&self, restated: &Restated) -> Option<(Reformulation, &Stop)> {
        Some((underestimate(restated.model(), self.0)?, self.0))
    }
}
