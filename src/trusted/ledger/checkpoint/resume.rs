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
use crate::trusted::ledger::tree::{Node, Route, Snapshot, Turn};
use crate::trusted::ledger::{Ledger, Simplifier};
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

/// Gives a new search the point and the bound of `frontier`, and the instance that its nodes need. A frontier
/// whose tree is about another model starts afresh.
pub fn adopt<H: Clone + Default + Send>(
    ledger: &mut Ledger<H>,
    frontier: &mut Frontier,
    simplifier: Option<&dyn Simplifier>,
    stop: &Stop,
    notes: &mut Vec<String>,
) -> Stage {
    let subject = Some(fingerprint(ledger.instance.model()));
    if frontier.subject != subject {
        // A stop can cut short the choice of the subject. That is no reason to give up a tree.
        if frontier.subject.is_some() && stop.is_due() {
            return Stage::Apart;
        }
        *frontier = Frontier { subject, ..Frontier::new(frontier.model.clone(), frontier.tolerances()) };
    }
    if let Some(point) = &frontier.point {
        adopt_point(ledger, point);
    }
    let closed = frontier.closed.as_ref().map(CertifiedBound::from_checkpoint);
    // An interrupted presolve may not show how the objective's values are spaced.
    if closed.is_some_and(|closed| !ledger.incumbent().closes(&closed)) && !stop.is_due() {
        notes.push(SEARCHED_AGAIN.to_owned());
        frontier.collapse();
    }
    ledger.tree().raise(0, &CertifiedBound::from_checkpoint(&frontier.bound()));
    if frontier.is_at_root() {
        return Stage::Planted;
    }
    if frontier.open.is_empty() {
        plant(ledger, frontier, Vec::new());
        return Stage::Planted;
    }

    let formulation = &frontier.formulation;
    let restarts = formulation.restarts.iter().map(|ends| ends.iter().map(|ends| ends.interval()).collect());
    let replayed = ledger.instance.replayed(restarts.collect(), simplifier);
    let same = replayed.filter(|instance| fingerprint(instance.searched()) == formulation.fingerprint);
    let is_unreduced = same.is_none();
    if is_unreduced && Some(&formulation.fingerprint) != frontier.subject.as_ref() && !stop.is_due() {
        notes.push(UNREDUCED.to_owned());
    }
    let instance = same.unwrap_or_else(|| ledger.instance.unreduced(simplifier));
    ledger.instance = instance.resumed(formulation.cutoff.unwrap_or(f64::INFINITY));
    Stage::AtRoot { is_unreduced }
}

/// Proves `point` again. Other parts of a certificate may have assumed its cutoff.
fn adopt_point<H: Clone + Default + Send>(ledger: &Ledger<H>, point: &Point) {
    let instance = ledger.instance();
    if let Ok(proved) = ProvedPoint::from_claim(instance.model(), instance.stated(), point.claim(), &Stop::default()) {
        ledger.incumbent().offer(proved);
    }
    if let (Some(writer), Some(cutoff)) = (instance.writer(), point.cutoff) {
        writer.assume(cutoff);
    }
}

/// Puts the open nodes in place of the children of the root, which has been searched again. Each gets the `hint`
/// for that of a child. Returns false if a limit came first.
pub fn graft<H: Clone + Default + Send>(
    ledger: &Ledger<H>,
    root: &Domain,
    frontier: &Frontier,
    is_unreduced: bool,
    hint: impl Fn(&H) -> H,
) -> bool {
    let child = match ledger.tree().peek() {
        Some(child) if child.depth() > 0 => child,
        Some(_) => return false,
        // The root itself was closed or parked, which covers every node.
        None => return true,
    };
    let mut translator = Translator { origins: &frontier.formulation.origins, done: FxHashMap::default() };
    let node = |Open { route, bound }: &Open| {
        let route = if is_unreduced { translator.translate(route)? } else { route.clone() };
        child.resumed(root, &route, CertifiedBound::from_checkpoint(bound), hint(&child.hint))
    };
    // If a column does not exist, the root's own children stay: they cover every node too.
    if let Some(open) = frontier.open.iter().map(node).collect() {
        plant(ledger, frontier, open);
    }
    true
}

fn plant<H: Clone + Default + Send>(ledger: &Ledger<H>, frontier: &Frontier, open: Vec<Node<H>>) {
    let parked = frontier.parked.as_ref().map(|(bound, why)| (CertifiedBound::from_checkpoint(bound), why.clone()));
    ledger.tree().replant(open, frontier.closed.as_ref().map(CertifiedBound::from_checkpoint), parked);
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

/// The frontier of a search that has taken over from `earlier`, with what branching has learnt.
pub fn capture<H: Clone + Default + Send>(
    ledger: &Ledger<H>,
    earlier: &Frontier,
    history: Vec<(f64, u64)>,
) -> Frontier {
    // The books come first, so the point is at least as good as any that closed a node in them.
    let Snapshot { open, closed, parked, nodes } = ledger.tree().snapshot();
    let instance = ledger.instance();
    let open =
        open.into_iter().map(|(above, branch, bound)| Open { route: above.through(branch), bound: bound.record() });
    Frontier {
        model: earlier.model.clone(),
        equality_tolerance: earlier.equality_tolerance.clone(),
        constraint_tolerance: earlier.constraint_tolerance.clone(),
        subject: earlier.subject.clone(),
        formulation: Formulation {
            fingerprint: fingerprint(instance.searched()),
            origins: instance.places(),
            restarts: instance.restarts().iter().map(|bounds| bounds.iter().copied().map(Ends::of).collect()).collect(),
            cutoff: Some(instance.cutoff()).filter(|cutoff| cutoff.is_finite()),
        },
        point: Point::of(ledger.incumbent()),
        closed: closed.map(CertifiedBound::record),
        parked: parked.map(|(bound, why)| (bound.record(), why)),
        open: open.collect(),
        nodes: earlier.nodes.saturating_add(nodes),
        history,
    }
}
