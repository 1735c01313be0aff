//! Why a tool for linear programs refuses its input, and the check that a model is a linear program.

use crate::trusted::model::{Model, Problem};

/// Why a tool for linear programs refused its input.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum LinearError {
    /// The objective or a constraint is not linear.
    #[error("{0} is nonlinear, and this tool is for linear programs")]
    Nonlinear(String),
    /// A variable is integer.
    #[error("variable {0} is integer, and this tool is for linear programs")]
    Integer(String),
    /// A vector or matrix has the wrong size.
    #[error("wrong count of {what}: expected {expected}, found {found}")]
    Count {
        /// What was counted.
        what: &'static str,
        /// The count that fits the other data.
        expected: usize,
        /// The count given.
        found: usize,
    },
    /// The data or an option cannot be used; the text says why.
    #[error("{0}")]
    Invalid(String),
}

impl LinearError {
    pub(crate) fn check_count(what: &'static str, expected: usize, found: usize) -> Result<(), Self> {
        if expected == found { Ok(()) } else { Err(Self::Count { what, expected, found }) }
    }

    /// Fails unless `model` is a linear program.
    pub(crate) fn check_model(model: &Model) -> Result<(), Self> {
        if !model.objective.is_linear() {
            return Err(Self::Nonlinear("the objective".into()));
        }
        if let Some(constraint) = model.constraints.iter().find(|constraint| !constraint.body.is_linear()) {
            return Err(Self::Nonlinear(format!("constraint {}", constraint.name)));
        }
        if !model.is_linear() {
            return Err(Self::Nonlinear("a condition of the model".into()));
        }
        let integer = model.variables.iter().find(|variable| variable.integer);
        integer.map_or(Ok(()), |variable| Err(Self::Integer(variable.name.clone())))
    }
}

/// `model` compiled, if it is a linear program.
pub fn linear_problem(model: &Model) -> Result<Problem, LinearError> {
    LinearError::check_model(model).map(|()| Problem::new(model))
}
