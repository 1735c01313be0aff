//! One thread's share of the search, and the loop over one node.

use std::sync::Arc;

use super::integer::IntegerSearch;
use super::ladder::Ladder;
use super::primal::Primal;
use super::shared::Shared;
use super::spatial::SpatialSearch;
use super::tree::{Fate, Hint, Node, Route};
use crate::propose::contract::{Contractor, Propagator};
use crate::propose::oracle::Relaxation;
use crate::trusted::proof::{Fact, Reason};
use crate::trusted::rules::{CertifiedBound, Contraction, Domain, InfeasibilityProof};

/// The root domain and the rows that hold on all of it: what a new worker starts from.
#[derive(Clone)]
pub struct Root {
    pub domain: Domain,
    pub facts: Vec<Arc<Fact>>,
}

/// Where to split a node.
#[derive(Clone, Copy, Debug)]
pub struct Split {
    pub column: usize,
    pub at: f64,
    pub up_first: bool,
}

pub struct Worker<'a> {
    pub index: usize,
    pub shared: &'a Shared<'a>,
    pub domain: Domain,
    pub lp: Relaxation,
    pub propagator: Propagator,
    pub ladder: Ladder,
    pub integer: IntegerSearch,
    /// Present if the problem is not linear.
    pub spatial: Option<SpatialSearch>,
    pub primal: Primal,
}

impl<'a> Worker<'a> {
    pub fn new(index: usize, shared: &'a Shared<'a>, Root { domain, facts }: Root) -> Self {
        let problem = &shared.instance.problem;
        let (propagator, ladder) = (Propagator::new(problem, &facts), Ladder::new(problem));
        let mut lp = Relaxation::new(shared.options.oracle.make_warm());
        lp.load(ladder.costs(), domain.bounds(), facts);
        let spatial = (!problem.is_linear()).then(|| SpatialSearch::new(&domain));
        let (integer, primal) = (IntegerSearch::new(problem, index), Primal::new(&shared.instance.plain, index));
        Self { index, shared, domain, lp, propagator, ladder, integer, spatial, primal }
    }

    /// Searches the root node, which worker 0 holds from the start. Returns what other workers start from.
    pub fn search_root(&mut self) -> Root {
        let root = Node {
            domain: self.domain.save(),
            branch: None,
            bound: self.shared.tree.summary().bound,
            depth: 0,
            route: Route::default(),
            is_resumed: false,
            hint: Hint::default(),
        };
        let fate = if self.shared.check_limits() { self.fate_of(root) } else { Fate::Deferred(root) };
        self.shared.tree.settle(self.index, fate, |_, _| false);
        let facts = self.lp.facts().iter().filter(|fact| !matches!(fact.reason, Reason::Envelope { .. }));
        Root { domain: self.domain.clone(), facts: facts.cloned().collect() }
    }

    /// Takes the best open node and dives from it, until the search is over.
    pub fn search_tree(&mut self) {
        let Shared { tree, incumbent, .. } = self.shared;
        let mut held = None;
        while let Some(node) = held.or_else(|| tree.take(self.index, incumbent)) {
            let fate = if self.shared.check_limits() { self.fate_of(node) } else { Fate::Deferred(node) };
            held = tree.settle(self.index, fate, |child, least| self.should_dive(child, least));
        }
    }

    pub(super) fn fate_of(&mut self, node: Node) -> Fate {
        let closed = |proof: InfeasibilityProof| Fate::Closed(node.bound.clone().strongest(proof.into()));
        self.observed(&node, |worker| worker.visit(&node).unwrap_or_else(closed))
    }

    /// A node goes: contract, relax, ask the oracle, certify, try for a point, prune or branch.
    fn visit(&mut self, node: &Node) -> Contraction<Fate> {
        let incumbent = &self.shared.incumbent;
        self.contract(node)?;
        self.contract_spatially(node)?;
        let mut bound = node.bound.clone().strongest(CertifiedBound::of_box(&self.domain));
        for round in 0.. {
            if incumbent.closes(&bound) {
                return Ok(Fate::Closed(bound));
            }
            self.relax(node, round);
            let relaxed = self.domain.mark();
            bound = bound.strongest(self.ask_oracle_and_certify(node, round)?);
            if self.is_set_aside(node, &bound) {
                return Ok(Fate::Closed(bound));
            }
            if !incumbent.closes(&bound) {
                self.try_for_point(node, round);
                bound = self.settle_exactly(node, bound);
            }
            if incumbent.closes(&bound) {
                return Ok(Fate::Closed(bound));
            }
            self.shared.tree.raise(self.index, &bound);
            if self.shared.stop.is_due() || !self.tighten(node, round, relaxed)? {
                break;
            }
        }
        self.branch(node, bound)
    }

    fn contract(&mut self, node: &Node) -> Contraction {
        self.domain.assume_cutoff(self.shared.incumbent.cutoff());
        let Some(branch) = &node.branch else { return self.contract_root().and_then(|()| self.imply_bounds()) };
        self.refresh_root()?;
        self.domain.restore(&node.domain)?;
        let before = self.domain.mark();
        if node.is_resumed {
            let turns: Vec<_> = node.route.backward().map(|turn| (turn.column, turn.at, turn.up)).collect();
            self.domain.reenter(turns.into_iter().rev())?;
        }
        self.domain.enter(branch).and_then(|()| self.propagator.contract(&mut self.domain, before))?;
        self.inherit_basis(node);
        Ok(())
    }

    fn branch(&mut self, node: &Node, bound: CertifiedBound) -> Contraction<Fate> {
        let split = match self.choose_integer_split() {
            None => {
                self.choose_spatial_split().or_else(|| self.any_integer_split()).or_else(|| self.choose_bisection())
            }
            fractional => fractional,
        };
        let Some((split, [down, up])) =
            split.and_then(|split| Some((split, self.domain.split(split.column, split.at)?)))
        else {
            // Propagation stops short of a fixed point, and no child is left to finish it.
            self.propagator.contract_all(&mut self.domain)?;
            return Ok(self.settle_leaf(node, bound));
        };
        if node.depth == 0 {
            self.domain.make_root();
        }
        let (domain, warm, basis) = (self.domain.save(), self.warm_start(), self.bequeath_basis());
        let route = node.route.through(node.branch);
        let (objective, value) = (self.lp.answer().objective, self.lp.answer().point[split.column]);
        Ok(Fate::Split(if split.up_first { [up, down] } else { [down, up] }.map(|branch| Node {
            domain: domain.clone(),
            branch: Some(branch),
            bound: bound.clone(),
            depth: node.depth + 1,
            route: route.clone(),
            is_resumed: false,
            hint: Hint {
                objective,
                distance: (branch.range().clamp(value) - value).abs(),
                warm: warm.clone(),
                basis: basis.clone(),
            },
        })))
    }
}
