//! How a way of proving has fared on this model.

/// Failures in a row that are forgiven.
const FORGIVEN: u32 = 2;
/// The binary logarithm of the longest rest.
const LONGEST_REST: u32 = 20;

/// After each further failure in a row, the way rests for twice as many turns.
#[derive(Clone, Copy, Debug, Default)]
pub struct Record {
    failures: u32,
    rest: u32,
    last_worked: bool,
}

impl Record {
    /// Takes a turn, and says whether to try in it.
    pub fn is_due(&mut self) -> bool {
        let is_due = self.rest == 0;
        self.rest = self.rest.saturating_sub(1);
        is_due
    }

    pub fn last_worked(&self) -> bool {
        self.last_worked
    }

    pub fn note(&mut self, worked: bool) {
        self.last_worked = worked;
        self.failures = if worked { 0 } else { (self.failures + 1).min(FORGIVEN + LONGEST_REST) };
        self.rest = (1 << self.failures.saturating_sub(FORGIVEN)) - 1;
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_failing_way_is_tried_ever_more_rarely_until_it_works() {
        let mut record = Record::default();
        let tried: Vec<_> = (0..20).filter(|_| record.is_due().then(|| record.note(false)).is_some()).collect();
        assert_eq!(tried, [0, 1, 2, 4, 8, 16]);
        record.note(true);
        assert!(record.is_due());
    }
}
