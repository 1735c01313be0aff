//! The laboratory: the one search under several pruning policies, an audit of the unsafe ones, and a report.
//!
//! The unsafe policies exist only here. What they conclude is a [`Belief`], which is no [`Outcome`](crate::Outcome):
//!
//! ```compile_fail,E0277
//! fn launder(belief: surebound::tools::experiment::Belief) -> surebound::Outcome {
//!     belief.into()
//! }
//! ```
//!
//! And no other crate can give the search a policy:
//!
//! ```compile_fail,E0603
//! use surebound::search::policy::Policy;
//! ```

mod audit;
mod costs;
mod families;
mod float;
mod idle;
mod journal;
mod observer;
mod plan;
mod policy;
mod record;
mod reference;
pub mod report;
mod results;
mod rewrite;
mod run;
mod stress;
mod study;
mod trial;

pub use audit::{Audit, Mistake};
pub use families::Family;
pub use plan::{Plan, Source};
pub use policy::Policy;
pub use record::{Record, Trial, Verdict};
pub use results::as_text;
pub use run::Belief;
pub use stress::Stress;
pub use study::{Event, StudyError};
