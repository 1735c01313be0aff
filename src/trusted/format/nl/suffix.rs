//! Suffixes. `sosno` and `ref` state special ordered sets; the others are hints to a solver.

use super::reader::Reader;
use super::stream::Stream;
use crate::trusted::format::error::Fault;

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
        let has_reals = is_real || !ampl.binary;
        let mut values = Vec::new();
        for _ in 0..count {
            self.stream.record()?;
            let index = self.stream.index(total, owner)?;
            values.push((index, if has_reals { self.number()? } else { self.stream.integer()?.into() }));
        }
        match (owner, name.as_str()) {
            ("variable", "sosno") => self.sets.numbers.extend(values),
            ("variable", "ref") => self.sets.weights.extend(values),
            _ => self.context.warnings.about(&name, "a suffix is a hint that this solver does not use"),
        }
        Ok(())
    }
}
