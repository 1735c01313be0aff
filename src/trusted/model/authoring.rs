//! The state of a model that is being written.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::lineage::Lineage;
use crate::trusted::number::{Rational, Replacements, exact, parse_decimal};

/// Which rational an `f64` stands for.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Floats {
    /// The double itself: `0.1` is 3602879701896397/2⁵⁵, and `0.1 + 0.2 = 0.3` is false.
    #[default]
    Exact,
    /// The shortest decimal that rounds to the double: `0.1` is 1/10.
    Decimal,
    /// A short fraction or decimal within four units of the double's last place, if there is one, and otherwise the
    /// double itself: `1.0 / 3.0` is 1/3, and `0.1 + 0.2` is 3/10. [`Model::fractions`](crate::Model::fractions) lists them.
    Fractions,
}

/// Turns doubles into rationals, and keeps the list of numbers that were read as fractions.
#[derive(Clone, Debug, Default)]
pub(crate) struct NumberReader {
    pub(super) floats: Floats,
    pub replacements: Replacements,
}

impl NumberReader {
    /// `None` for an infinity or NaN.
    pub(super) fn read(&mut self, value: f64) -> Option<Rational> {
        match self.floats {
            Floats::Exact => exact(value),
            Floats::Decimal => parse_decimal(&format!("{value:e}")).ok(),
            Floats::Fractions => exact(value).map(|value| self.replacements.read_double(value)),
        }
    }
}

/// What the builder keeps in a model besides the statement itself.
#[derive(Clone, Debug, Default)]
pub(crate) struct Authoring {
    pub(super) lineage: Lineage,
    pub numbers: NumberReader,
    /// Whether it was read from a file other than `.nl`, so that its variables are not in the order of AMPL's `.sol`.
    pub has_own_order: bool,
    /// How many of its last variables lowering has added.
    pub added_variables: usize,
    /// The first `indexed` variables by name. Those that a reader made are indexed when first needed.
    pub(super) names: FxHashMap<String, usize>,
    pub(super) indexed: usize,
    /// The file that the model was read from, if it calls a function that version 0.1.0 read as a formula.
    pub file: Option<Arc<[u8]>>,
}
