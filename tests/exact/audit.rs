//! The check of a verdict accepts the solver's own, and refuses any that was spoilt.

use fastrand::Rng;
use surebound::Rational;
use surebound::propose::oracle::exact::{self, Verdict};
use surebound::trusted::model::LinearProgram;
use surebound::trusted::rules::exact::{is_unbounded, optimal_value, refutes};

use crate::random::program;

fn holds(verdict: &Verdict, lp: &LinearProgram) -> bool {
    match verdict {
        Verdict::Optimal { point, multipliers, value, .. } => {
            optimal_value(lp, point, multipliers).as_ref() == Some(value)
        }
        Verdict::Infeasible { ray } => refutes(lp, ray),
        Verdict::Unbounded { point, direction } => is_unbounded(lp, point, direction),
        Verdict::Stopped => false,
    }
}

fn spoilt(verdict: Verdict, rows: usize) -> Vec<Verdict> {
    let no_proof = Verdict::Infeasible { ray: vec![Rational::ONE; rows] };
    match verdict {
        Verdict::Optimal { point, multipliers, value, basis } => {
            let with = |point, value| Verdict::Optimal {
                point,
                multipliers: multipliers.clone(),
                value,
                basis: basis.clone(),
            };
            let endless = Verdict::Unbounded { point: point.clone(), direction: point.clone() };
            let (high, low) = (&value + Rational::ONE, &value - Rational::ONE);
            vec![with(point.clone(), high), with(point, low), with(Vec::new(), value), endless, no_proof]
        }
        Verdict::Unbounded { point, direction } => {
            let direction = direction.into_iter().map(|step| -step).collect();
            vec![Verdict::Unbounded { point, direction }, no_proof]
        }
        _ => Vec::new(),
    }
}

#[test]
fn only_a_true_verdict_holds() {
    let (mut refused, mut infeasible) = (0, 0);
    for seed in 0..200 {
        let lp = program(&mut Rng::with_seed(seed), 3, 3, seed % 2 == 0);
        let verdict = exact::solve(&lp, None, &Default::default(), &Default::default());
        assert_ne!(verdict, Verdict::Stopped, "seed {seed}");
        assert!(holds(&verdict, &lp), "seed {seed}");
        infeasible += usize::from(matches!(verdict, Verdict::Infeasible { .. }));
        for lie in spoilt(verdict, lp.rows.len()) {
            assert!(!holds(&lie, &lp), "seed {seed}: {lie:?}");
            refused += 1;
        }
    }
    assert!(refused > 300 && infeasible > 0, "{refused} refused, {infeasible} infeasible");
}
