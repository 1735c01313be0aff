//! Ownership and options of one HiGHS instance.

use std::ffi::{CStr, c_char, c_int, c_void};
use std::time::Duration;

use highs_sys::*;

use crate::trusted::run::Stop;

const SIMPLEX_INTERRUPT: HighsInt = 1;

pub struct Handle {
    raw: *mut c_void,
    /// Boxed, since HiGHS keeps its address.
    stop: Box<Stop>,
}

impl Handle {
    pub fn new() -> Self {
        // SAFETY: no precondition. The instance lives until `drop`.
        let handle = Self { raw: unsafe { Highs_create() }, stop: Box::default() };
        handle.set_bool(c"output_flag", false);
        handle.set_int(c"threads", 1);
        handle.set_double(c"small_matrix_value", 1e-12);
        handle
    }

    pub fn raw(&self) -> *mut c_void {
        self.raw
    }

    pub fn set_bool(&self, name: &CStr, value: bool) {
        // SAFETY: a live instance and a C string, as in the three setters below.
        unsafe { Highs_setBoolOptionValue(self.raw, name.as_ptr(), value.into()) };
    }

    pub fn set_int(&self, name: &CStr, value: HighsInt) {
        // SAFETY: as above.
        unsafe { Highs_setIntOptionValue(self.raw, name.as_ptr(), value) };
    }

    pub fn set_double(&self, name: &CStr, value: f64) {
        // SAFETY: as above.
        unsafe { Highs_setDoubleOptionValue(self.raw, name.as_ptr(), value) };
    }

    pub fn set_text(&self, name: &CStr, value: &CStr) {
        // SAFETY: as above.
        unsafe { Highs_setStringOptionValue(self.raw, name.as_ptr(), value.as_ptr()) };
    }

    /// HiGHS counts its limit over all runs of the instance.
    pub fn limit_time(&self, remaining: Option<Duration>) {
        // SAFETY: a live instance.
        let used = unsafe { Highs_getRunTime(self.raw) };
        self.set_double(c"time_limit", remaining.map_or(f64::INFINITY, |time| used + time.as_secs_f64()));
    }

    /// An integer that HiGHS reports of its last run; 0 if it has none.
    pub fn info(&self, name: &CStr) -> HighsInt {
        let mut value = 0;
        // SAFETY: a live instance, a C string and a live local.
        unsafe { Highs_getIntInfoValue(self.raw, name.as_ptr(), &mut value) };
        value
    }

    /// Solves until done or until `stop` is due, and returns the model status.
    pub fn run(&mut self, stop: &Stop) -> HighsInt {
        *self.stop = stop.clone();
        // SAFETY: the box outlives the instance, and the callback only reads it.
        unsafe {
            Highs_setCallback(self.raw, Some(interrupt_when_due), (&raw mut *self.stop).cast());
            Highs_startCallback(self.raw, SIMPLEX_INTERRUPT);
            Highs_run(self.raw);
            Highs_getModelStatus(self.raw)
        }
    }
}

unsafe extern "C" fn interrupt_when_due(
    _kind: c_int,
    _message: *const c_char,
    _from_highs: *const HighsCallbackDataOut,
    to_highs: *mut HighsCallbackDataIn,
    stop: *mut c_void,
) {
    // SAFETY: `stop` is the pointer that `run` registered, and HiGHS owns `to_highs` for this call.
    unsafe {
        if let Some(reply) = to_highs.as_mut() {
            reply.user_interrupt = (*stop.cast::<Stop>()).is_due().into();
        }
    }
}

impl Drop for Handle {
    fn drop(&mut self) {
        // SAFETY: the instance is ours alone, and is not used again.
        unsafe { Highs_destroy(self.raw) };
    }
}
