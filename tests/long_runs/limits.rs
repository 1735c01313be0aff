//! The memory limit.

use std::ops::ControlFlow;

use surebound::Status;

use crate::{MarketSplit, assert_encloses, has_note, on_threads};

#[test]
#[cfg(target_os = "linux")]
fn a_full_memory_stops_with_true_bounds() {
    let (split, mut options) = (MarketSplit::new(3, 13, 0), on_threads(2));
    options.memory_limit = Some(1 << 20);
    let outcome = split.model().solve(&options).unwrap();
    assert!(outcome.status == Status::Limit && has_note(&outcome, "memory limit"), "{outcome:?}");
    assert_encloses(&outcome, split.optimum());
}

#[test]
#[cfg(target_os = "linux")]
fn a_short_memory_keeps_the_queue_small() {
    use std::sync::Arc;
    use std::sync::atomic::{AtomicU64, Ordering};

    // Against this ballast, what other tests allocate does not count.
    const BALLAST: usize = 300 << 20;
    let ballast = std::hint::black_box(vec![1u8; BALLAST]);
    let near = Some((1.6 * BALLAST as f64) as u64);
    let most_open = |memory_limit| {
        let (mut options, most) = (on_threads(1), Arc::new(AtomicU64::new(0)));
        (options.memory_limit, options.heuristics) = (memory_limit, false);
        let seen = most.clone();
        options.on_progress(move |progress| {
            seen.fetch_max(progress.open, Ordering::Relaxed);
            if progress.nodes < 1000 { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
        });
        assert!(MarketSplit::endless().model().solve(&options).unwrap().nodes >= 1000);
        most.load(Ordering::Relaxed)
    };
    // Depth first, at most one node waits for each of the 60 binaries.
    assert!(most_open(near) <= 61 && most_open(None) > 61);

    let (split, mut options) = (MarketSplit::new(3, 13, 0), on_threads(2));
    options.memory_limit = near;
    crate::assert_optimal(&split.model().solve(&options).unwrap(), split.optimum());
    drop(ballast);
}
