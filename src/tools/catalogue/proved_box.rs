//! Chooses the cutoff of a [`ProvedBox`], and solves the LPs that close its ends.

use std::sync::Arc;

use crate::propose::oracle::OracleFactory;
use crate::propose::oracle::exact::{self, Verdict};
use crate::trusted::number::Interval;
use crate::trusted::proof::Fact;
use crate::trusted::rules::linear::{OpenEnd, ProvedBox};
use crate::trusted::rules::{Combination, Domain};
use crate::trusted::run::Stop;

/// What `multipliers` prove of the objective on a proved box, and the columns that keep that at −∞.
pub fn least(
    facts: &[Arc<Fact>],
    domain: Domain,
    multipliers: &[f64],
    oracle: &OracleFactory,
    stop: &Stop,
) -> (f64, Vec<usize>) {
    let combination = Combination::of_duals(facts, &domain, multipliers);
    let mut settled = domain.bounds().to_vec();
    for column in combination.unbounded_columns(domain.bounds()) {
        settled[column] = Interval::point(settled[column].clamp(0.0));
    }
    // About the bound, if the residual is small. The cutoff leaves the optimum some room above it.
    let hope = combination.least(&settled);
    if !hope.is_finite() {
        return (f64::NEG_INFINITY, Vec::new());
    }
    let cutoff = (hope + 1e-3 * (1.0 + hope.abs())).min(f64::MAX);
    let mut proved = ProvedBox::new(facts, domain, multipliers, cutoff);
    close_ends(&mut proved, oracle, stop);
    // An empty box proves the cutoff, whose margin is no work of the multipliers.
    let least = if proved.is_empty() { proved.least().min(hope) } else { proved.least() };
    (least, proved.unbounded_columns())
}

/// Makes each end that the multipliers need finite, if an exact LP can do so.
fn close_ends(proved: &mut ProvedBox, oracle: &OracleFactory, stop: &Stop) {
    // One LP serves all columns that have their other end: if their sum is bounded, so is each.
    let (free, half_open): (Vec<OpenEnd>, Vec<OpenEnd>) = proved.open_ends().into_iter().partition(|end| end.is_free);
    let mut groups: Vec<Vec<OpenEnd>> = free.into_iter().map(|end| vec![end]).chain([half_open]).collect();
    let mut start = None;
    while let Some(mut group) = groups.pop() {
        if group.is_empty() {
            continue;
        }
        match exact::solve(proved.program_for(&group), start.as_ref(), oracle, stop) {
            Verdict::Optimal { multipliers, basis, .. } => {
                proved.close(&group, &multipliers);
                start = Some(basis);
            }
            Verdict::Unbounded { direction, .. } => {
                let before = group.len();
                group.retain(|end| direction[end.column].is_zero());
                groups.extend((group.len() < before).then_some(group));
            }
            Verdict::Infeasible { ray } => return proved.refute(&ray),
            Verdict::Stopped => return,
        }
    }
}
