//! Panics in workers, and searches that repeat.

use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};

use surebound::propose::oracle::{Answer, Basis, Effort, Highs, Oracle, OracleFactory};
use surebound::trusted::model::Row;
use surebound::trusted::number::Interval;
use surebound::trusted::run::Stop;
use surebound::{Outcome, Status};

use crate::{MarketSplit, assert_encloses, assert_optimal, has_note, on_threads, solvable};

/// HiGHS, which first tells a hook how many solves all workers have asked for.
struct Hooked(Highs, Arc<AtomicU64>, fn(u64));

fn hooked(hook: fn(u64)) -> OracleFactory {
    let solves = Arc::<AtomicU64>::default();
    OracleFactory::new(move || Box::new(Hooked(Highs::new(), solves.clone(), hook)))
}

impl Oracle for Hooked {
    fn load(&mut self, costs: &[f64], bounds: &[Interval], rows: &mut dyn Iterator<Item = &Row>) {
        self.0.load(costs, bounds, rows);
    }

    fn add_rows(&mut self, rows: &mut dyn Iterator<Item = &Row>) {
        self.0.add_rows(rows);
    }

    fn retain_rows(&mut self, keep: &[bool]) {
        self.0.retain_rows(keep);
    }

    fn set_costs(&mut self, costs: &[f64]) {
        self.0.set_costs(costs);
    }

    fn set_bounds(&mut self, bounds: &[Interval]) {
        self.0.set_bounds(bounds);
    }

    fn set_sides(&mut self, sides: &[Interval]) {
        self.0.set_sides(sides);
    }

    fn basis(&self) -> Option<Basis> {
        self.0.basis()
    }

    fn set_basis(&mut self, basis: &Basis) {
        self.0.set_basis(basis);
    }

    fn solve(&mut self, effort: Effort, stop: &Stop, answer: &mut Answer) {
        self.2(self.1.fetch_add(1, Ordering::Relaxed));
        self.0.solve(effort, stop, answer);
    }
}

fn with_panics(split: &MarketSplit, threads: usize, deterministic: bool, hook: fn(u64)) -> Outcome {
    let mut options = on_threads(threads);
    (options.oracle, options.deterministic, options.heuristics) = (hooked(hook), deterministic, false);
    let outcome = split.model().solve(&options).unwrap();
    assert!(has_note(&outcome, "on purpose"), "{outcome:?}");
    outcome
}

#[test]
fn a_panic_loses_no_node() {
    for (seed, (threads, deterministic)) in [(1, false), (3, false), (3, true)].into_iter().enumerate() {
        let split = MarketSplit::new(3, 13, seed as u64);
        let now_and_then = |solves| assert!(![1, 40, 80, 120, 160, 200].contains(&solves), "on purpose");
        assert_optimal(&with_panics(&split, threads, deterministic, now_and_then), split.optimum());
    }
}

#[test]
fn panics_without_end_leave_true_bounds() {
    let split = MarketSplit::new(3, 13, 0);
    let hooks: [fn(u64); 2] = [|_| panic!("on purpose"), |solves| assert!(solves < 100, "on purpose")];
    for (threads, deterministic) in [(1, false), (3, false), (3, true)] {
        for hook in hooks {
            let outcome = with_panics(&split, threads, deterministic, hook);
            assert_eq!(outcome.status, Status::Unresolved);
            assert_encloses(&outcome, split.optimum());
        }
    }
}

#[test]
fn a_panic_anywhere_in_a_nonlinear_root_leaves_true_bounds() {
    static FATAL: AtomicU64 = AtomicU64::new(0);
    let split = MarketSplit::new(2, 8, 0);
    let model = crate::model(&split.text().replace("minimize miss:", "var t >= 0, <= 1; minimize miss: t^3 +"));
    let mut panicked = 0;
    for fatal in (1..60).step_by(2) {
        FATAL.store(fatal, Ordering::Relaxed);
        let mut options = on_threads(1);
        options.oracle = hooked(|solves| assert!(solves != FATAL.load(Ordering::Relaxed), "on purpose"));
        let outcome = model.solve(&options).unwrap();
        assert_encloses(&outcome, split.optimum());
        panicked += u32::from(has_note(&outcome, "on purpose"));
    }
    assert!(panicked >= 5);
}

#[test]
fn a_deterministic_search_repeats() {
    for (model, optimum) in solvable() {
        for (threads, node_limit) in [(2, None), (4, None), (3, Some(15))] {
            let mut options = on_threads(threads);
            (options.deterministic, options.node_limit) = (true, node_limit);
            let run = || {
                let mut outcome = model.solve(&options).unwrap();
                outcome.seconds = 0.0;
                outcome
            };
            let first = run();
            match node_limit {
                Some(limit) => assert_eq!((first.status, first.nodes), (Status::Limit, limit)),
                None => assert_optimal(&first, optimum),
            }
            assert_encloses(&first, optimum);
            (0..2).for_each(|_| assert_eq!(run(), first));
        }
    }
}
