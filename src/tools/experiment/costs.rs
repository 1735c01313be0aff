//! What a run spent on proofs, and how much of the oracle's bounds they gave up.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use crate::trusted::run::profile::StepTime;

const RUNG: &str = "rung: ";
/// The steps that a solver with tolerances would not take, besides the rungs.
const PROOF_STEPS: [&str; 4] = ["certify", "exact", "prove", "repair"];
/// Losses are told apart from `10^LEAST_DECADE` up to 1.
pub const LEAST_DECADE: i32 = -16;
const BINS: usize = (2 - LEAST_DECADE) as usize;

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Costs {
    /// The time in certifying bounds, in rational arithmetic and in proving points.
    pub proof_seconds: f64,
    /// How often each rung of the ladder was needed, when the multipliers alone proved nothing.
    pub rungs: BTreeMap<String, u64>,
    pub loss: Losses,
    pub steps: Vec<StepTime>,
}

impl Costs {
    pub fn new(steps: Vec<StepTime>, loss: Losses) -> Self {
        let is_proof = |step: &&StepTime| PROOF_STEPS.iter().chain([&RUNG]).any(|kind| step.name.starts_with(kind));
        let rungs = steps.iter().filter_map(|step| Some((step.name.strip_prefix(RUNG)?.to_owned(), step.count)));
        let proof_seconds = steps.iter().filter(is_proof).fold(0.0, |sum, step| sum + step.seconds);
        Self { proof_seconds, rungs: rungs.collect(), loss, steps }
    }
}

/// How far `bound` falls short of the oracle's `value`, relative to that or to 1.
pub fn loss(value: f64, bound: f64) -> f64 {
    ((value - bound) / value.abs().max(1.0)).max(0.0)
}

/// The [`loss`] at each node, as a histogram.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Losses {
    /// The nodes that lost at most 1e-16, then at most 1e-15, and so on up to 1, and then all others.
    pub decades: [u64; BINS],
}

impl Losses {
    pub fn add(&mut self, loss: f64) {
        self.decades[((loss.log10().ceil() - f64::from(LEAST_DECADE)) as usize).min(BINS - 1)] += 1;
    }

    pub fn merged<'a>(all: impl Iterator<Item = &'a Self>) -> Self {
        all.fold(Self::default(), |sum, next| Self {
            decades: std::array::from_fn(|i| sum.decades[i] + next.decades[i]),
        })
    }

    pub fn nodes(&self) -> u64 {
        self.decades.iter().sum()
    }

    /// Each decade's exponent, with the share of the nodes that lost no more.
    pub fn shares(&self) -> impl Iterator<Item = (i32, f64)> {
        let share = |bin: usize| self.decades[..=bin].iter().sum::<u64>() as f64 / self.nodes() as f64;
        (LEAST_DECADE..=0).enumerate().map(move |(bin, exponent)| (exponent, share(bin)))
    }

    /// A power of ten that `share` of the nodes lost at most; +∞ if it exceeds 1.
    pub fn quantile(&self, share: f64) -> Option<f64> {
        let decade = self.shares().find(|(_, within)| *within >= share);
        let power = decade.and_then(|(exponent, _)| format!("1e{exponent}").parse().ok());
        (self.nodes() > 0).then(|| power.unwrap_or(f64::INFINITY))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_loss_is_rounded_up_to_its_decade() {
        let mut losses = Losses::default();
        assert_eq!(losses.quantile(0.5), None);
        [loss(5.0, 6.0), loss(1000.0, 999.995), loss(0.0, f64::NEG_INFINITY)].into_iter().for_each(|x| losses.add(x));
        assert_eq!([0.3, 0.5, 1.0].map(|share| losses.quantile(share).unwrap()), [1e-16, 1e-5, f64::INFINITY]);
    }
}
