//! From a model to the text of a file.

use super::flat::Flat;
use super::{ampl, lp, mps};
use crate::trusted::format::Format;
use crate::trusted::format::error::Warnings;
use crate::trusted::model::Model;

/// A model as the text of a file.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Written {
    /// The contents of the file.
    pub text: String,
    /// Each name that had to change, and each row that had to be restated.
    pub warnings: Vec<String>,
}

/// What a format cannot say of a model.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
#[error("cannot write the model as {format}: {cause}")]
pub struct WriteError {
    /// The format asked for.
    pub format: Format,
    /// What it cannot say.
    pub cause: String,
}

impl Model {
    /// The model as MPS, LP or `.mod`, with no digit lost and the variables in their order.
    ///
    /// ```
    /// use surebound::{Format, Model};
    /// let model = Model::read_bytes(b"var x; minimize f: x; c: x / 3 >= 1;", "example", None)?.model;
    /// assert!(model.export(Format::Lp)?.text.contains("c: + x >= 3"));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn export(&self, format: Format) -> Result<Written, WriteError> {
        let mut warnings = Warnings::default();
        let text = match format {
            Format::Mps => Flat::new(self, format, &mut warnings).and_then(|flat| mps::write(&flat)),
            Format::Lp => Flat::new(self, format, &mut warnings).and_then(|flat| lp::write(&flat)),
            Format::Mod => ampl::write(self, &mut warnings),
            Format::Nl => Err("that format is only read".into()),
        };
        let text = text.map_err(|fault| WriteError { format, cause: fault.into_cause() })?;
        Ok(Written { text, warnings: warnings.into_messages(&format!("as {format}")) })
    }
}
