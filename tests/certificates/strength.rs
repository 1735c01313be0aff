//! Each technique of the search reaches the certificate, and the search needs no more nodes for it.

use surebound::Status;

use crate::{certify, check, model, options};

const GEOMETRIC: &str = "var w >= 0; var x >= 0; var y >= 0; var z >= 0; \
    minimize f: 40/(x*y*z) + 40*x*z/w + 20*x*y*w + 10*y*z + 3*w/y;";

fn sum(count: usize, term: impl Fn(usize) -> String) -> String {
    (0..count).map(term).collect::<Vec<_>>().join(" + ")
}

fn variables(count: usize, kind: &str) -> String {
    (0..count).map(|j| format!("var x{j} {kind};")).collect()
}

#[test]
fn nothing_is_lost_under_a_certificate() {
    let residuals = sum(6, |k| format!("(a*exp(-{k}*b) - {})^2", [2.1, 1.2, 0.8, 0.4, 0.3, 0.1][k]));
    let waves = sum(10, |j| format!("(x{j} - 0.{j}5)^2 - 10*cos(6*x{j})"));
    let cases = [
        ("var x; var y; minimize f: x^4 + 2*y^4 - x*y + y;".to_owned(), "\nlargest "),
        ("var x; minimize f: x*exp(x);".to_owned(), "\ntail "),
        (format!("var a >= 0, <= 9; var b >= 0, <= 5; minimize f: {residuals};"), "\nlinearize "),
        (format!("{} minimize f: {waves};", variables(10, ">= -5, <= 5")), " function "),
        ("var x; var y; minimize f: sin(x) + cos(x + 2*y) + sin(y);".to_owned(), "\nchange turn "),
        (GEOMETRIC.to_owned(), "\nchange scale "),
        ("var x >= 0; var y; minimize f: -y; subject to c: x*y <= 1;".to_owned(), "\ncurve "),
        (
            "var x integer; var y integer; minimize f: 0; subject to c: 2*x + 3*y = 1; subject to d: x >= 2;"
                .to_owned(),
            "\nchange presolve ",
        ),
    ];
    for (text, statement) in cases {
        let (model, plain) = (model(&text), model(&text).solve(&options()).unwrap());
        let (outcome, certificate) = certify(&model, &options());
        assert!(certificate.contains(statement), "no{statement}for {text}");
        assert!(
            matches!(outcome.status, Status::Optimal | Status::Unbounded) && outcome.nodes <= 2 * plain.nodes,
            "{text}"
        );
        assert_eq!(check(&model, certificate).unwrap().status, plain.status, "{text}");
    }
}

#[test]
fn terms_in_one_variable_are_bounded_together() {
    let terms = sum(20, |j| format!("x{j}^4 - 16*x{j}^2 + {}*x{j}", 5 + j));
    let model = model(&format!("{} minimize f: {terms};", variables(20, ">= -5, <= 5")));
    let outcome = model.solve(&options()).unwrap();
    let least = |j: usize| {
        let value = |x: f64| x.powi(4) - 16.0 * x * x + (5 + j) as f64 * x;
        (0..=100_000).map(|k| value(f64::from(k) / 1e4 - 5.0)).fold(f64::INFINITY, f64::min)
    };
    let optimum: f64 = (0..20).map(least).sum();
    assert!(outcome.status == Status::Optimal && outcome.nodes < 20, "{outcome:?}");
    assert!(outcome.lower <= optimum && outcome.upper <= optimum + 1e-2);
}
