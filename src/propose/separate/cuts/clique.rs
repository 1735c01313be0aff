//! Cuts from what probing found: cliques of literals that exclude each other, and implied bounds.

use std::sync::Arc;

use super::Separator;
use super::scene::{NEGLIGIBLE, Scene};
use crate::propose::context::{Allowance, Budget, NodeView, Proposer, Workspace};
use crate::propose::oracle::Oracle;
use crate::trusted::proof::Fact;
use crate::trusted::rules::Domain;
use crate::trusted::rules::cut::{Implications, Literal, is_binary};
use crate::trusted::run::profile;

/// How many pairs one round may look up.
const MOST_LOOKUPS: usize = 300_000;

pub struct Cliques;

impl Proposer for Cliques {
    fn applies(&self, _: &NodeView, _: &Domain, workspace: &Workspace) -> bool {
        workspace.implications.is_some()
    }

    fn budget(&self, _: &NodeView, _: &Workspace) -> Budget {
        Budget::unlimited("clique cuts")
    }
}

impl Separator for Cliques {
    fn separate(&mut self, scene: &Scene, _: &mut dyn Oracle, _: &mut Allowance, cuts: &mut Vec<Fact>) {
        if let Some(implications) = scene.implications {
            separate_cliques(scene, implications, cuts);
        }
    }
}

/// Grows a clique from each fractional literal, by the heaviest literal that still fits.
fn separate_cliques(scene: &Scene, implications: &Implications, cuts: &mut Vec<Fact>) {
    let _step = profile::step("cuts: cliques");
    let mut covered = vec![[false; 2]; scene.point.len()];
    let mut lookups = 0;
    for seed in literals(scene.domain).filter(|literal| scene.fractionality(literal.column) > 0.01) {
        if covered[seed.column][usize::from(seed.value)] || lookups > MOST_LOOKUPS {
            continue;
        }
        let fixed = implications.of(seed).iter().filter(|bound| is_binary(scene.domain, bound.0));
        let mut rivals: Vec<_> = fixed.map(|&(column, range)| Literal { column, value: range.hi() < 1.0 }).collect();
        let weight = |literals: &[Literal]| literals.iter().map(|literal| literal.at(scene.point)).sum::<f64>();
        if seed.at(scene.point) + weight(&rivals) < 1.01 {
            continue;
        }
        rivals.sort_by(|a, b| b.at(scene.point).total_cmp(&a.at(scene.point)));
        let (mut clique, mut total) = (vec![seed], seed.at(scene.point));
        for rival in rivals {
            if rival.at(scene.point) <= NEGLIGIBLE && total < 1.01 {
                break;
            }
            if clique[1..].iter().inspect(|_| lookups += 1).all(|member| implications.exclude(*member, rival)) {
                clique.push(rival);
                total += rival.at(scene.point);
            }
        }
        if total >= 1.01 {
            clique.iter().for_each(|member| covered[member.column][usize::from(member.value)] = true);
            cuts.extend(implications.clique(scene.domain, &clique));
        }
    }
}

/// For each column other than a 0-1 one and each of its ends, the implied bound that is strongest at `point`.
pub fn implied_bounds(domain: &Domain, point: &[f64], implications: &Implications) -> Vec<Arc<Fact>> {
    let _step = profile::step("cuts: implied bounds");
    let mut best = vec![[None::<(f64, usize)>; 2]; point.len()];
    for literal in literals(domain) {
        for &(column, range) in implications.of(literal).iter().filter(|bound| !is_binary(domain, bound.0)) {
            let whole = domain.bounds()[column];
            for (end, gain) in [range.lo() - whole.lo(), whole.hi() - range.hi()].into_iter().enumerate() {
                // Of bounds that are equal at the point, the steepest says most elsewhere.
                let strength = gain * (literal.at(point) + 1e-6);
                if gain > NEGLIGIBLE && gain < 1e9 && best[column][end].is_none_or(|best| strength > best.0) {
                    best[column][end] = Some((strength, literal.column));
                }
            }
        }
    }
    let chosen = best.iter().enumerate().flat_map(|(column, ends)| {
        (0..2).filter_map(move |end| implications.implied_bound(domain, ends[end]?.1, column, end == 1))
    });
    chosen.map(Arc::new).collect()
}

fn literals(domain: &Domain) -> impl Iterator<Item = Literal> {
    let binaries = (0..domain.bounds().len()).filter(|column| is_binary(domain, *column));
    binaries.flat_map(|column| [true, false].map(|value| Literal { column, value }))
}
