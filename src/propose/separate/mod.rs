//! Which envelope rows and cuts to ask the rules for.
//!
//! It may use `trusted`, `oracle` and `context`.

pub mod cuts;
mod envelopes;
mod errors;
mod linearizer;
mod norms;
mod recipe;
mod slope;
#[cfg(test)]
mod tests;
mod univariate;

pub use envelopes::Envelopes;
pub use errors::{TermError, term_errors};
pub use linearizer::WarmStart;
pub use recipe::Recipe;
