//! Takes over what the rules for domains prove when 0-1 columns are probed. Every feasible point is kept.

use std::sync::Arc;

use super::outcome::Step;
use super::rebuild::rebuild;
use super::working::{Definition, WorkingModel};
use crate::trusted::model::{Problem, Range};
use crate::trusted::number::{Interval, Rational, exact};
use crate::trusted::rules::cut::{Implications, Literal};
use crate::trusted::rules::domain::{Contraction, Domain, Mark};

impl WorkingModel<'_> {
    /// Has `probe` narrow the root domain of the present model, and takes over the columns that it fixes and the bounds
    /// of integers below `largest_bound` in size. Then substitutes each column that only follows a 0-1 column.
    ///
    /// Nothing is taken from a domain or a refutation that assumes a cutoff, is in a branch, or is of another problem.
    pub fn narrow_by_probing(
        &mut self,
        largest_bound: f64,
        probe: impl FnOnce(&mut Domain) -> Contraction<Implications>,
    ) -> Step {
        let (model, kept) = rebuild(self);
        let problem = Arc::new(Problem::new(&model));
        let Ok(mut root) = Domain::new(problem.clone()) else { return Err(self.refute()) };
        let probed = probe(&mut root);
        if !Arc::ptr_eq(root.problem(), &problem) || root.cutoff() < f64::INFINITY || root.is_in_branch() {
            return Ok(());
        }
        let implications = match probed {
            Ok(implications) if root.mark() == Mark::ROOT && implications.hold_on(&root) => implications,
            Err(proof) if root.is_refuted_by(proof) && proof.cutoff() == f64::INFINITY => return Err(self.refute()),
            _ => return Ok(()),
        };
        for (&column, range) in kept.iter().zip(root.bounds()) {
            if range.is_point() || (self.columns[column].integer && range.magnitude() < largest_bound) {
                self.restrict(column, &Range::of(*range))?;
            }
        }
        for (probed_switch, &switch) in kept.iter().enumerate() {
            for (probed_follower, values) in followers(&implications, probed_switch) {
                // The columns past the variables stand for nonlinear terms.
                if let Some(&follower) = kept.get(probed_follower) {
                    self.substitute_follower(follower, switch, values);
                }
            }
        }
        Ok(())
    }

    /// `follower = off + (on − off)·switch`, if both values are open to it.
    fn substitute_follower(&mut self, follower: usize, switch: usize, [off, on]: [Rational; 2]) {
        let Some(held) = self.movable_column(follower) else { return };
        let is_allowed = |value: &Rational| held.bounds.contains(value) && (value.is_int() || !held.integer);
        let can_switch = self.columns[switch].is_open() && self.columns[switch].is_binary();
        if can_switch && off != on && is_allowed(&off) && is_allowed(&on) {
            self.substitute(Definition { column: follower, entries: vec![(switch, on - &off)], constant: off });
        }
    }
}

/// Each other column that both values of `switch` fix, with its value at 0 and at 1.
fn followers(implications: &Implications, switch: usize) -> impl Iterator<Item = (usize, [Rational; 2])> {
    let [off, on] = [false, true].map(|value| Literal { column: switch, value });
    let value = |range: Interval| range.is_point().then(|| exact(range.lo())).flatten();
    implications
        .of(off)
        .iter()
        .filter_map(move |&(column, range)| Some((column, [value(range)?, value(implications.range(on, column))?])))
}
