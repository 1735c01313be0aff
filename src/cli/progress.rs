//! A live line on a terminal, and a plain log anywhere else.

use std::io::{self, IsTerminal};
use std::ops::ControlFlow;
use std::sync::Mutex;

use indicatif::{ProgressBar, ProgressStyle};

use super::console;
use crate::search::{Options, Progress};
use crate::trusted::number::round::{div_up, sub_up};
use crate::trusted::number::text::{decimal_above, decimal_below};

/// The first line of the log comes after this many seconds, so a quick solve prints none.
const FIRST_LINE: f64 = 1.0;
const LONGEST_SILENCE: f64 = 30.0;

/// Clears the live line when dropped.
#[must_use]
pub struct Display(Option<ProgressBar>);

/// Shows the progress of the solve that `options` are given to.
pub fn show(options: &mut Options) -> Display {
    let bar = io::stderr().is_terminal().then(ProgressBar::new_spinner).filter(|bar| !bar.is_hidden());
    if let Some(bar) = bar.clone() {
        bar.set_style(ProgressStyle::with_template("{spinner} {wide_msg}").expect("the template is valid"));
        options.on_progress(move |progress| {
            bar.set_message(describe(progress));
            bar.tick();
            ControlFlow::Continue(())
        });
    } else {
        let due = Mutex::new(FIRST_LINE);
        options.on_progress(move |progress| {
            if let Ok(mut due) = due.try_lock()
                && progress.seconds >= *due
            {
                *due = progress.seconds + (progress.seconds / 4.0).clamp(FIRST_LINE, LONGEST_SILENCE);
                console::log(describe(progress));
            }
            ControlFlow::Continue(())
        });
    }
    Display(bar)
}

impl Display {
    pub fn clear(&self) {
        self.0.iter().for_each(ProgressBar::finish_and_clear);
    }
}

impl Drop for Display {
    fn drop(&mut self) {
        self.clear();
    }
}

fn describe(progress: &Progress) -> String {
    let Progress { lower, upper, nodes, open, seconds, .. } = *progress;
    let (below, above) = (decimal_below(lower, 9), decimal_above(upper, 9));
    let gap = decimal_above(relative_gap(lower, upper), 3);
    format!("{seconds:6.1} s  [{below}, {above}]  gap {gap}  {nodes} nodes, {open} open")
}

/// At least `(upper − lower) / max(|lower|, |upper|)`.
pub fn relative_gap(lower: f64, upper: f64) -> f64 {
    match lower.abs().max(upper.abs()) {
        f64::INFINITY => f64::INFINITY,
        0.0 => 0.0,
        size => div_up(sub_up(upper, lower), size),
    }
}
