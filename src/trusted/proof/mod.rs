//! Rows that are known to hold and why, and the writer of certificates. The format is specified in
//! `docs/certificates.md`.
//!
//! It may use `run`, `number`, `model` and `format`.

mod case;
mod change;
mod closing;
mod end;
mod fact;
mod formulation;
mod journal;
mod output;
mod script;
mod step;
mod text;
mod trace;
mod writer;

pub use case::Case;
pub use closing::Claim;
pub use end::End;
pub use fact::{Fact, Premises, Reason, Split};
pub use formulation::Implied;
pub use journal::Journal;
pub use output::Output;
pub use script::{Edit, Follower, Script};
pub use step::{Findings, Premise, Rule, Step};
pub use text::{FUNCTIONS, HEADER, SCALES, TAILS, TOLERANCE, VERSION, VIPR_TOLERANCE};
pub use trace::{Ground, Trace};
pub use writer::Writer;
