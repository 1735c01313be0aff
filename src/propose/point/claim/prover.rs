//! What all attempts at one candidate share: the model, its derivatives and the best point so far.

use crate::propose::oracle::{Oracle, OracleFactory};
use crate::propose::point::derivative::Derivatives;
use crate::trusted::model::{Model, PointClaim, Problem, Refusal, Restriction, Row};
use crate::trusted::number::{Allowance, Rational};
use crate::trusted::rules::ProvedPoint;
use crate::trusted::run::Stop;

/// The algebra that shows an equality to follow from the others is slow when it fails, and then mostly fails again.
const MOST_FAILED_DEPENDENCES: usize = 2;

pub struct Prover<'a> {
    pub model: &'a Model,
    pub problem: &'a Problem,
    pub derivatives: Derivatives,
    pub factory: &'a OracleFactory,
    /// Made when it is first needed.
    pub oracle: Option<Box<dyn Oracle>>,
    pub stop: &'a Stop,
    pub best: Option<ProvedPoint>,
    /// Equalities that were left out of a square system and not proved. The next one leaves out others.
    pub needed: Vec<usize>,
    /// The refusals for which that algebra ran out of work.
    failed_dependences: Vec<Refusal>,
}

impl<'a> Prover<'a> {
    pub fn new(model: &'a Model, problem: &'a Problem, factory: &'a OracleFactory, stop: &'a Stop) -> Option<Self> {
        let derivatives = Derivatives::new(problem)?;
        Some(Self {
            model,
            problem,
            derivatives,
            factory,
            oracle: None,
            stop,
            best: None,
            needed: Vec::new(),
            failed_dependences: Vec::new(),
        })
    }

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
        let has_equations = !claim.equations.is_empty();
        if let Some(&refusal) = self.failed_dependences.get(MOST_FAILED_DEPENDENCES - 1).filter(|_| has_equations) {
            return Err(refusal);
        }
        let point = ProvedPoint::from_claim(self.model, self.problem, claim, self.stop)
            .inspect_err(|refusal| self.learn_from(*refusal, has_equations))?;
        if self.best.as_ref().is_none_or(|best| point.objective().hi() < best.objective().hi()) {
            self.best = Some(point);
        }
        Ok(())
    }

    fn learn_from(&mut self, refusal: Refusal, has_equations: bool) {
        match refusal {
            Refusal::Dependence(_) => self.failed_dependences.push(refusal),
            Refusal::Constraint(row) if has_equations && !self.needed.contains(&row) => {
                self.needed.extend(self.problem.exact.rows[row].sides.as_point().map(|_| row));
            }
            _ => {}
        }
    }
}
