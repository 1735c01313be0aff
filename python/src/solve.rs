//! From keyword arguments to a solve.

use std::ops::ControlFlow;
use std::path::PathBuf;
use std::sync::atomic::Ordering;
use std::sync::{Arc, Mutex, mpsc};
use std::time::Duration;

use pyo3::exceptions::PyRuntimeError;
use pyo3::prelude::*;
use surebound::tools::log::Log;
use surebound::trusted::number::text::parse_rational;
use surebound::{Model, Options, Progress, SolveError};

use crate::{value_error, worker};

#[derive(FromPyObject)]
#[pyo3(from_item_all)]
pub struct Settings<'py> {
    threads: usize,
    time_limit: Option<f64>,
    node_limit: Option<u64>,
    gap_rel: f64,
    gap_abs: f64,
    exact: bool,
    tolerance: Option<String>,
    equality_tolerance: Option<String>,
    heuristics: bool,
    presolve: bool,
    all: bool,
    all_limit: usize,
    explain: bool,
    nearby: bool,
    stats: bool,
    start: Option<Vec<f64>>,
    certificate: Option<PathBuf>,
    checkpoint: Option<PathBuf>,
    checkpoint_every: f64,
    resume: Option<PathBuf>,
    memory_limit: Option<u64>,
    deterministic: bool,
    /// Takes the fields of a [`Progress`], and returns whether to stop.
    progress: Option<Bound<'py, PyAny>>,
    /// Takes each line of the log.
    log: Option<Bound<'py, PyAny>>,
}

impl Settings<'_> {
    pub fn options(&self) -> PyResult<Options> {
        let mut options = Options::default();
        options.threads = self.threads;
        options.time_limit = self.time_limit.and_then(|seconds| Duration::try_from_secs_f64(seconds).ok());
        options.node_limit = self.node_limit;
        (options.gap_rel, options.gap_abs, options.exact) = (self.gap_rel, self.gap_abs, self.exact);
        let number = |text: &Option<String>| text.as_deref().map(parse_rational).transpose().map_err(value_error);
        (options.tolerance, options.equality_tolerance) = (number(&self.tolerance)?, number(&self.equality_tolerance)?);
        (options.heuristics, options.presolve) = (self.heuristics, self.presolve);
        (options.explain, options.nearby, options.stats) = (self.explain, self.nearby, self.stats);
        (options.all, options.all_limit) = (self.all, self.all_limit);
        options.start = self.start.clone();
        options.certificate = self.certificate.clone();
        (options.checkpoint, options.resume) = (self.checkpoint.clone(), self.resume.clone());
        options.checkpoint_every = Duration::try_from_secs_f64(self.checkpoint_every).unwrap_or(Duration::MAX);
        (options.memory_limit, options.deterministic) = (self.memory_limit, self.deterministic);
        Ok(options)
    }
}

pub fn solve(py: Python<'_>, model: &Model, settings: Settings<'_>) -> PyResult<(String, Option<PyErr>)> {
    let mut options = settings.options()?;
    // The callback runs on the caller's thread, so the search never waits for the GIL.
    let latest = Arc::new(Mutex::new(None));
    if settings.progress.is_some() {
        let latest = latest.clone();
        options.on_progress(move |progress| {
            latest.lock().iter_mut().for_each(|slot| **slot = Some(*progress));
            ControlFlow::Continue(())
        });
    }
    let (sender, lines) = mpsc::channel::<String>();
    let log = settings.log.as_ref().map(|_| Log::start(model, &mut options, move |line| _ = sender.send(line.into())));
    let write_log = || match &settings.log {
        Some(write) => lines.try_iter().try_for_each(|line| write.call1((line,)).map(drop)),
        None => Ok(()),
    };
    let report = || {
        write_log()?;
        let news = latest.lock().ok().and_then(|mut slot| slot.take());
        if let (Some(callback), Some(Progress { lower, upper, nodes, open, seconds, .. })) = (&settings.progress, news)
        {
            let stop = callback.call1((lower, upper, nodes, open, seconds))?.is_truthy()?;
            options.interrupt.fetch_or(stop, Ordering::Relaxed);
        }
        Ok(())
    };
    let work = || {
        let outcome = model.solve(&options)?;
        log.iter().for_each(|log| log.finish(&outcome));
        Ok(serde_json::to_string(&outcome))
    };
    match worker::run(py, &options.interrupt, work, report)? {
        (Ok(json), exception) => Ok((json.map_err(value_error)?, exception.or(write_log().err()))),
        (Err(_), Some(exception)) => Err(exception),
        (Err(error), None) => Err(solve_error(error)),
    }
}

pub fn solve_error(error: SolveError) -> PyErr {
    match error {
        SolveError::InvalidOption(cause) => value_error(cause),
        _ => PyRuntimeError::new_err(error.to_string()),
    }
}
