//! What another solver answered.

use crate::trusted::number::Rational;

/// A value for each variable of a model, and what its solver said of them. None of it is proved.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Answer {
    /// The values, in the model's order.
    pub values: Vec<Rational>,
    /// Whose format the file has, such as `HiGHS`, if it shows.
    pub solver: Option<&'static str>,
    /// The status that the file states, in its own words.
    pub status: Option<String>,
    /// The objective that the file states.
    pub objective: Option<Rational>,
    /// What the reader assumed or passed over.
    pub warnings: Vec<String>,
}

impl From<Vec<Rational>> for Answer {
    fn from(values: Vec<Rational>) -> Self {
        Self { values, ..Self::default() }
    }
}
