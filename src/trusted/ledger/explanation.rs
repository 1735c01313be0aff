//! The books of a search for an irreducible conflict in a model of any class.

use rustc_hash::FxHashSet;

use super::{ConflictKind, Conflicting, Outcome};
use crate::trusted::model::{Condition, Model, Range, Requirement};
use crate::trusted::number::Rational;
use crate::trusted::run::Status;

/// What a solve showed of some requirements.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Finding {
    /// It is proved that no point meets them all.
    Infeasible,
    /// A point is proved to meet them all.
    Feasible,
    /// A limit came first.
    Stopped,
    /// More work would not decide it.
    Unresolved,
}

impl Finding {
    fn of(outcome: Option<&Outcome>) -> Self {
        match outcome {
            Some(outcome) if outcome.solution.is_some() => Self::Feasible,
            Some(outcome) if outcome.status == Status::Infeasible => Self::Infeasible,
            Some(outcome) if outcome.status == Status::Limit => Self::Stopped,
            _ => Self::Unresolved,
        }
    }
}

/// At every moment no point meets all the members, and for each needed member some point meets all the others.
///
/// The members only become fewer or weaker, so a point that showed one to be needed goes on showing it.
pub struct Explanation<'a> {
    model: &'a Model,
    members: Vec<Requirement>,
    needed: FxHashSet<Requirement>,
}

impl<'a> Explanation<'a> {
    /// Starts from all that `model` asks, if its `outcome` proves that to be too much.
    pub fn new(model: &'a Model, outcome: &Outcome) -> Option<Self> {
        let is_infeasible = outcome.status == Status::Infeasible;
        is_infeasible.then(|| Self { model, members: model.requirements(), needed: FxHashSet::default() })
    }

    pub fn model(&self) -> &'a Model {
        self.model
    }

    pub fn members(&self) -> &[Requirement] {
        &self.members
    }

    pub fn has(&self, member: Requirement) -> bool {
        self.members.binary_search(&member).is_ok()
    }

    pub fn is_needed(&self, member: Requirement) -> bool {
        self.needed.contains(&member)
    }

    /// Has `solve` decide the members other than `dropped`, and keeps only those if they are still in conflict.
    pub fn try_without(&mut self, dropped: &[Requirement], solve: impl FnOnce(&Model) -> Option<Outcome>) -> Finding {
        let is_dropped: FxHashSet<_> = dropped.iter().collect();
        let rest = self.members.iter().filter(|member| !is_dropped.contains(member)).copied().collect();
        let finding = self.try_instead(rest, solve);
        if let (Finding::Feasible, [only]) = (finding, dropped) {
            self.needed.insert(*only);
        }
        finding
    }

    /// Lets the domain of constraint `row` stand for it, if `solve` proves the conflict without its sides.
    pub fn try_domain_alone(&mut self, row: usize, solve: impl FnOnce(&Model) -> Option<Outcome>) {
        let (whole, domain) = (Requirement::Constraint(row), Requirement::Domain(row));
        let weaker = self.members.iter().map(|member| if *member == whole { domain } else { *member }).collect();
        if self.try_instead(weaker, solve) == Finding::Infeasible && self.needed.remove(&whole) {
            self.needed.insert(domain);
        }
    }

    fn try_instead(&mut self, mut members: Vec<Requirement>, solve: impl FnOnce(&Model) -> Option<Outcome>) -> Finding {
        let subsystem = self.model.subsystem(&members);
        let finding = Finding::of(solve(&subsystem.model).as_ref());
        if finding == Finding::Infeasible {
            // The proof never saw the bounds of a variable that was left out.
            members.retain(|member| member.bounded().is_none_or(|variable| subsystem.has_variable[variable]));
            members.sort();
            self.members = members;
        }
        finding
    }

    /// The members by name: constraints first, and then the bounds of each variable.
    pub fn conflict(&self) -> Vec<Conflicting> {
        let mut members = self.members.clone();
        members.sort_by_key(|member| member.bounded());
        members.into_iter().map(|member| self.named(member)).collect()
    }

    fn named(&self, member: Requirement) -> Conflicting {
        let Model { variables, constraints, conditions, .. } = self.model;
        let side_of = |sides: &Range| i8::from(sides.lower.is_some()) - i8::from(sides.upper.is_some());
        let (kind, name, side): (_, &str, _) = match member {
            Requirement::Constraint(row) => {
                (ConflictKind::Constraint, &constraints[row].name, side_of(&constraints[row].sides))
            }
            Requirement::Domain(row) => (ConflictKind::Domain, &constraints[row].name, 0),
            Requirement::Objective => (ConflictKind::Objective, "objective", 0),
            Requirement::Lower(variable) => (ConflictKind::Bound, &variables[variable].name, 1),
            Requirement::Upper(variable) => (ConflictKind::Bound, &variables[variable].name, -1),
            Requirement::Condition(index) => match &conditions[index] {
                Condition::Semicontinuous { variable, .. } => {
                    (ConflictKind::Semicontinuous, &variables[*variable].name, 0)
                }
                Condition::Sos { name, .. } => (ConflictKind::Sos, name, 0),
                Condition::Indicator { constraint, .. } => (ConflictKind::Indicator, &constraint.name, 0),
            },
        };
        Conflicting {
            name: name.to_owned(),
            is_bound: matches!(kind, ConflictKind::Bound | ConflictKind::Semicontinuous),
            multiplier: Rational::from(side),
            is_weighted: false,
            kind,
            is_needed: self.is_needed(member),
        }
    }
}
