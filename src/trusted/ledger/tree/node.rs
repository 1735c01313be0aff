//! A node of the tree. Children come only from a split of their parent, so together they cover it.

use super::route::Route;
use crate::trusted::rules::{Branch, CertifiedBound, Contraction, Domain, Mark, Subdomain};

/// A branch that waits to be searched.
#[derive(Clone, Debug)]
pub struct Node<H> {
    /// Its parent's domain.
    domain: Subdomain,
    branch: Option<Branch>,
    bound: CertifiedBound,
    /// The splits above `branch`.
    route: Route,
    /// Whether it comes from a checkpoint. Its `domain` is then the root's, and `route` is still to be entered.
    is_resumed: bool,
    /// What its parent left for it to go faster. Nothing in it is trusted.
    pub hint: H,
}

/// The two sides of a split. The first is the one to dive into.
#[derive(Debug)]
pub struct Children<H>(pub(super) [Node<H>; 2]);

/// What became of a node.
pub enum Fate<H> {
    /// Pruned. Only a certified bound can do that:
    ///
    /// ```compile_fail,E0308
    /// let pruned = surebound::trusted::ledger::tree::Fate::<()>::Closed(3.0);
    /// ```
    Closed(CertifiedBound),
    Split(Children<H>),
    /// It can be neither closed nor split, for the reason given.
    Parked(CertifiedBound, String),
    /// To be searched later.
    Deferred(Node<H>),
}

impl<H: Default> Node<H> {
    pub(super) fn root(domain: &mut Domain, bound: CertifiedBound) -> Self {
        let (domain, route) = (domain.save(), Route::default());
        Self { domain, branch: None, bound, route, is_resumed: false, hint: H::default() }
    }

    /// Splits it as [`Domain::split`] does. `domain` and `bound` are what the search has made of this node.
    pub fn split(&self, domain: &mut Domain, column: usize, at: f64, bound: &CertifiedBound) -> Option<Children<H>> {
        let branches = domain.split(column, at)?;
        if self.branch.is_none()
            && let Some(root) = domain.outside_branches()
        {
            root.make_root();
        }
        let (domain, route) = (domain.save(), self.full_route());
        Some(Children(branches.map(|branch| Self {
            domain: domain.clone(),
            branch: Some(branch),
            bound: bound.clone(),
            route: route.clone(),
            is_resumed: false,
            hint: H::default(),
        })))
    }
}

impl<H> Node<H> {
    /// The node of a checkpoint at the end of `route`, in place of this child of the `root`, which was searched
    /// again. `None` if a column does not exist.
    pub(in crate::trusted::ledger) fn resumed(
        &self,
        root: &Domain,
        route: &Route,
        bound: CertifiedBound,
        hint: H,
    ) -> Option<Self> {
        let (above, turn) = route.last()?;
        Some(Self {
            domain: self.domain.clone(),
            branch: Some(root.side(turn.column, turn.at, turn.up)?),
            bound: bound.strongest(self.bound.clone()),
            route: above.clone(),
            is_resumed: true,
            hint,
        })
    }

    /// Moves `domain` into this node, from any other. Returns the moment at which it was the parent's.
    pub fn enter(&self, domain: &mut Domain) -> Contraction<Mark> {
        domain.restore(&self.domain)?;
        let parent = domain.mark();
        if self.is_resumed {
            let turns: Vec<_> = self.route.backward().map(|turn| (turn.column, turn.at, turn.up)).collect();
            domain.reenter(turns.into_iter().rev())?;
        }
        if let Some(branch) = &self.branch {
            domain.enter(branch)?;
        }
        Ok(parent)
    }

    /// The same node, with a `bound` that was proved for it.
    pub fn with_bound(self, bound: CertifiedBound) -> Self {
        Self { bound, ..self }
    }

    pub fn bound(&self) -> &CertifiedBound {
        &self.bound
    }

    /// The side of its parent that it is, unless it is the root.
    pub fn branch(&self) -> Option<Branch> {
        self.branch
    }

    pub fn depth(&self) -> u32 {
        self.route.depth() + u32::from(self.branch.is_some())
    }

    pub fn parent_domain(&self) -> &Subdomain {
        &self.domain
    }

    /// The splits above its own.
    pub(super) fn route(&self) -> &Route {
        &self.route
    }

    fn full_route(&self) -> Route {
        self.route.through(self.branch)
    }
}

impl<H> Children<H> {
    pub fn first(&self) -> &Node<H> {
        &self.0[0]
    }

    pub(in crate::trusted::ledger) fn into_nodes(self) -> [Node<H>; 2] {
        self.0
    }

    /// Puts the upper side first if `up_first`, and gives each side its hint.
    pub fn arranged(mut self, up_first: bool, hint: impl Fn(Branch) -> H) -> Self {
        if up_first {
            self.0.reverse();
        }
        for child in &mut self.0 {
            if let Some(branch) = child.branch {
                child.hint = hint(branch);
            }
        }
        self
    }
}
