//! Cuts that wait outside the LP, and the choice of those that go in.

use std::sync::Arc;

use super::scatter::Scatter;
use crate::trusted::proof::Fact;
use crate::trusted::rules::Domain;
use crate::trusted::run::profile;

/// A cut leaves the pool after it was of no use this many times in a row.
const OLDEST: u32 = 8;
/// How much a cut is marked down for its length.
const SPARSITY: f64 = 0.5;
const LEAST_EFFICACY: f64 = 1e-5;
/// The largest cosine between two cuts of one round.
const MOST_COSINE: f64 = 0.7;

#[derive(Clone, Default)]
pub struct Pool {
    /// Each cut with its age.
    cuts: Vec<(Arc<Fact>, u32)>,
}

impl Pool {
    pub fn add(&mut self, cuts: impl IntoIterator<Item = Arc<Fact>>) {
        self.cuts.extend(cuts.into_iter().map(|cut| (cut, 0)));
    }

    /// Takes out up to `most` cuts that hold on `domain` and cut deepest at `point`, no two near parallel.
    pub fn select(&mut self, domain: &Domain, point: &[f64], most: usize) -> Vec<Arc<Fact>> {
        let _step = profile::step("cuts: selection");
        let bounds = domain.bounds();
        let mut violated = Vec::new();
        for (index, (cut, age)) in self.cuts.iter_mut().enumerate() {
            *age += 1;
            let violation = cut.row().violation(point);
            if violation > 1e-6 && domain.admits(cut) {
                // A column that rests on the bound which favours the cut cannot move to meet it.
                let can_help = |&&(column, value): &&(usize, f64)| {
                    (if value > 0.0 {
                        bounds[column].hi() - point[column]
                    } else {
                        point[column] - bounds[column].lo()
                    }) > 1e-6
                };
                let (count, square) = cut
                    .row()
                    .entries
                    .iter()
                    .filter(can_help)
                    .fold((0.0, 0.0), |sum, entry| (sum.0 + 1.0, sum.1 + entry.1 * entry.1));
                let efficacy = violation / f64::sqrt(square).max(1e-9);
                if efficacy > LEAST_EFFICACY {
                    violated.push((efficacy / f64::powf(count + 1.0, SPARSITY), index));
                }
            }
        }
        violated.sort_by(|a, b| b.0.total_cmp(&a.0));
        let norm = |cut: &Fact| cut.row().entries.iter().map(|entry| entry.1 * entry.1).sum::<f64>().sqrt();
        let mut chosen: Vec<Arc<Fact>> = Vec::new();
        // For each column, the chosen cuts that hold it, with its coefficient at unit length.
        let mut holders = vec![Vec::new(); point.len()];
        let mut cosines = Scatter::new(most);
        for (_, index) in violated {
            if chosen.len() == most {
                break;
            }
            let (cut, age) = &mut self.cuts[index];
            let scale = norm(cut).recip();
            cosines.clear();
            cut.row().entries.iter().for_each(|&(column, value)| cosines.add_scaled(&holders[column], value * scale));
            match cosines.entries().map(|entry| entry.1).fold(0.0, f64::max) {
                0.9999.. => *age = u32::MAX,
                cosine if cosine > MOST_COSINE => {}
                _ => {
                    cut.row()
                        .entries
                        .iter()
                        .for_each(|&(column, value)| holders[column].push((chosen.len(), value * scale)));
                    chosen.push(cut.clone());
                    *age = u32::MAX;
                }
            }
        }
        self.cuts.retain(|(_, age)| *age <= OLDEST);
        chosen
    }
}
