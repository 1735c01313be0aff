//! Suffixes. `sosno` and `ref` state special ordered sets; the others are hints to a solver.

use std::collections::BTreeMap;

use super::Reader;
use super::stream::Stream;
use crate::trusted::format::error::Fault;
use crate::trusted::model::{Condition, SosKind};
use crate::trusted::number::{Rational, RationalExt};

/// The values of the two suffixes, by variable. One that is left out is 0.
#[derive(Default)]
pub(super) struct SetSuffixes {
    numbers: BTreeMap<usize, Rational>,
    weights: BTreeMap<usize, Rational>,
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

impl<S: Stream> Reader<'_, S> {
    pub(super) fn suffix(&mut self) -> Result<(), Fault> {
        let (kind, count, name) = (self.stream.count()?, self.stream.count()?, self.stream.word()?);
        let ampl = &self.header.ampl;
        let owners = [
            (ampl.variables, "variable"),
            (ampl.constraints, "constraint"),
            (ampl.objectives, "objective"),
            (1, "problem"),
        ];
        let ((total, owner), is_real) = (owners[kind & 3], kind & 4 != 0);
        let mut values = BTreeMap::new();
        for _ in 0..count {
            self.stream.record()?;
            let index = self.stream.index(total, owner)?;
            values.insert(
                index,
                if is_real || !ampl.binary { self.stream.finite()? } else { self.stream.integer()?.into() },
            );
        }
        match (owner, name.as_str()) {
            ("variable", "sosno") => self.sets.numbers.append(&mut values),
            ("variable", "ref") => self.sets.weights.append(&mut values),
            _ => self.warnings.about(&name, "a suffix is a hint that this solver does not use"),
        }
        Ok(())
    }
}
