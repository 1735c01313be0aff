//! Probes the 0-1 columns, for as long as that removes enough of the model.

use std::sync::Arc;

use super::presolver::Presolver;
use super::rows::LARGEST_NEW_BOUND;
use crate::propose::context::Propagator;
use crate::propose::contract;
use crate::trusted::proof::Fact;
use crate::trusted::rules::reduction::Step;
use crate::trusted::run::Stop;

pub fn probe(presolver: &mut Presolver, stop: &Stop) -> Step {
    let has_binary = presolver.model.columns().iter().any(|column| column.is_open() && column.is_binary());
    if !presolver.probing_pays || !has_binary {
        return Ok(());
    }
    let open_before = presolver.open_columns();
    presolver.model.narrow_by_probing(LARGEST_NEW_BOUND, |root| {
        let problem = root.problem().clone();
        let facts: Vec<_> = Fact::stated(&problem).map(Arc::new).collect();
        contract::probe(root, &mut Propagator::new(&problem, &facts), 1.0, stop)
    })?;
    // It is tried again only if it removed more than 1% of the columns.
    presolver.probing_pays = presolver.open_columns() + open_before / 100 < open_before;
    Ok(())
}
