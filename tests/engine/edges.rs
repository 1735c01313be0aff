//! Numbers at the ends of the doubles, expressions at the edges of their domains, and work that runs out.

use std::ops::ControlFlow;
use std::sync::{Arc, Mutex};

use surebound::propose::presolve::reformulate::reformulate;
use surebound::trusted::model::{PointClaim, Problem, Value, verify_point};
use surebound::trusted::number::{DefaultFloatMode, Interval};
use surebound::trusted::rules::Witness;
use surebound::trusted::run::Stop;
use surebound::{Model, Status};

use crate::{assert_solves, model, number, options};

fn never() -> Stop {
    Stop::new(None, Arc::default())
}

fn joined(count: usize, separator: &str, part: impl Fn(usize) -> String) -> String {
    (0..count).map(part).collect::<Vec<_>>().join(separator)
}

#[test]
fn a_quadratic_too_large_to_expand_is_kept() {
    // The products alone just fit the budget of an expansion, and with the linear terms they do not.
    let sum = |count| joined(count, " + ", |k| format!("x{k}"));
    let product = |count, shift: usize| format!("({0} + {shift})*({0} - {shift})", sum(count));
    let variables = joined(139, "", |k| format!("var x{k} >= 0;"));
    let products = joined(10, " + ", |k| product(139, k + 1));
    let stated = model(&format!("{variables} minimize f: {products} + {} + {};", product(32, 11), sum(139)));
    let restated = Problem::new(reformulate(&stated, &never()).model());
    assert_eq!(Witness::new(&restated, &[Interval::ZERO; 139]).objective(), Interval::point(-506.0));
}

#[test]
fn a_reformulation_gives_up_on_numbers_that_grow_too_long() {
    let variables = joined(40, "", |k| format!("var x{k} >= -1, <= 1;"));
    let row = |i| joined(i, "", |j| format!(" + x{i}*x{j}/{}", 1_000_000_007 + 40 * i + j));
    let dense = model(&format!("{variables} minimize f: {};", joined(40, " + ", |i| format!("x{i}^2{}", row(i)))));
    let steep = model("var x; var y; minimize f: y*(1e-4000*x + 1)^60;");
    for stated in [dense, steep] {
        assert_eq!(Problem::new(reformulate(&stated, &never()).model()).ops, Problem::new(&stated).ops);
    }
}

#[test]
fn a_model_whose_nonlinear_terms_cancel_is_solved() {
    assert_solves("var x >= 0.1, <= 3; minimize f: (x + 1)^2 - x^2;", "1.2");
    assert_solves(
        "var x >= -1, <= 3; var y >= 0, <= 1; maximize f: y; subject to c: (x + 1)^2 - x^2 + y = -0.5;",
        "0.5",
    );
    assert_solves(
        "var x >= 0, <= 3; var n integer >= 0, <= 9; var m integer >= 0, <= 9; maximize f: 5*n + 4*m + x;
        subject to c: (x + 1)^2 - x^2 + 6*n + 5*m <= 17.5;",
        "13.25",
    );
}

#[test]
fn a_listener_cannot_change_the_rounding_of_the_search() {
    let _mode = DefaultFloatMode::enter();
    let sums = Arc::new(Mutex::new(Vec::new()));
    let (seen, mut options) = (sums.clone(), options());
    options.node_limit = None;
    options.on_progress(move |_| {
        let mut seen = seen.lock().unwrap();
        seen.push(std::hint::black_box(1.0) + std::hint::black_box(f64::MIN_POSITIVE));
        std::mem::forget(DefaultFloatMode::hostile());
        if seen.len() < 2 { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
    });
    let variables = joined(4, "", |k| format!("var x{k} >= 1, <= 99;"));
    let endless = model(&format!("{variables} minimize f: sin(x0*x1*x2*x3)^2 + cos(x0*x1*x2*x3)^2;"));
    assert_eq!(endless.solve(&options).unwrap().status, Status::Limit);
    assert_eq!(*sums.lock().unwrap(), [1.0, 1.0]);
}

#[test]
fn a_bound_that_moves_past_the_range_of_doubles_has_a_finite_gain() {
    for upper in [f64::MAX, f64::INFINITY] {
        assert_eq!(
            surebound::propose::context::share_lost(Interval::new(-1e308, upper), Interval::new(1e308, upper)),
            1.0
        );
    }
}

/// In increasing order.
const NUMBERS: [&str; 17] = [
    "-1e400",
    "-1e300",
    "-9007199254740993",
    "-3",
    "-1",
    "-0.1",
    "-1e-320",
    "0",
    "1e-400",
    "1e-300",
    "0.1",
    "0.5",
    "1",
    "2",
    "710",
    "1e20",
    "1e308",
];

fn any_number(rng: &mut fastrand::Rng) -> &'static str {
    if rng.bool() { ["-1", "0", "0.5", "1", "2", "3"][rng.usize(..6)] } else { NUMBERS[rng.usize(..NUMBERS.len())] }
}

