//! The certificate checker.

use std::fs::File;
use std::io::{self, BufReader, Read};
use std::path::PathBuf;
use std::sync::atomic::{AtomicBool, Ordering};

use pyo3::prelude::*;
use surebound::trusted::check::check_stream;

use crate::model::Model;
use crate::{value_error, worker};

/// A file that fails to read once `interrupt` is set, which is how Ctrl-C stops the checker.
struct Interruptible<'a> {
    file: File,
    interrupt: &'a AtomicBool,
}

impl Read for Interruptible<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        if self.interrupt.load(Ordering::Relaxed) {
            Err(io::Error::other("interrupted"))
        } else {
            self.file.read(buffer)
        }
    }
}

/// What the certificate proves, as JSON. A `ValueError` says why it is not accepted.
#[pyfunction]
pub fn check(model: &Bound<'_, Model>, path: PathBuf) -> PyResult<String> {
    let (shared, interrupt) = (Model::share(model)?, AtomicBool::new(false));
    let input = BufReader::with_capacity(1 << 16, Interruptible { file: File::open(path)?, interrupt: &interrupt });
    let (result, exception) = worker::run(model.py(), &interrupt, || check_stream(&shared, input), || Ok(()))?;
    exception.map_or(Ok(()), Err)?;
    serde_json::to_string(&result.map_err(value_error)?).map_err(value_error)
}
