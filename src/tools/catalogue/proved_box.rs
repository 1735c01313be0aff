//! The box that the formulas need where the model states none. It is proved, never guessed.
//!
//! It need hold only the feasible points whose objective is at most some cutoff: the others obey any bound
//! that is at most the cutoff.

use std::sync::Arc;

use crate::propose::oracle::OracleFactory;
use crate::propose::oracle::exact::{self, Verdict};
use crate::trusted::model::{LinearProgram, LinearRow, Range};
use crate::trusted::number::round::{least_product, sub_up};
use crate::trusted::number::{Dot, Interval, Rational, RationalExt, exact};
use crate::trusted::proof::Fact;
use crate::trusted::rules::{Combination, Domain};
use crate::trusted::run::Stop;

const PROPAGATION_ROUNDS: usize = 20;

/// A column, and the sign of the infinite end that must be bounded.
type End = (usize, f64);

/// A double ≤ the objective at every feasible point, and the columns that keep it at −∞.
pub fn least(
    combination: &Combination,
    facts: &[Arc<Fact>],
    mut domain: Domain,
    oracle: &OracleFactory,
    stop: &Stop,
) -> (f64, Vec<usize>) {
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
    domain.assume_cutoff(cutoff);
    let bounds = propagate(facts, &mut domain).and_then(|()| close_ends(combination, &domain, oracle, stop));
    match bounds {
        Some(bounds) => (combination.least(&bounds).min(cutoff), combination.unbounded_columns(&bounds).collect()),
        None => (hope, Vec::new()),
    }
}

/// `None` if no point is under the cutoff.
fn propagate(facts: &[Arc<Fact>], domain: &mut Domain) -> Option<()> {
    let objective = Arc::new(Fact::objective_cutoff(domain.problem(), domain.cutoff()));
    for _ in 0..PROPAGATION_ROUNDS {
        let before = domain.mark();
        facts.iter().chain([&objective]).try_for_each(|fact| domain.narrow_by_fact(fact)).ok()?;
        if domain.mark() == before {
            break;
        }
    }
    Some(())
}

/// The domain's box, with each end that the combination needs made finite if an exact LP can do so. `None` if
/// no point is under the cutoff.
fn close_ends(
    combination: &Combination,
    domain: &Domain,
    oracle: &OracleFactory,
    stop: &Stop,
) -> Option<Vec<Interval>> {
    let mut bounds = domain.bounds().to_vec();
    let is_needed = |&(column, sign): &End| {
        let end = if sign > 0.0 { bounds[column].hi() } else { bounds[column].lo() };
        end.is_infinite() && least_product(combination.reduced()[column], (end, end)) == f64::NEG_INFINITY
    };
    let ends = (0..bounds.len()).flat_map(|column| [(column, -1.0), (column, 1.0)]).filter(is_needed);
    // One LP serves all columns that have their other end: if their sum is bounded, so is each.
    let (free, half_open): (Vec<End>, Vec<End>) = ends.partition(|end| bounds[end.0] == Interval::ENTIRE);
    let mut groups: Vec<Vec<End>> = free.into_iter().map(|end| vec![end]).chain([half_open]).collect();

    let (mut lp, mut start) = (under_cutoff(domain), None);
    while let Some(mut group) = groups.pop() {
        if group.is_empty() {
            continue;
        }
        lp.costs.fill(Rational::ZERO);
        group.iter().for_each(|&(column, sign)| lp.costs[column] = Rational::from(-sign as i8));
        match exact::solve_checked(&lp, start.as_ref(), oracle, stop) {
            Verdict::Optimal { value, basis, .. } => {
                share_out(&group, -value.enclose().lo(), &mut bounds);
                start = Some(basis);
            }
            Verdict::Unbounded { direction, .. } => {
                group.retain(|end| direction[end.0].is_zero());
                groups.push(group);
            }
            Verdict::Infeasible { .. } => return None,
            Verdict::Stopped => break,
        }
    }
    Some(bounds)
}

/// The stated rows and bounds, and `objective ≤ cutoff`.
fn under_cutoff(domain: &Domain) -> LinearProgram {
    let mut lp = domain.problem().exact.clone();
    let entries = lp.costs.iter().cloned().enumerate().filter(|entry| !entry.1.is_zero()).collect();
    let upper = exact(domain.cutoff()).map(|cutoff| cutoff - std::mem::take(&mut lp.offset));
    lp.rows.push(LinearRow { entries, sides: Range { lower: None, upper } });
    lp
}

/// Narrows by `Σ sign·x ≤ most`: no term exceeds its least value by more than the sum exceeds its own.
fn share_out(group: &[End], most: f64, bounds: &mut [Interval]) {
    let mut least = Dot::default();
    let near_end = |range: Interval, sign: f64| Some((range * sign).lo()).filter(|_| group.len() > 1).unwrap_or(0.0);
    group.iter().for_each(|&(column, sign)| least.add(near_end(bounds[column], sign), 1.0));
    let room = Interval::at_most(sub_up(most, least.ends().0));
    for &(column, sign) in group {
        bounds[column] = bounds[column].intersect((room + near_end(bounds[column], sign)) * sign);
    }
}
