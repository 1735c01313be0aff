//! The further solves keep the caller's limits, and leave the first result and its files alone.

use std::ops::ControlFlow;
use std::sync::atomic::Ordering;
use std::sync::{Arc, Mutex};
use std::time::Duration;

use surebound::{Outcome, Rounding, Status, check, constraint};

use crate::{assert_noted, hard_once_loosened, lp, solve};

const ROUNDED: &str = "Minimize; m; Subject To; c: 0.90000000000000002 n - m = 0; Bounds; 1 <= n <= 20; General; n m";

#[test]
fn the_certificate_and_the_checkpoint_are_those_of_the_model_as_written() {
    let (model, folder) = (lp(ROUNDED), tempfile::tempdir().unwrap());
    let [proof, saved] = ["proof", "saved"].map(|name| folder.path().join(name));
    let outcome = solve(&model, |o| (o.explain, o.certificate) = (true, Some(proof.clone())));
    assert!(outcome.nearby.is_some());
    assert_eq!(check(&model, &proof).unwrap().status, Status::Infeasible);

    solve(&model, |o| (o.explain, o.checkpoint) = (true, Some(saved.clone())));
    let resumed = solve(&model, |o| o.resume = Some(saved.clone()));
    assert_eq!((resumed.status, resumed.rounding), (Status::Infeasible, Some(Rounding::Likely)));
    assert_eq!(std::fs::read_dir(folder.path()).unwrap().count(), 2);
}

#[test]
fn a_deterministic_solve_repeats_its_diagnosis() {
    let run = || {
        let outcome = solve(&lp(ROUNDED), |o| (o.explain, o.deterministic, o.threads) = (true, true, 2));
        let nearby = outcome.nearby.unwrap();
        (outcome.nodes, outcome.conflict, outcome.notes, nearby.nodes, nearby.solution)
    };
    assert_eq!(run(), run());
    assert_eq!(run().0, solve(&lp(ROUNDED), |o| (o.nearby, o.deterministic, o.threads) = (false, true, 2)).nodes);
}

#[test]
fn a_hard_loosened_model_is_given_up() {
    let outcome = solve(&hard_once_loosened("1e-12"), |o| o.node_limit = Some(20));
    assert_eq!((outcome.status, outcome.rounding), (Status::Infeasible, Some(Rounding::Unknown)));
    assert_noted(&outcome, "did not suffice");
}

#[test]
fn a_long_search_with_no_point_suggests_a_tolerance() {
    let mut model = hard_once_loosened("0");
    let t = model.var("t").unwrap();
    model.constrain(constraint!(t == 0.5)).unwrap();
    assert_noted(&solve(&model, |o| o.node_limit = Some(2500)), "try --tolerance 1e-6");
    assert!(solve(&model, |o| o.node_limit = Some(20)).notes.is_empty());
}

/// Each removal of `above` or `below` would leave the market split, if that were not dropped first.
#[test]
fn a_hard_part_of_the_model_is_not_in_the_way_of_a_conflict() {
    let outcome = solve(&hard_once_loosened("1"), |o| o.explain = true);
    assert_eq!((outcome.conflict.unwrap().len(), outcome.irreducible), (2, Some(true)));
}

/// Plainly infeasible. But without the bound of `y` it is a market split, which no search finishes in a test.
fn endless_to_explain() -> surebound::Model {
    let mut random = fastrand::Rng::with_seed(5);
    let mut misses = Vec::new();
    for _ in 0..6 {
        let weights: Vec<u32> = (0..50).map(|_| random.u32(1..100)).collect();
        let terms: String = weights.iter().enumerate().map(|(k, weight)| format!("{weight}*x{k} + ")).collect();
        misses.push(format!("abs({terms} 0 - {})", weights.iter().sum::<u32>() / 2));
    }
    let variables: String = (0..50).map(|k| format!("var x{k} integer;")).collect();
    let sizes: String = (0..50).map(|k| format!(" + max(0, abs(2*x{k} - 1) - 1)")).collect();
    let split = format!("s.t. split: {}{sizes} + y^2 <= 0;", misses.join(" + "));
    crate::model(&format!("{variables} var y >= 1; minimize o: y; {split}"))
}

#[track_caller]
fn assert_in_doubt(outcome: &Outcome) {
    assert_eq!((outcome.status, outcome.irreducible), (Status::Infeasible, Some(false)), "{outcome:?}");
    assert_eq!(outcome.conflict.as_ref().unwrap().len(), 2);
    assert_noted(outcome, "not yet minimal");
}

#[test]
fn a_node_limit_leaves_a_conflict_in_doubt() {
    assert_in_doubt(&solve(&endless_to_explain(), |o| (o.explain, o.node_limit) = (true, Some(5))));
}

#[test]
fn the_listener_hears_no_bound_of_another_model_and_can_stop_the_work() {
    for by_interrupt in [false, true] {
        let heard = Arc::new(Mutex::new(Vec::new()));
        let outcome = solve(&endless_to_explain(), |o| {
            (o.explain, o.time_limit) = (true, Some(Duration::from_secs(3600)));
            let (heard, interrupt) = (heard.clone(), o.interrupt.clone());
            o.on_progress(move |progress| {
                let mut heard = heard.lock().unwrap();
                heard.push(*progress);
                interrupt.store(heard.len() >= 8 && by_interrupt, Ordering::Relaxed);
                if heard.len() >= 8 && !by_interrupt { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
            });
        });
        assert_eq!((outcome.status, outcome.irreducible), (Status::Infeasible, Some(false)));
        let heard = heard.lock().unwrap();
        assert!(heard.iter().all(|progress| progress.upper == f64::INFINITY && progress.nodes <= outcome.nodes));
        assert!(heard.is_sorted_by_key(|progress| progress.seconds));
    }
}
