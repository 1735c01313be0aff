//! From a frontier to a running search, and back.
//!
//! An open node is stored as its splits alone, so nothing depends on the cuts, the reformulation or
//! the contractions of the release that wrote it. It does depend on presolve, which may drop all
//! optima but one: the closed nodes say nothing of a point that was dropped. So the search goes on in
//! the very same presolved model if presolve gives that again, and otherwise in the model as stated,
//! which has every point. For the same reason the root may then use no rule that moves a point.

use rustc_hash::FxHashMap;

use super::fingerprint::fingerprint;
use super::frontier::{Ends, Formulation, Frontier, Open, Point};
use crate::propose::presolve;
use crate::search::instance::Instance;
use crate::search::integer::History;
use crate::search::shared::Shared;
use crate::search::tree::{Hint, Node, Route, Snapshot, Turn};
use crate::trusted::number::Interval;
use crate::trusted::rules::{CertifiedBound, Domain, ProvedPoint};
use crate::trusted::run::Stop;

const SEARCHED_AGAIN: &str = "the checkpoint's closed nodes do not reach the gap now asked for, so the search began \
                              again from its bound and its point";
const UNREDUCED: &str = "presolve no longer gives the model that the checkpoint was searching, so its open nodes \
                         were searched in the model as stated";

/// How a search stands to the frontier that it began from.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum Stage {
    /// There is no tree yet, or it is about another model.
    #[default]
    Apart,
    /// The root is searched again, for its cuts. The open nodes are still in the frontier.
    AtRoot {
        /// Whether their columns must be translated to the model as stated.
        is_unreduced: bool,
    },
    /// The tree has taken over.
    Planted,
}

/// Gives a new search the point and the bound of `frontier`, and the instance that its nodes need.
/// The subject of `frontier` is the model of `shared`.
pub fn adopt(shared: &mut Shared, frontier: &mut Frontier, notes: &mut Vec<String>) -> Stage {
    let Instance { model, stated, .. } = &shared.instance;
    let claim = frontier.point.as_ref().map(Point::claim);
    if let Some(Ok(point)) = claim.map(|claim| ProvedPoint::from_claim(model, stated, claim, &Stop::default())) {
        shared.incumbent.offer(point);
    }
    let closed = frontier.closed.as_ref().map(CertifiedBound::from_checkpoint);
    // An interrupted presolve may not show how the objective's values are spaced.
    if closed.as_ref().is_some_and(|closed| !shared.incumbent.closes(closed)) && !shared.stop.is_due() {
        notes.push(SEARCHED_AGAIN.to_owned());
        frontier.collapse();
    }
    shared.tree.raise(0, &CertifiedBound::from_checkpoint(&frontier.bound()));
    if frontier.is_at_root() {
        return Stage::Planted;
    }
    if frontier.open.is_empty() {
        plant(shared, frontier, Vec::new());
        return Stage::Planted;
    }
    let formulation = &frontier.formulation;
    let restarts: Vec<Vec<Interval>> =
        formulation.restarts.iter().map(|ends| ends.iter().map(|ends| ends.interval()).collect()).collect();
    let same = replay(shared, &restarts, formulation.cutoff.unwrap_or(f64::INFINITY))
        .filter(|instance| fingerprint(instance.searched()) == formulation.fingerprint);
    let is_unreduced = same.is_none();
    if is_unreduced && Some(&formulation.fingerprint) != frontier.subject.as_ref() && !shared.stop.is_due() {
        notes.push(UNREDUCED.to_owned());
    }
    shared.instance = same.unwrap_or_else(|| shared.instance.unreduced(shared.options, &shared.stop));
    // Points past the cutoff of a restart were dropped, so no bound may exceed it.
    shared.instance.cutoff = formulation.cutoff.unwrap_or(f64::INFINITY);
    shared.history = History::new(shared.instance.problem.columns.len());
    if !is_unreduced {
        shared.history.set_tallies(&frontier.history);
        shared.restarts = restarts;
    }
    shared.keeps_tree = true;
    Stage::AtRoot { is_unreduced }
}

