//! The special ordered sets that the suffixes `sosno` and `ref` state.

use std::collections::BTreeMap;

use crate::trusted::model::{Condition, SosKind};
use crate::trusted::number::{Rational, RationalExt};

/// The values of the two suffixes, by variable. One that is left out is 0.
#[derive(Default)]
pub(super) struct SetSuffixes {
    pub numbers: BTreeMap<usize, Rational>,
    pub weights: BTreeMap<usize, Rational>,
}

impl SetSuffixes {
    /// The variables that share a positive number form an SOS1, those that share a negative one an SOS2.
    pub fn into_conditions(mut self) -> Vec<Condition> {
        let mut sets = BTreeMap::<Rational, Vec<_>>::new();
        for (variable, number) in self.numbers.into_iter().filter(|(_, number)| !number.is_zero()) {
            sets.entry(number).or_default().push((variable, self.weights.remove(&variable).unwrap_or_default()));
        }
        let condition = |(index, (number, members)): (usize, (Rational, _))| {
            let kind = if number.is_positive() { SosKind::One } else { SosKind::Two };
            Condition::ordered_set(format!("sos{}", index + 1), kind, members)
        };
        sets.into_iter().enumerate().map(condition).collect()
    }
}
