//! The library's front door: models written with operators.

mod choices;
mod error;
mod expr;
mod literals;
mod lower;
mod number;
mod operators;
mod relation;
mod spell;
mod stored;

pub use choices::{either, if_else, piecewise};
pub use error::BuildError;
pub use expr::{Expr, Var};
pub use literals::{decimal, ratio};
pub use operators::sum;
pub use relation::{Bounds, Relation};

use super::authoring::Authoring;
pub use super::authoring::Floats;
use super::{Affine, Condition, Constraint, Graph, Model, Range, Sense, Variable};
use crate::trusted::number::{DefaultFloatMode, Rational, Replacement};
use expr::Kind;
use lower::Checked;
use number::Number;

impl Range {
    /// Whether 0 and 1 are the only integers that it may hold.
    fn is_binary(&self) -> bool {
        self.integers().intersect(&Self::unit()) == self.integers()
    }
}

impl Model {
    /// A model with no variables, which minimizes 0.
    pub fn new() -> Self {
        Self::default()
    }

    /// Says how to read each `f64` in what is added from now on.
    pub fn set_floats(&mut self, floats: Floats) {
        self.authoring.numbers.floats = floats;
    }

    /// The numbers that [`Floats::Fractions`] or [`ReadOptions::fractions`](crate::ReadOptions::fractions) changed.
    pub fn fractions(&self) -> Vec<Replacement> {
        self.authoring.numbers.replacements.list()
    }

    /// Adds a real variable within `bounds`, such as `0..=1`, `0..` or `..`. An empty name stands for
    /// `x0`, `x1` and so on.
    pub fn continuous(&mut self, name: impl Into<String>, bounds: impl Into<Bounds>) -> Result<Var, BuildError> {
        self.declare(name.into(), &bounds.into(), false)
    }

    /// Adds an integer variable within `bounds`.
    pub fn integer(&mut self, name: impl Into<String>, bounds: impl Into<Bounds>) -> Result<Var, BuildError> {
        self.declare(name.into(), &bounds.into(), true)
    }

    /// Adds a variable that is 0 or 1.
    pub fn binary(&mut self, name: impl Into<String>) -> Result<Var, BuildError> {
        self.integer(name, 0..=1)
    }

    /// Replaces the bounds of `variable`, and undoes [`Self::allow_zero`].
    pub fn set_bounds(&mut self, variable: Var, bounds: impl Into<Bounds>) -> Result<(), BuildError> {
        self.check_own(variable)?;
        let (index, bounds) = (variable.index(), self.exact_range(&bounds.into())?);
        let switches = |condition: &_| matches!(*condition, Condition::Indicator { switch, .. } if switch == index);
        if !bounds.is_binary() && self.conditions.iter().any(switches) {
            return Err(BuildError::SwitchNotBinary);
        }
        self.conditions
            .retain(|each| !matches!(*each, Condition::Semicontinuous { variable, .. } if variable == index));
        self.variables[index].bounds = bounds;
        Ok(())
    }

    /// Lets `variable` be 0 as well as within its bounds: it becomes semi-continuous or semi-integer.
    pub fn allow_zero(&mut self, variable: Var) -> Result<(), BuildError> {
        self.check_own(variable).map(|()| self.make_semicontinuous(variable.index()))
    }

    /// Adds a constraint.
    pub fn constrain(&mut self, relation: Relation) -> Result<(), BuildError> {
        let constraint = self.lower_relation(relation, self.constraints.len())?;
        self.constraints.push(constraint);
        Ok(())
    }

    /// Replaces the constraint at `index`, which must exist.
    #[doc(hidden)]
    pub fn restate(&mut self, index: usize, relation: Relation) -> Result<(), BuildError> {
        self.constraints[index] = self.lower_relation(relation, index)?;
        Ok(())
    }

    /// Asks for the infimum of `objective`, in place of any earlier objective.
    pub fn minimize(&mut self, objective: impl Into<Expr>) -> Result<(), BuildError> {
        (self.objective, self.sense) = (self.lower(&objective.into())?, Sense::Minimize);
        Ok(())
    }

