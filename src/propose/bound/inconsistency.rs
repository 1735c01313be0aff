//! Rows that contradict each other by less than the oracle can see, as those of rounded data do.
//!
//! The oracle finds a point at every node and none can be proved, so branching alone would never end.

use super::Rung;
use crate::propose::context::{Allowance, Budget, NodeView, Proposer, Workspace};
use crate::propose::oracle::exact::{self, Verdict};
use crate::trusted::model::{LinearProgram, Range};
use crate::trusted::number::Rational;
use crate::trusted::rules::{CertifiedBound, Contraction, Domain, ExactRelaxation};
use crate::trusted::run::{Stop, profile};

/// The rows come under suspicion after this many nodes with no point.
const NODES: u64 = 50;

/// Solves the problem's own rows in rationals, once. A ray that refutes them closes every node.
#[derive(Default)]
pub enum Inconsistency {
    #[default]
    Untried,
    NoneFound,
    Ray(Vec<Rational>),
}

impl Proposer for Inconsistency {
    fn applies(&self, node: &NodeView, _: &Domain, _: &Workspace) -> bool {
        match self {
            Self::Untried => node.number >= NODES && !node.is_errand() && node.incumbent.best().is_none(),
            Self::NoneFound => false,
            Self::Ray(_) => true,
        }
    }

    fn budget(&self, _: &NodeView, _: &Workspace) -> Budget {
        Budget::unlimited("inconsistency")
    }
}

impl Rung for Inconsistency {
    fn bound(
        &mut self,
        node: &NodeView,
        domain: &mut Domain,
        _: &mut Workspace,
        allowance: &mut Allowance,
    ) -> Contraction<CertifiedBound> {
        let _step = profile::step("rung: inconsistency");
        let relaxation = ExactRelaxation::stated(domain);
        if let Self::Untried = self {
            *self = find_ray(relaxation.lp(), node, allowance.stop).map_or(Self::NoneFound, Self::Ray);
        }
        Ok(match self {
            Self::Ray(ray) => relaxation.bound_by_ray(ray),
            _ => CertifiedBound::NONE,
        })
    }
}

fn find_ray(lp: &LinearProgram, node: &NodeView, stop: &Stop) -> Option<Vec<Rational>> {
    may_be_rounded(lp).then_some(())?;
    let any_point = LinearProgram { costs: vec![Rational::ZERO; lp.costs.len()], ..lp.clone() };
    match exact::solve(&any_point, None, node.oracle, stop) {
        Verdict::Infeasible { ray } => Some(ray),
        _ => None,
    }
}

fn may_be_rounded(lp: &LinearProgram) -> bool {
    let has_fraction = |range: &Range| range.lower.iter().chain(&range.upper).any(|end| !end.is_int());
    lp.bounds.iter().any(has_fraction)
        || lp.rows.iter().any(|row| has_fraction(&row.sides) || row.entries.iter().any(|entry| !entry.1.is_int()))
}
