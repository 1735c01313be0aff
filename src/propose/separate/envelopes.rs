//! The relaxation of a nonlinear problem from node to node: where it starts, and how long tangents refine it.
//!
//! As a rule each node gets envelopes for its own box. Where [one outer approximation](Demand::is_outer) serves the
//! whole tree, the LP is kept as for a linear problem, and tangents come and go as cuts.

use std::sync::Arc;

use super::errors::{prices, term_errors};
use super::linearizer::{Linearizer, WarmStart};
use super::tangents::{ConvexTerm, Touch, as_cut, convex_terms};
use super::univariate::Functions;
use super::{cones, norms, outer};
use crate::propose::context::{Demand, NodeView, Workspace};
use crate::propose::oracle::{Claim, Relaxation};
use crate::trusted::proof::Fact;
use crate::trusted::rules::cone::Cone;
use crate::trusted::rules::cut::Implications;
use crate::trusted::rules::envelope::Side;
use crate::trusted::rules::{Domain, Mark, ProvedPoint};
use crate::trusted::run::profile;

/// The most solves of one relaxation while tangents alone can close it, and while they raise its objective.
const SOLVES_IF_CURABLE: usize = 40;
const SOLVES_IF_RISING: usize = 10;
/// With more rows and columns than this, a round of tangents takes longer than a local solve.
const LARGE: usize = 2000;
/// A term that the point misses by this share of its size gets a tangent, even if it has no price.
const FAR_OFF: f64 = 0.01;
/// Of more than a few tangents, those are left out that should gain less than this share of the mean.
const FEW_TANGENTS: usize = 10;
const WORTH_A_ROW: f64 = 0.3;

#[derive(Default)]
pub struct Envelopes {
    linearizer: Linearizer,
    functions: Functions,
    /// The basis of the last bounding LP.
    warm: Arc<WarmStart>,
    /// The incumbent, and about its value in each column.
    best: Option<(Arc<ProvedPoint>, Vec<f64>)>,
    /// Whether an outer approximation has yet to get tangents there.
    is_best_new: bool,
    lasting: Option<Lasting>,
    /// Whether the LP holds an outer approximation.
    is_outer_loaded: bool,
}

/// What gives rows for the whole tree.
struct Lasting {
    root: Domain,
    /// Unless the approximation is an outer one, only those that have perspective cuts.
    terms: Vec<ConvexTerm>,
    cones: Vec<Cone>,
    implications: Option<Arc<Implications>>,
}

impl Lasting {
    fn new(node: &NodeView, domain: &Domain, workspace: &Workspace) -> Self {
        let mut root = domain.unrecorded();
        root.undo(Mark::ROOT);
        let implications = workspace.implications_for_cuts(node);
        let mut terms = convex_terms(&root, &workspace.demand, implications.as_deref());
        terms.retain(|term| workspace.demand.is_outer() || term.has_switch());
        Self { cones: cones::find(domain), root, terms, implications }
    }

    fn first_cuts(&self) -> Vec<Fact> {
        let touches =
            self.terms.iter().flat_map(|term| term.first_touches(&self.root).into_iter().map(move |at| (term, at)));
        touches.filter_map(|(term, touch)| term.cut(&self.root, self.implications.as_deref(), touch)).collect()
    }

    /// The tangents that cut off the oracle's point. At a fractional one, only those that should raise the bound.
    fn touches_that_matter(
        &self,
        node: &NodeView,
        domain: &Domain,
        workspace: &Workspace,
    ) -> Vec<(&ConvexTerm, Touch)> {
        let point = &workspace.lp.answer().point;
        let mut touches: Vec<_> = self.terms.iter().map(|term| (term, term.touch(&self.root, point))).collect();
        let share = |term: &ConvexTerm, touch: &Touch| touch.violation / (1.0 + point[term.column].abs());
        // The envelopes of a node take care of small errors.
        let is_outer = workspace.demand.is_outer();
        touches.retain(|(term, touch)| if is_outer { touch.violation > 1e-9 } else { share(term, touch) > 1e-4 });
        if touches.len() > FEW_TANGENTS && workspace.is_fractional(node) {
            let prices = prices(domain, &workspace.lp);
            let cost = |term: &ConvexTerm, touch: &Touch| touch.violation * prices[term.column].abs();
            let mean = touches.iter().map(|(term, touch)| cost(term, touch)).sum::<f64>() / touches.len() as f64;
            touches.retain(|(term, touch)| cost(term, touch) >= WORTH_A_ROW * mean || share(term, touch) > FAR_OFF);
        }
        touches
    }

