//! Rows that are known to hold and why, and the writer of certificates. The format is specified in
//! `docs/certificates.md`.
//!
//! It may use `run`, `number`, `model` and `format`.

mod case;
mod closing;
mod fact;
mod formulation;
mod journal;
mod output;
mod step;
mod text;
mod writer;

pub use case::Case;
pub use closing::Claim;
pub use fact::{Fact, Premises, Reason, Split};
pub use formulation::Implied;
pub use journal::Journal;
pub use output::Output;
pub use step::{End, Findings, Premise, Rule, Step};
pub use text::{FUNCTIONS, HEADER, TOLERANCE, VERSION, VIPR_TOLERANCE};
pub use writer::Writer;
