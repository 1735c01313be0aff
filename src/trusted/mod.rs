//! All that must be right for an answer to be true. It imports nothing from outside this folder.
//!
//! Each module may use those before it in this order: `run`, `number`, `model`, `format`, `proof`, `check`,
//! `rules`, `ledger`. All of it builds without the feature `solver`, and so without HiGHS.

pub mod check;
pub mod format;
pub mod ledger;
pub mod model;
pub mod number;
pub mod proof;
pub mod rules;
pub mod run;
