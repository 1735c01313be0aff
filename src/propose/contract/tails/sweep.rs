//! Propagation along a tail, within a budget.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use crate::trusted::model::{Elementary, Exponential, Function, Op, Problem};
use crate::trusted::number::RationalExt;
use crate::trusted::proof::Fact;
use crate::trusted::rules::{Contraction, Domain, Region, Tail};
use crate::trusted::run::Stop;

const PASSES: usize = 4;
/// How many entries of rows and operations one turn may read, at the root and in the tree.
const WORK_AT_ROOT: usize = 60_000;
const WORK_IN_TREE: usize = 10_000;
const WORK_PER_TICK: f64 = 10.0;
/// A variable's ratio to the largest one is not split more finely than this share of its first range.
const FINEST: f64 = 1.0 / 64.0;

pub struct Sweeper<'a> {
    problem: Arc<Problem>,
    stop: &'a Stop,
    /// The cutoff, and the problem's rows.
    facts: Vec<Arc<Fact>>,
    /// Pairs of rows that seem to define multiples of one sum.
    twins: Vec<(usize, usize)>,
    work_per_pass: usize,
    work: usize,
    most_work: usize,
}

impl<'a> Sweeper<'a> {
    pub fn new(domain: &Domain, stop: &'a Stop, is_root: bool) -> Self {
        let problem = domain.problem().clone();
        let cutoff = Fact::objective_cutoff(&problem, domain.cutoff());
        let facts: Vec<_> = std::iter::once(cutoff).chain(Fact::stated(&problem)).map(Arc::new).collect();
        let work_per_pass = 2 * problem.ops.len() + facts.iter().map(|fact| fact.row().entries.len()).sum::<usize>();
        let most_work = if is_root { WORK_AT_ROOT } else { WORK_IN_TREE };
        Self { twins: twins(&problem), problem, stop, facts, work_per_pass, work: 0, most_work }
    }

    pub fn has_budget(&self) -> bool {
        self.work < self.most_work && !self.stop.is_due()
    }

    pub fn ticks(&self) -> f64 {
        (self.work as f64 / WORK_PER_TICK).floor()
    }

    /// Allows as much work again as its turn began with, so many `times`.
    pub fn extend_budget(&mut self, times: usize) {
        self.most_work = self.work + times * self.most_work;
    }

    /// Books the entries that the propagator has read meanwhile. Its operations cost about as much again.
    pub fn note_propagation(&mut self, entries: u64) {
        self.work += 2 * entries as usize;
    }

    /// Narrows `domain` along each of these `tails` of `column`.
    pub fn follow(&mut self, domain: &mut Domain, column: usize, tails: &[Tail]) -> Contraction {
        for &tail in tails {
            if self.has_budget() {
                domain.narrow_on_tail(column, tail, |region| self.sweep(region))?;
            }
        }
        Ok(())
    }

    /// Runs every rule, up the graph and down again, a few times over.
    pub fn sweep(&mut self, region: &mut Region) {
        let defined = self.problem.variables..self.problem.columns.len();
        for _ in 0..PASSES {
            let changes = region.changes();
            if region.is_empty() || !self.has_budget() {
                return;
            }
            self.work += self.work_per_pass;
            self.twins.iter().for_each(|&(row, other)| region.narrow_by_difference(row, other));
            defined.clone().for_each(|column| region.narrow_forward(column));
            self.facts.iter().for_each(|fact| region.narrow_by_fact(fact));
            defined.clone().rev().for_each(|column| region.narrow_backward(column));
            if region.changes() == changes {
                return;
            }
        }
    }

    /// Tries to empty `region` by bisection. Each of `ratios` is a column that lies between `lower·eᵗ` and `upper·eᵗ`.
    pub fn refute(&mut self, region: &mut Region, ratios: Vec<(usize, f64, f64)>) {
        let widest = ratios.iter().map(|(_, lower, upper)| upper - lower).fold(0.0, f64::max);
        self.bisect(region, ratios, FINEST * widest);
    }

    fn bisect(&mut self, region: &mut Region, ratios: Vec<(usize, f64, f64)>, finest: f64) {
        self.sweep(region);
        let width = |index: &usize| ratios[*index].2 - ratios[*index].1;
        let widest = (0..ratios.len()).max_by(|a, b| width(a).total_cmp(&width(b)));
        let Some(index) = widest.filter(|index| width(index) > finest && !region.is_empty() && self.has_budget())
        else {
            return;
        };
        let (column, lower, upper) = ratios[index];
        let middle = lower.midpoint(upper);
        region.refute_by_cases(column, Exponential { size: middle, rate: 1.0 }, |case, is_up| {
            let mut ratios = ratios.clone();
            ratios[index] = if is_up { (column, middle, upper) } else { (column, lower, middle) };
            self.bisect(case, ratios, finest);
        });
    }
}

/// The ways to write a column that is away from zero which are worth trying.
pub fn outward_tails(domain: &Domain) -> &'static [Tail] {
    let has_exponential =
        domain.problem().ops.iter().any(|op| matches!(op, Op::Apply(Function::Named(Elementary::Exp), _)));
    if has_exponential { &[Tail::Geometric, Tail::Arithmetic] } else { &[Tail::Geometric] }
}

/// Each row that defines a sum, with the first such row of which it seems to be a multiple.
fn twins(problem: &Problem) -> Vec<(usize, usize)> {
    let mut first_like = FxHashMap::default();
    let mut twins = Vec::new();
    for (index, row) in problem.exact.rows.iter().enumerate().skip(problem.constraints) {
        // The last entry is the defined column itself.
        let [(_, leading), .., _] = &row.entries[..] else { continue };
        let ratio = |number: f64| ((number / leading.to_double()) as f32 + 0.0).to_bits();
        let terms =
            row.entries[..row.entries.len() - 1].iter().map(|(column, value)| (*column, ratio(value.to_double())));
        let shape: (Vec<_>, _) = (terms.collect(), ratio(row.sides.enclose().mid()));
        let first = *first_like.entry(shape).or_insert(index);
        twins.extend((first != index).then_some((first, index)));
    }
    twins
}
