//! One search under a policy.

use std::time::Duration;

use super::audit::{Audit, Prune};
use super::idle::Idle;
use super::observer::{Notes, Observer};
use super::reference::{Reference, Span};
use super::{Policy, rewrite};
use crate::propose::oracle::OracleFactory;
use crate::search::policy::Bounding;
use crate::search::{Hooks, Options, Outcome, SolveError, Status, solve};
use crate::trusted::model::Model;
use crate::trusted::run::profile;

/// What an unsafe policy concludes. Nothing in it is proved.
#[derive(Clone, Debug)]
pub struct Belief {
    pub(super) status: Status,
    pub(super) span: Span,
    pub(super) audit: Audit,
    /// The audit proved that the minimized optimum is at most this.
    pub(super) found: f64,
}

/// One search under a policy.
pub(super) struct Run {
    /// What was proved on the way. Under a guessed box that is about another model.
    pub outcome: Outcome,
    /// What an unsafe policy reports in its place.
    pub belief: Option<Belief>,
    pub notes: Notes,
}

impl Policy {
    /// Searches `model` with the oracle of `options`. The audit takes the honest `limits`.
    pub(super) fn run(
        self,
        model: &Model,
        options: &Options,
        truth: &Reference,
        limits: &Options,
        seed: u64,
    ) -> Result<Run, SolveError> {
        match self {
            Self::Certified => search(model, options, Bounding::Ladder, seed),
            Self::Exact => search(model, options, Bounding::Exact, seed),
            Self::IntervalOnly => {
                let oracle = OracleFactory::new(|| Box::new(Idle::default()));
                search(model, &Options { oracle, ..options.clone() }, Bounding::Intervals, seed)
            }
            Self::GuessedBox(guess) => {
                let boxed = rewrite::with_guessed_box(model, guess);
                let run = search(boxed.as_ref().unwrap_or(model), options, Bounding::Ladder, seed)?;
                let (span, mut audit) = (Span::of(&run.outcome, model.sense), Audit::default());
                if boxed.is_some() {
                    // Each prune inside the box is proved. The one that is not drops all that is outside.
                    audit.class(Prune::OutsideBox, span.least, truth.span, truth.point.as_deref(), model.sense);
                }
                Ok(Run {
                    belief: Some(Belief { status: run.outcome.status, span, audit, found: f64::INFINITY }),
                    ..run
                })
            }
            Self::Float => {
                let run = search(model, options, Bounding::Multipliers, seed)?;
                let (status, span) = trusting_answer(&run, model);
                let mut audit = run.notes.trust.audit.clone();
                let found = audit.examine(&run.notes.trust.suspects, model, truth, limits);
                Ok(Run { belief: Some(Belief { status, span, audit, found }), ..run })
            }
        }
    }
}

/// Presolve is off, so that the policy sees the model's own rows and the audit its own variables.
fn search(model: &Model, options: &Options, bounding: Bounding, seed: u64) -> Result<Run, SolveError> {
    let (observer, options) =
        (Observer::new(bounding, seed), Options { presolve: false, stats: true, ..options.clone() });
    let mut outcome = solve(model, &options, Hooks { policy: Some(&observer), ..Hooks::default() })?;
    let notes = observer.into_notes();
    if notes.is_abandoned {
        let time_limit = options.time_limit.map(|limit| limit.saturating_sub(Duration::from_secs_f64(outcome.seconds)));
        let mut whole = solve(model, &Options { time_limit, ..options }, Hooks::default())?;
        profile::merge(&mut whole.stats, outcome.stats);
        outcome = Outcome { seconds: outcome.seconds + whole.seconds, nodes: whole.nodes.max(1), ..whole };
    }
    Ok(Run { outcome, belief: None, notes })
}

/// The answer of a solver that believes its own prunes: with no node left, the best point is optimal.
fn trusting_answer(run: &Run, model: &Model) -> (Status, Span) {
    let proved = Span::of(&run.outcome, model.sense);
    let best = proved.most.min(run.notes.trust.accepted);
    let status = run.outcome.status;
    match best {
        f64::NEG_INFINITY => (Status::Unbounded, Span::point(best)),
        _ if status == Status::Limit || (status == Status::Unresolved && run.notes.has_parked) => {
            (status, Span { least: proved.least.min(best), most: best })
        }
        f64::INFINITY => (Status::Infeasible, Span::point(best)),
        _ => (Status::Optimal, Span::point(best)),
    }
}
