//! `--scheduler`. Dask is a Python library, so only the pip package can provide it.

use std::sync::OnceLock;

use crate::tools::diagnosis;
use crate::{Model, Options, Outcome, SolveError};

/// Solves on the cluster whose scheduler has the given address.
pub type Solver = fn(&Model, &Options, &str) -> Result<Outcome, SolveError>;

static SOLVER: OnceLock<Solver> = OnceLock::new();

pub fn provide(solver: Solver) {
    SOLVER.get_or_init(|| solver);
}

pub(super) fn solve(model: &Model, options: &Options, address: &str) -> Result<Outcome, SolveError> {
    let missing = "--scheduler needs the command of the Python package: pip install \"surebound[dask]\"";
    let solver = SOLVER.get().ok_or_else(|| SolveError::InvalidOption(missing.to_owned()))?;
    diagnosis::around(model, options, |options| solver(model, options, address))
}
