//! What HiGHS asks between simplex steps: whether to go on.

use std::ffi::{c_char, c_int, c_void};

use highs_sys::{HighsCallbackDataIn, HighsCallbackDataOut, HighsInt};

use crate::trusted::run::Stop;

/// Ends a run when its stop is due, or when it goes round without counting iterations. HiGHS does that on some
/// badly scaled LPs, where its own iteration limit then never applies.
#[derive(Default)]
pub struct Watch {
    stop: Stop,
    iterations: HighsInt,
    /// How often HiGHS has asked since `iterations` last changed.
    idle_calls: usize,
    patience: usize,
}

impl Watch {
    /// For one run on an LP with this many columns and rows.
    pub fn new(stop: &Stop, variables: usize) -> Self {
        // HiGHS may rightly reject each variable as a pivot before it finds one.
        Self { stop: stop.clone(), iterations: 0, idle_calls: 0, patience: 1000 + 10 * variables }
    }

    fn should_interrupt(&mut self, iterations: HighsInt) -> bool {
        self.idle_calls = if iterations == self.iterations { self.idle_calls + 1 } else { 0 };
        self.iterations = iterations;
        self.idle_calls > self.patience || self.stop.is_due()
    }
}

/// # Safety
/// `watch` points to a [`Watch`] that nothing else uses during the call, and the other pointers come from HiGHS.
pub unsafe extern "C" fn answer_highs(
    _kind: c_int,
    _message: *const c_char,
    from_highs: *const HighsCallbackDataOut,
    to_highs: *mut HighsCallbackDataIn,
    watch: *mut c_void,
) {
    // SAFETY: as the caller promises.
    unsafe {
        if let (Some(state), Some(reply)) = (from_highs.as_ref(), to_highs.as_mut()) {
            reply.user_interrupt = (*watch.cast::<Watch>()).should_interrupt(state.simplex_iteration_count).into();
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_a_run_that_counts_no_iterations_is_ended() {
        let mut watch = Watch::new(&Stop::default(), 10);
        assert!(!(0..100_000).any(|call| watch.should_interrupt(call / 500)));
        assert!((0..2000).any(|_| watch.should_interrupt(200)));
    }
}
