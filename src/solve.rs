//! [`Model::solve`]: the engine, with the tools that write VIPR and diagnose a model with no point.

use crate::search::{self, Hooks, Options, Outcome, SolveError};
use crate::tools::{diagnosis, vipr};
use crate::trusted::model::Model;

impl Model {
    /// Encloses the optimum, as tightly as `options` ask.
    pub fn solve(&self, options: &Options) -> Result<Outcome, SolveError> {
        let hooks = Hooks { to_vipr: Some(vipr::translate), ..Hooks::default() };
        let outcome = diagnosis::around(self, options, |options| search::solve(self, options, hooks))?;
        Ok(outcome.with_fractions(self.fractions()))
    }
}
