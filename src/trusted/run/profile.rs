//! Time and count for each step of a run. A step's time leaves out the steps nested in it.

use std::cell::RefCell;
use std::time::Instant;

/// The time spent in one kind of step.
#[derive(Clone, Debug, PartialEq, serde::Serialize, serde::Deserialize)]
#[non_exhaustive]
pub struct StepTime {
    /// What the step does.
    pub name: String,
    /// How often it ran.
    pub count: u64,
    /// Its time, summed over threads.
    pub seconds: f64,
}

struct Recorder {
    steps: Vec<StepTime>,
    open: Vec<usize>,
    since: Instant,
}

impl Recorder {
    fn charge_innermost(&mut self) {
        let now = Instant::now();
        if let Some(&index) = self.open.last() {
            self.steps[index].seconds += (now - self.since).as_secs_f64();
        }
        self.since = now;
    }
}

thread_local!(static RECORDER: RefCell<Option<Recorder>> = const { RefCell::new(None) });

/// Times a step until it is dropped.
#[must_use]
pub struct Step(());

/// Starts the step `name`. It costs next to nothing unless this thread is inside [`record`].
pub fn step(name: &'static str) -> Step {
    RECORDER.with_borrow_mut(|recorder| {
        if let Some(recorder) = recorder {
            recorder.charge_innermost();
            let index = slot(&mut recorder.steps, name);
            recorder.steps[index].count += 1;
            recorder.open.push(index);
        }
    });
    Step(())
}

impl Drop for Step {
    fn drop(&mut self) {
        RECORDER.with_borrow_mut(|recorder| {
            if let Some(recorder) = recorder {
                recorder.charge_innermost();
                recorder.open.pop();
            }
        });
    }
}

fn slot(steps: &mut Vec<StepTime>, name: &str) -> usize {
    steps.iter().position(|step| step.name == name).unwrap_or_else(|| {
        steps.push(StepTime { name: name.to_owned(), count: 0, seconds: 0.0 });
        steps.len() - 1
    })
}

/// Runs `work`, and returns the steps that it took on this thread if `enabled`.
pub fn record<T>(enabled: bool, work: impl FnOnce() -> T) -> (T, Vec<StepTime>) {
    let outer =
        RECORDER.replace(enabled.then(|| Recorder { steps: Vec::new(), open: Vec::new(), since: Instant::now() }));
    let result = {
        let _rest = step("other");
        work()
    };
    let resumed = outer.map(|recorder| Recorder { since: Instant::now(), ..recorder });
    (result, RECORDER.replace(resumed).map_or_else(Vec::new, |recorder| recorder.steps))
}

/// Adds `more` to `total`, and puts the longest step first.
pub fn merge(total: &mut Vec<StepTime>, more: Vec<StepTime>) {
    for step in more {
        let index = slot(total, &step.name);
        total[index].count += step.count;
        total[index].seconds += step.seconds;
    }
    total.sort_by(|a, b| b.seconds.total_cmp(&a.seconds));
}
