//! The solvers of one worker, which all its proposers share, and what they leave there for each other.

use std::sync::Arc;

use super::{Demand, NEARLY_INTEGER, NodeView, Propagator, Repair};
use crate::propose::oracle::{Claim, Effort, Nudges, OracleFactory, Relaxation};
use crate::trusted::proof::Fact;
use crate::trusted::rules::cut::Implications;
use crate::trusted::rules::{Domain, Mark};

/// Nothing in it is trusted, so a proposer that leaves it in a poor state only costs time.
pub struct Workspace {
    /// The node's LP, with the oracle's last answer.
    pub lp: Relaxation,
    /// The costs that the oracle is given.
    pub nudges: Nudges,
    pub propagator: Propagator,
    pub repair: Box<dyn Repair>,
    /// Which envelopes matter. The root works it out again as its box shrinks.
    pub demand: Demand,
    /// What probing found at the root.
    pub implications: Option<Arc<Implications>>,
    /// Rows for propagation alone, which the tightening of the root leaves for all workers.
    pub lemmas: Vec<Arc<Fact>>,
    /// For each variable, its share in the error of the last node that was split in space.
    pub blame: Vec<f64>,
}

impl Workspace {
    /// For the `root` domain and the `facts` that hold on all of it.
    pub fn new(root: &Domain, facts: Vec<Arc<Fact>>, oracle: &OracleFactory, repair: Box<dyn Repair>) -> Self {
        let (propagator, nudges) = (Propagator::new(root.problem(), &facts), Nudges::new(root.problem()));
        let mut lp = Relaxation::new(oracle.make_warm());
        lp.load(nudges.costs(), root.bounds(), facts);
        Self {
            lp,
            nudges,
            propagator,
            repair,
            demand: Demand::new(root),
            implications: None,
            lemmas: Vec::new(),
            blame: Vec::new(),
        }
    }

    /// How to solve the LP of a node: no further than a little past the cutoff.
    pub fn effort(&self, node: &NodeView) -> Effort {
        let tolerance = if !node.is_linear() || self.nudges.is_active() { Nudges::TOLERANCE } else { 1e-7 };
        Effort { objective_bound: node.objective_limit(), tolerance, ..Effort::default() }
    }

    /// Whether the LP's rows change only by cuts, and not with the node's box.
    pub fn has_lasting_rows(&self, node: &NodeView) -> bool {
        node.is_linear() || self.demand.is_outer()
    }

    /// What probing found, if cuts may rest on it. VIPR has no rule for that.
    pub fn implications_for_cuts(&self, node: &NodeView) -> Option<Arc<Implications>> {
        self.implications.clone().filter(|_| !node.wants_vipr)
    }

    /// How many rows and columns the LP has. A pivot takes about 15 ns for each.
    pub fn size(&self) -> usize {
        self.lp.facts().len() + self.nudges.costs().len()
    }

    /// Whether the oracle claims an optimum at which some integer is fractional.
    pub fn is_fractional(&self, node: &NodeView) -> bool {
        let answer = self.lp.answer();
        answer.claim == Claim::Optimal && !node.is_integral(&answer.point)
    }

    /// Whether an integer's bounds have moved past the oracle's point since `mark`.
    pub fn has_lost_point(&self, domain: &Domain, mark: Mark) -> bool {
        let answer = self.lp.answer();
        let is_lost = |column: usize| {
            let value = answer.point[column];
            domain.problem().columns[column].integer
                && (domain.bounds()[column].clamp(value) - value).abs() > NEARLY_INTEGER
        };
        answer.claim == Claim::Optimal && domain.changes_since(mark).iter().any(|&(column, _)| is_lost(column))
    }

    /// Tries to make a proved point of `candidate`, whose integers are about integral.
    pub fn offer(&mut self, node: &NodeView, domain: &Domain, candidate: &[f64]) {
        self.repair.offer(node, domain, &self.lp, candidate);
    }
}
