//! A search on several threads that repeats exactly. It goes in rounds. In each, a worker sees only its
//! own hand of nodes, its own incumbent and its own history; between rounds one thread merges them in
//! a fixed order. So nothing depends on which thread is faster.

use std::collections::VecDeque;
use std::sync::mpsc::{Receiver, Sender, channel};

use super::SolveError;
use super::hint::{Fate, Node};
use super::log::Log;
use super::root::Root;
use super::shared::Shared;
use super::timer::no_thread;
use super::worker::Worker;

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
    let views: Vec<Shared> = (0..workers).map(|_| shared.apart(workers)).collect();
    std::thread::scope(|scope| {
        let mut lines = Vec::new();
        for (index, view) in views.iter().enumerate() {
            let ((deal, turns), (report, reports)) = (channel(), channel());
            let play =
                move || log.on_new_thread(view.setting.options.stats, || play(index, view, root, log, turns, report));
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
                view.ledger.incumbent().learn_from(shared.ledger.incumbent());
                view.history.set_tallies(&history);
                _ = deal.send(turn);
            }
            for (view, (_, reports)) in views.iter().zip(&lines) {
                let visits: Vec<Visit> = reports.recv().unwrap_or_default();
                // The point comes first: a checkpoint must not see a node closed by a point that it lacks.
                shared.ledger.incumbent().learn_from(view.ledger.incumbent());
                for (holder, fate, dives) in visits {
                    shared.ledger.tree().settle(holder, fate, |_, _| dives);
                }
                shared.history.add_tallies(&view.history.tallies(), &history);
            }
            holders.into_iter().for_each(|holder| shared.ledger.tree().give_back(holder));
        }
        Ok(())
    })
}

/// Deals the best nodes, one to each worker in turn, and shares out what the node limit has left.
fn deal(shared: &Shared, workers: usize) -> Vec<Turn> {
    let mut hands = vec![VecDeque::new(); workers];
    for holder in 0..workers * HAND {
        let Some(node) = shared.ledger.tree().take_now(holder, shared.ledger.incumbent()) else { break };
        hands[holder % workers].push_back((holder, node));
    }
    let least = shared.ledger.tree().least_queued();
    let mut left =
        shared.setting.options.node_limit.map_or(u64::MAX, |limit| limit - shared.ledger.tree().summary().nodes);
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
            take_turn(&mut worker, view, turn, &mut visits);
            worker
        });
        _ = report.send(visits);
    }
}

fn take_turn(worker: &mut Worker, view: &Shared, turn: Turn, visits: &mut Vec<Visit>) {
    let mut hand = turn.hand;
    while (visits.len() as u64) < turn.visits && !view.setting.stop.is_due() {
        let Some((holder, node)) = hand.pop_front() else { return };
        let least = hand.front().map_or(turn.least, |(_, next)| next.bound().value());
        let fate = worker.fate_of(node);
        let child = match &fate {
            Fate::Split(children) if worker.should_dive(children.first(), least) => Some(children.first().clone()),
            _ => None,
        };
        visits.push((holder, fate, child.is_some()));
        if let Some(child) = child {
            hand.push_front((holder, child));
        }
    }
}
