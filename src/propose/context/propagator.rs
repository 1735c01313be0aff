//! Incremental propagation through linear rows, the objective cutoff and the expression graph.

use std::collections::VecDeque;
use std::sync::Arc;

use crate::trusted::model::{Op, Problem};
use crate::trusted::number::Interval;
use crate::trusted::proof::Fact;
use crate::trusted::rules::{Contraction, Domain, Mark};
use crate::trusted::run::profile;

/// A continuous column wakes its neighbours only if it lost this share of its width.
const WAKING_GAIN: f64 = 0.02;
/// Bounds can creep without end, so one call runs each rule at most about this often.
const PASSES: usize = 12;
/// The rule that holds the objective cutoff.
const CUTOFF: usize = 0;

#[derive(Clone)]
enum Rule {
    Row(Arc<Fact>),
    /// The operation that defines this column.
    Term(usize),
}

#[derive(Clone)]
pub struct Propagator {
    rules: Vec<Rule>,
    /// For each column, the rules that read its lower bound and those that read its upper bound.
    watchers: Vec<[Vec<u32>; 2]>,
    effort: u64,
    /// The rules that hold learnt rows, the oldest first.
    learnt: VecDeque<usize>,
    queue: VecDeque<u32>,
    queued: Vec<bool>,
}

/// Each column of the fact, with whether propagation reads its lower bound and its upper bound.
fn ends_read(fact: &Fact) -> impl Iterator<Item = (usize, [bool; 2])> {
    let [below, above] = [fact.row().sides.lo(), fact.row().sides.hi()].map(f64::is_finite);
    fact.row()
        .entries
        .iter()
        .map(move |&(column, value)| (column, if value > 0.0 { [above, below] } else { [below, above] }))
}

impl Propagator {
    /// Over the problem's operations and `facts`.
    pub fn new(problem: &Problem, facts: &[Arc<Fact>]) -> Self {
        let watchers = vec![Default::default(); problem.columns.len()];
        let mut propagator = Self {
            rules: Vec::new(),
            watchers,
            effort: 0,
            learnt: VecDeque::new(),
            queue: VecDeque::new(),
            queued: Vec::new(),
        };
        let costs = problem.objective.entries.iter().map(|&(column, cost)| (column, [cost > 0.0, cost < 0.0]));
        propagator.watch(Rule::Row(Arc::new(Fact::objective_cutoff(problem, f64::INFINITY))), costs);
        for (column, op) in problem.definitions() {
            // The way back through a sum is its defining row.
            let result = (!matches!(op, Op::Sum(..))).then_some(column);
            propagator.watch(Rule::Term(column), op.arguments().chain(result).map(|column| (column, [true; 2])));
        }
        facts.iter().for_each(|fact| propagator.add(fact.clone()));
        propagator
    }

    pub fn add(&mut self, fact: Arc<Fact>) {
        self.watch(Rule::Row(fact.clone()), ends_read(&fact));
    }

    /// Adds a row, in place of the oldest that was added this way if there are `most` of them.
    pub fn learn(&mut self, fact: Arc<Fact>, most: usize) {
        let Some(rule) = (self.learnt.len() >= most).then(|| self.learnt.pop_front()).flatten() else {
            self.learnt.push_back(self.rules.len());
            return self.add(fact);
        };
        if let Rule::Row(old) = std::mem::replace(&mut self.rules[rule], Rule::Row(fact.clone())) {
            for (column, _) in &old.row().entries {
                self.watchers[*column].iter_mut().for_each(|rules| rules.retain(|held| *held as usize != rule));
            }
        }
        self.list(rule, ends_read(&fact));
        self.learnt.push_back(rule);
    }

    /// How many bounds of `column` the rules read, in all.
    pub fn readers(&self, column: usize) -> usize {
        self.watchers[column].iter().map(Vec::len).sum()
    }

    /// How many entries of rows it has read so far.
    pub fn effort(&self) -> u64 {
        self.effort
    }

    fn list(&mut self, rule: usize, columns: impl Iterator<Item = (usize, [bool; 2])>) {
        for (column, ends) in columns {
            (0..2).filter(|end| ends[*end]).for_each(|end| self.watchers[column][end].push(rule as u32));
        }
    }

    fn watch(&mut self, rule: Rule, columns: impl Iterator<Item = (usize, [bool; 2])>) {
        self.list(self.rules.len(), columns);
        self.rules.push(rule);
        self.queued.push(false);
    }

    /// Shrinks `domain`, which was already contracted as it stood at `since`.
    pub fn contract(&mut self, domain: &mut Domain, since: Mark) -> Contraction {
        let _step = profile::step("propagate");
        if matches!(&self.rules[CUTOFF], Rule::Row(fact) if fact.cutoff() != domain.cutoff()) {
            self.rules[CUTOFF] = Rule::Row(Arc::new(Fact::objective_cutoff(domain.problem(), domain.cutoff())));
            self.wake(CUTOFF);
        }
        self.wake_watchers(domain, since, 0.0);
        if !domain.problem().is_linear() {
            self.wake(CUTOFF);
        }
        let result = self.run(domain);
        self.queue.drain(..).for_each(|rule| self.queued[rule as usize] = false);
        result
    }

    /// Applies every rule, whatever has changed.
    pub fn contract_all(&mut self, domain: &mut Domain) -> Contraction {
        (0..self.rules.len()).for_each(|rule| self.wake(rule));
        self.contract(domain, domain.mark())
    }

    fn wake(&mut self, rule: usize) {
        if !std::mem::replace(&mut self.queued[rule], true) {
            self.queue.push_back(rule as u32);
        }
    }

    fn wake_watchers(&mut self, domain: &Domain, since: Mark, least_gain: f64) {
        for &(column, before) in domain.changes_since(since) {
            let after = domain.bounds()[column];
            if domain.problem().columns[column].integer || share_lost(before, after) >= least_gain {
                let moved = [after.lo() > before.lo(), after.hi() < before.hi()];
                for end in (0..2).filter(|end| moved[*end]) {
                    (0..self.watchers[column][end].len())
                        .for_each(|at| self.wake(self.watchers[column][end][at] as usize));
                }
            }
        }
    }

    fn run(&mut self, domain: &mut Domain) -> Contraction {
        for _ in 0..PASSES * self.rules.len() + 100 {
            let Some(&rule) = self.queue.front() else { break };
            let before = domain.mark();
            match &self.rules[rule as usize] {
                Rule::Row(fact) if fact.row().sides == Interval::ENTIRE => {}
                Rule::Row(fact) => {
                    self.effort += 4 + fact.row().entries.len() as u64;
                    domain.narrow_by_fact(fact)?;
                }
                Rule::Term(column) => domain.narrow_forward(*column).and_then(|()| domain.narrow_backward(*column))?,
            }
            // Still queued, so that its own changes do not wake it.
            self.wake_watchers(domain, before, WAKING_GAIN);
            self.queue.pop_front();
            self.queued[rule as usize] = false;
        }
        Ok(())
    }
}

/// The share of `before` that `after` has lost.
pub fn share_lost(before: Interval, after: Interval) -> f64 {
    let moved = |from: f64, to: f64| {
        if from == to {
            0.0
        } else if (to - from).is_infinite() {
            // A move that overflows would give ∞/∞ below.
            1.0
        } else if before.is_bounded() {
            (to - from).abs() / (before.hi() - before.lo())
        } else {
            (to - from).abs() / (from.abs() + to.abs()).max(1e-3)
        }
    };
    moved(before.lo(), after.lo()) + moved(before.hi(), after.hi())
}
