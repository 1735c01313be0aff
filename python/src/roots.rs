//! Every root of a model.

use std::time::Duration;

use pyo3::prelude::*;
use surebound::RootOptions;

use crate::model::Model;
use crate::solve::solve_error;
use crate::{value_error, worker};

/// The roots as JSON.
#[pyfunction]
pub fn roots(
    model: &Bound<'_, Model>,
    time_limit: Option<f64>,
    node_limit: Option<u64>,
    root_limit: usize,
) -> PyResult<String> {
    let (py, model, mut options) = (model.py(), Model::share(model)?, RootOptions::default());
    options.time_limit = time_limit.and_then(|seconds| Duration::try_from_secs_f64(seconds).ok());
    (options.node_limit, options.root_limit) = (node_limit, root_limit);
    match worker::run(py, &options.interrupt, || model.roots(&options), || Ok(()))? {
        (_, Some(exception)) => Err(exception),
        (found, None) => serde_json::to_string(&found.map_err(solve_error)?).map_err(value_error),
    }
}
