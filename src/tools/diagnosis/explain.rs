//! Shrinks the conflict of an integer or nonlinear model by a deletion filter (Chinneck and Dravnieks 1991).
//!
//! This only chooses what to try. [`Explanation`] keeps what the trials prove.

use std::time::Duration;

use rustc_hash::FxHashSet;

use super::trials::Trials;
use super::words;
use crate::search::{ConflictKind, Conflicting, Options, Outcome};
use crate::trusted::ledger::{Explanation, Finding};
use crate::trusted::model::{Condition, Constraint, Model, Requirement, Variable};
use crate::trusted::run::profile;

/// A trial of the first pass gets this many nodes, or twice those of the first solve.
const FIRST_NODES: u64 = 200;
/// Each pass over the members that are still in doubt allows a trial so many times as many nodes.
const GROWTH: u64 = 8;
/// With no time limit, the later passes end after the nodes of this many full trials of the first.
const PATIENCE: u64 = 20;
/// The search for rows that nobody asked to have explained ends after this many.
const UNASKED_PATIENCE: u64 = 3;
/// A trial gets at most one part in so many of the time that is left, so that a hard one does not starve the rest.
/// But it gets the time to repeat the first proof.
const TIME_PARTS: u32 = 3;

/// Gives the `outcome` of an infeasible model a conflict that is as near irreducible as the limits allow.
pub fn in_full(model: &Model, trials: &Trials, outcome: &mut Outcome) {
    let _step = profile::step("explain");
    let Some(mut filter) = Filter::new(model, trials, outcome) else { return };
    filter.try_linear_conflict();
    filter.drop_among(is_constraint);
    filter.drop_among(is_bound);
    filter.retry_with_more_nodes();
    filter.try_domains();

    let conflict = filter.books.conflict();
    outcome.notes.extend(filter.integers_at_fault().as_deref().map(words::of_integers));
    outcome.notes.extend(words::of_doubt(&conflict, trials.is_over(), !filter.has_hope()));
    outcome.irreducible = Some(conflict.iter().all(|member| member.is_needed));
    outcome.conflict = Some(conflict);
}

/// The names of constraints that no point within the bounds meets together, unless the search for them came to nothing.
pub fn rows_in_conflict(model: &Model, trials: &Trials, outcome: &Outcome) -> Vec<String> {
    let _step = profile::step("explain");
    let rows_of = |conflict: &[Conflicting]| {
        let name = |member: &Conflicting| match member.kind {
            ConflictKind::Objective => "the objective's domain".to_owned(),
            _ => member.name.clone(),
        };
        let mut names: Vec<_> = conflict.iter().filter(|member| !member.is_bound).map(name).collect();
        // A row whose sides cross is in a Farkas proof twice.
        names.dedup();
        names
    };
    if let Some(conflict) = &outcome.conflict {
        return rows_of(conflict);
    }
    let Some(mut filter) = Filter::new(model, trials, outcome) else { return Vec::new() };
    let count = |filter: &Filter| filter.books.members().iter().filter(|member| is_constraint(**member)).count();
    let at_first = count(&filter);
    filter.runner.nodes_left = Some(filter.runner.nodes_per_trial.saturating_mul(UNASKED_PATIENCE));
    if !filter.try_linear_conflict() {
        filter.drop_among(is_constraint);
    }
    if count(&filter) == at_first && filter.runner.is_over() { Vec::new() } else { rows_of(&filter.books.conflict()) }
}

fn is_bound(member: Requirement) -> bool {
    member.bounded().is_some()
}

fn is_constraint(member: Requirement) -> bool {
    !is_bound(member)
}

struct Filter<'a> {
    books: Explanation<'a>,
    runner: Runner<'a>,
    /// Members whose removal the engine cannot decide with any number of nodes.
    hopeless: FxHashSet<Requirement>,
}

struct Runner<'a> {
    trials: &'a Trials<'a>,
    nodes_per_trial: u64,
    least_time: Duration,
    /// The nodes that trials may still take, if that is limited.
    nodes_left: Option<u64>,
}

impl Runner<'_> {
    fn is_over(&self) -> bool {
        self.nodes_left == Some(0) || self.trials.is_over()
    }

    /// Looks for any point of `model`, whose objective is zero.
    fn solve(&mut self, model: &Model) -> Option<Outcome> {
        let nodes = self.nodes_per_trial.min(self.nodes_left.unwrap_or(u64::MAX));
        let share = self.trials.time_left().map(|left| self.trials.within(self.least_time.max(left / TIME_PARTS)));
        // Without their bounds, integers may leave an endless tree that only presolve can close.
        let options = Options { gap_abs: 1.0, presolve: true, ..self.trials.options(nodes) };
        let outcome = share.as_ref().unwrap_or(self.trials).solve(model, options)?;
        self.nodes_left = self.nodes_left.map(|left| left.saturating_sub(outcome.nodes));
        Some(outcome)
    }
}

impl<'a> Filter<'a> {
    fn new(model: &'a Model, trials: &'a Trials, outcome: &Outcome) -> Option<Self> {
        let nodes_per_trial = FIRST_NODES.max(outcome.nodes.saturating_mul(2));
        let least_time = Duration::try_from_secs_f64(2.0 * outcome.seconds).unwrap_or_default();
        let runner = Runner { trials, nodes_per_trial, least_time, nodes_left: None };
        Some(Self { books: Explanation::new(model, outcome)?, runner, hopeless: FxHashSet::default() })
    }

