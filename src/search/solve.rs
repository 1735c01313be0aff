//! From a model and options to an outcome: checks, threads and the order of work.

use std::borrow::Cow;
use std::sync::Arc;
use std::time::Instant;

use super::certificate::Certificate;
use super::conclusion::conclude;
use super::crew::{self, Log};
use super::instance::Instance;
use super::policy::{Bounding, Policy};
use super::shared::Shared;
use super::tree::Fate;
use super::witness::check_final_bound;
use super::worker::{Root, Worker};
use super::{Options, Outcome, SolveError, Status, checkpoint, memory};
use crate::trusted::model::{Model, Range};
use crate::trusted::number::{DefaultFloatMode, Rational, RationalExt};
use crate::trusted::proof::{Fact, Writer};
use crate::trusted::rules::{InfeasibilityProof, Witness};
use crate::trusted::run::Stop;
use crate::trusted::run::profile;

const MOST_THREADS: usize = 1024;

impl Model {
    /// Encloses the optimum, as tightly as `options` ask.
    pub fn solve(&self, options: &Options) -> Result<Outcome, SolveError> {
        self.solve_under(options, None)
    }

    /// The outcome is true under any policy.
    pub(crate) fn solve_under(&self, options: &Options, policy: Option<&dyn Policy>) -> Result<Outcome, SolveError> {
        let (_mode, started) = (DefaultFloatMode::enter(), Instant::now());
        Certificate::validate(self, options)?;
        if !self.conditions.is_empty() {
            return super::either_or::solve(self, options, policy);
        }
        validate(self, options)?;
        let stop = Stop::new(options.time_limit, options.interrupt.clone());
        let tolerance =
            options.equality_tolerance.as_ref().filter(|tolerance| !tolerance.is_zero() && !self.is_linear());
        let model =
            tolerance.map_or(Cow::Borrowed(self), |tolerance| Cow::Owned(with_loose_equalities(self, tolerance)));
        let within_memory = |options: &Options| {
            memory::within_limit(options, stop, |stop| decide(&model, options, policy, stop, started))
        };
        let (outcome, steps) = profile::record(options.stats, || checkpoint::in_session(self, options, within_memory));
        let mut outcome = outcome?;
        if let Some(tolerance) = tolerance {
            let size = tolerance.to_double();
            outcome.notes.push(format!(
                "this result is about another model, whose nonlinear equalities may be missed by {size:e}"
            ));
        }
        profile::merge(&mut outcome.stats, steps);
        Ok(Outcome { seconds: started.elapsed().as_secs_f64(), ..outcome })
    }
}

pub(super) fn validate(model: &Model, options: &Options) -> Result<(), SolveError> {
    let count = model.variables.len();
    let complaint = match () {
        () if ![options.gap_abs, options.gap_rel].iter().all(|gap| gap.is_finite() && *gap >= 0.0) => {
            "a gap must be a finite number ≥ 0".to_owned()
        }
        () if options.equality_tolerance.as_ref().is_some_and(RationalExt::is_negative) => {
            "the equality tolerance must be ≥ 0".to_owned()
        }
        () if options.exact && !model.is_linear() => {
            "an exact solve needs a linear model; ask for a small gap instead".to_owned()
        }
        () if options.threads > MOST_THREADS => format!("at most {MOST_THREADS} threads are supported"),
        () if options.start.as_ref().is_some_and(|start| start.len() != count) => {
            format!("the start point must have {count} values")
        }
        () if options.witness.as_ref().is_some_and(|point| point.len() != count) => {
            format!("the witness must have {count} values")
        }
        () => return Ok(()),
    };
    Err(SolveError::InvalidOption(complaint))
}

fn with_loose_equalities(model: &Model, tolerance: &Rational) -> Model {
    let mut loose = model.clone();
    for constraint in loose.constraints.iter_mut().filter(|constraint| !constraint.body.is_linear()) {
        if let Some(side) = constraint.sides.as_point() {
            constraint.sides = Range { lower: Some(side - tolerance), upper: Some(side + tolerance) };
        }
    }
    loose
}