fn replay<'a>(shared: &Shared<'a>, restarts: &[Vec<Interval>], cutoff: f64) -> Option<Instance<'a>> {
    restarts.iter().try_fold(shared.instance.clone(), |instance, bounds| {
        Some(instance.after(presolve::reduce(&instance.model_within(bounds), &shared.stop).ok()?, cutoff))
    })
}

/// Puts the open nodes in place of the children of the root, which has been searched again. Returns
/// false if a limit came first.
pub fn graft(shared: &Shared, root: &Domain, frontier: &Frontier, is_unreduced: bool) -> bool {
    let child = match shared.tree.peek() {
        Some(child) if child.depth > 0 => child,
        Some(_) => return false,
        // The root itself was closed or parked, which covers every node.
        None => return true,
    };
    let mut translator = Translator { origins: &frontier.formulation.origins, done: FxHashMap::default() };
    let node = |Open { route, bound }: &Open| {
        let route = if is_unreduced { translator.translate(route)? } else { route.clone() };
        let (above, Turn { column, at, up }) = route.last()?;
        Some(Node {
            domain: child.domain.clone(),
            branch: Some(root.side(column, at, up)?),
            bound: CertifiedBound::from_checkpoint(bound).strongest(child.bound.clone()),
            depth: route.depth(),
            route: above.clone(),
            is_resumed: true,
            hint: Hint { distance: 0.0, ..child.hint.clone() },
        })
    };
    // If a column does not exist, the root's own children stay: they cover every node too.
    if let Some(open) = frontier.open.iter().map(node).collect() {
        plant(shared, frontier, open);
    }
    true
}

fn plant(shared: &Shared, frontier: &Frontier, open: Vec<Node>) {
    let parked = frontier.parked.as_ref().map(|(bound, why)| (CertifiedBound::from_checkpoint(bound), why.clone()));
    shared.tree.replant(open, frontier.closed.as_ref().map(CertifiedBound::from_checkpoint), parked);
}

/// Renames the columns of routes, which still share what they shared.
struct Translator<'a> {
    origins: &'a [usize],
    done: FxHashMap<usize, Route>,
}

impl Translator<'_> {
    fn translate(&mut self, route: &Route) -> Option<Route> {
        let (mut known, mut rest) = (route, Vec::new());
        while let Some((before, turn)) = known.last().filter(|_| !self.done.contains_key(&known.identity())) {
            rest.push((known.identity(), turn));
            known = before;
        }
        let mut translated = self.done.get(&known.identity()).cloned().unwrap_or_default();
        for (identity, turn) in rest.into_iter().rev() {
            translated = translated.then(Turn { column: *self.origins.get(turn.column)?, ..turn });
            self.done.insert(identity, translated.clone());
        }
        Some(translated)
    }
}

/// The frontier of a search that has taken over from `earlier`.
pub fn capture(shared: &Shared, earlier: &Frontier) -> Frontier {
    // The books come first, so the point is at least as good as any that closed a node in them.
    let Snapshot { open, closed, parked, nodes } = shared.tree.snapshot();
    let instance = &shared.instance;
    let open =
        open.into_iter().map(|(above, branch, bound)| Open { route: above.through(branch), bound: bound.record() });
    Frontier {
        model: earlier.model.clone(),
        tolerance: earlier.tolerance.clone(),
        subject: earlier.subject.clone(),
        formulation: Formulation {
            fingerprint: fingerprint(instance.searched()),
            origins: instance.project(&Vec::from_iter(0..instance.model.variables.len())),
            restarts: shared.restarts.iter().map(|bounds| bounds.iter().copied().map(Ends::of).collect()).collect(),
            cutoff: Some(instance.cutoff).filter(|cutoff| cutoff.is_finite()),
        },
        point: Point::of(&shared.incumbent),
        closed: closed.map(CertifiedBound::record),
        parked: parked.map(|(bound, why)| (bound.record(), why)),
        open: open.collect(),
        nodes: earlier.nodes + nodes,
        history: shared.history.tallies(),
    }
}