    /// The cuts for `touches`, and the tangents of norms at `point`, each with about how far it should cut that off.
    fn cuts<'a>(
        &'a self,
        demand: &'a Demand,
        touches: Vec<(&'a ConvexTerm, Touch)>,
        point: &'a [f64],
    ) -> impl Iterator<Item = (Fact, f64)> {
        let (root, implications) = (&self.root, self.implications.as_deref());
        let tangents = touches
            .into_iter()
            .filter_map(move |(term, touch)| Some((term.cut(root, implications, touch)?, touch.violation)));
        let terms = root
            .problem()
            .nonlinear_terms()
            .filter(|(column, _)| demand.is_outer() && demand.needs(*column, Side::Under));
        tangents.chain(terms.filter_map(|(column, _)| Some((as_cut(root, norms::tangent(root, column, point)?)?, 0.0))))
    }
}

impl Envelopes {
    /// Brings the LP's rows up to date with `domain`. A node's first round starts from the basis of its `parent`.
    pub fn relax(
        &mut self,
        node: &NodeView,
        domain: &Domain,
        workspace: &mut Workspace,
        parent: Option<&Arc<WarmStart>>,
    ) {
        if node.depth == 0 {
            workspace.demand = Demand::new(domain);
            self.lasting = None;
        }
        let lasting = self.lasting.get_or_insert_with(|| Lasting::new(node, domain, workspace));
        let best = self.best.as_ref().map(|(_, point)| &point[..]);
        if workspace.demand.is_outer() {
            if node.depth == 0 || !self.is_outer_loaded {
                let is_first = !std::mem::replace(&mut self.is_outer_loaded, true);
                outer::load(&lasting.root, workspace, is_first.then(|| lasting.first_cuts()));
            }
            if let Some(best) = best.filter(|_| std::mem::take(&mut self.is_best_new)) {
                let touches = lasting.terms.iter().map(|term| (term, term.touch(&lasting.root, best))).collect();
                workspace.lp.add(lasting.cuts(&workspace.demand, touches, best).map(|(cut, _)| Arc::new(cut)));
            }
            return;
        }
        workspace.nudges.forget();
        if node.round == 0 {
            self.warm = parent.cloned().unwrap_or_default();
        }
        self.linearizer.relax(workspace, domain, &self.warm, best);
        self.is_outer_loaded = false;
    }

    /// Notes the basis of `lp`, for the next round and for the node's children.
    pub fn note_basis(&mut self, lp: &Relaxation) {
        if !self.is_outer_loaded {
            self.warm = Arc::new(self.linearizer.warm_start(lp));
        }
    }

    pub fn warm_start(&self) -> Option<Arc<WarmStart>> {
        (!self.is_outer_loaded).then(|| self.warm.clone())
    }

    /// Notes the incumbent, so that tangents touch there: for a convex model they close the gap at once.
    /// Returns whether it is new.
    pub fn follow_incumbent(&mut self, node: &NodeView) -> bool {
        let Some(best) = node.incumbent.best() else { return false };
        if self.best.as_ref().is_some_and(|(known, _)| Arc::ptr_eq(known, &best)) {
            return false;
        }
        let mut point: Vec<f64> = node.instance.project(best.enclosure()).iter().map(|range| range.mid()).collect();
        point.resize(node.problem().columns.len(), 0.0);
        node.problem().complete(&mut point);
        (self.best, self.is_best_new) = (Some((best, point)), true);
        true
    }

    /// Adds tangents at the oracle's point while the `objectives` of the solves so far show that they
    /// pay. Returns whether any was added.
    pub fn add_tangents(
        &mut self,
        node: &NodeView,
        domain: &Domain,
        workspace: &mut Workspace,
        objectives: &[f64],
    ) -> bool {
        if workspace.lp.answer().claim != Claim::Optimal {
            return false;
        }
        let has_tangents =
            self.do_tangents_pay(node, domain, workspace, objectives) && self.separate(node, domain, workspace);
        has_tangents
            || (!self.is_outer_loaded && objectives.len() < SOLVES_IF_CURABLE && {
                let rows = self.functions.separate(node, domain, &workspace.lp);
                self.linearizer.add_planes(&mut workspace.lp, rows)
            })
    }