fn decide(
    model: &Model,
    options: &Options,
    policy: Option<&dyn Policy>,
    stop: Stop,
    started: Instant,
) -> Result<Outcome, SolveError> {
    let certificate = Certificate::start(model, options)?;
    let writer = || certificate.as_ref().map(Certificate::writer);
    let by_tree =
        |model: &Model, options: &Options, policy| search(model, options, policy, writer(), stop.clone(), started);
    let for_any_point = |model: &Model, options: &Options| {
        writer().iter().for_each(|writer| writer.ignore_objective());
        by_tree(model, options, None)
    };
    let direct = match model.is_linear() && policy.is_none_or(|policy| policy.bounding() == Bounding::Product) {
        true => super::linear::solve(model, options, &stop, started, writer(), for_any_point)?,
        false => None,
    };
    let outcome = direct.map_or_else(|| by_tree(model, options, policy), Ok)?;
    certificate.map_or(Ok(()), |certificate| certificate.finish(&outcome))?;
    Ok(outcome)
}

fn search(
    model: &Model,
    options: &Options,
    policy: Option<&dyn Policy>,
    writer: Option<Arc<Writer>>,
    stop: Stop,
    started: Instant,
) -> Result<Outcome, SolveError> {
    let workers = match options.threads {
        0 => std::thread::available_parallelism().map_or(1, usize::from),
        threads => threads,
    };
    let Ok(instance) = Instance::new(model, options, writer, &stop) else {
        let lost = SolveError::Witness("presolve found no feasible point".to_owned());
        return if options.witness.is_some() { Err(lost) } else { Ok(Outcome::new(Status::Infeasible)) };
    };
    let mut shared = Shared::new(instance, options, stop, workers, started);
    shared.policy = policy;
    options.session.iter().for_each(|session| session.resume(&mut shared));
    let log = Log::default();
    let search = |shared: &Shared| match &options.session {
        Some(session) => session.saving(shared, || search_instance(shared, workers, &log))?,
        None => search_instance(shared, workers, &log),
    };
    search(&shared)?;
    while let Some(next) = shared.restarted(workers) {
        shared = next;
        search(&shared)?;
    }
    options.session.iter().for_each(|session| session.end(&shared));
    check_final_bound(&shared)?;
    // The outcome alone does not say how a point that is not exact was proved.
    if let (Some(writer), Some(best), false) = (&shared.instance.writer, shared.incumbent.best(), model.is_linear()) {
        writer.point(model, &best.claim());
    }
    Ok(log.annotate(&shared, conclude(&shared)))
}

/// The root of the shared instance. If it is empty, that closes the tree.
fn root_of(shared: &Shared) -> Option<Root> {
    let problem = &shared.instance.problem;
    let closed = |proof: InfeasibilityProof| {
        shared.tree.settle(0, Fate::Closed(proof.under(shared.instance.cutoff).into()), |_, _| false)
    };
    let mut domain = shared.instance.domain().map_err(closed).ok()?;
    domain.assume_cutoff(shared.instance.cutoff);
    Some(Root { domain, facts: Fact::stated(problem).map(Arc::new).collect() })
}

fn search_instance(shared: &Shared, workers: usize, log: &Log) -> Result<(), SolveError> {
    // A checkpoint may have no open node.
    let Some(mut root) = (shared.tree.summary().open > 0).then(|| root_of(shared)).flatten() else { return Ok(()) };
    let witness = super::witness::in_instance(shared)?;
    witness.iter().for_each(|witness| root.domain.follow(witness.clone()));
    crew::run(shared, root, workers, log)?;
    witness.as_deref().and_then(Witness::fault).map_or(Ok(()), |fault| Err(SolveError::Witness(fault.to_owned())))
}

/// Runs a search that only looks for points. Returns its oracle's effort.
pub(super) fn run_errand(shared: Shared) -> u64 {
    let Some(root) = root_of(&shared) else { return 0 };
    let mut worker = Worker::new(0, &shared, root);
    worker.search_root();
    worker.search_tree();
    worker.lp.effort()
}
