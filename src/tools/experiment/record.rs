//! What is kept of one run.

use serde::{Deserialize, Serialize};

use super::audit::Audit;
use super::costs::Costs;
use super::{Policy, Stress};
use crate::search::policy::Ending;
use crate::trusted::number::Interval;

pub const ERROR: &str = "error";

/// How an answer compares with the certified enclosure.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Verdict {
    /// It settles the model, and that is proved.
    Right,
    /// It is not refuted, but it or the reference leaves the model open.
    #[default]
    Open,
    Wrong,
}

/// One object of `results.json`. Bounds are in the model's sense, and absent if infinite.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Record {
    pub model: String,
    pub policy: String,
    pub guess: Option<f64>,
    pub stress: String,
    /// Whether the status and the bounds are proved, or only believed.
    pub proved: bool,
    pub status: String,
    pub lower: Option<f64>,
    pub upper: Option<f64>,
    pub wrong: bool,
    pub verdict: Verdict,
    pub reference_status: String,
    pub reference_lower: Option<f64>,
    pub reference_upper: Option<f64>,
    pub nodes: u64,
    pub seconds: f64,
    pub audit: Option<Audit>,
    pub costs: Costs,
    pub note: String,
}

impl Record {
    /// The record of a run that has given no result.
    pub(super) fn blank(model: &str, policy: Policy, stress: Stress) -> Self {
        let guess = if let Policy::GuessedBox(guess) = policy { Some(guess) } else { None };
        let (policy, stress) = (policy.to_string(), stress.to_string());
        Self { model: model.into(), policy, guess, stress, status: ERROR.into(), ..Self::default() }
    }

    pub fn is_error(&self) -> bool {
        self.status == ERROR
    }

    pub(super) fn is_stressed(&self) -> bool {
        self.stress != Stress::None.to_string()
    }

    pub(super) fn is_under(&self, policy: Policy) -> bool {
        self.policy == policy.to_string()
    }
}

/// A record, and what only the report needs of its run.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Trial {
    pub record: Record,
    pub(super) pictures: Pictures,
}

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Pictures {
    pub bounds: Vec<Moment>,
    /// At the first LP: the exponent of each size of noise, and the loss under it if that is finite.
    pub loss_by_noise: Vec<(i32, Option<f64>)>,
    /// The names of the variables, if there are just two.
    pub axes: Option<[String; 2]>,
    /// In the order of painting.
    pub tiles: Vec<Tile>,
    pub is_cut_short: bool,
}

/// The proved bounds at one time.
#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub struct Moment {
    pub seconds: f64,
    pub ends: [Option<f64>; 2],
}

impl Moment {
    pub fn new(seconds: f64, (lower, upper): (f64, f64)) -> Self {
        Self { seconds, ends: [lower, upper].map(|end| end.is_finite().then_some(end)) }
    }
}

/// A box of the tree. JSON has no infinity, so the largest doubles stand for it.
#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub struct Tile {
    pub ranges: [[f64; 2]; 2],
    pub(crate) ending: Ending,
}

impl Tile {
    pub(crate) fn new(ranges: [Interval; 2], ending: Ending) -> Self {
        Self { ranges: ranges.map(|range| [range.lo().max(f64::MIN), range.hi().min(f64::MAX)]), ending }
    }
}
