//! HiGHS as the oracle, in a host that uses it too and with data that it refuses.

use std::sync::Arc;
use std::sync::atomic::AtomicBool;

use highs_sys::{Highs_create, Highs_destroy, Highs_run, Highs_setBoolOptionValue, Highs_setIntOptionValue, STATUS_OK};
use surebound::propose::oracle::{Answer, Claim, Effort, Highs, Oracle};
use surebound::trusted::model::Row;
use surebound::trusted::number::Interval;
use surebound::trusted::run::Stop;

const BOUNDS: [Interval; 2] = [Interval::NONNEGATIVE; 2];

/// `min x + 2y` with `x + y ≥ 3`.
fn loaded() -> Highs {
    let mut highs = Highs::new();
    highs.load(&[1.0, 2.0], &BOUNDS, &mut [Row::new(vec![(0, 1.0), (1, 1.0)], Interval::at_least(3.0))].iter());
    highs
}

fn optimum(highs: &mut Highs, presolve: bool, stop: &Stop) -> Option<f64> {
    let mut answer = Answer::default();
    highs.solve(Effort { presolve, ..Effort::default() }, stop, &mut answer);
    (answer.claim == Claim::Optimal).then_some(answer.objective)
}

fn host_runs_with_three_threads() -> bool {
    // SAFETY: a live instance and C strings.
    unsafe {
        let host = Highs_create();
        let codes = [
            Highs_setBoolOptionValue(host, c"output_flag".as_ptr(), 0),
            Highs_setIntOptionValue(host, c"threads".as_ptr(), 3),
            Highs_run(host),
        ];
        Highs_destroy(host);
        codes == [STATUS_OK; 3]
    }
}

#[test]
fn it_works_where_the_host_has_run_it_with_more_threads() {
    let on_a_new_thread = std::thread::spawn(|| {
        assert!(host_runs_with_three_threads());
        let mut highs = loaded();
        for presolve in [false, true, false] {
            assert_eq!(optimum(&mut highs, presolve, &Stop::default()), Some(3.0));
        }
        assert!(host_runs_with_three_threads());
    });
    on_a_new_thread.join().unwrap();
}

#[test]
fn a_refused_change_gives_no_answer_for_the_old_lp() {
    let (mut highs, stop) = (loaded(), Stop::default());
    assert_eq!(optimum(&mut highs, false, &stop), Some(3.0));
    highs.set_costs(&[1.0, 2.0, 3.0]);
    assert_eq!(optimum(&mut highs, false, &stop), None);
    highs.set_costs(&[4.0, 2.0]);
    assert_eq!(optimum(&mut highs, false, &stop), Some(6.0));

    highs.add_rows(&mut [Row::new(vec![(7, 1.0)], Interval::ZERO)].iter());
    assert_eq!((optimum(&mut highs, false, &stop), highs.basis()), (None, None));
    highs.load(&[1.0, 2.0], &BOUNDS, &mut [].iter());
    assert_eq!(optimum(&mut highs, false, &stop), Some(0.0));
}

#[test]
fn no_presolve_begins_after_a_stop() {
    let mut highs = loaded();
    assert_eq!(optimum(&mut highs, true, &Stop::new(None, Arc::new(AtomicBool::new(true)))), None);
    assert_eq!(optimum(&mut highs, true, &Stop::default()), Some(3.0));
}
