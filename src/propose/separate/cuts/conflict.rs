//! Rows from the dual proofs of closed nodes (Witzig, Berthold and Heinz 2017).

use std::sync::Arc;

use super::scatter::Scatter;
use crate::propose::oracle::{Claim, Relaxation};
use crate::trusted::proof::Fact;
use crate::trusted::rules::cut::by_sum;
use crate::trusted::rules::{Domain, Mark};

/// The sum of rows by which the last answer of `lp` closes `domain`, as a fact for the whole root
/// domain. It keeps the columns that the branch has narrowed, unless there are more than `most`.
pub fn conflict(domain: &Domain, lp: &Relaxation, most: usize) -> Option<Fact> {
    let mut premises = lp.premises();
    if lp.answer().claim != Claim::Infeasible {
        premises.push((Arc::new(Fact::objective_cutoff(domain.problem(), domain.cutoff())), -1.0));
    }
    let mut root = domain.unrecorded();
    root.undo(Mark::ROOT);
    let mut sum = Scatter::new(root.bounds().len());
    premises.iter().for_each(|(fact, weight)| sum.add_scaled(&fact.row().entries, *weight));
    let is_narrowed = |&(column, value): &(usize, f64)| {
        let (own, whole) = (domain.bounds()[column], root.bounds()[column]);
        if value > 0.0 { own.hi() < whole.hi() } else { own.lo() > whole.lo() }
    };
    let wanted: Vec<_> = sum.entries().filter(is_narrowed).collect();
    (wanted.len() <= most).then(|| by_sum(&root, premises, &wanted)).flatten()
}
