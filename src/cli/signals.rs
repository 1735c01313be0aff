//! Ctrl-C and SIGTERM stop the search, which then reports its true bounds.

use std::io::{self, IsTerminal};
use std::sync::Arc;
use std::sync::atomic::AtomicBool;

use signal_hook::consts::{SIGINT, SIGTERM};

use super::Failure;

/// From now on, either signal sets `interrupt` and leaves the process running.
pub fn watch(interrupt: &Arc<AtomicBool>) -> Result<(), Failure> {
    for signal in [SIGINT, SIGTERM] {
        signal_hook::flag::register(signal, interrupt.clone()).map_err(Failure::other)?;
    }
    if io::stderr().is_terminal() {
        quit_if_pressed_again().map_err(Failure::other)?;
    }
    Ok(())
}

/// A later Ctrl-C ends the process. One that follows at once is an echo: wrappers forward the first.
fn quit_if_pressed_again() -> io::Result<()> {
    #[cfg(unix)]
    {
        let mut presses = signal_hook::iterator::Signals::new([SIGINT])?;
        std::thread::Builder::new().spawn(move || {
            let mut first = None;
            for signal in presses.forever() {
                if first.get_or_insert_with(std::time::Instant::now).elapsed().as_millis() >= 500 {
                    signal_hook::low_level::exit(128 + signal);
                }
            }
        })?;
    }
    Ok(())
}
