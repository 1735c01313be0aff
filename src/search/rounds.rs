//! A search on several threads that repeats exactly. It goes in rounds. In each, a worker sees only its
//! own hand of nodes, its own incumbent and its own history; between rounds one thread merges them in
//! a fixed order. So nothing depends on which thread is faster.

use std::collections::VecDeque;
use std::sync::Arc;
use std::sync::mpsc::{Receiver, Sender, channel};

use super::SolveError;
use super::crew::Log;
use super::incumbent::Incumbent;
use super::shared::Shared;
use super::timer::no_thread;
use super::tree::{Fate, Node};
use super::worker::{Root, Worker};

/// A worker gets at most this many nodes for a round, and visits at most this many, their children included.
const HAND: usize = 8;
const VISITS: u64 = 24;

struct Turn {
    /// Each node, with the number under which the books know its holder.
    hand: VecDeque<(usize, Node)>,
    visits: u64,
    /// The least bound that was left in the queue.
    least: f64,
}

/// The holder of a node, its fate, and whether the worker went on to the first child.
type Visit = (usize, Fate, bool);

pub fn search(shared: &Shared, root: &Root, workers: usize, log: &Log) -> Result<(), SolveError> {
    let views: Vec<Shared> = (0..workers).map(|_| private_view(shared, workers)).collect();
    std::thread::scope(|scope| {
        let mut lines = Vec::new();
        for (index, view) in views.iter().enumerate() {
            let ((deal, turns), (report, reports)) = (channel(), channel());
            let play = move || log.on_new_thread(view, || play(index, view, root, log, turns, report));
            std::thread::Builder::new().spawn_scoped(scope, play).map_err(no_thread)?;
            lines.push((deal, reports));
        }
        while shared.check_limits() && !log.has_given_up() {
            let turns = deal(shared, workers);
            if turns[0].hand.is_empty() {
                break;
            }
            let holders: Vec<usize> = turns.iter().flat_map(|turn| &turn.hand).map(|entry| entry.0).collect();
            let history = shared.history.tallies();
            for ((turn, view), (deal, _)) in turns.into_iter().zip(&views).zip(&lines) {
                pass_point(&shared.incumbent, &view.incumbent);
                view.history.set_tallies(&history);
                _ = deal.send(turn);
            }
            for (view, (_, reports)) in views.iter().zip(&lines) {
                let visits: Vec<Visit> = reports.recv().unwrap_or_default();
                // The point comes first: a checkpoint must not see a node closed by a point that it lacks.
                pass_point(&view.incumbent, &shared.incumbent);
                for (holder, fate, dives) in visits {
                    shared.tree.settle(holder, fate, |_, _| dives);
                }
                shared.history.add_tallies(&view.history.tallies(), &history);
            }
            holders.into_iter().for_each(|holder| shared.tree.give_back(holder));
        }
        Ok(())
    })
}

/// What one worker has in place of `shared`. Its tree is scratch.
fn private_view<'a>(shared: &Shared<'a>, workers: usize) -> Shared<'a> {
    let mut view = Shared::new(shared.instance.clone(), shared.options, shared.stop.clone(), workers, shared.started);
    view.incumbent = Arc::new(shared.incumbent.without_point());
    view.root_duals = shared.root_duals.clone();
    (view.keeps_tree, view.policy) = (true, shared.policy);
    view
}

fn pass_point(from: &Incumbent, to: &Incumbent) {
    let (Some(point), known) = (from.best(), to.best()) else { return };
    let is_known = known.is_some_and(|known| {
        (known.objective(), known.exact_objective()) == (point.objective(), point.exact_objective())
    });
    if !is_known {
        to.offer((*point).clone());
    }
}

/// Deals the best nodes, one to each worker in turn, and shares out what the node limit has left.
fn deal(shared: &Shared, workers: usize) -> Vec<Turn> {
    let mut hands = vec![VecDeque::new(); workers];
    for holder in 0..workers * HAND {
        let Some(node) = shared.tree.take_now(holder, &shared.incumbent) else { break };
        hands[holder % workers].push_back((holder, node));
    }
    let least = shared.tree.least_queued();
    let mut left = shared.options.node_limit.map_or(u64::MAX, |limit| limit - shared.tree.summary().nodes);
    let turn = |hand| {
        let visits = left.min(VISITS);
        left -= visits;
        Turn { hand, visits, least }
    };
    hands.into_iter().map(turn).collect()
}

fn play(index: usize, view: &Shared, root: &Root, log: &Log, turns: Receiver<Turn>, report: Sender<Vec<Visit>>) {
    let mut worker = None;
    for turn in turns {
        let mut visits = Vec::new();
        worker = log.survive(|| {
            let mut worker = worker.take().unwrap_or_else(|| Worker::new(index, view, root.clone()));
            worker.take_turn(turn, &mut visits);
            worker
        });
        _ = report.send(visits);
    }
}

impl Worker<'_> {
    fn take_turn(&mut self, Turn { mut hand, visits: allowed, least }: Turn, visits: &mut Vec<Visit>) {
        while (visits.len() as u64) < allowed && !self.shared.stop.is_due() {
            let Some((holder, node)) = hand.pop_front() else { return };
            let least = hand.front().map_or(least, |(_, next)| next.bound.value());
            let fate = self.fate_of(node);
            let child = match &fate {
                Fate::Split([first, _]) if self.should_dive(first, least) => Some(first.clone()),
                _ => None,
            };
            visits.push((holder, fate, child.is_some()));
            child.into_iter().for_each(|child| hand.push_front((holder, child)));
        }
    }
}
