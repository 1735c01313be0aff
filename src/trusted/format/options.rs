//! What a user may say about how a file is read.

/// How to read a model file.
///
/// ```
/// use surebound::{Format, Model, ReadOptions};
/// let file = b"Maximize\n x\nBounds\n x <= 1e20\nEnd";
/// let parsed = Model::read_bytes_with(file, "example", None, &ReadOptions::default().infinity(1e20))?;
/// assert!(!parsed.model.export(Format::Lp)?.text.contains("<="));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, Default, PartialEq)]
pub struct ReadOptions {
    pub(super) infinity: Option<f64>,
    pub(super) fractions: bool,
}

impl ReadOptions {
    /// Reads an upper bound or side of `size` or more, and a lower one of `-size` or less, as no bound.
    ///
    /// Without it, only 1e30 or more in an MPS or LP file is infinite. `size` must be positive and finite.
    #[must_use]
    pub fn infinity(mut self, size: f64) -> Self {
        self.infinity = Some(size);
        self
    }

    /// Reads a rounded number as the short fraction that it stands for, if there is one.
    ///
    /// ```
    /// use surebound::{Model, ReadOptions};
    /// let file = b"Maximize\n 0.333333333 x + 0.33 y\nEnd";
    /// let model = Model::read_bytes_with(file, "example", None, &ReadOptions::default().fractions(true))?.model;
    /// assert_eq!(model.fractions().iter().map(ToString::to_string).collect::<Vec<_>>(), ["0.333333333 as 1/3"]);
    /// # Ok::<(), surebound::ReadError>(())
    /// ```
    #[must_use]
    pub fn fractions(mut self, on: bool) -> Self {
        self.fractions = on;
        self
    }
}
