//! Variables that equalities define are replaced by their formulas.

use surebound::trusted::model::Problem;
use surebound::trusted::number::Interval;
use surebound::trusted::rules::reduction::{Elimination, NewVariables, Reduced};
use surebound::trusted::run::Stop;

use crate::everyday::assert_near;
use crate::model;
use crate::sampled::{any_term, value_at};

fn eliminated(text: &str, pairs: &[(usize, usize)]) -> Option<Reduced> {
    let eliminations = pairs.iter().map(|&(variable, constraint)| Elimination { variable, constraint }).collect();
    Reduced::in_new_variables(&model(text), &NewVariables::Eliminations(eliminations), &Stop::default())
}

#[test]
fn a_restored_point_has_the_same_value() {
    let (mut rng, mut compared) = (fastrand::Rng::with_seed(5), 0);
    for _ in 0..500 {
        let (first, second) = (any_term(&mut rng, 2), any_term(&mut rng, 2));
        let text = format!(
            "var x; var y; var r; var s; minimize f: r*y + s^2; s.t. a: 3*r + 2 + ({first}) = 7; s.t. b: r*x - s/2 = {second};"
        );
        let reduced = eliminated(&text, &[(2, 0), (3, 1)]).unwrap();
        let point = [0.2 + 2.0 * rng.f64(), 0.2 + 2.0 * rng.f64(), 0.0, 0.0].map(Interval::point);
        let direct = |term: &str| {
            value_at(&Problem::new(&model(&format!("var x; var y; minimize f: {term};"))), &point[..2])
                .map(Interval::mid)
        };
        let (Some(first), Some(second)) = (direct(&first), direct(&second)) else { continue };
        let (x, y, r) = (point[0].mid(), point[1].mid(), (5.0 - first) / 3.0);
        let s = 2.0 * (r * x - second);
        let is_near = |a: f64, b: f64| (a - b).abs() <= 1e-8 * (1.0 + first.abs() + second.abs()).powi(2);
        let Some(value) = value_at(&Problem::new(reduced.model()), &point) else { continue };
        let restored = reduced.restore_estimate(&[x, y, 0.0, 0.0]);
        assert!(is_near(value.mid(), r * y + s * s) && is_near(restored[2], r) && is_near(restored[3], s), "{text}");
        compared += 1;
    }
    assert!(compared > 200, "{compared}");
}

#[test]
fn only_a_term_of_an_equality_is_eliminated() {
    let text = "var x; var r; minimize f: r^2; s.t. a: r + exp(x) = 1; s.t. b: r + x^2 <= 1;";
    assert!(eliminated(text, &[(1, 0)]).is_some());
    for pair in [(1, 1), (0, 0), (2, 0), (1, 2)] {
        assert!(eliminated(text, &[pair]).is_none(), "{pair:?}");
    }
}

#[test]
fn the_bounds_of_an_eliminated_variable_still_hold() {
    let reduced = eliminated("var x; var r >= 2; minimize f: r^2; s.t. a: r = x^2;", &[(1, 0)]).unwrap();
    let outcome = reduced.model().solve(&surebound::Options::default()).unwrap();
    assert!(outcome.lower <= 4.0 && outcome.lower > 3.999, "{}", outcome.lower);
}

#[test]
fn a_fit_with_named_residuals_needs_no_bounds() {
    // The data are 2 + 3·2⁻ᵗ, each twice: once 0.1 above and once 0.1 below.
    let rows = (0..8).map(|k| {
        let (t, noise) = (k / 2, [0.1, -0.1][k as usize % 2]);
        format!("var r{k}; s.t. c{k}: r{k} + a + b*exp(-{t}*rate) = {} + {noise};", 2.0 + 3.0 * 0.5f64.powi(t))
    });
    let squares = Vec::from_iter((0..8).map(|k| format!("r{k}^2"))).join(" + ");
    let rows: String = rows.collect();
    assert_near(
        &format!("var a; var b; var rate; var sse; {rows} s.t. total: sse = {squares}; minimize f: sse;"),
        0.08,
    );
}

#[test]
fn a_formula_that_nothing_reads_keeps_its_domain() {
    let free = "var x; var y; var r;";
    assert_near(&format!("{free} minimize f: (x*y - 1)^2; s.t. c: r = sqrt(x*y - 2);"), 1.0);
    assert_near(&format!("{free} minimize f: x*y; s.t. c: r = log(x*y - 2);"), 2.0);
    assert_near(&format!("{free} minimize f: x*y; s.t. c: r = sqrt(1 - (x*y)^2);"), -1.0);
}

#[test]
fn a_chain_whose_formulas_grow_is_refused() {
    let chain = |length: usize| {
        let link = |k| format!("var x{k}; s.t. c{k}: 1.0123456789012347*x{k} = x{} + sin(x0 + {k});", k - 1);
        let links: String = (1..=length).map(link).collect();
        let pairs = Vec::from_iter((1..=length).map(|k| (k, k - 1)));
        eliminated(&format!("var x0; {links} minimize f: cos(x{length});"), &pairs)
    };
    assert!(chain(5).is_some() && chain(150).is_none());
}
