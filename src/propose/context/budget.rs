//! How a proposer asks for work, and what the scheduler grants it.
//!
//! Work is counted in ticks and never in time, so that a search repeats exactly. A tick is about one pivot of the
//! node's LP, or one Newton step of a local solve.

use crate::propose::oracle::Relaxation;
use crate::trusted::run::Stop;

/// The most ticks that an income saves up, and the most that are worth borrowing for a promising try.
pub const SAVINGS: f64 = 100.0;
/// Debt past the first is forgiven, and after a gain debt past the second.
const MOST_DEBT: f64 = 3.0 * SAVINGS;
const MOST_DEBT_AFTER_GAIN: f64 = SAVINGS / 2.0;

#[derive(Clone, Copy, Debug)]
pub struct Budget {
    /// Where its cost and its gains are booked. Proposers that name one account share its budget.
    pub account: &'static str,
    pub pace: Pace,
}

impl Budget {
    pub fn unlimited(account: &'static str) -> Self {
        Self { account, pace: Pace::Unlimited }
    }
}

/// When a proposer gets a turn, and how many ticks it then has.
#[derive(Clone, Copy, Debug)]
pub enum Pace {
    /// At every chance, until the deadline.
    Unlimited,
    /// At every chance while it gains, and ever more rarely while it does not.
    Backoff(Backoff),
    /// After each turn it waits for this share of the nodes so far, but for no more than the `longest` wait.
    Periodic { share: f64, longest: u64 },
    /// While it has spent less than `start` and a share of the ticks of the rest of the search. The share is
    /// `base`, and `earned` times its rate of success.
    Share { start: f64, base: f64, earned: f64 },
    /// At every chance, with these ticks and what it has saved. Its debts are forgiven.
    Grant(f64),
    /// At every chance, even in debt, with this income added. `patience` failures in a row halve the income.
    Income { ticks: f64, patience: f64 },
}

/// How the pause of a proposer, counted in chances that it lets pass, follows its results.
#[derive(Clone, Copy, Debug)]
pub struct Backoff {
    /// A failure multiplies the pause by `growth`, and then adds `step`.
    pub growth: f64,
    pub step: f64,
    pub longest: f64,
    /// A gain leaves this share of the pause.
    pub relief: f64,
}

impl Backoff {
    /// For what either suits a model or does not: two failures are forgiven, and then each doubles the pause.
    pub const STEEP: Self = Self { growth: 2.0, step: 0.25, longest: 1048575.0, relief: 0.0 };
    /// For what gains at some nodes and not at others.
    pub const GENTLE: Self = Self { growth: 1.3, step: 0.3, longest: 200.0, relief: 0.5 };
}

/// One turn of a proposer: the deadline, the ticks that it may spend, and what came of them.
#[derive(Debug)]
pub struct Allowance<'a> {
    pub stop: &'a Stop,
    left: f64,
    /// The effort of the node's LP when the turn began. The scheduler counts the pivots there by itself.
    lp_effort: u64,
    spent: f64,
    tries: u32,
    gains: u32,
    failures: u32,
}

impl<'a> Allowance<'a> {
    /// For an account whose last `failures` tries gained nothing.
    pub fn new(stop: &'a Stop, ticks: f64, lp_effort: u64, failures: u32) -> Self {
        Self { stop, left: ticks, lp_effort, spent: 0.0, tries: 0, gains: 0, failures }
    }

    /// Negative in debt.
    pub fn left(&self) -> f64 {
        self.left
    }

    /// What is left, less the pivots of this turn in the node's `lp`.
    pub fn left_after(&self, lp: &Relaxation) -> f64 {
        self.left - (lp.effort() - self.lp_effort) as f64
    }

    /// Books work that was done outside the node's LP.
    pub fn spend(&mut self, ticks: f64) {
        self.spent += ticks;
        self.left = (self.left - ticks).max(-MOST_DEBT);
    }

    /// Books a try, which is a failure until [`Self::gain`] is called.
    pub fn begin_try(&mut self) {
        self.tries += 1;
        self.failures = self.failures.saturating_add(1);
    }

    pub fn gain(&mut self) {
        self.gains += 1;
        self.failures = 0;
        self.left = self.left.max(-MOST_DEBT_AFTER_GAIN);
    }

    /// Books one try and its result.
    pub fn note(&mut self, has_gained: bool) {
        self.begin_try();
        if has_gained {
            self.gain();
        }
    }

    pub fn spent(&self) -> f64 {
        self.spent
    }

    pub fn tries(&self) -> u32 {
        self.tries
    }

    pub fn gains(&self) -> u32 {
        self.gains
    }

    /// The tries since the account's last gain.
    pub fn failures(&self) -> u32 {
        self.failures
    }
}
