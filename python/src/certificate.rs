//! The certificate checker.

use std::fs::File;
use std::io::{self, Read};
use std::path::PathBuf;
use std::sync::atomic::{AtomicBool, Ordering};

use pyo3::prelude::*;
use surebound::CheckError;
use surebound::trusted::check::check_through;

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
    let check = || check_through(&shared, &path, |file| Interruptible { file, interrupt: &interrupt });
    let (result, exception) = worker::run(model.py(), &interrupt, check, || Ok(()))?;
    exception.map_or(Ok(()), Err)?;
    match result {
        Ok(checked) => serde_json::to_string(&checked).map_err(value_error),
        Err(CheckError::Unreadable { cause, .. }) => Err(cause.into()),
        Err(rejection) => Err(value_error(rejection)),
    }
}
