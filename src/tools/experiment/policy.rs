//! The policies, and one search under each.

use std::fmt;
use std::time::Duration;

use super::audit::{Audit, Prune};
use super::idle::Idle;
use super::observer::{Notes, Observer};
use super::reference::{Reference, Span};
use super::rewrite;
use crate::propose::oracle::OracleFactory;
use crate::search::policy::Bounding;
use crate::search::{Options, Outcome, SolveError, Status};
use crate::trusted::model::Model;
use crate::trusted::run::profile;

/// What a search prunes with.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Policy {
    /// The product's bounds.
    Certified,
    /// The oracle's value, status and tolerances. Unsafe.
    Float,
    /// The product's bounds, with ± this number wherever a variable has no bound. Unsafe.
    GuessedBox(f64),
    /// Interval bounds, with no LP.
    IntervalOnly,
    /// A rational LP solve at every node of a linear model.
    Exact,
}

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
    pub const NAMES: [&str; 5] = ["certified", "float", "guessed-box", "interval-only", "exact"];

    /// The policies that `name` stands for: one for each guess, if it takes one.
    pub fn named(name: &str, guesses: &[f64]) -> Vec<Self> {
        let all = [Self::Certified, Self::Float, Self::IntervalOnly, Self::Exact].into_iter();
        all.chain(guesses.iter().copied().map(Self::GuessedBox)).filter(|policy| policy.to_string() == name).collect()
    }

    pub fn is_safe(self) -> bool {
        !matches!(self, Self::Float | Self::GuessedBox(_))
    }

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
    let mut outcome = model.solve_under(&options, Some(&observer))?;
    let notes = observer.into_notes();
    if notes.is_abandoned {
        let time_limit = options.time_limit.map(|limit| limit.saturating_sub(Duration::from_secs_f64(outcome.seconds)));
        let mut whole = model.solve(&Options { time_limit, ..options })?;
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

impl fmt::Display for Policy {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let [certified, float, guessed_box, interval_only, exact] = Self::NAMES;
        f.write_str(match self {
            Self::Certified => certified,
            Self::Float => float,
            Self::GuessedBox(_) => guessed_box,
            Self::IntervalOnly => interval_only,
            Self::Exact => exact,
        })
    }
}