    /// Asks for the supremum of `objective`, in place of any earlier objective.
    pub fn maximize(&mut self, objective: impl Into<Expr>) -> Result<(), BuildError> {
        (self.objective, self.sense) = (self.lower(&objective.into())?, Sense::Maximize);
        Ok(())
    }

    /// Whether the objective is minimized or maximized.
    pub fn sense(&self) -> Sense {
        self.sense
    }

    /// Each variable with its name, in order.
    pub fn vars(&self) -> impl ExactSizeIterator<Item = (&str, Var)> {
        self.variables.iter().enumerate().map(|(index, variable)| (variable.name.as_str(), self.handle(index)))
    }

    /// The variable called `name`.
    pub fn var(&self, name: &str) -> Option<Var> {
        let Authoring { names, indexed, .. } = &self.authoring;
        let unindexed = || (*indexed..self.variables.len()).find(|index| self.variables[*index].name == name);
        names.get(name).copied().or_else(unindexed).map(|index| self.handle(index))
    }

    /// The name of `variable`, unless it belongs to another model.
    pub fn name_of(&self, variable: Var) -> Option<&str> {
        self.check_own(variable).ok().map(|()| self.variables[variable.index()].name.as_str())
    }

    /// Whether a clone of this model still has the same bounds, constraints and conditions.
    #[doc(hidden)]
    pub fn is_constrained_like(&self, clone: &Self) -> bool {
        self.variables == clone.variables
            && self.constraints == clone.constraints
            && self.conditions == clone.conditions
    }

    /// How many constraints there are.
    pub fn constraint_count(&self) -> usize {
        self.constraints.len()
    }

    fn declare(&mut self, mut name: String, bounds: &Bounds, integer: bool) -> Result<Var, BuildError> {
        let bounds = self.exact_range(bounds)?;
        let index = self.variables.len();
        let Authoring { names, indexed, lineage, .. } = &mut self.authoring;
        names.extend((*indexed..index).map(|earlier| (self.variables[earlier].name.clone(), earlier)));
        *indexed = index;
        if name.is_empty() {
            name = format!("x{index}");
            while names.contains_key(&name) {
                name.push('_');
            }
        } else if names.contains_key(&name) {
            return Err(BuildError::DuplicateName(name));
        }
        lineage.append(index);
        self.variables.push(Variable { name, bounds, integer });
        Ok(self.handle(index))
    }

    fn handle(&self, index: usize) -> Var {
        Var { index: index as u32, tag: self.authoring.lineage.tag(index) }
    }

    fn check_own(&self, variable: Var) -> Result<(), BuildError> {
        let own = variable.index() < self.variables.len() && self.handle(variable.index()) == variable;
        if own { Ok(()) } else { Err(BuildError::ForeignVariable) }
    }

    fn lower(&mut self, expression: &Expr) -> Result<Affine, BuildError> {
        let _mode = DefaultFloatMode::enter();
        let checked = Checked::new(expression, |variable| self.check_own(variable))?;
        Ok(checked.lower(&mut self.graph, &mut self.authoring.numbers))
    }

    fn lower_relation(&mut self, relation: Relation, index: usize) -> Result<Constraint, BuildError> {
        let sides = self.exact_range(&relation.sides)?;
        let name = if relation.name.is_empty() { format!("c{index}") } else { relation.name };
        Ok(Constraint { name, body: self.lower(&relation.body)?, sides })
    }

    fn exact_range(&mut self, bounds: &Bounds) -> Result<Range, BuildError> {
        let _mode = DefaultFloatMode::enter();
        let lower = self.exact_end(&bounds.lower, f64::NEG_INFINITY)?;
        Ok(Range { lower, upper: self.exact_end(&bounds.upper, f64::INFINITY)? })
    }

    fn exact_end(&mut self, end: &Expr, open: f64) -> Result<Option<Rational>, BuildError> {
        let numbers = &mut self.authoring.numbers;
        match &end.0 {
            Kind::Constant(Number::Float(value)) if *value == open => Ok(None),
            Kind::Constant(value) => value.check().map(|()| Some(value.read(numbers))),
            _ => {
                let value =
                    Checked::new(end, |_| Err(BuildError::BoundNotConstant))?.lower(&mut Graph::default(), numbers);
                value.as_constant().cloned().map(Some).ok_or(BuildError::BoundNotConstant)
            }
        }
    }
}
