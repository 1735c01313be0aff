//! What the trusted types refuse when a proposer or the search misuses them.

use std::sync::Arc;

use surebound::propose::presolve::reduce_quickly;
use surebound::trusted::ledger::tree::Fate;
use surebound::trusted::ledger::{Gap, Instance, Ledger};
use surebound::trusted::model::Problem;
use surebound::trusted::number::Interval;
use surebound::trusted::proof::Fact;
use surebound::trusted::rules::{CertifiedBound, Domain, ExactRelaxation, ExactTree, lower_bound};
use surebound::trusted::run::Stop;
use surebound::{Rational, Status};

use crate::model;

fn domain(text: &str) -> Domain {
    Domain::new(Arc::new(Problem::new(&model(text)))).unwrap()
}

fn facts(domain: &Domain) -> Vec<Arc<Fact>> {
    Fact::stated(domain.problem()).map(Arc::new).collect()
}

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
