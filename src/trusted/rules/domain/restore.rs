//! Putting a domain aside, and going back to it.

use std::sync::Arc;

use super::{Contraction, Domain, Mark, Subdomain};
use crate::trusted::number::Interval;

impl Domain {
    /// The bounds of each column that changed since `mark`, in the order of the columns.
    pub(in crate::trusted::rules) fn present_bounds_since(&self, mark: Mark) -> Vec<(usize, Interval)> {
        let mut changes: Vec<_> =
            self.changes_since(mark).iter().map(|&(column, _)| (column, self.bounds[column])).collect();
        changes.sort_unstable_by_key(|change| change.0);
        changes.dedup_by_key(|change| change.0);
        changes
    }

    /// Puts the present box aside, as its difference from the last one saved if that is short enough.
    pub fn save(&mut self) -> Subdomain {
        let is_worth_extending =
            |(last, at): &(Subdomain, Mark)| last.is_worth_extending(self.changes_since(*at).len(), self.bounds.len());
        let (parent, since) = self.saved.clone().filter(is_worth_extending).unzip();
        let changes = self.present_bounds_since(since.unwrap_or(Mark::ROOT));
        // Another worker may restore it, and will not have the steps that wait here.
        if let Some(journal) = &self.journal {
            journal.commit();
        }
        let case = self.journal.as_ref().map(|journal| journal.case().clone());
        let saved = Subdomain::new(parent, changes, self.cutoff, case);
        self.saved = Some((saved.clone(), self.mark()));
        saved
    }

    /// Becomes `saved` again, within the root domain as it is now.
    pub fn restore(&mut self, saved: &Subdomain) -> Contraction {
        self.assume_cutoff(saved.cutoff());
        if let Some((_, at)) = self.saved.as_ref().filter(|(last, _)| last.is(saved)) {
            self.undo(*at);
            return Ok(());
        }
        self.undo(Mark::ROOT);
        self.open_branch(|domain| {
            let result = saved.changes().try_for_each(|(column, range)| domain.confine(column, range));
            match (&mut domain.journal, saved.case()) {
                (Some(journal), Some(case)) if !Arc::ptr_eq(journal.case(), case) => {
                    journal.resume(Mark::ROOT.0, case.clone());
                    domain.record_entry(Mark::ROOT, result)
                }
                _ => result,
            }
        })?;
        self.saved = Some((saved.clone(), self.mark()));
        Ok(())
    }
}
