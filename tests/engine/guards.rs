//! What the trusted types refuse when a proposer or the search misuses them.

use std::sync::Arc;

use surebound::propose::presolve::reduce_quickly;
use surebound::trusted::ledger::tree::Fate;
use surebound::trusted::ledger::{Gap, Instance, Ledger};
use surebound::trusted::model::Problem;
use surebound::trusted::number::Interval;
use surebound::trusted::proof::Fact;
use surebound::trusted::rules::cut::{Implications, Literal};
use surebound::trusted::rules::reduction::WorkingModel;
use surebound::trusted::rules::{
    CertifiedBound, Contraction, Domain, ExactRelaxation, ExactTree, ProvedPoint, lower_bound,
};
use surebound::trusted::run::Stop;
use surebound::{Rational, Status};

use crate::model;

fn domain(text: &str) -> Domain {
    Domain::new(Arc::new(Problem::new(&model(text)))).unwrap()
}

fn facts(domain: &Domain) -> Vec<Arc<Fact>> {
    Fact::stated(domain.problem()).map(Arc::new).collect()
}

/// Moves into `x[column] ≥ at`.
fn enter_above(domain: &mut Domain, column: usize, at: f64) -> Contraction {
    domain.enter(&domain.side(column, at, true).unwrap())
}

const SQUARE: &str = "var x >= 0, <= 9; var y >= 0, <= 9; minimize o: x + y; subject to c: y <= 5;";

#[test]
fn a_fact_of_another_problem_is_ignored() {
    let strict = domain("var x >= 0, <= 9; var y >= 0, <= 9; minimize o: x + y; subject to c: x + y >= 5;");
    let mut loose = domain("var x >= 0, <= 9; var y >= 0, <= 9; minimize o: x + y; subject to c: x + y >= 1;");
    assert!(lower_bound(&facts(&strict), &strict, &[1.0]).value() > 4.9);
    assert!(lower_bound(&facts(&strict), &loose, &[1.0]).value() <= 0.0);
    loose.enter(&loose.side(1, 0.0, false).unwrap()).unwrap();
    loose.narrow_by_fact(&facts(&strict)[0]).unwrap();
    assert_eq!(loose.bounds()[0], Interval::new(0.0, 9.0));
}

#[test]
fn a_branch_cannot_become_the_root() {
    let mut domain = domain("var x >= 0, <= 9; minimize o: x;");
    let ([_, up], root) = (domain.split(0, 4.0).unwrap(), domain.mark());
    domain.enter(&up).unwrap();
    assert!(domain.outside_branches().is_none());

    let branch = domain.save();
    domain.undo(root);
    assert!(domain.outside_branches().is_some());
    domain.restore(&branch).unwrap();
    assert!(domain.outside_branches().is_none());
}

#[test]
fn an_exact_tree_counts_each_leaf_that_was_not_searched() {
    let domain = domain("var n integer >= 0, <= 9; var x >= 0, <= 9; minimize o: n + x;");
    let relaxation = ExactRelaxation::stated(&domain);
    let after = |leaves: usize, column: usize| {
        let mut tree = ExactTree::new(&relaxation);
        tree.advance(|_| false);
        tree.split(column, 4.into());
        for _ in 0..leaves {
            tree.advance(|_| false);
            tree.refute(&[Rational::ONE]);
            tree.raise(&[]);
        }
        tree.into_bound().value()
    };
    assert_eq!([after(0, 0), after(1, 0), after(2, 0)], [f64::NEG_INFINITY, f64::NEG_INFINITY, 0.0]);
    // A continuous column has values between 4 and 5, so it is not split.
    assert_eq!(after(1, 1), 0.0);
}

#[test]
fn the_search_of_a_guessed_box_bounds_nothing() {
    let model = model("var n integer >= 0, <= 9; minimize o: n;");
    let whole = Ledger::<()>::new(Instance::new(&model, None, None).unwrap(), Gap::new(0.0, 0.0), 1);
    let guess = [Interval::new(5.0, 9.0)];
    let guess = whole.instance().within_guess(&guess, |model| reduce_quickly(model, &Stop::default()));
    let errand = whole.for_guess(guess.unwrap());
    let bound = CertifiedBound::of_box(&errand.root_domain().unwrap());
    assert_eq!(bound.value(), 5.0);
    errand.tree().settle(0, Fate::Closed(bound), |_, _| false);
    let outcome = errand.conclude(false);
    assert_eq!((outcome.status, outcome.lower), (Status::Unresolved, f64::NEG_INFINITY));
}

