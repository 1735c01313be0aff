//! The two ends of a solve on a cluster. `surebound.distributed` carries the bytes between them.

use std::sync::Arc;
use std::sync::atomic::Ordering;
use std::time::Duration;

use pyo3::prelude::*;
use surebound::tools::diagnosis;
use surebound::{Options, Outcome, Progress, SolveError, search};

use crate::model::Model;
use crate::solve::{Settings, solve_error};
use crate::{value_error, worker};

/// How long past the time limit a reply is awaited.
const GRACE: Duration = Duration::from_millis(200);

#[pyclass(module = "surebound._native")]
pub struct Campaign {
    model: Arc<surebound::Model>,
    options: Options,
    books: search::Campaign,
}

impl Campaign {
    fn start(model: Arc<surebound::Model>, options: Options) -> Result<Self, SolveError> {
        // The workers get a copy by way of JSON, and the books must be about that very copy.
        let copy = serde_json::to_string(&*model).and_then(|text| serde_json::from_str(&text));
        let copy: surebound::Model = copy.map_err(|cause| SolveError::InvalidOption(cause.to_string()))?;
        Ok(Self { books: search::Campaign::new(copy, &options)?, model, options })
    }
}

#[pymethods]
impl Campaign {
    #[new]
    fn new(model: &Bound<'_, Model>, settings: Settings<'_>) -> PyResult<Self> {
        Self::start(Model::share(model)?, settings.options()?).map_err(solve_error)
    }

    fn model_json(&self) -> PyResult<String> {
        serde_json::to_string(&*self.model).map_err(value_error)
    }

    fn threads(&self) -> usize {
        self.options.threads.max(1)
    }

    fn is_over(&self) -> bool {
        self.books.is_over(GRACE)
    }

    fn deal(&mut self, ways: usize, seconds: f64) -> PyResult<Option<(u64, Vec<u8>)>> {
        self.books.deal(ways, Duration::try_from_secs_f64(seconds).map_err(value_error)?).map_err(solve_error)
    }

    fn absorb(&mut self, order: u64, reply: &[u8], proof: &[u8]) -> PyResult<()> {
        self.books.absorb(order, reply, proof).map_err(solve_error)
    }

    fn recall(&mut self, order: u64) {
        self.books.recall(order);
    }

    fn report(&self) -> (f64, f64, u64, u64, f64) {
        let Progress { lower, upper, nodes, open, seconds, .. } = self.books.report();
        (lower, upper, nodes, open, seconds)
    }

    fn stop(&self) {
        self.options.interrupt.store(true, Ordering::Relaxed);
    }

    fn conclude(&mut self, py: Python<'_>) -> PyResult<String> {
        let outcome = py.detach(|| self.books.conclude()).map_err(solve_error)?;
        serde_json::to_string(&outcome.with_fractions(self.model.fractions())).map_err(value_error)
    }

    /// Adds to the `report` of a model with no point what the options ask to know of it. That is done on this machine.
    fn diagnose(&self, py: Python<'_>, report: &str) -> PyResult<(String, Option<PyErr>)> {
        let (model, options, outcome) =
            (&self.model, &self.options, serde_json::from_str(report).map_err(value_error)?);
        let (outcome, exception) =
            worker::run(py, &options.interrupt, || diagnosis::after(model, options, outcome), || Ok(()))?;
        Ok((serde_json::to_string(&outcome).map_err(value_error)?, exception))
    }
}

/// The reply to an order, its part of the certificate, and the seconds spent in the tree.
#[pyfunction]
pub fn search_piece(model: &Bound<'_, Model>, order: &[u8], threads: usize) -> PyResult<(Vec<u8>, Vec<u8>, f64)> {
    let (py, model, mut options) = (model.py(), Model::share(model)?, Options::default());
    options.threads = threads;
    let interrupt = options.interrupt.clone();
    match worker::run(py, &interrupt, || search::search_piece(&model, order, options), || Ok(()))? {
        (_, Some(exception)) => Err(exception),
        (piece, None) => {
            piece.map(|piece| (piece.reply, piece.proof, piece.searching.as_secs_f64())).map_err(solve_error)
        }
    }
}

/// `surebound solve --scheduler`.
pub fn solve_for_command(model: &surebound::Model, options: &Options, address: &str) -> Result<Outcome, SolveError> {
    let campaign = Campaign::start(Arc::new(model.clone()), options.clone())?;
    let report = Python::attach(|py| {
        let run = || py.import("surebound.distributed")?.call_method1("_solve_at", (campaign, address))?.extract();
        run().map_err(|error: PyErr| SolveError::System(error.value(py).to_string()))
    });
    let report: String = report?;
    serde_json::from_str(&report).map_err(|cause| SolveError::System(cause.to_string()))
}
