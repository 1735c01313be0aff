//! The policies.

use std::fmt;

/// What a search prunes with.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Policy {
    /// The product's bounds.
    Certified,
    /// The oracle's value, status and tolerances. Unsafe.
    Float,
    /// The product's bounds, with ± this number wherever a variable has no bound. Unsafe.
    GuessedBox(f64),
    /// Interval bounds, with no LP.
    IntervalOnly,
    /// A rational LP solve at every node of a linear model.
    Exact,
}

impl Policy {
    pub const NAMES: [&str; 5] = ["certified", "float", "guessed-box", "interval-only", "exact"];

    /// The policies that `name` stands for: one for each guess, if it takes one.
    pub fn named(name: &str, guesses: &[f64]) -> Vec<Self> {
        let all = [Self::Certified, Self::Float, Self::IntervalOnly, Self::Exact].into_iter();
        all.chain(guesses.iter().copied().map(Self::GuessedBox)).filter(|policy| policy.to_string() == name).collect()
    }

    pub fn is_safe(self) -> bool {
        !matches!(self, Self::Float | Self::GuessedBox(_))
    }
}

impl fmt::Display for Policy {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let [certified, float, guessed_box, interval_only, exact] = Self::NAMES;
        f.write_str(match self {
            Self::Certified => certified,
            Self::Float => float,
            Self::GuessedBox(_) => guessed_box,
            Self::IntervalOnly => interval_only,
            Self::Exact => exact,
        })
    }
}
