//! All that must be right for an answer to be true. It imports nothing from outside this folder.
//!
//! Each module may use those before it in this order: `run`, `number`, `model`, `format`, `proof`, `check`,
//! `rules`, `ledger`.

pub mod check;
pub mod format;
pub mod model;
pub mod number;
pub mod proof;
#[cfg(feature = "solver")]
pub mod rules;
pub mod run;
