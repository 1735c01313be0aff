//! From a model and options to an outcome: the checks, and the order of work.

use std::borrow::Cow;
use std::sync::Arc;
use std::time::Instant;

use super::certificate::Certificate;
use super::session::{self, Session};
use super::shared::Setting;
use super::{Hooks, Options, Outcome, SolveError, Status, either_or, every, limit, linear, memory, ray, tree};
use crate::trusted::model::change::Change;
use crate::trusted::model::{Affine, Model};
use crate::trusted::number::{DefaultFloatMode, RationalExt};
use crate::trusted::proof::Writer;
use crate::trusted::run::{Stop, profile};

const MOST_THREADS: usize = 1024;
const NODES_FOR_RAY: u64 = 200;

pub fn solve(model: &Model, options: &Options, hooks: Hooks) -> Result<Outcome, SolveError> {
    let (_mode, started) = (DefaultFloatMode::enter(), Instant::now());
    Certificate::validate(model, options)?;
    let tolerances = options.tolerances_for(model);
    let loosened = model.loosened(&tolerances);
    let mut outcome = match model.needs_lowering() {
        false => solve_subject(model, &loosened, options, hooks, started),
        true => either_or::solve(&loosened, options, |lowered, options| {
            let outcome = solve_subject(model, lowered, options, hooks, started)?;
            let lacks_ray =
                outcome.status == Status::Unbounded && outcome.ray.is_none() && model.bodies().all(Affine::is_linear);
            Ok(match lacks_ray.then(|| find_ray(lowered, options, started)).flatten() {
                Some(Outcome { lower, upper, solution, ray, .. }) => Outcome { lower, upper, solution, ray, ..outcome },
                None => outcome,
            })
        }),
    }?;
    outcome.mark_as_loosened(model, &tolerances);
    outcome.seconds = started.elapsed().as_secs_f64();
    limit::name(&mut outcome, options);
    Ok(outcome)
}

/// The outcome of a restriction of `lowered` that has a ray, within what is left of the time.
fn find_ray(lowered: &Model, asked: &Options, started: Instant) -> Option<Outcome> {
    ray::with_switches_fixed(lowered, |restricted| {
        let options = Options {
            threads: 1,
            node_limit: Some(NODES_FOR_RAY),
            time_limit: asked.time_limit.map(|limit| limit.saturating_sub(started.elapsed())),
            interrupt: asked.interrupt.clone(),
            ..Options::default()
        };
        let has_time = options.time_limit.is_none_or(|left| !left.is_zero());
        has_time.then(|| solve_subject(restricted, restricted, &options, Hooks::default(), started).ok())?
    })
}

/// Solves `subject`, which is the user's `model` loosened and lowered, within the limits and with checkpoints.
fn solve_subject(
    model: &Model,
    subject: &Model,
    options: &Options,
    hooks: Hooks,
    started: Instant,
) -> Result<Outcome, SolveError> {
    validate(subject, options)?;
    // Only the exact optimum tells which assignments tie.
    let options = &Options { exact: options.exact || (options.all && subject.is_linear()), ..options.clone() };
    let stop = Stop::new(options.time_limit, options.interrupt.clone());
    let within_memory = |session: Option<&Session>| {
        let hooks = Hooks { session, ..hooks };
        memory::within_limit(options, stop, |stop| {
            let setting = Setting { options, hooks, stop: &stop, started };
            let mut outcome = decide(subject, setting)?;
            if options.all {
                every::list(subject, model.variables.len(), &mut outcome, setting);
            }
            Ok(outcome)
        })
    };
    let (outcome, steps) = profile::record(options.stats, || match hooks.session {
        Some(session) => within_memory(Some(session)),
        None => session::with_checkpoints(model, options, within_memory),
    });
    let mut outcome = outcome?;
    profile::merge(&mut outcome.stats, steps);
    Ok(outcome)
}

pub fn validate(model: &Model, options: &Options) -> Result<(), SolveError> {
    let count = model.variables.len();
    let complaint = if ![options.gap_abs, options.gap_rel].iter().all(|gap| gap.is_finite() && *gap >= 0.0) {
        "a gap must be a finite number ≥ 0".to_owned()
    } else if options.tolerance.as_ref().is_some_and(|size| size.is_negative() || size.enclose().hi().is_infinite()) {
        "the tolerance must be a finite number ≥ 0".to_owned()
    } else if options.equality_tolerance.as_ref().is_some_and(RationalExt::is_negative) {
        "the equality tolerance must be ≥ 0".to_owned()
    } else if options.exact && !model.is_linear() {
        "an exact solve needs a linear model; ask for a small gap instead".to_owned()
    } else if options.all && options.all_limit == 0 {
        "the limit on the list of minimizers must be at least 1".to_owned()
    } else if options.threads > MOST_THREADS {
        format!("at most {MOST_THREADS} threads are supported")
    } else if options.start.as_ref().is_some_and(|start| start.len() != count) {
        format!("the start point must have {count} values")
    } else if options.witness.as_ref().is_some_and(|point| point.len() != count) {
        format!("the witness must have {count} values")
    } else {
        return Ok(());
    };
    Err(SolveError::InvalidOption(complaint))
}

/// Solves a linear model directly if it can, and any other by a tree.
fn decide(model: &Model, setting: Setting) -> Result<Outcome, SolveError> {
    let Setting { options, hooks, stop, started } = setting;
    let certificate = Certificate::start(model, options, hooks.to_vipr)?;
    let writer = || certificate.as_ref().map(Certificate::writer);
    if let Some(writer) = writer().filter(|_| hooks.session.is_some() || options.wants_vipr()) {
        writer.keep_plain();
    }
    let for_any_point = |model: &Model, options: &Options| {
        if let Some(writer) = writer() {
            writer.ignore_objective();
        }
        tree::search(model, Setting { options, hooks: Hooks { policy: None, ..hooks }, ..setting }, writer())
    };
    let needs_tree = !model.is_linear() || hooks.is_experiment();
    let direct = if needs_tree { None } else { linear::solve(model, options, stop, started, writer(), for_any_point)? };
    let outcome = match direct {
        Some(outcome) => outcome,
        // A checkpoint speaks of the rows and bounds as they are written.
        None if model.is_linear() || hooks.session.is_some() => tree::search(model, setting, writer())?,
        None => search_nonlinear(model, setting, writer())?,
    };
    if let Some(certificate) = certificate {
        certificate.finish(&outcome, hooks.session.is_some_and(Session::is_partial))?;
    }
    Ok(outcome)
}

/// Scales the rows and bounds the angles, and then searches.
fn search_nonlinear(model: &Model, setting: Setting, writer: Option<Arc<Writer>>) -> Result<Outcome, SolveError> {
    let (options, factors) = (setting.options, model.row_factors());
    let rescaled = model.with_rows_multiplied(&factors).expect("they are factors of its rows");
    let (bounded, turns) = match options.presolve && options.witness.is_none() {
        true => rescaled.with_angles_bounded(options.start.as_deref(), setting.stop),
        false => (Cow::Borrowed(&*rescaled), Vec::new()),
    };
    if let Some(writer) = &writer {
        let multiply = (!factors.is_empty()).then_some(Change::Multiply(factors));
        multiply.into_iter().chain(turns.into_iter().map(Change::Turn)).for_each(|change| writer.change(&change));
    }
    tree::search(&bounded, setting, writer)
}
