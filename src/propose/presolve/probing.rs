//! Tries both values of each 0-1 column, with certified propagation. Every feasible point is kept.

use std::sync::Arc;

use super::substitution::substitute;
use super::work::{Definition, Work};
use super::{Infeasible, Step, rebuild};
use crate::propose::contract::{self, Propagator};
use crate::trusted::model::{Problem, Range};
use crate::trusted::number::{Interval, Rational, exact};
use crate::trusted::proof::Fact;
use crate::trusted::rules::Domain;
use crate::trusted::rules::cut::{Implications, Literal};
use crate::trusted::run::Stop;

pub fn probe(work: &mut Work, stop: &Stop) -> Step {
    if !work.probing_pays || !work.columns.iter().any(|column| column.is_open() && column.is_binary()) {
        return Ok(());
    }
    let open = |work: &Work| work.columns.iter().filter(|column| column.is_open()).count();
    let (model, kept) = rebuild::model(work);
    let problem = Arc::new(Problem::new(&model));
    let facts: Vec<_> = Fact::stated(&problem).map(Arc::new).collect();
    // No cutoff is assumed, so an empty domain means that no point is feasible.
    let mut root = Domain::new(problem.clone()).map_err(|_| Infeasible)?;
    let implications =
        contract::probe(&mut root, &mut Propagator::new(&problem, &facts), 1.0, stop).map_err(|_| Infeasible)?;
    for (&column, range) in kept.iter().zip(root.bounds()) {
        if (work.columns[column].integer && range.magnitude() < 1e9) || range.is_point() {
            work.restrict(column, &Range::of(*range))?;
        }
    }
    for switch in 0..kept.len() {
        for (follower, [off, on]) in followers(&implications, switch) {
            let (Some(&column), switch) = (kept.get(follower), kept[switch]) else { continue };
            let held = &work.columns[column];
            if held.is_movable()
                && held.bounds.contains(&off)
                && held.bounds.contains(&on)
                && off != on
                && work.columns[switch].is_open()
            {
                substitute(work, Definition { column, entries: vec![(switch, on - &off)], constant: off });
            }
        }
    }
    work.probing_pays = open(work) + kept.len() / 100 < kept.len();
    Ok(())
}

/// Each column that both values of `switch` fix, with its two values.
fn followers(implications: &Implications, switch: usize) -> impl Iterator<Item = (usize, [Rational; 2])> {
    let [off, on] = [false, true].map(|value| Literal { column: switch, value });
    let value = |range: Interval| range.is_point().then(|| exact(range.lo())).flatten();
    implications
        .of(off)
        .iter()
        .filter_map(move |&(column, range)| Some((column, [value(range)?, value(implications.range(on, column))?])))
}
