//! Cutting planes. Floating-point separators guess them, and the few rules in [`rule`] prove them.

mod aggregation;
mod clique;
mod conflict;
mod cover;
mod pool;
mod rounding;
mod scatter;
mod scene;
mod tidy;

use std::sync::Arc;

pub use conflict::conflict;
pub use pool::Pool;

use self::scene::Scene;
use crate::propose::oracle::Relaxation;
use crate::trusted::proof::{Fact, Reason};
use crate::trusted::rules::Domain;
use crate::trusted::rules::cut::Implications;
use crate::trusted::run::Stop;

pub fn is_cut(fact: &Fact) -> bool {
    matches!(fact.reason, Reason::Sum(_) | Reason::Split(_) | Reason::Knapsack(_) | Reason::Probing)
}

/// Which cuts to look for.
#[derive(Clone, Copy, Debug)]
pub struct Families<'a> {
    /// How many rows of the tableau to round.
    pub tableau_rows: usize,
    /// Whether to lift covers. Their reason is not a split.
    pub covers: bool,
    /// The source of cliques and implied bounds. Their reason is not a split either.
    pub implications: Option<&'a Implications>,
}

/// Facts that hold on `domain` and that the last point of `relaxation` violates.
pub fn separate(domain: &Domain, relaxation: &mut Relaxation, families: Families, stop: &Stop) -> Vec<Arc<Fact>> {
    let (point, facts) = (relaxation.answer().point.clone(), relaxation.facts().to_vec());
    let implied = families.implications.map_or_else(Vec::new, |known| clique::implied_bounds(domain, &point, known));
    let scene = Scene::new(domain, &point, &facts, &implied);
    let mut cuts = Vec::new();
    aggregation::separate_tableau(&scene, relaxation.oracle(), families.tableau_rows, &mut cuts, stop);
    aggregation::separate_paths(&scene, &mut cuts, stop);
    if families.covers {
        cover::separate_covers(&scene, &mut cuts);
    }
    if let Some(implications) = families.implications {
        clique::separate_cliques(&scene, implications, &mut cuts);
    }
    cuts.into_iter().map(Arc::new).chain(implied).filter(|cut| cut.row.violation(&point) > 0.0).collect()
}
