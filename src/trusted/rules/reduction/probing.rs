//! Takes over what the rules for domains prove when 0-1 columns are probed. Every feasible point is kept.

use std::sync::Arc;

use super::outcome::Step;
use super::rebuild::rebuild;
use super::working::{Definition, WorkingModel};
use crate::trusted::model::{Problem, Range};
use crate::trusted::number::{Interval, Rational, exact};
use crate::trusted::proof::{End, Follower, Writer};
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
        let Ok(root) = Domain::new(problem.clone()) else { return Err(self.refute()) };
        let writer = self.is_recorded().then(|| Arc::new(Writer::in_memory()));
        writer.iter().for_each(|writer| writer.describe(&model, &model, &problem, &[]));
        let mut root = root.recorded_to(writer.clone());
        let probed = probe(&mut root);
        if !Arc::ptr_eq(root.problem(), &problem) || root.cutoff() < f64::INFINITY || root.is_in_branch() {
            return Ok(());
        }
        let implications = match probed {
            Ok(implications) if root.mark() == Mark::ROOT && implications.hold_on(&root) => implications,
            Err(proof) if root.is_refuted_by(proof) && proof.cutoff() == f64::INFINITY => return Err(self.refute()),
            _ => return Ok(()),
        };
        let (rows, before) = (Vec::from_iter((0..self.rows.len()).filter(|row| self.rows[*row].alive)), self.revision);
        let mut ends = Vec::new();
        for (probed, (&column, &range)) in kept.iter().zip(root.bounds()).enumerate() {
            let is_taken = range.is_point() || (self.columns[column].integer && range.magnitude() < largest_bound);
            if is_taken && range != problem.columns[probed].bounds {
                self.restrict(column, &Range::of(range))?;
                ends.extend(End::of_range(probed, range));
            }
        }
        let mut followed = Vec::from_iter((0..kept.len()).flat_map(|switch| followers(&implications, switch)));
        // The columns past the variables stand for nonlinear terms.
        followed.retain(|&Follower { column, switch, values }| {
            let values = values.map(|value| exact(value).unwrap_or_default());
            kept.get(column).is_some_and(|&follower| self.substitute_follower(follower, kept[switch], values))
        });
        if let Some(((script, revision), (writer, journal))) = self.script.as_mut().zip(writer.zip(root.journal()))
            && self.revision > before
        {
            let literals = Vec::from_iter(followed.iter().flat_map(|follower| Literal::both(follower.switch)));
            journal.write_probes(&implications.probes_of(&literals).unwrap_or_default());
            script.probed((&kept, &rows), &writer, &ends, &followed);
            *revision = self.revision;
        }
        Ok(())
    }

    /// `follower = off + (on − off)·switch`, if both values are open to it. Returns whether they are.
    fn substitute_follower(&mut self, follower: usize, switch: usize, [off, on]: [Rational; 2]) -> bool {
        let Some(held) = self.movable_column(follower) else { return false };
        let is_allowed = |value: &Rational| held.bounds.contains(value) && (value.is_int() || !held.integer);
        let can_switch = self.columns[switch].is_open() && self.columns[switch].is_binary();
        let follows = can_switch && off != on && is_allowed(&off) && is_allowed(&on);
        if follows {
            self.substitute(Definition { column: follower, entries: vec![(switch, on - &off)], constant: off });
        }
        follows
    }
}

/// Each other column that both values of `switch` fix.
fn followers(implications: &Implications, switch: usize) -> impl Iterator<Item = Follower> {
    let ([off, on], value) = (Literal::both(switch), |range: Interval| range.is_point().then(|| range.lo()));
    implications.of(off).iter().filter_map(move |&(column, range)| {
        Some(Follower { column, switch, values: [value(range)?, value(implications.range(on, column))?] })
    })
}
