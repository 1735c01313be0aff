//! Bounds the parameters that a fit has only as factors and offsets, slice by slice of the one inside its functions.
//!
//! On a thin slice of `θ`, the residuals `a·f(θ) + b` are nearly linear, and the cutoff bounds `a` and `b`.

use super::sweep::{Sweeper, outward_tails};
use crate::propose::context::Propagator;
use crate::trusted::model::{Function, Op, Problem};
use crate::trusted::number::Interval;
use crate::trusted::rules::{Contraction, Domain, Mark, Tail};

const DEEPEST: u32 = 40;
/// The work that it may take, as a multiple of that of the other tails.
const BUDGET: usize = 8;

pub fn bound_factors(domain: &mut Domain, propagator: &mut Propagator, sweeper: &mut Sweeper) -> Contraction {
    let problem = domain.problem().clone();
    let [inner] = inner_variables(&problem)[..] else { return Ok(()) };
    let is_open_factor = |x: usize| x < problem.variables && x != inner && !domain.bounds()[x].is_bounded();
    let products = problem.ops.iter().filter(|op| matches!(op, Op::Product(..) | Op::Quotient(..)));
    let mut goals: Vec<usize> = products.flat_map(Op::arguments).filter(|x| is_open_factor(*x)).collect();
    if goals.is_empty() || domain.cutoff().is_infinite() {
        return Ok(());
    }
    goals.push(inner);
    goals.sort_unstable();
    goals.dedup();
    sweeper.extend_budget(BUDGET);
    let before = domain.mark();
    Slicer { inner, goals, propagator, sweeper, has_failed: false }.slice(domain, 0)?;
    propagator.contract(domain, before)
}

/// The variables under any function but a square, or under a denominator.
fn inner_variables(problem: &Problem) -> Vec<usize> {
    let mut is_inner = vec![false; problem.columns.len()];
    for (column, op) in problem.definitions().rev() {
        match *op {
            Op::Sum(..) | Op::Product(..) | Op::Apply(Function::WholePower(2), _) if !is_inner[column] => {}
            Op::Quotient(_, bottom) if !is_inner[column] => is_inner[bottom] = true,
            _ => op.arguments().for_each(|argument| is_inner[argument] = true),
        }
    }
    (0..problem.variables).filter(|column| is_inner[*column]).collect()
}

struct Slicer<'a, 'stop> {
    inner: usize,
    /// The variables to bound.
    goals: Vec<usize>,
    propagator: &'a mut Propagator,
    sweeper: &'a mut Sweeper<'stop>,
    /// One slice that stays unbounded leaves their hull so.
    has_failed: bool,
}

impl Slicer<'_, '_> {
    fn is_done(&self, domain: &Domain) -> bool {
        self.goals.iter().all(|goal| domain.bounds()[*goal].is_bounded())
    }

    fn slice(&mut self, domain: &mut Domain, depth: u32) -> Contraction {
        if self.has_failed || self.is_done(domain) {
            return Ok(());
        }
        let (before, near_zero) = (domain.mark(), domain.bounds()[self.inner].contains(0.0));
        let tails = if near_zero { &[Tail::Vanishing] } else { outward_tails(domain) };
        self.sweeper.follow(domain, self.inner, tails)?;
        self.propagate(domain, before)?;
        for &goal in self.goals.iter().filter(|goal| **goal != self.inner) {
            if !domain.bounds()[goal].is_bounded() && !domain.bounds()[goal].contains(0.0) && depth.is_multiple_of(4) {
                self.sweeper.follow(domain, goal, &[Tail::Geometric])?;
            }
        }
        if self.is_done(domain) {
            return Ok(());
        }
        let at = middle(domain.bounds()[self.inner]);
        self.has_failed = depth == DEEPEST || !self.sweeper.has_budget() || domain.split(self.inner, at).is_none();
        let before = domain.mark();
        domain.narrow_by_cases(self.inner, at, |domain, _| {
            self.propagate(domain, before)?;
            self.slice(domain, depth + 1)
        })
    }

    fn propagate(&mut self, domain: &mut Domain, since: Mark) -> Contraction {
        let (effort, result) = (self.propagator.effort(), self.propagator.contract(domain, since));
        self.sweeper.note_propagation(self.propagator.effort() - effort);
        result
    }
}

fn middle(range: Interval) -> f64 {
    let nearest = range.clamp(0.0);
    match range.ends() {
        (lo, hi) if lo < 0.0 && hi > 0.0 => 0.0,
        _ if range.is_bounded() => range.mid(),
        (_, f64::INFINITY) => (4.0 * nearest).max(1.0),
        _ => (4.0 * nearest).min(-1.0),
    }
}
