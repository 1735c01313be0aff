//! A reformulation is searched only as far as it is confirmed, and then a certificate can express it.

use surebound::propose::presolve::reformulate::{propose, reformulate};
use surebound::trusted::model::{Affine, Constraint, Elementary, Graph, Node, Operand, Range};
use surebound::trusted::proof::Implied;
use surebound::trusted::rules::identity::{Reformulation, Restated};
use surebound::trusted::run::Stop;
use surebound::{Model, Rational, Status};

use crate::round_trip::random_nonlinear;
use crate::{model, options, round_trip};

fn confirmed(stated: &Model, proposal: &Reformulation) -> Reformulation {
    Reformulation::unchanged(Restated::confirm(stated, proposal.clone(), &Stop::default()).model())
}

/// Whether the objective of this model is replaced by the one that `propose` makes.
fn takes_objective(text: &str, propose: impl FnOnce(&mut Graph) -> Affine) -> bool {
    let stated = model(text);
    let mut proposal = Reformulation::unchanged(&stated);
    proposal.objective = propose(&mut proposal.graph);
    let objective = confirmed(&stated, &proposal).objective;
    assert!(objective == proposal.objective || objective == Reformulation::unchanged(&stated).objective);
    objective == proposal.objective
}

/// Asserts that nothing of what is proposed for `stated` is refused, and that it is something.
#[track_caller]
fn assert_all_confirmed(stated: &Model) {
    let proposal = propose(stated, &Stop::default());
    assert_ne!(proposal.objective, Reformulation::unchanged(stated).objective);
    assert!(is_all_confirmed(stated, &proposal));
}

fn is_all_confirmed(stated: &Model, proposal: &Reformulation) -> bool {
    let appended = proposal.appended.iter().map(|(row, _)| &row.body);
    let result = confirmed(stated, proposal);
    result.objective == proposal.objective && result.bodies.iter().eq(proposal.bodies.iter().chain(appended))
}

fn x() -> Affine {
    Affine::variable(0)
}

fn y() -> Affine {
    Affine::variable(1)
}

fn number(value: i64) -> Affine {
    Rational::from(value).into()
}

#[test]
fn a_body_must_be_the_same_function() {
    let text = "var x; minimize f: x^2 + 2*x + 1;";
    assert!(takes_objective(text, |graph| graph.power(x() + number(1), number(2))));
    assert!(!takes_objective(text, |graph| graph.power(x() - number(1), number(2))));
    assert!(!takes_objective(text, |graph| graph.power(x() + number(1), number(2)) + number(1)));
}

#[test]
fn a_body_neither_gains_nor_loses_a_condition() {
    let with_log = |graph: &mut Graph| x() + graph.apply(Elementary::Log, x()).scaled(&Rational::ZERO);
    assert!(takes_objective("var x >= 1; minimize f: x;", with_log));
    assert!(!takes_objective("var x >= 0; minimize f: x;", with_log));
    assert!(takes_objective("var x >= 1; minimize f: x + 0*log(x);", |_| x()));
    assert!(!takes_objective("var x >= 0; minimize f: x + 0*log(x);", |_| x()));

    let split = |graph: &mut Graph| graph.apply(Elementary::Log, x()) - graph.apply(Elementary::Log, y());
    assert!(takes_objective("var x >= 1; var y >= 1; minimize f: log(x/y);", split));
    assert!(!takes_objective("var x; var y; minimize f: log(x/y);", split));
}

#[test]
fn a_proposal_that_is_not_over_the_models_graph_is_refused() {
    let text = "var x; minimize f: x + 0*sin(x);";
    let unused = |operand: Operand| x() + Affine::from(operand).scaled(&Rational::ZERO);
    assert!(takes_objective(text, |_| x()));
    assert!(!takes_objective(text, |_| unused(Operand::Node(9))));
    assert!(!takes_objective(text, |_| Affine::variable(3)));
    assert!(!takes_objective(text, |graph| unused(graph.intern(Node::Apply(Elementary::Cos, Operand::Node(1))))));
    assert!(!takes_objective(text, |graph| {
        *graph = Graph::default();
        graph.apply(Elementary::Cos, x());
        x()
    }));
}