    /// Adds each tangent that cuts off the oracle's point. Returns whether there was any.
    pub fn separate(&mut self, node: &NodeView, domain: &Domain, workspace: &mut Workspace) -> bool {
        let Some(lasting @ Lasting { root, cones, .. }) = &self.lasting else { return false };
        let _step = profile::step("relax");
        let touches = lasting.touches_that_matter(node, domain, workspace);
        let Workspace { lp, demand, .. } = workspace;
        let (before, point) = (lp.facts().len(), &lp.answer().point);
        let planes = cones.iter().filter_map(|cone| cones::separate(cone, point));
        let (mut cuts, planes): (Vec<_>, Vec<_>) = match self.is_outer_loaded {
            true => (planes.filter_map(|plane| as_cut(root, plane)).map(Arc::new).collect(), Vec::new()),
            false => (Vec::new(), planes.map(Arc::new).collect()),
        };
        let is_deep = |(cut, wanted): &(Fact, f64)| cut.row().violation(point) > (0.1 * wanted).clamp(1e-9, 1e-3);
        cuts.extend(lasting.cuts(demand, touches, point).filter(is_deep).map(|(cut, _)| Arc::new(cut)));
        if !self.is_outer_loaded {
            self.linearizer.separate(lp, domain, demand);
            self.linearizer.add_planes(lp, planes);
        }
        lp.add(cuts);
        lp.facts().len() > before
    }

    fn do_tangents_pay(&self, node: &NodeView, domain: &Domain, workspace: &Workspace, objectives: &[f64]) -> bool {
        let answer = workspace.lp.answer();
        let target = node.incumbent.sufficient() - node.problem().offset.lo();
        let gap = (target - answer.objective).min(1e-2 * (1.0 + answer.objective.abs()));
        // Tangents at a local optimum do more than many rounds without one.
        if node.depth == 0 && node.round == 0 && node.integers.is_empty() && workspace.size() > LARGE {
            return false;
        }
        let (curable, lasting) = self.errors(node, domain, workspace);
        // Tangents cure only some errors. While those dominate, no split does better than another round.
        if node.is_integral(&answer.point) && curable > 3.0 * lasting && (target.is_finite() || self.is_outer_loaded) {
            return objectives.len() < if target.is_finite() { SOLVES_IF_CURABLE } else { SOLVES_IF_RISING };
        }
        match *objectives {
            [.., before, last] => last - before > 0.2 * gap && objectives.len() < SOLVES_IF_RISING,
            _ => curable > 0.05 * gap || node.depth == 0,
        }
    }

    /// About what the objective loses to errors that tangents can cure, and to the others.
    fn errors(&self, node: &NodeView, domain: &Domain, workspace: &Workspace) -> (f64, f64) {
        let (mut curable, mut others) = (0.0, 0.0);
        let Some(Lasting { root, terms, cones, .. }) = &self.lasting else { return (0.0, 0.0) };
        if self.is_outer_loaded && terms.is_empty() && workspace.is_fractional(node) {
            return (0.0, 0.0);
        }
        for error in term_errors(node, domain, workspace) {
            if error.is_curable { curable += error.cost } else { others += error.cost }
        }
        let point = &workspace.lp.answer().point;
        if cones.iter().any(|cone| cones::separate(cone, point).is_some()) {
            (curable, others) = (curable + 0.5 * others, 0.5 * others);
        }
        let mut known_prices = None;
        for term in terms {
            let violation = term.touch(root, point).violation;
            if self.is_outer_loaded && violation > FAR_OFF * (1.0 + point[term.column].abs()) {
                return (f64::INFINITY, others);
            }
            if term.has_switch() && violation > 0.0 {
                curable +=
                    violation * known_prices.get_or_insert_with(|| prices(domain, &workspace.lp))[term.column].abs();
            }
        }
        (curable, others)
    }
}
