//! Ownership, options and runs of one HiGHS instance.

use std::ffi::{CStr, c_void};
use std::sync::mpsc::{RecvTimeoutError, channel};
use std::time::{Duration, Instant};

use highs_sys::*;

use super::watch::{Watch, answer_highs};
use crate::trusted::run::Stop;

const SIMPLEX_INTERRUPT: HighsInt = 1;
/// How often a run on another thread is looked in on.
const POLL: Duration = Duration::from_millis(10);
/// How long past its stop such a run may take to hand back its multipliers.
const GRACE: Duration = Duration::from_millis(100);
/// As much as a program's main thread has.
const STACK_BYTES: usize = 8 << 20;

/// Whether a call of HiGHS did its work. A warning, such as that of a limit or of a dropped entry, is no failure.
#[must_use]
pub fn succeeded(code: HighsInt) -> bool {
    code != STATUS_ERROR
}

pub struct Handle {
    raw: *mut c_void,
    /// Boxed, since HiGHS keeps its address.
    watch: Box<Watch>,
    /// The option `threads` with which HiGHS runs on the thread that made this instance.
    threads: HighsInt,
}

// SAFETY: an instance keeps no state of the thread that last used it, and the handle is its only owner.
unsafe impl Send for Handle {}

impl Handle {
    /// `None` if HiGHS cannot run on this thread.
    pub fn new() -> Option<Self> {
        // SAFETY: no precondition. The instance lives until `drop`.
        let raw = Some(unsafe { Highs_create() }).filter(|raw| !raw.is_null())?;
        let mut handle = Self { raw, watch: Box::default(), threads: 1 };
        let is_set_up = handle.set_bool(c"output_flag", false)
            && handle.set_text(c"solver", c"simplex")
            && handle.set_text(c"parallel", c"off")
            && handle.set_double(c"small_matrix_value", 1e-12);
        // HiGHS keeps a scheduler for each thread, and refuses to run with another count of workers than the first
        // that it was given there. If the host has made one, 0 joins it. A run on the empty LP finds that out.
        let runs_with = |threads: &HighsInt| {
            // SAFETY: a live instance.
            handle.set_int(c"threads", *threads) && succeeded(unsafe { Highs_run(raw) })
        };
        handle.threads = [1, 0].into_iter().filter(|_| is_set_up).find(runs_with)?;
        Some(handle)
    }

    pub fn raw(&self) -> *mut c_void {
        self.raw
    }

    /// Tells whether HiGHS took the option, as do the three setters below.
    #[must_use]
    fn set_bool(&self, name: &CStr, value: bool) -> bool {
        // SAFETY: a live instance and a C string.
        succeeded(unsafe { Highs_setBoolOptionValue(self.raw, name.as_ptr(), value.into()) })
    }

    #[must_use]
    pub fn set_int(&self, name: &CStr, value: HighsInt) -> bool {
        // SAFETY: as above.
        succeeded(unsafe { Highs_setIntOptionValue(self.raw, name.as_ptr(), value) })
    }

    #[must_use]
    pub fn set_double(&self, name: &CStr, value: f64) -> bool {
        // SAFETY: as above.
        succeeded(unsafe { Highs_setDoubleOptionValue(self.raw, name.as_ptr(), value) })
    }

    #[must_use]
    pub fn set_text(&self, name: &CStr, value: &CStr) -> bool {
        // SAFETY: as above.
        succeeded(unsafe { Highs_setStringOptionValue(self.raw, name.as_ptr(), value.as_ptr()) })
    }

    /// HiGHS counts its limit over all runs of the instance.
    #[must_use]
    pub fn limit_time(&self, remaining: Option<Duration>) -> bool {
        // SAFETY: a live instance.
        let used = unsafe { Highs_getRunTime(self.raw) };
        self.set_double(c"time_limit", remaining.map_or(f64::INFINITY, |time| used + time.as_secs_f64()))
    }

    /// An integer that HiGHS reports of its last run; 0 if it has none.
    pub fn info(&self, name: &CStr) -> HighsInt {
        let mut value = 0;
        // SAFETY: a live instance, a C string and a live local.
        let code = unsafe { Highs_getIntInfoValue(self.raw, name.as_ptr(), &mut value) };
        if succeeded(code) { value } else { 0 }
    }

    /// The counts of columns and rows.
    pub fn shape(&self) -> (usize, usize) {
        // SAFETY: a live instance.
        unsafe { (Highs_getNumCol(self.raw) as usize, Highs_getNumRow(self.raw) as usize) }
    }

    pub fn nonzeros(&self) -> usize {
        // SAFETY: a live instance.
        unsafe { Highs_getNumNz(self.raw) as usize }
    }

    /// Solves until done or until `stop` is due, and returns the model status. `None` if HiGHS failed: its status
    /// may then be that of an earlier run.
    pub fn run(&mut self, stop: &Stop) -> Option<HighsInt> {
        let (columns, rows) = self.shape();
        *self.watch = Watch::new(stop, columns + rows);
        // SAFETY: the box outlives the instance, and only the callback uses it during a call of HiGHS.
        unsafe {
            let has_run = succeeded(Highs_setCallback(self.raw, Some(answer_highs), (&raw mut *self.watch).cast()))
                && succeeded(Highs_startCallback(self.raw, SIMPLEX_INTERRUPT))
                && succeeded(Highs_run(self.raw));
            has_run.then(|| Highs_getModelStatus(self.raw))
        }
    }

    /// [`Self::run`] on another thread, since HiGHS looks at no stop while it presolves or factors.
    ///
    /// `None` if it is not back soon after `stop`. That thread then frees the instance when HiGHS next looks.
    pub fn run_aside(mut self, stop: &Stop) -> Option<(Self, Option<HighsInt>)> {
        let ((give, take), (reply, replies)) = (channel::<Self>(), channel());
        let own_stop = stop.clone();
        let spawned = std::thread::Builder::new().name("highs".into()).stack_size(STACK_BYTES).spawn(move || {
            let Ok(mut handle) = take.recv() else { return };
            // This thread has no scheduler yet, and 0 would give it a worker for each core.
            let status = if handle.set_int(c"threads", 1) { handle.run(&own_stop) } else { None };
            let is_restored = handle.set_int(c"threads", handle.threads);
            // If nobody waits any more, this drops the instance.
            drop(reply.send((handle, status.filter(|_| is_restored))));
        });
        if spawned.is_err() {
            let status = self.run(stop);
            return Some((self, status));
        }
        give.send(self).ok()?;
        let mut due_since = None;
        loop {
            match replies.recv_timeout(POLL) {
                Ok(reply) => return Some(reply),
                Err(RecvTimeoutError::Disconnected) => return None,
                Err(RecvTimeoutError::Timeout) => {}
            }
            if stop.is_due() && due_since.get_or_insert_with(Instant::now).elapsed() >= GRACE {
                return None;
            }
        }
    }
}

impl Drop for Handle {
    fn drop(&mut self) {
        // SAFETY: the instance is ours alone, and is not used again.
        unsafe { Highs_destroy(self.raw) };
    }
}
