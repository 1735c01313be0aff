//! Decides ties at one point: whether a sum of columns is exactly some number there.

use std::collections::{BTreeMap, BTreeSet};

use super::ideal::Ideal;
use super::sparse::{Budget, Sparse};
use super::symbols::Symbols;
use crate::trusted::model::evaluate::Restriction;
use crate::trusted::model::{Model, Problem};
use crate::trusted::number::{Allowance, Interval, Rational, bit_length};
use crate::trusted::run::Stop;

/// The work for one attempt. An equality has no other way to a proof, so it gets more than an inequality.
const WORK_FOR_EQUALITY: usize = 400_000;
const WORK_FOR_INEQUALITY: usize = 3_000;
/// How many polynomials that are zero it reasons from, and among how many equations it looks for them.
const MOST_PREMISES: usize = 24;
const MOST_EQUATIONS: usize = 200;
/// A value with more bits than this was most likely chosen freely, so a dependence holds without it.
const SHORT_VALUE: usize = 24;

/// `Σ weight·column`, and a value for it.
#[derive(Clone, Copy)]
pub struct Sum<'a>(pub &'a [(usize, Rational)], pub &'a Rational);

/// A point at which every operation of `problem` is defined.
pub struct Ties<'a> {
    pub model: &'a Model,
    pub problem: &'a Problem,
    /// The value of each variable, where it is known.
    pub fixed: Vec<Option<&'a Rational>>,
    /// Sums that have their values at the point.
    pub equations: Vec<Sum<'a>>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Tie {
    Proved,
    Unproved,
    /// Not proved, after all the work that it may take.
    OutOfWork,
}

impl Ties<'_> {
    /// `Proved` only if the sum has its value at the point. The difference of the two there lies in `enclosure`.
    pub fn decide(&self, claim: Sum, enclosure: Interval, is_equality: bool) -> Tie {
        let work = if is_equality { WORK_FOR_EQUALITY } else { WORK_FOR_INEQUALITY };
        let is_short = |column: usize, value| self.problem.columns[column].integer || bit_length(value) <= SHORT_VALUE;
        let short = self.fixed.iter().enumerate().map(|(column, value)| value.filter(|value| is_short(column, value)));
        let short: Vec<_> = short.collect();
        let mut has_run_out = false;
        let mut attempt = |fixed| {
            let mut budget = Budget(work);
            let is_proved = self.attempt(claim, enclosure, fixed, &mut budget).is_some();
            has_run_out |= budget.0 == 0;
            is_proved
        };
        if enclosure.contains(0.0) && (attempt(&short) || (short != self.fixed && attempt(&self.fixed))) {
            Tie::Proved
        } else if has_run_out {
            Tie::OutOfWork
        } else {
            Tie::Unproved
        }
    }

    /// With only the `fixed` values put in. What holds whatever the others are holds at the point.
    fn attempt(&self, claim: Sum, enclosure: Interval, fixed: &[Option<&Rational>], budget: &mut Budget) -> Option<()> {
        let equations = if self.equations.len() <= MOST_EQUATIONS { &self.equations[..] } else { &[] };
        let mut symbols = Symbols::default();
        let columns = self.columns(equations.iter().chain([&claim]), fixed, &mut symbols, budget)?;
        let mut difference = |&Sum(terms, value): &Sum| {
            let mut sum = Sparse::constant(-value);
            terms.iter().try_for_each(|(column, weight)| sum.add_scaled(weight, &columns[column], budget))?;
            Some(sum)
        };
        let claim = difference(&claim)?;
        let mut premises = equations.iter().map(difference).collect::<Option<Vec<_>>>()?;
        premises.extend(symbols.relations);

        let mut ideal = Ideal::default();
        nearest(&claim, premises).into_iter().try_for_each(|premise| ideal.add(premise, budget))?;
        ideal.proves_zero(&claim, enclosure, budget).then_some(())
    }

    /// A polynomial for each column that `sums` rest on.
    fn columns<'v>(
        &self,
        sums: impl Iterator<Item = &'v Sum<'v>>,
        fixed: &[Option<&Rational>],
        symbols: &mut Symbols,
        budget: &mut Budget,
    ) -> Option<BTreeMap<usize, Sparse>> {
        let problem = self.problem;
        let mut needed: BTreeSet<usize> = sums.flat_map(|sum| sum.0).map(|term| term.0).collect();
        for (column, op) in problem.definitions().rev() {
            if needed.contains(&column) {
                needed.extend(op.arguments());
            }
        }
        budget.spend(needed.len())?;
        let allowance = Allowance::brief(&Stop::default());
        let restriction = Restriction::within(allowance, self.model, problem, fixed.iter().copied());
        let mut columns = BTreeMap::new();
        for column in needed {
            let value = match (restriction.value(column), problem.op(column)) {
                (Some(value), _) => Sparse::constant(value.clone()),
                (None, None) => symbols.variable(column),
                (None, Some(op)) => {
                    let node = &self.model.graph.nodes()[problem.nodes[column - problem.variables]];
                    let arguments: Vec<_> = op.arguments().map(|argument| &columns[&argument]).collect();
                    symbols.operation((column, op, node), &arguments, budget)?
                }
            };
            columns.insert(column, value);
        }
        Some(columns)
    }
}

/// Some of the `premises` that are linked to `claim` by atoms. Those that bring in the fewest new ones come first.
fn nearest(claim: &Sparse, premises: Vec<Sparse>) -> Vec<Sparse> {
    let mut known: BTreeSet<u32> = claim.atoms().collect();
    let mut left: Vec<(BTreeSet<u32>, Sparse)> = premises.into_iter().map(|own| (own.atoms().collect(), own)).collect();
    let mut chosen = Vec::new();
    while chosen.len() < MOST_PREMISES {
        let linked = (0..left.len()).filter(|index| !left[*index].0.is_disjoint(&known));
        let Some(best) = linked.min_by_key(|index| left[*index].0.difference(&known).count()) else { break };
        let (atoms, premise) = left.remove(best);
        known.extend(atoms);
        chosen.push(premise);
    }
    chosen
}
