//! Encloses a subexpression that reads its one variable several times, by taking it as one function.

use std::sync::Arc;

use super::Contractor;
use crate::propose::context::univariate::{arguments, floor, is_nonlinear};
use crate::propose::context::{Allowance, Backoff, Budget, NodeView, Pace, Proposer, Workspace};
use crate::trusted::model::calculus::Univariate;
use crate::trusted::model::{Op, Problem};
use crate::trusted::rules::{Contraction, Domain};
use crate::trusted::run::profile;

const SAMPLES: u32 = 12;
/// An end is worth proving if it seems to cut off this many times the width of the values.
const WORTHWHILE: f64 = 0.1;
/// The share of that width by which it may be off.
const ACCURACY: f64 = 0.01;

#[derive(Default)]
pub struct Enclosures {
    /// From its first turn on.
    targets: Option<Vec<Target>>,
}

struct Target {
    column: usize,
    argument: usize,
    function: Univariate,
}

/// The columns in which two functions of one argument meet, and which a nonlinear operation reads.
fn targets(problem: &Problem) -> Vec<Target> {
    let (arguments, mut is_read) = (arguments(problem), vec![false; problem.columns.len()]);
    problem.ops.iter().filter(|op| is_nonlinear(op)).flat_map(|op| op.arguments()).for_each(|own| is_read[own] = true);
    let target = |(column, op): (usize, &Op)| {
        let argument = arguments[column].filter(|argument| *argument != column && is_read[column])?;
        op.arguments().filter(|own| arguments[*own].is_some()).nth(1)?;
        Some(Target { column, argument, function: Univariate::new(problem.operations(), argument, &[(column, 1.0)])? })
    };
    problem.definitions().filter_map(target).collect()
}

impl Proposer for Enclosures {
    fn applies(&self, node: &NodeView, _: &Domain, _: &Workspace) -> bool {
        !node.is_linear() && self.targets.as_ref().is_none_or(|targets| !targets.is_empty())
    }

    fn budget(&self, _: &NodeView, _: &Workspace) -> Budget {
        Budget { account: "enclosures in one variable", pace: Pace::Backoff(Backoff::STEEP) }
    }
}

impl Contractor for Enclosures {
    fn contract(
        &mut self,
        node: &NodeView,
        domain: &mut Domain,
        workspace: &mut Workspace,
        allowance: &mut Allowance,
    ) -> Contraction {
        let _step = profile::step("enclosures in one variable");
        let (start, mut room) = (domain.mark(), Vec::new());
        for Target { column, argument, function } in self.targets.get_or_insert_with(|| targets(node.problem())) {
            let range = domain.bounds()[*argument];
            if !range.is_bounded() || range.is_point() || allowance.stop.is_due() {
                continue;
            }
            let places = (0..=SAMPLES).map(|k| range.lo() + range.width() * f64::from(k) / f64::from(SAMPLES));
            let values = places.map(|x| function.estimate(x, &mut room)).filter(|value| value.is_finite());
            let (least, most) = values.fold((f64::INFINITY, f64::NEG_INFINITY), |(a, b), y| (a.min(y), b.max(y)));
            let known = domain.bounds()[*column];
            for (sign, gain) in [(1.0, least - known.lo()), (-1.0, known.hi() - most)] {
                if least < most
                    && gain > WORTHWHILE * (most - least)
                    && let Some(found) = floor(domain, *argument, vec![(*column, sign)], ACCURACY * (most - least))
                {
                    domain.check_fact(&found.fact);
                    domain.narrow_by_fact(&Arc::new(found.fact))?;
                }
            }
        }
        allowance.note(domain.mark() != start);
        workspace.propagator.contract(domain, start)
    }
}
