//! What branching on each column has done so far. All workers share it, and nothing in it is trusted.

use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

/// A running mean. Two workers that record at once may lose a sample, which does no harm.
#[derive(Default)]
struct Mean {
    value: AtomicU64,
    count: AtomicU64,
}

impl Mean {
    fn get(&self) -> f64 {
        f64::from_bits(self.value.load(Relaxed))
    }

    fn count(&self) -> u64 {
        self.count.load(Relaxed)
    }

    fn set(&self, value: f64, count: u64) {
        self.value.store(value.to_bits(), Relaxed);
        self.count.store(count, Relaxed);
    }

    fn record(&self, sample: f64) {
        let count = self.count() + 1;
        self.set(self.get() + (sample - self.get()) / count as f64, count);
    }
}

#[derive(Clone, Copy)]
pub enum Effect {
    /// The rise of the objective for each unit that the column moved: its pseudocost.
    Gain,
    /// How many bounds propagation changed.
    Inferences,
    /// 1 if the branch was closed at once, else 0.
    Closed,
}

pub struct History {
    /// For each column, direction and effect.
    columns: Vec<[[Mean; 3]; 2]>,
    overall: [Mean; 3],
}

impl History {
    pub fn new(columns: usize) -> Self {
        Self { columns: (0..columns).map(|_| Default::default()).collect(), overall: Default::default() }
    }

    /// The history of a problem whose first columns are these of the present one. Each counts as one sample.
    pub fn inherited(&self, origins: &[usize], columns: usize) -> Self {
        let history = Self::new(columns);
        for (column, origin) in origins.iter().enumerate() {
            for (up, effect) in
                [false, true].into_iter().flat_map(|up| [Effect::Gain, Effect::Inferences].map(|effect| (up, effect)))
            {
                let old = self.mean(*origin, up, effect);
                if old.count() > 0 {
                    history.record(column, up, effect, old.get());
                }
            }
        }
        history
    }

    fn means(&self) -> impl Iterator<Item = &Mean> {
        self.overall.iter().chain(self.columns.iter().flatten().flatten())
    }

    /// Each mean with its count.
    pub fn tallies(&self) -> Vec<(f64, u64)> {
        self.means().map(|mean| (if mean.get().is_finite() { mean.get() } else { 0.0 }, mean.count())).collect()
    }

    pub fn set_tallies(&self, tallies: &[(f64, u64)]) {
        self.means().zip(tallies).for_each(|(mean, &(value, count))| mean.set(value, count));
    }

    /// Adds the samples that a copy has taken between `before` and `after`.
    pub fn add_tallies(&self, after: &[(f64, u64)], before: &[(f64, u64)]) {
        let sum = |(value, count): (f64, u64)| value * count as f64;
        for ((mean, after), before) in self.means().zip(after).zip(before).filter(|((_, new), old)| new.1 > old.1) {
            let count = mean.count() + (after.1 - before.1);
            mean.set((sum((mean.get(), mean.count())) + sum(*after) - sum(*before)).max(0.0) / count as f64, count);
        }
    }

    fn mean(&self, column: usize, up: bool, effect: Effect) -> &Mean {
        &self.columns[column][usize::from(up)][effect as usize]
    }

    pub fn record(&self, column: usize, up: bool, effect: Effect, sample: f64) {
        if sample.is_finite() {
            self.mean(column, up, effect).record(sample.max(0.0));
            self.overall[effect as usize].record(sample.max(0.0));
        }
    }

    pub fn expected(&self, column: usize, up: bool, effect: Effect) -> f64 {
        let own = self.mean(column, up, effect);
        if own.count() > 0 { own.get() } else { self.overall[effect as usize].get() }
    }

    /// How many gains were seen in the direction with fewer.
    pub fn reliability(&self, column: usize) -> u64 {
        self.mean(column, false, Effect::Gain).count().min(self.mean(column, true, Effect::Gain).count())
    }

    /// The expected rise of the objective on each side of a split at `value`.
    pub fn gains(&self, column: usize, value: f64) -> [f64; 2] {
        let fraction = value - value.floor();
        [
            self.expected(column, false, Effect::Gain) * fraction,
            self.expected(column, true, Effect::Gain) * (1.0 - fraction),
        ]
    }

    /// The merit of a split with these `gains`. The other effects break ties (Achterberg and Berthold 2009).
    pub fn score(&self, column: usize, gains: [f64; 2]) -> f64 {
        let share = |effect: Effect, sides: [f64; 2]| {
            let usual = self.overall[effect as usize].get().max(1e-12);
            let product = (sides[0] / usual).max(1e-6) * (sides[1] / usual).max(1e-6);
            product / (1.0 + product)
        };
        let past = |effect: Effect| share(effect, [false, true].map(|up| self.expected(column, up, effect)));
        share(Effect::Gain, gains) + 1e-4 * (past(Effect::Inferences) + past(Effect::Closed))
    }
}
