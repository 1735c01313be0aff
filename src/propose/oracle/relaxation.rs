//! Our own copy of the rows that the oracle holds. Bounds are certified on this copy.

use std::sync::Arc;

use super::{Answer, Basis, Effort, Oracle};
use crate::trusted::number::Interval;
use crate::trusted::proof::{Fact, Premises};
use crate::trusted::run::Stop;

/// Facts and an oracle, kept in step so that multiplier `i` belongs to fact `i`.
pub struct Relaxation {
    facts: Vec<Arc<Fact>>,
    oracle: Box<dyn Oracle>,
    answer: Answer,
    effort: u64,
}

impl Relaxation {
    pub fn new(oracle: Box<dyn Oracle>) -> Self {
        Self { facts: Vec::new(), oracle, answer: Answer::default(), effort: 0 }
    }

    pub fn facts(&self) -> &[Arc<Fact>] {
        &self.facts
    }

    /// What the oracle last said.
    pub fn answer(&self) -> &Answer {
        &self.answer
    }

    /// The facts with the multipliers of the last answer, but for those that count as zero.
    pub fn premises(&self) -> Premises {
        let weighted = self.facts.iter().zip(&self.answer.multipliers);
        let has_side = |fact: &Fact, weight: f64| {
            if weight > 0.0 { fact.row().sides.lo() } else { fact.row().sides.hi() }.is_finite()
        };
        let used = weighted.filter(|(fact, weight)| weight.is_normal() && has_side(fact, **weight));
        used.map(|(fact, weight)| (fact.clone(), *weight)).collect()
    }

    /// The oracle's last basis.
    pub fn basis(&self) -> Option<Basis> {
        self.oracle.basis()
    }

    /// The oracle, for what does not change the rows: costs and bases.
    pub fn oracle(&mut self) -> &mut dyn Oracle {
        &mut *self.oracle
    }

    /// Replaces the LP.
    pub fn load(&mut self, costs: &[f64], bounds: &[Interval], facts: Vec<Arc<Fact>>) {
        self.facts = facts;
        self.oracle.load(costs, bounds, &mut self.facts.iter().map(|fact| fact.row()));
    }

    pub fn add(&mut self, facts: impl IntoIterator<Item = Arc<Fact>>) {
        let before = self.facts.len();
        self.facts.extend(facts);
        if self.facts.len() > before {
            self.oracle.add_rows(&mut self.facts[before..].iter().map(|fact| fact.row()));
        }
    }

    /// Keeps the facts for which `keep(index, fact)` is true.
    pub fn retain(&mut self, mut keep: impl FnMut(usize, &Fact) -> bool) {
        let flags: Vec<bool> = self.facts.iter().enumerate().map(|(index, fact)| keep(index, fact)).collect();
        if flags.contains(&false) {
            self.oracle.retain_rows(&flags);
            let mut flags = flags.into_iter();
            self.facts.retain(|_| flags.next() == Some(true));
        }
    }

    /// Asks the oracle, with the box as explicit bounds.
    pub fn solve(&mut self, bounds: &[Interval], effort: Effort, stop: &Stop) -> &Answer {
        self.oracle.set_bounds(bounds);
        self.oracle.solve(effort, stop, &mut self.answer);
        self.effort += 2 + self.answer.iterations.min(1 << 30);
        &self.answer
    }

    /// The pivots so far, and two more for each solve: a clock that is the same on each run.
    pub fn effort(&self) -> u64 {
        self.effort
    }

    /// Notes the basis before a side trip, and returns the answer to come back to.
    pub fn checkpoint(&mut self) -> Answer {
        self.oracle.checkpoint();
        self.answer.clone()
    }

    pub fn rollback(&mut self, answer: &Answer) {
        self.oracle.rollback();
        self.answer.clone_from(answer);
    }
}
