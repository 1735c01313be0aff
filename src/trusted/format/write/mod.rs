//! Writers. The file has the model's feasible points and objective exactly, or it is not written.
//!
//! `export` chooses among them. Those for MPS and LP start from a `flat` form of the model.

mod ampl;
mod export;
mod flat;
mod lp;
mod mps;
mod names;
mod polynomial;
mod text;

pub use export::{WriteError, Written};
