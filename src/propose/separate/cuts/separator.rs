//! What a separator is.

use super::scene::Scene;
use crate::propose::context::{Allowance, Proposer};
use crate::propose::oracle::Oracle;
use crate::trusted::proof::Fact;

pub trait Separator: Proposer {
    /// Adds to `cuts` facts that hold on the scene's domain, and that its point should violate.
    fn separate(&mut self, scene: &Scene, oracle: &mut dyn Oracle, allowance: &mut Allowance, cuts: &mut Vec<Fact>);
}
