//! The log of a solve: the version and the limits, the model's size, what presolve did, a table of the bounds as they
//! move, and how it ended.

use std::ops::ControlFlow;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use crate::search::{Options, Outcome, PresolveListener, Progress, Status};
use crate::trusted::ledger::Instance;
use crate::trusted::model::{Model, Node, Range, Sense};
use crate::trusted::number::round::{div_up, sub_up};
use crate::trusted::number::text::{decimal_above, decimal_below};

/// Between two rows with the same point lies a quarter of the time so far, within these seconds.
const SHORTEST_SILENCE: f64 = 1.0;
const LONGEST_SILENCE: f64 = 30.0;
const DIGITS: usize = 10;

#[derive(Clone)]
pub struct Log(Arc<Shared>);

struct Shared {
    write: Box<dyn Fn(&str) + Send + Sync>,
    sense: Sense,
    size: Size,
    state: Mutex<State>,
}

#[derive(Default)]
struct State {
    /// What to say of presolve, until that is said.
    presolve: Option<&'static str>,
    last_row: Option<Progress>,
    last_heard: Option<Progress>,
}

impl Log {
    /// Has the solve of `model` with `options` give each line of its log to `write`, from any thread.
    pub fn start(model: &Model, options: &mut Options, write: impl Fn(&str) + Send + Sync + 'static) -> Self {
        let size = Size::of(model);
        write(&heading(options));
        write(&format!("Model: {}; {size}", if model.sense == Sense::Minimize { "minimize" } else { "maximize" }));
        let is_lp = model.is_linear() && size.integers == 0;
        let presolve = match () {
            _ if is_lp => Some("none, since an LP is solved as it stands"),
            _ if !options.presolve => Some("off"),
            _ => None,
        };
        let state = Mutex::new(State { presolve, ..State::default() });
        let log = Self(Arc::new(Shared { write: Box::new(write), sense: model.sense, size, state }));

        let (listening, earlier) = (log.clone(), options.on_progress.take());
        options.on_progress(move |progress| {
            listening.hear(progress);
            earlier.as_ref().map_or(ControlFlow::Continue(()), |listener| listener.0(progress))
        });
        if presolve.is_none() {
            let listening = log.clone();
            options.on_presolve = Some(PresolveListener(Arc::new(move |instance| listening.presolved(instance))));
        }
        log
    }

    fn state(&self) -> MutexGuard<'_, State> {
        self.0.state.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn presolved(&self, instance: &Instance) {
        let (before, after) = (Size::of(instance.model()), Size::of(instance.searched()));
        let mut parts = Vec::new();
        if before != self.0.size {
            parts.push(format!("jumps and choices are written out, which gives {before}"));
        }
        if after != before {
            let counts = [(before.variables, after.variables, "variable"), (before.rows, after.rows, "constraint")];
            for (before, after, noun) in counts.into_iter().filter(|(before, after, _)| before != after) {
                let change = if after < before { "removed" } else { "added" };
                parts.push(format!("{} {change}", counted(before.abs_diff(after), noun)));
            }
            parts.push(format!("now {after}"));
        }
        match instance.problem().constraints.saturating_sub(instance.plain().constraints) {
            0 => {}
            added => parts.push(format!("{} added", counted(added, "implied constraint"))),
        }
        let done = if parts.is_empty() { "no variable or constraint removed".into() } else { parts.join("; ") };
        (self.0.write)(&format!("Presolve: {done}"));
    }

    fn point_of(&self, progress: &Progress) -> f64 {
        if self.0.sense == Sense::Minimize { progress.upper } else { progress.lower }
    }

    fn hear(&self, progress: &Progress) {
        let mut state = self.state();
        state.last_heard = Some(*progress);
        let is_due = state.last_row.is_none_or(|last| {
            let silence = progress.seconds - last.seconds;
            silence >= (last.seconds / 4.0).clamp(SHORTEST_SILENCE, LONGEST_SILENCE)
                || (self.point_of(&last) != self.point_of(progress) && silence >= (last.seconds / 50.0).min(1.0))
        });
        if is_due {
            self.row(&mut state, progress);
        }
    }

