//! Probing: try both values of each 0-1 column, and keep what holds for both.

use super::{Contractor, Propagator};
use crate::trusted::rules::cut::{Implications, is_binary};
use crate::trusted::rules::{Contraction, Domain, Mark};
use crate::trusted::run::{Stop, profile};

/// How many entries of rows may be read at first, and how many more for each column that gets fixed.
const EFFORT: u64 = 1_000_000;
const REWARD: u64 = 30_000;

/// Narrows `root`, which must be outside any branch, and returns what each value of a column implies there.
/// It takes this `share` of the usual effort.
pub fn probe(root: &mut Domain, propagator: &mut Propagator, share: f64, stop: &Stop) -> Contraction<Implications> {
    let _step = profile::step("probe");
    propagator.contract_all(root)?;
    root.make_root();
    let mut implications = Implications::new(root.bounds().len());
    let mut columns: Vec<usize> = (0..root.problem().variables).filter(|column| is_binary(root, *column)).collect();
    columns.sort_by_key(|column| std::cmp::Reverse(propagator.readers(*column)));
    let mut limit = propagator.effort() + (share * EFFORT as f64) as u64;
    for column in columns {
        if propagator.effort() > limit || stop.is_due() {
            break;
        }
        implications.probe(root, column, |domain, since| propagator.contract(domain, since))?;
        if root.mark() != Mark::ROOT {
            propagator.contract(root, Mark::ROOT)?;
            let fixed = root.changes_since(Mark::ROOT).iter().filter(|change| root.bounds()[change.0].is_point());
            limit += (share * REWARD as f64) as u64 * fixed.count() as u64;
            root.make_root();
        }
    }
    Ok(implications)
}
