//! Which envelope rows and cuts to ask the rules for.
//!
//! It may use `trusted`, `oracle` and `context`.

mod cones;
pub mod cuts;
mod envelopes;
mod errors;
mod linearizer;
mod norms;
mod outer;
mod recipe;
mod slope;
mod tangents;
#[cfg(test)]
mod tests;
mod univariate;

pub use envelopes::Envelopes;
pub use errors::{TermError, term_errors};
pub use linearizer::WarmStart;
pub use recipe::Recipe;
