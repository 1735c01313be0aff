//! How long a simplex method may run, and why it stopped.

use crate::trusted::run::Stop;

/// Why a simplex method stopped.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum End {
    Done,
    /// The last row of the inverse, times this sign, is a dual ray.
    Ray(f64),
    Unbounded,
    Limit,
    Trouble,
}

pub struct Budget<'a> {
    pub iterations: u64,
    /// More iterations than this mean that something is wrong.
    pub patience: u64,
    /// The iterations between two looks at the clock.
    pub period: usize,
    pub objective: f64,
    pub stop: &'a Stop,
}

impl Budget<'_> {
    pub fn ends(&self, iterations: u64) -> Option<End> {
        let is_spent = iterations >= self.iterations || self.stop.is_due_at(iterations as usize, self.period);
        if is_spent { Some(End::Limit) } else { (iterations >= self.patience).then_some(End::Trouble) }
    }
}
