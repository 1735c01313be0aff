//! What standard error shows while a search runs: a log, and on a terminal a live line.

use std::io::{self, IsTerminal};
use std::ops::ControlFlow;
use std::sync::Mutex;

use indicatif::{ProgressBar, ProgressStyle};

use super::console;
use crate::search::{Options, Outcome, Progress};
use crate::tools::log::{Log, relative_gap};
use crate::trusted::model::Model;
use crate::trusted::number::text::{decimal_above, decimal_below};

/// The first line of bounds alone comes after this many seconds, so a quick solve prints none.
const FIRST_LINE: f64 = 1.0;
const LONGEST_SILENCE: f64 = 30.0;

/// Clears the live line when dropped.
#[must_use]
pub struct Display {
    bar: Option<ProgressBar>,
    log: Option<Log>,
}

/// On a terminal, keeps a line up to date with the solve that `options` are given to.
fn live_line(options: &mut Options) -> Option<ProgressBar> {
    let bar = io::stderr().is_terminal().then(ProgressBar::new_spinner).filter(|bar| !bar.is_hidden())?;
    bar.set_style(ProgressStyle::with_template("{spinner} {wide_msg}").expect("the template is valid"));
    let ticking = bar.clone();
    options.on_progress(move |progress| {
        ticking.set_message(describe(progress));
        ticking.tick();
        ControlFlow::Continue(())
    });
    Some(bar)
}

/// Shows the whole log of the solve of `model` that `options` are given to.
pub fn show_log(model: &Model, options: &mut Options) -> Display {
    let bar = live_line(options);
    let under = bar.clone();
    let log = Log::start(model, options, move |line| match &under {
        Some(bar) => bar.suspend(|| console::log(line)),
        None => console::log(line),
    });
    Display { bar, log: Some(log) }
}

/// Shows only the bounds, for a command that has more to do than one solve.
pub fn show(options: &mut Options) -> Display {
    let bar = live_line(options);
    if bar.is_none() {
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
    Display { bar, log: None }
}

impl Display {
    pub fn clear(&self) {
        self.bar.iter().for_each(ProgressBar::finish_and_clear);
    }

    pub fn finish(&self, outcome: &Outcome) {
        self.clear();
        self.log.iter().for_each(|log| log.finish(outcome));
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
