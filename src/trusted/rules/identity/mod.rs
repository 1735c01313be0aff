//! Confirms a reformulation: bodies replaced by identical ones, and implied rows appended.
//!
//! It uses the checker's own test of identities, `check::identity`, so whatever is confirmed here can go into a
//! certificate.
//!
//! A [`Restated`] comes only from [`Restated::confirm`]:
//!
//! ```compile_fail,E0451
//! use surebound::{Model, trusted::rules::identity::Restated};
//! let restated = Restated { model: Model::default(), implied: Vec::new() };
//! ```

mod minorant;
mod proposal;
mod restated;

pub use minorant::MOST_VARIABLES;
pub use proposal::Reformulation;
pub use restated::Restated;
