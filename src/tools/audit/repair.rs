//! Looks for a feasible point with the answer's discrete choices: close by at first, and then anywhere.
//! It only proposes: each point is proved on the whole model.

use super::choices;
use super::report::Repaired;
use crate::propose::oracle::exact::{self, Verdict};
use crate::propose::point::prove_point;
use crate::search::{self, Hooks, Options, Status};
use crate::trusted::ledger::coordinates;
use crate::trusted::model::{LinearProgram, Model, PointClaim, Problem, Range, Sense, Value};
use crate::trusted::number::{Natural, Rational, RationalExt};
use crate::trusted::rules::ProvedPoint;
use crate::trusted::rules::audit::Quantity;
use crate::trusted::run::Stop;

/// The boxes around the answer, by the decimal place of their relative radius.
const RADII: [usize; 3] = [9, 6, 3];
/// Where the choices leave a nonlinear model, its search ends at the first point or after this many nodes.
const MOST_NODES: u64 = 2000;

pub enum Failure {
    /// It is proved that no feasible point has the answer's choices.
    NoneExists,
    NoneFound,
}

impl Failure {
    pub fn explain(&self, model: &Model, options: &Options) -> String {
        let has_choices = model.needs_lowering() || model.variables.iter().any(|variable| variable.integer);
        let advice = if options.time_limit.is_none() { "; --time-limit searches the whole model" } else { "" };
        match self {
            Self::NoneExists if has_choices => {
                format!("it is proved that no feasible point makes the answer's discrete choices{advice}")
            }
            Self::NoneExists => "it is proved that the model as written has no feasible point; if its data were \
                                 rounded, try --fractions, and `surebound solve` says by how much it misses"
                .into(),
            Self::NoneFound => format!("no feasible point was found near the answer, though there may be one{advice}"),
        }
    }
}

pub fn repair(model: &Model, values: &[Rational], options: &Options, stop: &Stop) -> Result<Repaired, Failure> {
    let lowered = model.lowered();
    let (problem, centre) = (Problem::new(&lowered), choices::settled(model, values));
    let attempts = Attempts { model: &lowered, problem: &problem, centre: &centre, options, stop };
    let point = attempts.close_by().map_or_else(|| attempts.anywhere(), Ok)?;

    let solution = coordinates(model, &point);
    let moves = solution.iter().zip(values).map(|(to, from)| &Quantity::from(to) - &from.clone().into());
    let distance = moves.map(|step| step.upper.max(-step.lower)).fold(0.0, f64::max);
    let minimized = Quantity::new(point.exact_objective().cloned(), point.objective());
    Ok(Repaired { distance, objective: if model.sense == Sense::Minimize { minimized } else { -minimized }, solution })
}

struct Attempts<'a> {
    model: &'a Model,
    problem: &'a Problem,
    centre: &'a [Rational],
    options: &'a Options,
    stop: &'a Stop,
}

impl Attempts<'_> {
    fn close_by(&self) -> Option<ProvedPoint> {
        self.prove_exact(self.centre.to_vec()).or_else(|| match self.problem.is_linear() {
            true => RADII.into_iter().find_map(|place| self.best_in_box(place)),
            false => self.prove_near(&self.centre_in_doubles()),
        })
    }

    /// The best point within `10^-place` of the centre, relative to each coordinate or 1. As a rule that is the very
    /// vertex that the other solver rounded.
    fn best_in_box(&self, place: usize) -> Option<ProvedPoint> {
        // The LP is in steps of the radius, so that the oracle's tolerances do not swamp it.
        let steps_per_unit = Rational::from(Natural::from(10u8).pow(place));
        let in_steps = |range: &Range, from: &Rational| range.shifted(&-from).scaled(&steps_per_unit);
        let mut lp: LinearProgram = self.problem.exact.clone();
        for ((bounds, column), from) in lp.bounds.iter_mut().zip(&self.problem.columns).zip(self.centre) {
            let reach = Rational::from(if column.integer { 0.into() } else { from.magnitude().ceil().max(1.into()) });
            *bounds = in_steps(bounds, from).intersect(&Range { lower: Some(-&reach), upper: Some(reach) });
        }
        for row in &mut lp.rows {
            (!self.stop.is_due()).then_some(())?;
            row.sides = in_steps(&row.sides, &row.activity(self.centre));
        }
        let Verdict::Optimal { point, .. } = exact::solve(&lp, None, &self.options.oracle, self.stop) else {
            return None;
        };
        let point = self.centre.iter().zip(point).map(|(from, steps)| from + steps / &steps_per_unit);
        ProvedPoint::of_linear(self.problem, point.collect())
    }

    /// Solves the model with its integers fixed.
    fn anywhere(&self) -> Result<ProvedPoint, Failure> {
        let mut fixed = self.model.clone();
        for (variable, value) in fixed.variables.iter_mut().zip(self.centre).filter(|(variable, _)| variable.integer) {
            (variable.bounds, variable.integer) = (variable.bounds.intersect(&Range::point(value.clone())), false);
        }
        let mut options = Options {
            threads: 1,
            time_limit: self.stop.remaining(),
            start: Some(self.centre_in_doubles()),
            interrupt: self.options.interrupt.clone(),
            ..Options::default()
        };
        if !fixed.is_linear() {
            (options.gap_abs, options.node_limit) = (1e300, Some(MOST_NODES));
        }
        let outcome = search::solve(&fixed, &options, Hooks::default()).map_err(|_| Failure::NoneFound)?;
        let none = if outcome.status == Status::Infeasible { Failure::NoneExists } else { Failure::NoneFound };
        let point = outcome.solution.ok_or(none)?;
        match point.iter().map(|coordinate| coordinate.exact.clone()).collect() {
            Some(exact) => self.prove_exact(exact),
            None => self.prove_near(&point.iter().map(|coordinate| coordinate.value).collect::<Vec<_>>()),
        }
        .ok_or(Failure::NoneFound)
    }

    fn centre_in_doubles(&self) -> Vec<f64> {
        self.centre.iter().map(|value| value.to_double().clamp(f64::MIN, f64::MAX)).collect()
    }

    fn prove_exact(&self, point: Vec<Rational>) -> Option<ProvedPoint> {
        let claim = PointClaim { values: point.into_iter().map(Value::Exact).collect(), equations: Vec::new() };
        ProvedPoint::from_claim(self.model, self.problem, claim, self.stop).ok()
    }

    fn prove_near(&self, candidate: &[f64]) -> Option<ProvedPoint> {
        prove_point(self.model, self.problem, candidate, &self.options.oracle, self.stop)
    }
}