#[test]
fn an_appended_row_must_follow_from_its_reason() {
    let stated = model("var x >= 0; var y >= 1; subject to c: x + y <= 4;");
    let mut proposal = Reformulation::unchanged(&stated);
    let slacks = proposal.graph.product(number(4) - x() - y(), y() - number(1));
    let too_far = proposal.graph.product(number(4) - x() - y(), y() - number(2));
    let takes = |body: &Affine, sides: &Range, reason: Implied| {
        let row = Constraint { name: String::new(), body: body.clone(), sides: sides.clone() };
        let proposal = Reformulation { appended: vec![(row, reason)], ..proposal.clone() };
        Restated::confirm(&stated, proposal, &Stop::default()).implied().len() == 1
    };
    let at_least = |end: i64| Range { lower: Some(end.into()), upper: None };
    let product =
        |constraint, variable, end: i64| Implied::Product { constraint, side: 4.into(), variable, end: end.into() };
    assert!(takes(&slacks, &at_least(0), product(0, 1, 1)));
    assert!(!takes(&slacks, &at_least(1), product(0, 1, 1)));
    assert!(!takes(&slacks, &Range::point(Rational::ZERO), product(0, 1, 1)));
    assert!(!takes(&-slacks.clone(), &at_least(0), product(0, 1, 1)));
    assert!(!takes(&too_far, &at_least(0), product(0, 1, 2)));
    assert!(!takes(&slacks, &at_least(0), product(1, 1, 1)));
    assert!(!takes(&slacks, &at_least(0), product(0, 2, 1)));
    assert!(!takes(&slacks, &at_least(0), Implied::Identity));
}

#[test]
fn all_that_is_proposed_for_random_models_is_confirmed() {
    let mut appended = 0;
    for text in (0..400).map(random_nonlinear) {
        let stated = model(&text);
        assert!(is_all_confirmed(&stated, &propose(&stated, &Stop::default())), "{text}");
        appended += reformulate(&stated, &Stop::default()).implied().len();
    }
    assert!(appended > 50, "{appended}");
}

#[test]
fn a_model_that_becomes_linear_has_a_certificate() {
    let declared = "var x >= 0, <= 5; var n integer >= 0, <= 5;";
    for (text, status) in [
        ("minimize f: (x + 1)^2 - x^2;", Status::Optimal),
        ("maximize f: x^2 - (x - 0.3)^2 + n;", Status::Optimal),
        ("minimize f: x + n; subject to c: (x + 1)^2 - (x - 1)^2 >= 6;", Status::Optimal),
        ("maximize f: x + n; subject to c: (n + 1)^2 - n^2 + 3*x = 7.1;", Status::Optimal),
        ("minimize f: x; subject to c: (x + 1)^2 - (x - 1)^2 >= 21;", Status::Infeasible),
    ] {
        let checked = round_trip("proof", &model(&format!("{declared} {text}")), &options());
        assert_eq!(checked.map(|checked| checked.status), Ok(status), "{text}");
    }
}

#[test]
fn a_polynomial_with_long_numbers_is_nested_and_has_a_certificate() {
    let (rng, mut options) = (&mut fastrand::Rng::with_seed(1), options());
    options.node_limit = Some(20);
    let roots: Vec<_> = (0..40).map(|_| format!("(x - 0.{:015})", rng.u64(..10u64.pow(15)))).collect();
    for body in [roots.join("*"), "x*(x + 1e-3000)*(x + 1e3000)*(x + 1e-4000)".to_owned()] {
        for more in ["", "+ p*log(p/(p + 1))"] {
            let stated = model(&format!("var x; var p >= 1, <= 2; minimize f: {body} {more};"));
            assert_all_confirmed(&stated);
            round_trip("proof", &stated, &options).unwrap();
        }
    }
}

/// A convex quadratic in which each two variables are coupled, by numbers of 17 digits.
fn dense_quadratic(size: usize) -> Model {
    let rng = &mut fastrand::Rng::with_seed(2);
    let mut digits = || format!("0.{:017}", rng.u64(..10u64.pow(17)));
    let mut text: String = (0..size).map(|i| format!("var x{i} >= -1;")).collect();
    text += "minimize f: 1";
    for i in 0..size {
        text += &format!(" + {size}*x{i}^2 - {}*x{i}", digits());
        (0..i).for_each(|j| text += &format!(" + {}*x{i}*x{j}", digits()));
    }
    model(&(text + ";"))
}

#[test]
fn the_squares_of_a_dense_quadratic_are_confirmed_and_have_a_certificate() {
    assert_all_confirmed(&dense_quadratic(64));
    let mut options = options();
    options.node_limit = Some(1);
    round_trip("proof", &dense_quadratic(20), &options).unwrap();
}

#[test]
fn one_wrong_square_among_long_ones_is_refused() {
    let stated = dense_quadratic(12);
    let proposal = propose(&stated, &Stop::default());
    let tiny = Rational::ONE / Rational::from(10).pow(400);
    for (operand, _) in proposal.objective.terms() {
        let objective = proposal.objective.clone() + Affine::from(*operand).scaled(&tiny);
        assert!(!is_all_confirmed(&stated, &Reformulation { objective, ..proposal.clone() }));
    }
}
