//! The tools for linear programs. Each returns JSON, which the Python package turns into a class.

use std::path::PathBuf;
use std::time::Duration;

use pyo3::prelude::*;
use surebound::Rational;
use surebound::interval_lp::{self, EncloseOptions, IntervalProgram};
use surebound::linear::{self, BoundOptions, Limits, LinearError};
use surebound::trusted::number::text::parse_rational;

use crate::model::Model;
use crate::{value_error, worker};

fn limits(time_limit: Option<f64>) -> Limits {
    let mut limits = Limits::default();
    limits.time_limit = time_limit.and_then(|seconds| Duration::try_from_secs_f64(seconds).ok());
    limits
}

fn rational(text: &str) -> PyResult<Rational> {
    parse_rational(text).map_err(value_error)
}

fn run<T: serde::Serialize + Send>(
    py: Python<'_>,
    limits: &Limits,
    tool: impl FnOnce() -> Result<T, LinearError> + Send,
) -> PyResult<String> {
    let (result, exception) = worker::run(py, &limits.interrupt, tool, || Ok(()))?;
    exception.map_or(Ok(()), Err)?;
    serde_json::to_string(&result.map_err(value_error)?).map_err(value_error)
}

#[pyfunction]
pub fn bound(
    model: &Bound<'_, Model>,
    multipliers: Option<Vec<String>>,
    form: Option<&str>,
    repair: bool,
    time_limit: Option<f64>,
) -> PyResult<String> {
    let mut options = BoundOptions::default();
    options.multipliers = multipliers.map(|all| all.iter().map(|text| rational(text)).collect()).transpose()?;
    options.form = form.map(str::parse).transpose().map_err(value_error)?;
    (options.repair, options.limits) = (repair, limits(time_limit));
    let shared = Model::share(model)?;
    run(model.py(), &options.limits, || linear::bound(&shared, &options))
}

#[pyfunction]
pub fn verify(model: &Bound<'_, Model>, time_limit: Option<f64>) -> PyResult<String> {
    let (shared, limits) = (Model::share(model)?, limits(time_limit));
    run(model.py(), &limits, || linear::verify(&shared, &limits))
}

/// A file that may hold intervals, or two models between which the data lie.
#[derive(FromPyObject)]
pub enum Source<'py> {
    File(PathBuf),
    Between(Bound<'py, Model>, Bound<'py, Model>),
}

/// The enclosure, and the reader's warnings.
#[pyfunction]
pub fn enclose(
    py: Python<'_>,
    source: Source<'_>,
    relative: &str,
    threads: usize,
    budget: f64,
    scenarios: usize,
    time_limit: Option<f64>,
) -> PyResult<(String, Vec<String>)> {
    let mut program = match source {
        Source::File(path) => py.detach(|| IntervalProgram::read(path)).map_err(value_error)?,
        Source::Between(one, other) => {
            IntervalProgram::between(&*Model::share(&one)?, &*Model::share(&other)?).map_err(value_error)?
        }
    };
    program.widen(&rational(relative)?).map_err(value_error)?;
    let mut options = EncloseOptions::default();
    options.budget = Duration::try_from_secs_f64(budget).map_err(value_error)?;
    (options.threads, options.scenarios, options.limits) = (threads, scenarios, limits(time_limit));
    let report = run(py, &options.limits, || interval_lp::enclose(&program, &options))?;
    Ok((report, program.warnings().to_vec()))
}
