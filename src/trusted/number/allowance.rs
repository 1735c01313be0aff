//! A limit on exact arithmetic with long numbers, whose single operations cannot be interrupted.

use std::cell::Cell;

use dashu_base::BitTest;
use rustc_hash::FxHashSet;

use super::Rational;
use crate::trusted::run::Stop;

// Work is counted in products of two words, as for a schoolbook product or a gcd.

/// An operation up to this size is free, so that a model of ordinary numbers is never cut short.
const FREE: u64 = 1 << 10;
/// The most work between two looks at the clock.
const LARGEST_STEP: u64 = 1 << 24;
/// The total of a brief allowance.
const BRIEF: u64 = 1 << 25;

/// The bits of the numerator and the denominator together.
pub fn bit_length(value: &Rational) -> usize {
    value.numerator().bit_len() + value.denominator().bit_len()
}

/// At least the bits of the common denominator of `values`: those of their distinct denominators together.
pub fn common_denominator_bits<'a>(values: impl Iterator<Item = &'a Rational>) -> usize {
    let distinct: FxHashSet<_> = values.filter(|value| !value.is_int()).map(Rational::denominator).collect();
    distinct.into_iter().map(BitTest::bit_len).sum()
}

/// Is asked before an operation on numbers that may be long. Until the stop is due, its answers depend only on the
/// questions, so the checker gets the same ones as the solver.
pub struct Allowance {
    work_left: Cell<u64>,
    largest_step: u64,
    has_refused: Cell<bool>,
    stop: Stop,
}

impl Allowance {
    /// A fraction of a second in all.
    pub fn brief(stop: &Stop) -> Self {
        Self { work_left: BRIEF.into(), ..Self::patient(stop) }
    }

    /// Any number of steps, until `stop` is due.
    pub fn patient(stop: &Stop) -> Self {
        Self { work_left: u64::MAX.into(), largest_step: LARGEST_STEP, has_refused: false.into(), stop: stop.clone() }
    }

    /// Any number of steps of any size. It is for the checker: version 0.1.0 wrote certificates with no limit.
    pub fn unlimited() -> Self {
        Self { largest_step: u64::MAX, ..Self::patient(&Stop::default()) }
    }

    /// Whether to do `count` operations, each on two numbers with at most these many bits.
    pub fn permits(&self, count: usize, bits: usize, other_bits: usize) -> bool {
        let words = |bits: usize| bits as u64 / 64 + 1;
        let each = words(bits).saturating_mul(words(other_bits));
        if each <= FREE {
            return true;
        }
        let work = each.saturating_mul(count as u64);
        let is_permitted = work <= self.largest_step.min(self.work_left.get()) && !self.stop.is_due();
        if is_permitted {
            self.work_left.set(self.work_left.get() - work);
        } else {
            self.has_refused.set(true);
        }
        is_permitted
    }

    pub fn has_refused(&self) -> bool {
        self.has_refused.get()
    }

    pub fn stop(&self) -> &Stop {
        &self.stop
    }
}