    fn try_without(&mut self, dropped: &[Requirement]) -> Finding {
        self.books.try_without(dropped, |model| self.runner.solve(model))
    }

    /// If the linear constraints conflict even without integrality, one LP finds a small set to go on from.
    fn try_linear_conflict(&mut self) -> bool {
        let Runner { trials, .. } = self.runner;
        let options = Options { explain: true, ..trials.options(u64::MAX) };
        let outcome = trials.solve(&linear_part(self.books.model()), options);
        let Some(conflict) = outcome.and_then(|outcome| outcome.conflict) else { return false };
        let requirement = |member: &Conflicting| {
            let index = member.name.parse().ok()?;
            Some(match (member.is_bound, member.multiplier > 0.into()) {
                (false, _) => Requirement::Constraint(index),
                (true, true) => Requirement::Lower(index),
                (true, false) => Requirement::Upper(index),
            })
        };
        let kept: FxHashSet<_> = conflict.iter().filter_map(requirement).collect();
        let others: Vec<_> = self.books.members().iter().filter(|member| !kept.contains(member)).copied().collect();
        others.is_empty() || self.try_without(&others) == Finding::Infeasible
    }

    fn is_in_doubt(&self, member: Requirement) -> bool {
        !self.books.is_needed(member) && !self.hopeless.contains(&member)
    }

    fn has_hope(&self) -> bool {
        self.books.members().iter().any(|member| self.is_in_doubt(*member))
    }

    /// One pass over some members. It drops them in blocks, which double after a success and halve after a failure.
    /// So `k` needed members among `n` take about `k·log(n/k)` trials.
    fn drop_among(&mut self, is_chosen: fn(Requirement) -> bool) {
        let members = self.books.members().iter().copied();
        let mut waiting: Vec<_> = members.filter(|member| is_chosen(*member) && self.is_in_doubt(*member)).collect();
        let mut size = waiting.len();
        while !waiting.is_empty() && !self.runner.is_over() {
            let start = waiting.len().saturating_sub(size);
            match (self.try_without(&waiting[start..]), &waiting[start..]) {
                (Finding::Infeasible, _) => {
                    waiting.retain(|member| self.books.has(*member));
                    size *= 2;
                }
                (finding, &[only]) => {
                    if finding == Finding::Unresolved && !self.runner.is_over() {
                        self.hopeless.insert(only);
                    }
                    waiting.pop();
                }
                (_, block) => size = block.len() / 2,
            }
        }
    }

    fn retry_with_more_nodes(&mut self) {
        let (asked, first) = (self.runner.trials.asked, self.runner.nodes_per_trial);
        self.runner.nodes_left = asked.time_limit.is_none().then(|| first.saturating_mul(PATIENCE));
        let most = asked.node_limit.unwrap_or(u64::MAX);
        while self.has_hope() && self.runner.nodes_per_trial < most && !self.runner.is_over() {
            self.runner.nodes_per_trial = self.runner.nodes_per_trial.saturating_mul(GROWTH);
            // Blocks have had their turn, and would only spend the nodes.
            for member in self.books.members().to_vec() {
                let is_due = self.books.has(member) && self.is_in_doubt(member) && !self.runner.is_over();
                if is_due && self.try_without(&[member]) == Finding::Unresolved && !self.runner.is_over() {
                    self.hopeless.insert(member);
                }
            }
        }
        (self.runner.nodes_per_trial, self.runner.nodes_left) = (first, None);
    }

    /// Finds the constraints that are in the conflict only since their functions must be defined.
    fn try_domains(&mut self) {
        for member in self.books.members().to_vec() {
            if let Requirement::Constraint(row) = member
                && !self.books.model().constraints[row].body.is_linear()
                && !self.runner.is_over()
            {
                self.books.try_domain_alone(row, |model| self.runner.solve(model));
            }
        }
    }

    /// The conflict's integer variables, if it is proved that it can be met once they need not be integers.
    fn integers_at_fault(&mut self) -> Option<Vec<String>> {
        let mut relaxed = self.books.model().subsystem(self.books.members()).model;
        let mut is_relaxed: Vec<_> = relaxed.variables.iter().map(|variable| variable.integer).collect();
        for condition in &relaxed.conditions {
            if let Condition::Indicator { switch, .. } = condition {
                is_relaxed[*switch] = false;
            }
        }
        let mut names = Vec::new();
        for (variable, _) in relaxed.variables.iter_mut().zip(is_relaxed).filter(|(_, is_relaxed)| *is_relaxed) {
            variable.integer = false;
            names.push(variable.name.clone());
        }
        (!names.is_empty() && self.runner.solve(&relaxed)?.solution.is_some()).then_some(names)
    }
}

/// The bounds and the linear constraints, with no integrality. Each is named by its index, since names may repeat.
fn linear_part(model: &Model) -> Model {
    let variable =
        |(index, x): (usize, &Variable)| Variable { name: index.to_string(), bounds: x.bounds.clone(), integer: false };
    let constraint = |(index, row): (usize, &Constraint)| {
        row.body.is_linear().then(|| Constraint { name: index.to_string(), ..row.clone() })
    };
    Model {
        variables: model.variables.iter().enumerate().map(variable).collect(),
        constraints: model.constraints.iter().enumerate().filter_map(constraint).collect(),
        ..Model::default()
    }
}