fn any_expression(rng: &mut fastrand::Rng, depth: u32) -> String {
    if depth == 0 {
        return if rng.u8(..5) == 0 { format!("({})", any_number(rng)) } else { ["x", "y"][rng.usize(..2)].to_owned() };
    }
    let (inner, kind) = (rng.u32(..depth), rng.u8(..12));
    let (a, b) = (any_expression(rng, depth - 1), any_expression(rng, inner));
    let functions = ["exp", "log", "log10", "abs", "sin", "cos", "tan", "atan", "tanh", "sqrt"];
    match kind {
        0..4 => format!("({a} {} {b})", ["+", "-", "*", "*", "/", "^"][rng.usize(..6)]),
        4 | 5 => format!("({a} + ({})*{b})", any_number(rng)),
        6 | 7 => format!("({a}^({}))", ["-2", "-1", "-0.5", "0", "0.1", "1.5", "2", "2", "3", "4"][rng.usize(..10)]),
        8 => format!("{}({a}, {b})", ["min", "max"][rng.usize(..2)]),
        _ => format!("{}({a})", functions[rng.usize(..functions.len())]),
    }
}

fn any_model(rng: &mut fastrand::Rng) -> String {
    let variables = ["x", "y"].map(|name| {
        let mut ends = [0; 2].map(|_| rng.usize(..NUMBERS.len()));
        ends.sort_unstable();
        let [lower, upper] = ends.map(|end| NUMBERS[end]);
        let parts = [(1, "integer".to_owned()), (4, format!(">= {lower}")), (4, format!("<= {upper}"))];
        let stated: Vec<_> = parts.into_iter().filter(|part| rng.u8(..5) < part.0).map(|part| part.1).collect();
        format!("var {name} {};", stated.join(", "))
    });
    let (objective, body) = (any_expression(rng, 3), any_expression(rng, 2));
    let relation = ["<=", ">=", "<=", ">=", "="][rng.usize(..5)];
    format!("{} minimize f: {objective}; subject to c: {body} {relation} {};", variables.concat(), any_number(rng))
}

/// The least upper bound on the objective at the feasible points of a grid, if one is proved feasible.
fn best_on_grid(model: &Model) -> Option<f64> {
    let problem = Problem::new(model);
    let values = NUMBERS.map(|text| Value::Exact(number(text)));
    let within = |column: usize| {
        let bounds = &problem.exact.bounds[column];
        values.iter().filter(move |value| value.exact().is_some_and(|value| bounds.contains(value)))
    };
    let points = within(0).flat_map(|x| within(1).map(move |y| vec![x.clone(), y.clone()]));
    let claims = points.map(|values| PointClaim { values, equations: Vec::new() });
    let proved = claims.filter_map(|claim| verify_point(model, &problem, &claim, &never()).ok());
    proved.map(|objective| objective.enclosure.hi()).reduce(f64::min)
}

#[test]
fn no_bound_passes_a_feasible_point_of_an_extreme_model() {
    let mut compared = 0;
    for seed in 0..150 {
        let text = any_model(&mut fastrand::Rng::with_seed(seed));
        let (model, mut options) = (model(&text), options());
        (options.node_limit, options.presolve, options.heuristics) = (Some(12), seed % 3 > 0, seed % 2 > 0);
        let outcome = model.solve(&options).unwrap();
        let Some(best) = best_on_grid(&model) else { continue };
        assert!(outcome.status != Status::Infeasible && outcome.lower <= best, "{text}\n{best} is below {outcome:?}");
        compared += 1;
    }
    assert!(compared > 20, "only {compared} models had a point");
}
