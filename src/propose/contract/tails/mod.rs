//! Which tails of a domain to examine: variables with no bound, and terms of the form 0·∞ or 0/0.

mod slices;
mod sweep;

use self::sweep::{Sweeper, outward_tails};
use super::Contractor;
use super::shave::{FAR, end};
use crate::propose::context::{Allowance, Backoff, Budget, NodeView, Pace, Proposer, Workspace, share_lost};
use crate::trusted::model::Op;
use crate::trusted::rules::{Contraction, Domain, Tail};
use crate::trusted::run::profile;

/// More variables than this are not compared with each other.
const MOST_COMPARED: usize = 12;
/// A column must lose this share of its width for the turn to count as a gain.
const WORTHWHILE: f64 = 0.1;

pub struct Tails {
    /// Whether it runs after the LP, where it waits for a point that the root has found.
    waits_for_cutoff: bool,
    /// The cutoff of its last turn, and how many turns it has had.
    cutoff: f64,
    turns: u32,
}

impl Tails {
    pub fn at_each_node() -> Self {
        Self { waits_for_cutoff: false, cutoff: f64::INFINITY, turns: 0 }
    }

    pub fn under_new_cutoff() -> Self {
        Self { waits_for_cutoff: true, ..Self::at_each_node() }
    }
}

/// The variables under nonlinear terms that lack a bound, in order.
fn unbounded_variables(domain: &Domain) -> Vec<usize> {
    let problem = domain.problem();
    let is_open = |column: &usize| *column < problem.variables && !domain.bounds()[*column].is_bounded();
    let mut columns: Vec<usize> = problem.ops.iter().flat_map(Op::arguments).filter(is_open).collect();
    columns.sort_unstable();
    columns.dedup();
    columns
}

/// The columns that come near a pole, if intervals meet 0·∞, 0/0 or ∞ − ∞ there.
fn vanishing_columns(domain: &Domain) -> Vec<usize> {
    let (ops, bounds) = (&domain.problem().ops, domain.bounds());
    let is_indeterminate = |op: &Op| match *op {
        Op::Product(a, b) => [(a, b), (b, a)].iter().any(|&(a, b)| bounds[a].contains(0.0) && !bounds[b].is_bounded()),
        Op::Quotient(a, b) => bounds[b].contains(0.0) && (bounds[a].contains(0.0) || !bounds[a].is_bounded()),
        _ => false,
    };
    if !ops.iter().any(is_indeterminate) && domain.problem().objective.enclose(bounds).lo().is_finite() {
        return Vec::new();
    }
    let is_near = |column: &usize| bounds[*column].contains(0.0) && bounds[*column].is_bounded();
    let mut columns: Vec<usize> = ops.iter().filter_map(Op::pole).filter(is_near).collect();
    columns.sort_unstable();
    columns.dedup();
    columns
}

impl Proposer for Tails {
    fn applies(&self, node: &NodeView, domain: &Domain, _: &Workspace) -> bool {
        if node.is_linear() {
            false
        } else if self.waits_for_cutoff {
            node.depth == 0
                && domain.cutoff() < self.cutoff
                && self.turns < 3
                && !unbounded_variables(domain).is_empty()
        } else {
            !(unbounded_variables(domain).is_empty() && vanishing_columns(domain).is_empty())
        }
    }

    fn budget(&self, node: &NodeView, _: &Workspace) -> Budget {
        Budget {
            account: "tails",
            pace: if node.depth == 0 { Pace::Unlimited } else { Pace::Backoff(Backoff::GENTLE) },
        }
    }
}

impl Contractor for Tails {
    fn contract(
        &mut self,
        node: &NodeView,
        domain: &mut Domain,
        workspace: &mut Workspace,
        allowance: &mut Allowance,
    ) -> Contraction {
        let _step = profile::step("tails");
        (self.cutoff, self.turns) = (domain.cutoff(), self.turns.saturating_add(1));
        let (before, mut sweeper) = (domain.mark(), Sweeper::new(domain, allowance.stop, node.depth == 0));
        let result = examine(domain, workspace, &mut sweeper);
        let has_gained = |&(column, old): &(usize, _)| share_lost(old, domain.bounds()[column]) > WORTHWHILE;
        allowance.note(result.is_err() || domain.changes_since(before).iter().any(has_gained));
        allowance.spend(sweeper.ticks());
        result
    }
}

fn examine(domain: &mut Domain, workspace: &mut Workspace, sweeper: &mut Sweeper) -> Contraction {
    let outward = outward_tails(domain);
    let mut propagate = |domain: &mut Domain, since| workspace.propagator.contract(domain, since);

    let before = domain.mark();
    for column in vanishing_columns(domain) {
        sweeper.follow(domain, column, &[Tail::Vanishing])?;
    }
    propagate(domain, before)?;

    for column in unbounded_variables(domain) {
        let before = domain.mark();
        if !domain.bounds()[column].contains(0.0) {
            sweeper.follow(domain, column, outward)?;
        }
        for way in [1.0, -1.0] {
            if end(domain, column, way).is_infinite() {
                shave(domain, sweeper, column, way, outward)?;
            }
        }
        propagate(domain, before)?;
    }

    let before = domain.mark();
    bound_together(domain, sweeper)?;
    propagate(domain, before)?;
    slices::bound_factors(domain, &mut workspace.propagator, sweeper)
}

/// Refutes ever longer tails on one side of `column`, until one stands.
fn shave(domain: &mut Domain, sweeper: &mut Sweeper, column: usize, way: f64, tails: &[Tail]) -> Contraction {
    let near = domain.bounds()[column].clamp(0.0);
    // An exponential overflows on the far tails, so the nearer ones get their chance too.
    let mut failures = 0;
    for distance in FAR {
        let at = near + way * distance * (1.0 + near.abs());
        domain.narrow_by_cases(column, at, |domain, branch| {
            if branch.is_up() == (way > 0.0) { sweeper.follow(domain, column, tails) } else { Ok(()) }
        })?;
        failures += usize::from(end(domain, column, way) > way * at + 1.0);
        if failures > 0 && (end(domain, column, way).is_finite() || !tails.contains(&Tail::Arithmetic)) {
            break;
        }
    }
    Ok(())
}

/// Bounds all the variables at once, where the terms of highest degree outgrow the others in every direction.
fn bound_together(domain: &mut Domain, sweeper: &mut Sweeper) -> Contraction {
    let columns = unbounded_variables(domain);
    if !(2..=MOST_COMPARED).contains(&columns.len()) {
        return Ok(());
    }
    let near = columns.iter().map(|column| domain.bounds()[*column].clamp(0.0).abs()).fold(1.0, f64::max);
    for radius in FAR.map(|distance| distance * near) {
        domain.narrow_by_largest(&columns, radius, |region, largest| {
            let others = columns.iter().filter(|column| **column != largest);
            sweeper.refute(region, others.map(|&column| (column, -radius, radius)).collect());
        })?;
        if columns.iter().any(|column| domain.bounds()[*column].magnitude() > radius) {
            break;
        }
    }
    Ok(())
}
