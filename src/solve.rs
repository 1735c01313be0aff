//! [`Model::solve`]: the engine, with the tool that writes VIPR plugged in.

use crate::search::{self, Hooks, Options, Outcome, SolveError};
use crate::tools::vipr;
use crate::trusted::model::Model;

impl Model {
    /// Encloses the optimum, as tightly as `options` ask.
    pub fn solve(&self, options: &Options) -> Result<Outcome, SolveError> {
        search::solve(self, options, Hooks { to_vipr: Some(vipr::translate), ..Hooks::default() })
    }
}
