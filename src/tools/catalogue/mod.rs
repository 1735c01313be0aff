//! True bounds on the optimum of an LP from any multipliers, for each form in the catalogue of Guilbeau et al.
//!
//! Every formula there is one sum of that form's rows, so the files for the forms only name their arrays.
//! `evaluate` and `proved_box` ask the oracles for multipliers, and `trusted::rules` proves what those give.

mod bound;
mod bounded_simple;
mod bounded_standard;
mod evaluate;
mod form;
mod general;
mod general_free;
mod proved_box;
mod ranged;
mod simple;
mod standard_max;
mod standard_min;
mod support;

pub use bound::{Bound, BoundOptions, bound};
pub use bounded_simple::BoundedSimple;
pub use bounded_standard::BoundedStandard;
pub use form::Form;
pub use general::General;
pub use general_free::GeneralFree;
pub use ranged::Ranged;
pub use simple::Simple;
pub use standard_max::StandardMax;
pub use standard_min::StandardMin;
pub use support::Support;

pub use crate::trusted::rules::linear::Matrix;
