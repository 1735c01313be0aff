//! The runs of a study, grouped by policy and stress.

use std::collections::HashMap;

use crate::tools::experiment::costs::Losses;
use crate::tools::experiment::{Audit, Policy, Record, Trial};

/// The runs that gave a result under one policy and one stress.
pub struct Group<'a> {
    pub records: Vec<&'a Record>,
}

/// A policy with its guess.
pub fn policy_of(record: &Record) -> String {
    match record.guess {
        Some(guess) if guess >= 1e3 => format!("{} ±{guess:e}", record.policy),
        Some(guess) => format!("{} ±{guess:?}", record.policy).trim_end_matches(".0").to_owned(),
        None => record.policy.clone(),
    }
}

/// Whether it settled its model and is not refuted.
pub fn is_solved(record: &Record) -> bool {
    !record.wrong && ["optimal", "infeasible", "unbounded"].contains(&record.status.as_str())
}

impl<'a> Group<'a> {
    /// Those with no stress come first.
    pub fn all(trials: &'a [Trial]) -> Vec<Self> {
        let mut groups: Vec<Self> = Vec::new();
        for record in trials.iter().map(|trial| &trial.record).filter(|record| !record.is_error()) {
            let key = |record: &'a Record| (&record.policy, record.guess, &record.stress);
            match groups.iter_mut().find(|group| key(group.first()) == key(record)) {
                Some(group) => group.records.push(record),
                None => groups.push(Self { records: vec![record] }),
            }
        }
        groups.sort_by_key(|group| {
            (group.first().is_stressed(), Policy::NAMES.iter().position(|name| *name == group.first().policy))
        });
        groups
    }

    /// The certified runs with no stress, against which costs are measured.
    pub fn baseline(groups: &[Self]) -> Option<&Self> {
        groups.iter().find(|group| group.first().is_under(Policy::Certified) && !group.first().is_stressed())
    }

    pub fn first(&self) -> &'a Record {
        self.records[0]
    }

    pub fn label(&self) -> String {
        let (policy, stress) = (policy_of(self.first()), &self.first().stress);
        if self.first().is_stressed() { format!("{policy}, {stress}") } else { policy }
    }

    pub fn count(&self, test: impl Fn(&Record) -> bool) -> u64 {
        self.records.iter().filter(|record| test(record)).count() as u64
    }

    pub fn prunes(&self, kind: fn(&Audit) -> u64) -> u64 {
        self.records.iter().filter_map(|record| record.audit.as_ref()).map(kind).sum()
    }

    pub fn losses(&self) -> Losses {
        Losses::merged(self.records.iter().map(|record| &record.costs.loss))
    }

    /// The share of all its time that went into proofs.
    pub fn proof_share(&self) -> f64 {
        let total = |part: fn(&Record) -> f64| self.records.iter().map(|record| part(record)).sum::<f64>();
        total(|record| record.costs.proof_seconds) / total(|record| record.seconds).max(f64::MIN_POSITIVE)
    }

    /// Over the models that both solved: their count, and the geometric means of the ratios of nodes and of time.
    pub fn against(&self, baseline: &Self) -> Option<(usize, f64, f64)> {
        let theirs: HashMap<_, _> = baseline.solved().map(|record| (&record.model, record)).collect();
        let pairs: Vec<_> = self.solved().filter_map(|record| Some((record, *theirs.get(&record.model)?))).collect();
        let mean = |cost: fn(&Record) -> f64| {
            (pairs.iter().map(|(ours, theirs)| (cost(ours) / cost(theirs)).ln()).sum::<f64>() / pairs.len() as f64)
                .exp()
        };
        (!pairs.is_empty()).then(|| (pairs.len(), mean(|r| r.nodes.max(1) as f64), mean(|r| r.seconds.max(1e-6))))
    }

    pub fn solved(&self) -> impl Iterator<Item = &'a Record> {
        self.records.iter().copied().filter(|record| is_solved(record))
    }
}
