//! What all attempts at one candidate share: the model, its derivatives and the best point so far.

use crate::propose::oracle::{Oracle, OracleFactory};
use crate::propose::point::derivative::Derivatives;
use crate::trusted::model::{Model, PointClaim, Problem, Refusal, Restriction, Row};
use crate::trusted::number::{Allowance, Rational};
use crate::trusted::rules::ProvedPoint;
use crate::trusted::run::Stop;

pub struct Prover<'a> {
    pub model: &'a Model,
    pub problem: &'a Problem,
    pub derivatives: Derivatives,
    pub factory: &'a OracleFactory,
    /// Made when it is first needed.
    pub oracle: Option<Box<dyn Oracle>>,
    pub stop: &'a Stop,
    pub best: Option<ProvedPoint>,
}

impl<'a> Prover<'a> {
    /// Whether no constraint seems to be missed by more than `tolerance`, relative to its terms.
    pub fn looks_feasible(&mut self, point: &[f64], tolerance: f64) -> bool {
        let at = &mut self.derivatives;
        let holds = |at: &Derivatives, row: &Row| row.violation(at.values()) <= tolerance * at.magnitude(row);
        at.evaluate(self.problem, point)
            && self.problem.rows[..self.problem.constraints].iter().all(|row| holds(at, row))
    }

    /// The problem with the `fixed` values put in, as far as that takes little work.
    pub fn restricted<'v>(&self, fixed: impl Iterator<Item = Option<&'v Rational>>) -> Restriction<'a> {
        Restriction::within(Allowance::brief(self.stop), self.model, self.problem, fixed)
    }

    /// Has the claim decided, and keeps its point if that is the best so far.
    pub fn offer(&mut self, claim: PointClaim) -> Result<(), Refusal> {
        let point = ProvedPoint::from_claim(self.model, self.problem, claim, self.stop)?;
        if self.best.as_ref().is_none_or(|best| point.objective().hi() < best.objective().hi()) {
            self.best = Some(point);
        }
        Ok(())
    }
}
