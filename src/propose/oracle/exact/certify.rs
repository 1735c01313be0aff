//! From the verdict of an exact solve to a certified bound.

use super::Verdict;
use crate::trusted::rules::{CertifiedBound, ExactRelaxation};

impl Verdict {
    /// What its multipliers or its ray prove on `relaxation`. Its own word is not taken.
    pub fn bound_on(&self, relaxation: &ExactRelaxation) -> CertifiedBound {
        match self {
            Self::Optimal { multipliers, .. } => relaxation.bound_by_multipliers(multipliers),
            Self::Infeasible { ray } => relaxation.bound_by_ray(ray),
            Self::Unbounded { .. } | Self::Stopped => CertifiedBound::NONE,
        }
    }
}
