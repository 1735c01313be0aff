//! The whole search with a witness, on models large enough for each technique to fire.

use std::collections::BTreeSet;

use surebound::propose::oracle::{Fault, Faulty};
use surebound::trusted::number::RationalExt;
use surebound::{Options, Outcome, Status};

use crate::case::Case;
use crate::{exact_options, model};

fn assert_agrees(case: &Case, mut options: Options) -> Outcome {
    let best = case.best();
    options.witness = best.as_ref().map(|best| best.0.iter().map(RationalExt::enclose).collect());
    let outcome = model(&case.text).solve(&options).unwrap_or_else(|error| panic!("{error}\n{}", case.text));
    assert_eq!(outcome.status, if best.is_some() { Status::Optimal } else { Status::Infeasible }, "{}", case.text);
    assert_eq!(outcome.exact, best.map(|best| best.1), "{}", case.text);
    outcome
}

#[test]
fn agrees_with_brute_force_while_each_technique_fires() {
    let mut fired = BTreeSet::new();
    for seed in 0..200 {
        let mut options = exact_options();
        (options.threads, options.stats) = (1 + seed % 2, true);
        (options.presolve, options.heuristics) = (seed % 5 > 0, seed % 3 > 0);
        let outcome = assert_agrees(&Case::random(seed as u64, 13), options);
        fired.extend(outcome.stats.into_iter().map(|step| step.name));
    }
    for step in ["presolve", "probe", "cuts: tableau", "strong branching", "dive", "neighbourhood", "restart"] {
        assert!(fired.contains(step), "{step} never ran");
    }
}

#[test]
fn a_lying_oracle_misleads_no_cut_and_no_trial() {
    let faults = [Fault::Noise(1e-3), Fault::FlippedSigns, Fault::NotFinite, Fault::FalseInfeasible, Fault::FalsePoint];
    for seed in 0..40 {
        let mut options = exact_options();
        options.oracle = Faulty::factory(faults[seed % 5], 0.3, seed as u64);
        assert_agrees(&Case::random(500 + seed as u64, 9), options);
    }
}

#[test]
fn a_node_limit_gives_true_bounds_across_restarts() {
    for seed in 0..40 {
        let (case, mut options) = (Case::random(900 + seed, 12), exact_options());
        options.node_limit = Some(seed % 4);
        let outcome = model(&case.text).solve(&options).unwrap();
        let optimum = case.best().map(|best| best.1.enclose());
        assert!(
            optimum.is_none_or(|value| outcome.lower <= value.lo() && value.hi() <= outcome.upper),
            "{}",
            case.text
        );
        assert!(outcome.nodes <= seed % 4, "{}", case.text);
    }
}
