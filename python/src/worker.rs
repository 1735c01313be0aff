//! Long work on a thread of its own, so that Python's thread is free to run signal handlers.

use std::sync::atomic::{AtomicBool, Ordering};
use std::thread;
use std::time::Duration;

use pyo3::exceptions::PyRuntimeError;
use pyo3::prelude::*;

const POLL: Duration = Duration::from_millis(50);
/// As much as a program's main thread has.
const STACK_BYTES: usize = 8 << 20;

/// Runs `work` without the GIL, and `poll` with it now and then. An exception from `poll` or from a
/// signal handler sets `interrupt`, and is returned beside the result once the work has stopped.
pub fn run<T: Send>(
    py: Python<'_>,
    interrupt: &AtomicBool,
    work: impl FnOnce() -> T + Send,
    mut poll: impl FnMut() -> PyResult<()>,
) -> PyResult<(T, Option<PyErr>)> {
    let (caller, done) = (thread::current(), AtomicBool::new(false));
    thread::scope(|scope| {
        let worker = thread::Builder::new().stack_size(STACK_BYTES).spawn_scoped(scope, || {
            let result = work();
            done.store(true, Ordering::Release);
            caller.unpark();
            result
        })?;
        let mut exception = None;
        loop {
            py.detach(|| thread::park_timeout(POLL));
            if done.load(Ordering::Acquire) || worker.is_finished() {
                break;
            }
            if exception.is_none() {
                exception = py.check_signals().and_then(|()| poll()).err();
                interrupt.fetch_or(exception.is_some(), Ordering::Relaxed);
            }
        }
        let result =
            worker.join().map_err(|_| PyRuntimeError::new_err("surebound failed internally; this is a bug"))?;
        Ok((result, exception))
    })
}
