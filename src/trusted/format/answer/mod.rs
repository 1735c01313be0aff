//! The solution files of other solvers. `detect` picks the reader, and each reader fills a `listing`.

mod ampl;
mod cbc;
mod cplex;
mod detect;
mod highs;
mod json;
mod listing;
mod pairs;
mod scip;
mod statement;

pub use statement::Answer;

use std::path::Path;

use super::{ReadError, source};
use crate::trusted::model::Model;

impl Answer {
    /// Reads a solution file of HiGHS, SCIP, Gurobi, CPLEX, CBC, AMPL or this crate, gzipped or not.
    pub fn read(path: impl AsRef<Path>, model: &Model) -> Result<Self, ReadError> {
        let name = source::name_of(path.as_ref());
        let bytes = source::load(path.as_ref()).map_err(|fault| fault.in_file(&name))?;
        Self::read_bytes(&bytes, &name, model)
    }

    /// [`Self::read`] for the contents of a file called `name`.
    pub fn read_bytes(bytes: &[u8], name: &str, model: &Model) -> Result<Self, ReadError> {
        let read = source::unpack(bytes).and_then(|bytes| detect::read(&bytes, model)?.finish(name));
        read.map_err(|fault| fault.in_file(name))
    }
}
