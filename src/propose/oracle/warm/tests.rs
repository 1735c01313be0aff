use super::Warm;
use crate::propose::oracle::{Answer, Claim, Effort, Highs, Oracle};
use crate::trusted::model::Row;
use crate::trusted::number::Interval;
use crate::trusted::run::Stop;

fn range(random: &mut fastrand::Rng) -> Interval {
    let (lo, width) = (f64::from(random.i32(-6..2)), f64::from(random.i32(0..12)));
    match random.u8(0..12) {
        0 => Interval::ENTIRE,
        1 | 2 => Interval::at_least(lo),
        3 => Interval::at_most(lo + width),
        _ => Interval::new(lo, lo + width),
    }
}

fn row(random: &mut fastrand::Rng, columns: usize) -> Row {
    let entries = (0..columns).map(|column| (column, f64::from(random.i32(-9..10) * i32::from(random.u8(0..3) == 0))));
    Row::new(entries.collect(), range(random) * 4.0)
}

/// Makes one random change, the same for the same seed.
fn change(oracle: &mut dyn Oracle, seed: u64, columns: usize, rows: usize) -> usize {
    let mut random = fastrand::Rng::with_seed(seed);
    match random.u8(0..6) {
        0 => oracle.set_costs(&(0..columns).map(|_| f64::from(random.i32(-3..4))).collect::<Vec<_>>()),
        1 => {
            oracle.add_rows(&mut [row(&mut random, columns)].iter());
            return rows + 1;
        }
        2 if rows > 1 => {
            let dropped = random.usize(0..rows);
            oracle.retain_rows(&(0..rows).map(|row| row != dropped).collect::<Vec<_>>());
            return rows - 1;
        }
        3 => oracle.checkpoint(),
        _ => {
            oracle.rollback();
            oracle.set_bounds(&(0..columns).map(|_| range(&mut random)).collect::<Vec<_>>());
        }
    }
    rows
}

#[test]
fn agrees_with_highs_through_changes_and_with_no_help() {
    let mut claims = Vec::new();
    for seed in 0..150 {
        let mut random = fastrand::Rng::with_seed(seed);
        let (columns, mut count) = (random.usize(2..30), random.usize(1..20));
        let costs: Vec<f64> = (0..columns).map(|_| f64::from(random.i32(-5..6))).collect();
        let bounds: Vec<_> = (0..columns).map(|_| range(&mut random)).collect();
        let rows: Vec<_> = (0..count).map(|_| row(&mut random, columns)).collect();
        let no_help = || panic!("a small, well-scaled LP needs no fallback");
        let mut oracles: [Box<dyn Oracle>; 2] = [Box::new(Warm::new(no_help)), Box::new(Highs::new())];
        oracles.iter_mut().for_each(|oracle| oracle.load(&costs, &bounds, &mut rows.iter()));
        for _ in 0..12 {
            let [ours, theirs] = oracles.each_mut().map(|oracle| {
                let mut answer = Answer::default();
                oracle.solve(Effort::default(), &Stop::default(), &mut answer);
                answer
            });
            if theirs.claim == Claim::Optimal || ours.claim == Claim::Optimal {
                assert_eq!(ours.claim, theirs.claim, "seed {seed}");
                assert!(
                    (ours.objective - theirs.objective).abs() < 1e-6 * (1.0 + theirs.objective.abs()),
                    "seed {seed}"
                );
            }
            claims.push(ours.claim);
            let next = random.u64(..);
            count = oracles.each_mut().map(|oracle| change(&mut **oracle, next, columns, count))[0];
        }
    }
    for claim in [Claim::Optimal, Claim::Infeasible, Claim::Unbounded] {
        assert!(claims.iter().filter(|seen| **seen == claim).count() > 20, "{claim:?}");
    }
}
