//! Why a statement cannot enter a model.

use crate::trusted::number::LiteralError;

/// Why a variable, constraint or objective was refused. The model is left as it was.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum BuildError {
    /// A coefficient, constant or bound is NaN.
    #[error("a coefficient, constant or bound is NaN")]
    NotANumber,
    /// A number is infinite, and is neither a lower bound of −∞ nor an upper bound of +∞.
    #[error("a number is infinite; only a lower bound may be -inf, and only an upper bound +inf")]
    Infinite,
    /// Something is divided by the number zero.
    #[error("an expression is divided by zero")]
    DivisionByZero,
    /// The text given to [`decimal`](super::decimal) is not a number.
    #[error("{text:?} is not an acceptable number: {cause}")]
    Literal {
        /// The text as given.
        text: String,
        /// What is wrong with it.
        cause: LiteralError,
    },
    /// A variable was made by another model.
    #[error("a variable belongs to another model")]
    ForeignVariable,
    /// A bound mentions a variable, or has no exact rational value.
    #[error("a bound must be a rational number; state anything else as a constraint")]
    BoundNotConstant,
    /// The variable switches an indicator constraint, and the new bounds allow more than 0 and 1.
    #[error("the variable switches an indicator constraint, so it must stay binary")]
    SwitchNotBinary,
    /// The corners given to [`piecewise`](super::piecewise) are fewer than two, or their `x` are not rising numbers.
    #[error("a piecewise-linear function needs two or more corners, whose x are numbers in rising order")]
    Corners,
    /// The model already has a variable of this name.
    #[error("the model already has a variable named {0:?}")]
    DuplicateName(String),
}
