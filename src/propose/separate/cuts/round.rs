//! One round of separation: the point to cut off and the rows around it, copied so that the oracle stays free.

use std::sync::Arc;

use super::clique::implied_bounds;
use super::scene::Scene;
use crate::propose::oracle::Relaxation;
use crate::trusted::proof::Fact;
use crate::trusted::rules::Domain;
use crate::trusted::rules::cut::Implications;

pub struct Round<'a> {
    domain: &'a Domain,
    implications: Option<&'a Implications>,
    point: Vec<f64>,
    facts: Vec<Arc<Fact>>,
    /// Variable bounds from probing. They serve as premises, and are cuts themselves.
    implied: Vec<Arc<Fact>>,
}

impl<'a> Round<'a> {
    /// For cuts that hold on `domain`, against the last point of `lp`.
    pub fn new(domain: &'a Domain, lp: &Relaxation, implications: Option<&'a Implications>) -> Self {
        let (point, facts) = (lp.answer().point.clone(), lp.facts().to_vec());
        let implied = implications.map_or_else(Vec::new, |known| implied_bounds(domain, &point, known));
        Self { domain, implications, point, facts, implied }
    }

    pub fn scene(&self, is_root: bool) -> Scene<'_> {
        let mut scene = Scene::new(self.domain, &self.point, &self.facts, &self.implied);
        (scene.implications, scene.is_root) = (self.implications, is_root);
        scene
    }

    /// Those of `cuts` and of the implied bounds that the point violates.
    pub fn violated(self, cuts: Vec<Fact>) -> Vec<Arc<Fact>> {
        let all = cuts.into_iter().map(Arc::new).chain(self.implied);
        all.filter(|cut| cut.row().violation(&self.point) > 0.0).collect()
    }
}
