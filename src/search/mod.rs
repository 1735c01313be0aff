//! The branch-and-bound search.

mod options;
mod outcome;
mod report;

pub use options::{Options, Progress, SolveError};
pub use outcome::{Conflicting, Coordinate, Outcome, Status};

impl crate::Model {
    /// Encloses the optimum, as tightly as `options` ask.
    pub fn solve(&self, _options: &Options) -> Result<Outcome, SolveError> {
        Ok(Outcome::new(Status::Unresolved))
    }
}
