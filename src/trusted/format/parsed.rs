//! What a reader returns.

use super::Format;
use crate::trusted::model::{Model, UncertainModel};
use crate::trusted::number::Replacement;

/// A model, and what else its file said.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Parsed {
    /// The model, exactly as written.
    pub model: Model,
    /// Each convention of the format that gave the model a meaning that its author may not expect.
    pub warnings: Vec<String>,
    /// The format that the file turned out to have.
    pub format: Format,
    /// Suggested starting values, by index of variable. They are no part of the model.
    pub start: Vec<(usize, f64)>,
    /// For an `.nl` file: what a `.sol` file must repeat of its header.
    pub ampl: Option<AmplHeader>,
}

impl Parsed {
    pub(super) fn new(model: Model, format: Format) -> Self {
        Self { model, warnings: Vec::new(), format, start: Vec::new(), ampl: None }
    }
}

/// What a `.sol` file must repeat of the header of the `.nl` file that it answers.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct AmplHeader {
    /// Whether the file was binary.
    pub binary: bool,
    /// The options on the first line, without their count.
    pub options: Vec<i64>,
    /// The tolerance that follows the options if the second of them is 3.
    pub vbtol: Option<f64>,
    /// The number of variables.
    pub variables: usize,
    /// The number of constraints.
    pub constraints: usize,
    /// The number of objectives. The model has the first.
    pub objectives: usize,
}

/// A linear model with interval data, and the warnings about its file.
#[derive(Clone, Debug)]
pub struct ParsedIntervals {
    pub model: UncertainModel,
    pub warnings: Vec<String>,
    pub fractions: Vec<Replacement>,
}
