//! The state of a model that is being written.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::lineage::Lineage;

/// Which rational an `f64` stands for.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Floats {
    /// The double itself: `0.1` is 3602879701896397/2⁵⁵, and `0.1 + 0.2 = 0.3` is false.
    #[default]
    Exact,
    /// The shortest decimal that rounds to the double: `0.1` is 1/10.
    Decimal,
}

/// What the builder keeps in a model besides the statement itself.
#[derive(Clone, Debug, Default)]
pub(crate) struct Authoring {
    pub(super) lineage: Lineage,
    pub(super) floats: Floats,
    /// The first `indexed` variables by name. Those that a reader made are indexed when first needed.
    pub(super) names: FxHashMap<String, usize>,
    pub(super) indexed: usize,
    /// The file that the model was read from, if it calls a function that version 0.1.0 read as a formula.
    pub file: Option<Arc<[u8]>>,
}
