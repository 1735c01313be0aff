//! The audit of another solver's answer.

use std::path::PathBuf;
use std::time::Duration;

use pyo3::prelude::*;
use surebound::Options;
use surebound::audit::Answer;
use surebound::trusted::number::text::parse_rational;

use crate::model::Model;
use crate::solve::solve_error;
use crate::{value_error, worker};

/// A solution file, or a value for each variable.
#[derive(FromPyObject)]
pub enum Source {
    File(PathBuf),
    Values(Vec<String>),
}

/// The audit as JSON, and the reader's warnings.
#[pyfunction]
pub fn audit(
    model: &Bound<'_, Model>,
    source: Source,
    time_limit: Option<f64>,
    threads: usize,
    gap_rel: f64,
    gap_abs: f64,
    exact: bool,
) -> PyResult<(String, Vec<String>)> {
    let (py, model) = (model.py(), Model::share(model)?);
    let answer = match source {
        Source::File(path) => py.detach(|| Answer::read(path, &model)).map_err(value_error)?,
        Source::Values(texts) => {
            texts.iter().map(|text| parse_rational(text)).collect::<Result<Vec<_>, _>>().map_err(value_error)?.into()
        }
    };
    let mut options = Options::default();
    options.time_limit = time_limit.map(|seconds| Duration::try_from_secs_f64(seconds).unwrap_or(Duration::MAX));
    (options.threads, options.gap_rel, options.gap_abs, options.exact) = (threads, gap_rel, gap_abs, exact);
    let work = || surebound::audit::audit(&model, &answer, &options);
    let (audit, exception) = worker::run(py, &options.interrupt, work, || Ok(()))?;
    exception.map_or(Ok(()), Err)?;
    Ok((serde_json::to_string(&audit.map_err(solve_error)?).map_err(value_error)?, answer.warnings))
}
