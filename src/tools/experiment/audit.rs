//! The certified machinery re-examines what an unsafe policy dropped.

use serde::{Deserialize, Serialize};

use super::reference::{Reference, Span, is_clearly_below, oriented};
use super::rewrite;
use crate::search::{Coordinate, Hooks, Options, Status, solve};
use crate::trusted::model::{Model, Sense};
use crate::trusted::number::Interval;
use crate::trusted::run::Stop;

/// The mistakes of one run that are kept with their points. All are counted.
const MOST_MISTAKES: usize = 20;
const NODES: u64 = 2000;

/// Why a region was dropped.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Prune {
    /// The oracle's value was no better than the best point.
    Bound,
    /// The oracle said so.
    Infeasible,
    /// The oracle's point was taken for the best of the region, or its word that there is no best.
    Point,
    /// It lies outside a guessed box.
    OutsideBox,
}

/// A node that was set aside, and that its own certified bound did not close.
pub struct Suspect {
    pub prune: Prune,
    /// No point of it was believed to be better than this.
    pub believed: f64,
    pub ranges: Vec<Interval>,
}

/// How many prunes were found to be what.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Audit {
    pub confirmed: u64,
    pub unconfirmed: u64,
    pub wrong: u64,
    pub mistakes: Vec<Mistake>,
}

/// A prune that is proved wrong. Values are in the model's sense, and absent if infinite.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Mistake {
    pub prune: Prune,
    /// The best value that the policy believed possible.
    pub believed: Option<f64>,
    /// The value of the lost point, or else the proved bound that the accepted value breaks.
    pub proved: Option<f64>,
    /// The nonzero coordinates of the better point that was lost. Absent if the mistake was instead to
    /// accept a value that no point of the region has.
    pub lost_point: Option<Vec<(String, String)>>,
}

impl Audit {
    /// Classes each suspect by a certified solve of its box, within the time limit for all of them.
    /// Returns a number ≥ the minimized objective of the best point that turned up.
    pub(super) fn examine(&mut self, suspects: &[Suspect], model: &Model, truth: &Reference, limits: &Options) -> f64 {
        let (stop, mut best) = (Stop::new(limits.time_limit, limits.interrupt.clone()), f64::INFINITY);
        for &Suspect { prune, believed, ref ranges } in suspects {
            if prune != Prune::Point && !is_clearly_below(truth.span.least, believed) {
                self.confirmed += 1;
                continue;
            }
            let (time_limit, node_limit) = (stop.remaining(), Some(NODES));
            let options = Options { time_limit, node_limit, gap_abs: 1e-7, gap_rel: 1e-7, ..limits.clone() };
            let Some(Ok(outcome)) =
                (!stop.is_due()).then(|| solve(&rewrite::within(model, ranges), &options, Hooks::default()))
            else {
                self.unconfirmed += 1;
                continue;
            };
            let span = Span::of(&outcome, model.sense);
            best = best.min(span.most);
            // The oracle's "unbounded" also stands for "unbounded or infeasible".
            if believed == f64::NEG_INFINITY && outcome.status == Status::Infeasible {
                self.unconfirmed += 1;
            } else {
                self.class(prune, believed, span, outcome.solution.as_deref(), model.sense);
            }
        }
        best
    }

    /// Classes a prune of a region whose optimum is proved to lie in `span`, with its best known `point`.
    pub(super) fn class(
        &mut self,
        prune: Prune,
        believed: f64,
        span: Span,
        point: Option<&[Coordinate]>,
        sense: Sense,
    ) {
        let finite = |value: f64| value.is_finite().then(|| oriented(value, sense));
        let (proved, lost_point) = if is_clearly_below(span.most, believed) {
            (span.most, Some(spell(point.unwrap_or_default())))
        } else if prune == Prune::Point && is_clearly_below(believed, span.least) {
            (span.least, None)
        } else {
            let is_unattained = prune == Prune::Point && is_clearly_below(believed, span.most);
            let is_open = is_unattained || is_clearly_below(span.least, believed);
            *(if is_open { &mut self.unconfirmed } else { &mut self.confirmed }) += 1;
            return;
        };
        self.wrong += 1;
        if self.mistakes.len() < MOST_MISTAKES {
            self.mistakes.push(Mistake { prune, believed: finite(believed), proved: finite(proved), lost_point });
        }
    }
}

fn spell(point: &[Coordinate]) -> Vec<(String, String)> {
    let value =
        |x: &Coordinate| x.exact.as_ref().map_or_else(|| format!("[{:e}, {:e}]", x.lower, x.upper), |x| x.to_string());
    point.iter().filter(|x| x.lower != 0.0 || x.upper != 0.0).map(|x| (x.name.clone(), value(x))).collect()
}
