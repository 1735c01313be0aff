//! Checks the arrays of a form, and gathers them into a model and its multipliers.

use super::{LinearError, Matrix};
use crate::trusted::model::{Affine, Constraint, Model, Operand, Range, Sense, Variable};
use crate::trusted::number::{DefaultFloatMode, Rational, exact};

/// Variables are named `x1`, `x2`, … and are free until bounded.
pub struct Statement {
    model: Model,
    multipliers: Vec<Rational>,
    _mode: DefaultFloatMode,
}

type Step = Result<Statement, LinearError>;

fn number(value: f64, what: &str) -> Result<Rational, LinearError> {
    exact(value).ok_or_else(|| LinearError::Invalid(format!("{what} holds {value}, which is not a finite number")))
}

/// An infinity on the outside is no bound.
fn range(lower: f64, upper: f64, what: &str) -> Result<Range, LinearError> {
    if lower > upper {
        return Err(LinearError::Invalid(format!("{what} holds the reversed interval [{lower}, {upper}]")));
    }
    let end = |value: f64, open: f64| (value != open).then(|| number(value, what)).transpose();
    Ok(Range { lower: end(lower, f64::NEG_INFINITY)?, upper: end(upper, f64::INFINITY)? })
}

/// A multiplier that is not finite counts as zero.
pub fn multiplier(value: f64) -> Rational {
    exact(value).unwrap_or_default()
}

impl Statement {
    pub fn new(sense: Sense, costs: &[f64]) -> Step {
        let mode = DefaultFloatMode::enter();
        let variable = |index| Variable { name: format!("x{index}"), bounds: Range::default(), integer: false };
        let terms = costs.iter().zip(0..).map(|(cost, column)| Ok((Operand::Variable(column), number(*cost, "c")?)));
        let objective = Affine::new(terms.collect::<Result<_, LinearError>>()?, Rational::ZERO);
        let model =
            Model { sense, variables: (1..=costs.len()).map(variable).collect(), objective, ..Model::default() };
        Ok(Self { model, multipliers: Vec::new(), _mode: mode })
    }

    pub fn nonnegative(mut self) -> Self {
        self.model.variables.iter_mut().for_each(|variable| variable.bounds.lower = Some(Rational::ZERO));
        self
    }

    pub fn within(mut self, lower: &[f64], upper: &[f64]) -> Step {
        LinearError::check_count("lower bounds", self.model.variables.len(), lower.len())?;
        LinearError::check_count("upper bounds", self.model.variables.len(), upper.len())?;
        for ((variable, lower), upper) in self.model.variables.iter_mut().zip(lower).zip(upper) {
            variable.bounds = range(*lower, *upper, "the box")?;
        }
        Ok(self)
    }

    pub fn at_most(self, a: &Matrix, b: &[f64], multipliers: &[f64]) -> Step {
        self.between(a, &vec![f64::NEG_INFINITY; b.len()], b, multipliers.iter().copied().map(multiplier).collect())
    }

    pub fn equal(self, a: &Matrix, b: &[f64], multipliers: &[f64]) -> Step {
        self.between(a, b, b, multipliers.iter().copied().map(multiplier).collect())
    }

    pub fn between(mut self, a: &Matrix, lower: &[f64], upper: &[f64], multipliers: Vec<Rational>) -> Step {
        let (rows, columns) = a.shape;
        LinearError::check_count("matrix columns (one for each cost)", self.model.variables.len(), columns)?;
        LinearError::check_count("sides (one for each matrix row)", rows, lower.len())?;
        LinearError::check_count("sides (one for each matrix row)", rows, upper.len())?;
        LinearError::check_count("multipliers (one for each matrix row)", rows, multipliers.len())?;
        let mut terms = vec![Vec::new(); rows];
        for &(row, column, value) in &a.entries {
            if row >= rows || column >= columns {
                return Err(LinearError::Invalid(format!(
                    "entry ({row}, {column}) is outside a {rows}×{columns} matrix"
                )));
            }
            terms[row].push((Operand::Variable(column as u32), number(value, "the matrix")?));
        }
        for ((terms, lower), upper) in terms.into_iter().zip(lower).zip(upper) {
            let name = format!("r{}", self.model.constraints.len() + 1);
            let (body, sides) = (Affine::new(terms, Rational::ZERO), range(*lower, *upper, "b")?);
            self.model.constraints.push(Constraint { name, body, sides });
        }
        self.multipliers.extend(multipliers);
        Ok(self)
    }

    pub fn model(&self) -> &Model {
        &self.model
    }

    /// One for each constraint.
    pub fn multipliers(&self) -> &[Rational] {
        &self.multipliers
    }
}
