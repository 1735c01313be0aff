//! A model while an MPS or LP file is read: the two formats declare variables alike.

use std::collections::hash_map::Entry;

use rustc_hash::FxHashMap;

use super::context::Context;
use super::error::{Fault, Warnings};
use super::literal::{End, Relation};
use crate::trusted::model::{Affine, Model, Operand, Range, Variable};
use crate::trusted::number::Rational;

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
    pub context: &'a mut Context,
    index: FxHashMap<&'a str, u32>,
}

impl<'a> Draft<'a> {
    pub fn new(context: &'a mut Context) -> Self {
        Self { model: Model::default(), stated: Vec::new(), context, index: FxHashMap::default() }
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
        restate(&mut bounds.lower, &mut self.stated[index].lower, end, name, &mut self.context.warnings);
    }

    pub fn set_upper(&mut self, index: usize, end: Option<Rational>) {
        let Variable { name, bounds, .. } = &mut self.model.variables[index];
        restate(&mut bounds.upper, &mut self.stated[index].upper, end, name, &mut self.context.warnings);
    }

    /// Takes in `variable relation end`, which replaces both bounds if it is an equality, and else one.
    pub fn state_bound(&mut self, index: usize, relation: Relation, end: End) -> Result<(), Fault> {
        let Range { lower, upper } =
            self.context.open_huge_ends(relation.range(end)?, &self.model.variables[index].name);
        if relation != Relation::AtMost {
            self.set_lower(index, lower);
        }
        if relation != Relation::AtLeast {
            self.set_upper(index, upper);
        }
        Ok(())
    }

    /// The operand for the product of two variables.
    pub fn product(&mut self, a: usize, b: usize) -> Operand {
        let product = self.model.graph.product(Affine::variable(a), Affine::variable(b));
        self.model.graph.operand(product)
    }

    pub fn finish(mut self) -> Model {
        for (variable, _) in self.stated.iter().enumerate().filter(|(_, stated)| stated.semicontinuous) {
            self.model.make_semicontinuous(variable);
        }
        self.model
    }
}

fn restate(end: &mut Option<Rational>, stated: &mut bool, new: Option<Rational>, name: &str, warnings: &mut Warnings) {
    if *stated && end.is_some() && *end != new {
        warnings.about(name, "a bound is stated twice, and the later one counts");
    }
    (*end, *stated) = (new, true);
}
