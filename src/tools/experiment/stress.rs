//! What is done to the oracle or to the model to make a run harder. None of it changes the optimum.

use std::borrow::Cow;
use std::fmt;

use super::{Policy, rewrite};
use crate::propose::oracle::{Fault, Faulty, Highs, OracleFactory};
use crate::tools::catalogue::Form;
use crate::trusted::model::Model;

const MOST_DECADES: f64 = 100.0;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Stress {
    None,
    /// Noise of this size on every multiplier.
    Noise(f64),
    /// The oracle's feasibility tolerances.
    Tolerance(f64),
    /// Half of the solves stop after this many pivots and claim to be optimal.
    EarlyStop(u32),
    /// This share of the solves claim "infeasible".
    FalseInfeasible(f64),
    /// Rows and columns are multiplied by powers of ten, up to this one.
    Rescale(u32),
    Form(Form),
}

impl Stress {
    /// Parses a kind, which stands for its usual sizes, or `kind=size`.
    pub fn parse(text: &str) -> Result<Vec<Self>, String> {
        use Stress::{EarlyStop, FalseInfeasible, Noise, Rescale, Tolerance};
        let forms = [Form::General, Form::BoundedStandard, Form::BoundedSimple].map(Self::Form);
        let noises = [1e-12, 1e-9, 1e-6, 1e-3, 1.0].map(Noise);
        let all = [&noises[..], &[Tolerance(1e-3), EarlyStop(1), FalseInfeasible(0.2), Rescale(6)], &forms].concat();
        let is_named = |stress: &&Self| {
            let name = stress.to_string();
            text == "all" || name == text || name.split('=').next() == Some(text)
        };
        let named: Vec<Self> = all.iter().filter(is_named).copied().collect();
        if text == "none" || !named.is_empty() {
            return Ok(named);
        }
        let is_count = |size: f64, most: f64| size.fract() == 0.0 && (0.0..=most).contains(&size);
        let sized = text.split_once('=').and_then(|(kind, size)| Some((kind, size.parse::<f64>().ok()?)));
        Ok(vec![match sized {
            Some(("noise", size)) if size > 0.0 && size.is_finite() => Noise(size),
            Some(("tolerance", size)) if (1e-10..=1.0).contains(&size) => Tolerance(size),
            Some(("early-stop", size)) if is_count(size, 1e9) => EarlyStop(size as u32),
            Some(("false-infeasible", size)) if (0.0..=1.0).contains(&size) => FalseInfeasible(size),
            Some(("rescale", size)) if is_count(size, MOST_DECADES) => Rescale(size as u32),
            _ => {
                return Err("it must be none, all, noise[=SIZE], tolerance[=1e-10..1], early-stop[=PIVOTS], \
                    false-infeasible[=0..1], rescale[=0..100] or form[=general|bounded-standard|bounded-simple]"
                    .into());
            }
        }])
    }

    /// Whether it can tell anything about `policy`: `float` prunes without multipliers, for one.
    pub(super) fn applies_to(self, policy: Policy) -> bool {
        match self {
            Self::None => true,
            Self::Noise(_) | Self::Form(_) => policy == Policy::Certified,
            _ => matches!(policy, Policy::Certified | Policy::Float),
        }
    }

    pub(super) fn oracle(self, seed: u64) -> OracleFactory {
        match self {
            Self::Noise(size) => Faulty::factory(Fault::Noise(size), 1.0, seed),
            Self::Tolerance(size) => Faulty::factory(Fault::LooseTolerance(size), 1.0, seed),
            Self::EarlyStop(pivots) => Faulty::factory(Fault::EarlyStop(pivots), 0.5, seed),
            Self::FalseInfeasible(share) => Faulty::factory(Fault::FalseInfeasible, share, seed),
            // The default would pivot by itself where that is faster, and the question is what HiGHS says.
            Self::None | Self::Rescale(_) | Self::Form(_) => OracleFactory::new(|| Box::new(Highs::new())),
        }
    }

    pub(super) fn model(self, model: &Model, seed: u64) -> Cow<'_, Model> {
        match self {
            Self::Rescale(decades) => Cow::Owned(rewrite::rescaled(model, decades, seed)),
            Self::Form(form) => Cow::Owned(rewrite::in_form(model, form)),
            _ => Cow::Borrowed(model),
        }
    }
}

impl fmt::Display for Stress {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::None => write!(f, "none"),
            Self::Noise(size) => write!(f, "noise={size:e}"),
            Self::Tolerance(size) => write!(f, "tolerance={size:e}"),
            Self::EarlyStop(pivots) => write!(f, "early-stop={pivots}"),
            Self::FalseInfeasible(share) => write!(f, "false-infeasible={share}"),
            Self::Rescale(decades) => write!(f, "rescale={decades}"),
            Self::Form(form) => write!(f, "form={form}"),
        }
    }
}