    fn row(&self, state: &mut State, progress: &Progress) {
        let write = &self.0.write;
        if let Some(presolve) = state.presolve.take() {
            write(&format!("Presolve: {presolve}"));
        }
        let line = |mark: char, [time, nodes, open, lower, upper, gap]: [&str; 6]| {
            write(&format!("{mark} {time:>9} {nodes:>10} {open:>9} {lower:>18} {upper:>18} {gap:>9}"));
        };
        if state.last_row.is_none() {
            line(' ', ["time", "nodes", "open", "lower bound", "upper bound", "gap"]);
        }
        let point = self.point_of(progress);
        let is_better = point.is_finite() && state.last_row.is_none_or(|last| self.point_of(&last) != point);
        let Progress { lower, upper, nodes, open, seconds } = *progress;
        let cells = [
            format!("{seconds:.2} s"),
            nodes.to_string(),
            open.to_string(),
            decimal_below(lower, DIGITS),
            decimal_above(upper, DIGITS),
            decimal_above(relative_gap(lower, upper), 3),
        ];
        line(if is_better { '*' } else { ' ' }, cells.each_ref().map(String::as_str));
        state.last_row = Some(*progress);
    }

    /// Writes the last row, and how the solve has ended.
    pub fn finish(&self, outcome: &Outcome) {
        let Outcome { status, lower, upper, nodes, seconds, .. } = *outcome;
        let mut state = self.state();
        let open = state.last_heard.filter(|_| status == Status::Limit).map_or(0, |last| last.open);
        if !matches!(status, Status::Infeasible | Status::Unbounded) {
            self.row(&mut state, &Progress { lower, upper, nodes, open, seconds });
        }
        let ending = match (outcome.limit, status) {
            (Some(limit), _) => format!("Stopped by {limit}"),
            (None, Status::Limit) => "Stopped by a limit".into(),
            (None, Status::Unresolved) => "Stopped, since the gap cannot be closed,".into(),
            (None, _) => format!("Proved {status}"),
        };
        (self.0.write)(&format!("{ending} after {} and {seconds:.2} s", counted(nodes as usize, "node")));
    }
}

fn heading(options: &Options) -> String {
    let threads = match options.threads {
        0 => std::thread::available_parallelism().map_or(1, usize::from),
        threads => threads,
    };
    let time = options.time_limit.map_or("unlimited time".into(), |limit| format!("{:.1} s", limit.as_secs_f64()));
    let nodes = options.node_limit.map_or("unlimited".into(), |limit| limit.to_string());
    let memory = options.memory_limit.map_or(String::new(), |limit| format!(", {} MiB", limit >> 20));
    let gap = match options.exact {
        true => "exact".into(),
        false => format!("gap {:e} or relative {:e}", options.gap_abs, options.gap_rel),
    };
    format!(
        "surebound {}: {}, {time}, {nodes} nodes{memory}, {gap}",
        env!("CARGO_PKG_VERSION"),
        counted(threads, "thread")
    )
}

/// At least `(upper − lower) / max(|lower|, |upper|)`.
pub fn relative_gap(lower: f64, upper: f64) -> f64 {
    match lower.abs().max(upper.abs()) {
        f64::INFINITY => f64::INFINITY,
        0.0 => 0.0,
        size => div_up(sub_up(upper, lower), size),
    }
}

pub fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

/// How large a model is.
#[derive(Clone, Copy, PartialEq)]
pub struct Size {
    variables: usize,
    integers: usize,
    binaries: usize,
    rows: usize,
    nonzeros: usize,
    nonlinear_terms: usize,
    conditions: usize,
}

impl Size {
    pub fn of(model: &Model) -> Self {
        let (integers, unit) = (|| model.variables.iter().filter(|variable| variable.integer), Range::unit());
        let nodes = model.graph.nodes().iter().zip(model.nodes_in_use());
        Self {
            variables: model.variables.len(),
            integers: integers().count(),
            binaries: integers().filter(|variable| variable.bounds == unit).count(),
            rows: model.constraints.len(),
            nonzeros: model.constraints.iter().map(|row| row.body.terms().len()).sum(),
            nonlinear_terms: nodes.filter(|(node, in_use)| *in_use && !matches!(node, Node::Sum(_))).count(),
            conditions: model.conditions.len(),
        }
    }
}

impl std::fmt::Display for Size {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str(&counted(self.variables, "variable"))?;
        if self.integers > 0 {
            write!(f, " ({} binary, {} other integer)", self.binaries, self.integers - self.binaries)?;
        }
        write!(f, ", {}, {}", counted(self.rows, "constraint"), counted(self.nonzeros, "nonzero"))?;
        let more = [(self.nonlinear_terms, "nonlinear term"), (self.conditions, "either-or condition")];
        more.into_iter()
            .filter(|(count, _)| *count > 0)
            .try_for_each(|(count, noun)| write!(f, ", {}", counted(count, noun)))
    }
}