#[test]
#[should_panic(expected = "left the domain in another branch")]
fn a_case_that_is_left_in_a_branch_narrows_nothing() {
    _ = domain(SQUARE).narrow_by_cases(0, 4.0, |domain, _| enter_above(domain, 1, 3.0));
}

#[test]
#[should_panic(expected = "refutation of another branch")]
fn a_case_is_not_refuted_by_a_side_that_is_empty() {
    _ = domain(SQUARE).narrow_by_cases(0, 4.0, |domain, _| enter_above(domain, 1, 10.0));
}

#[test]
#[should_panic(expected = "refutation of another branch")]
fn a_case_is_not_refuted_by_a_dive_that_fails() {
    _ = domain(SQUARE).narrow_by_cases(0, 4.0, |domain, _| {
        let mut dive = domain.unrecorded();
        enter_above(&mut dive, 1, 6.0)?;
        dive.narrow_by_fact(&facts(domain)[0])
    });
}

#[test]
fn two_empty_cases_refute_the_branch_that_was_split() {
    let mut domain = domain(SQUARE);
    let (root, fact) = (domain.clone(), facts(&domain).remove(0));
    enter_above(&mut domain, 1, 6.0).unwrap();
    let proof = domain.narrow_by_cases(0, 4.0, |domain, _| domain.narrow_by_fact(&fact)).unwrap_err();
    assert!(domain.is_refuted_by(proof) && !root.is_refuted_by(proof));
}

#[test]
fn a_case_that_is_refuted_under_a_cutoff_caps_every_later_bound() {
    let mut domain = domain(SQUARE);
    let lower_side_fails = domain.narrow_by_cases(0, 4.0, |domain, side| {
        let mut copy = domain.clone();
        copy.assume_cutoff(-1.0);
        if side.is_up() { Ok(()) } else { copy.bound_and_narrow(&[], &[]).map(drop) }
    });
    assert_eq!((lower_side_fails, domain.bounds()[0]), (Ok(()), Interval::new(4.0, 9.0)));
    assert_eq!(CertifiedBound::of_box(&domain).value(), -1.0);
}

#[test]
fn probing_takes_no_implication_from_the_monotonicity_test() {
    let model = model("var b binary; var y >= 1, <= 2; minimize o: exp(y) + b;");
    let ledger = Ledger::<()>::new(Instance::new(&model, None, None).unwrap(), Gap::new(0.0, 0.0), 1);
    let (instance, mut root) = (ledger.instance(), ledger.root_domain().unwrap());
    let mut implications = Implications::new(&root);
    implications.probe(&mut root, 0, |domain, _| instance.narrow_by_monotonicity(domain)).unwrap();
    assert!(implications.range(Literal { column: 0, value: true }, 1).contains(2.0));
    assert_eq!(root.bounds()[1], Interval::new(1.0, 2.0));

    instance.narrow_by_monotonicity(&mut root).unwrap();
    assert_eq!(root.bounds()[1], Interval::ONE);
}

#[test]
fn presolve_takes_no_refutation_of_a_branch_for_one_of_the_model() {
    let model = model(SQUARE);
    let mut working = WorkingModel::new(&model).unwrap();
    let probed = working.narrow_by_probing(1e9, |root| enter_above(root, 1, 10.0).map(|()| Implications::new(root)));
    assert!(probed.is_ok() && working.finish().is_ok());
}

#[test]
fn the_incumbent_takes_no_point_of_another_problem() {
    let [strict, loose] = [5, 0].map(|least| model(&format!("var x >= {least}, <= 9; minimize o: x;")));
    let ledger = Ledger::<()>::new(Instance::new(&strict, None, None).unwrap(), Gap::new(0.0, 0.0), 1);
    let point = |problem: &Problem, value: i32| ProvedPoint::of_linear(problem, vec![value.into()]).unwrap();
    assert!(!ledger.incumbent().offer(point(&Problem::new(&loose), 0)));
    assert!(ledger.incumbent().offer(point(ledger.instance().stated(), 6)));
    assert_eq!(ledger.bounds().1, 6.0);
}
