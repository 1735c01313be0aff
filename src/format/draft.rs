//! A model while an MPS or LP file is read: the two formats declare variables alike.

use std::collections::hash_map::Entry;

use rustc_hash::FxHashMap;

use super::error::{Fault, Quoted, Warnings, refuse};
use crate::model::{Affine, Condition, Model, Operand, Range, SosKind, Variable};
use crate::number::Rational;

/// What the file has said of a variable so far.
#[derive(Clone, Copy, Default)]
pub(super) struct Stated {
    pub lower: bool,
    pub upper: bool,
    pub semicontinuous: bool,
}

pub(super) struct Draft<'a> {
    pub model: Model,
    pub stated: Vec<Stated>,
    pub warnings: &'a mut Warnings,
    index: FxHashMap<&'a str, u32>,
}

impl<'a> Draft<'a> {
    pub fn new(warnings: &'a mut Warnings) -> Self {
        Self { model: Model::default(), stated: Vec::new(), warnings, index: FxHashMap::default() }
    }

    pub fn find(&self, name: &str) -> Option<usize> {
        self.index.get(name).map(|index| *index as usize)
    }

    /// The variable called `name`. A new one is continuous and nonnegative.
    pub fn variable(&mut self, name: &'a str) -> usize {
        match self.index.entry(name) {
            Entry::Occupied(known) => *known.get() as usize,
            Entry::Vacant(slot) => {
                let bounds = Range { lower: Some(Rational::ZERO), upper: None };
                self.model.variables.push(Variable { name: name.to_owned(), bounds, integer: false });
                self.stated.push(Stated::default());
                *slot.insert(self.stated.len() as u32 - 1) as usize
            }
        }
    }

    pub fn set_lower(&mut self, index: usize, end: Option<Rational>) {
        let Variable { name, bounds, .. } = &mut self.model.variables[index];
        restate(&mut bounds.lower, &mut self.stated[index].lower, end, name, self.warnings);
    }

    pub fn set_upper(&mut self, index: usize, end: Option<Rational>) {
        let Variable { name, bounds, .. } = &mut self.model.variables[index];
        restate(&mut bounds.upper, &mut self.stated[index].upper, end, name, self.warnings);
    }

    /// The operand for the product of two variables.
    pub fn product(&mut self, a: usize, b: usize) -> Operand {
        let product = self.model.graph.product(Affine::variable(a), Affine::variable(b));
        self.model.graph.operand(product)
    }

    /// Refuses `variable` as the switch of an indicator row unless it is binary.
    fn require_binary(&self, variable: usize) -> Result<(), Fault> {
        let Variable { name, bounds, integer } = &self.model.variables[variable];
        if !integer || bounds.intersect(&Range::unit()) != *bounds {
            refuse!("the indicator variable {} is not binary", Quoted(name));
        }
        Ok(())
    }

    pub fn finish(mut self) -> Result<Model, Fault> {
        for (variable, _) in self.stated.iter().enumerate().filter(|(_, stated)| stated.semicontinuous) {
            self.model.make_semicontinuous(variable);
        }
        for condition in &self.model.conditions {
            if let Condition::Indicator { switch, .. } = condition {
                self.require_binary(*switch)?;
            }
        }
        Ok(self.model)
    }
}

fn restate(end: &mut Option<Rational>, stated: &mut bool, new: Option<Rational>, name: &str, warnings: &mut Warnings) {
    if *stated && end.is_some() && *end != new {
        warnings.about(name, "a bound is stated twice, and the later one counts");
    }
    (*end, *stated) = (new, true);
}

/// The special ordered set of `members`, each a variable with its weight, in any order.
pub(super) fn ordered_set(
    name: String,
    kind: SosKind,
    mut members: Vec<(usize, Rational)>,
) -> Result<Condition, Fault> {
    members.sort_by_key(|(variable, _)| *variable);
    if members.windows(2).any(|pair| pair[0].0 == pair[1].0) {
        refuse!("the set {} lists a variable twice", Quoted(&name));
    }
    members.sort_by(|a, b| a.1.cmp(&b.1));
    if kind == SosKind::Two && members.windows(2).any(|pair| pair[0].1 == pair[1].1) {
        refuse!("the SOS2 set {} has two equal weights, so its order is not defined", Quoted(&name));
    }
    Ok(Condition::Sos { name, kind, members })
}
