//! Presolve, cuts and restarts where listing the points is no option: continuous and unbounded columns,
//! extreme numbers and partial functions. Two searches of one model must never contradict each other.

use std::fmt::Write;

use fastrand::Rng;
use surebound::trusted::number::Interval;
use surebound::{Outcome, Status};

use crate::{assert_encloses, assert_solves, model, number, options};

const PLAIN: [&str; 10] = ["1", "1", "1", "1", "2", "3", "0.5", "0.1", "7", "2.5"];
const EXTREME: [&str; 8] =
    ["9007199254740993", "1e18", "1e-18", "1e25", "1e300", "1e-310", "1e400", "1.00000000000000001"];

fn pick<'a>(rng: &mut Rng, words: &[&'a str]) -> &'a str {
    words[rng.usize(..words.len())]
}

#[derive(Clone, Copy, PartialEq)]
enum Kind {
    Linear,
    Extreme,
    Nonlinear,
}

fn weight(rng: &mut Rng, kind: Kind) -> String {
    let sizes: &[&str] = if kind == Kind::Extreme && rng.u8(..6) == 0 { &EXTREME } else { &PLAIN };
    format!("({}{})", pick(rng, &["", "-"]), pick(rng, sizes))
}

fn body(rng: &mut Rng, kind: Kind, count: usize, terms: usize) -> String {
    let shapes =
        ["A*B", "log(A)", "sqrt(A)", "A/B", "A^B", "abs(A - B)", "((A + B)^2 - A^2 - B^2 - 2*A*B)", "0*log(A)"];
    let term = |_| {
        let shape = if kind == Kind::Nonlinear && rng.u8(..7) == 0 { pick(rng, &shapes) } else { "A" };
        let [a, b] = [(); 2].map(|()| format!("x{}", rng.usize(..count)));
        format!("{}*{}", weight(rng, kind), shape.replace('A', &a).replace('B', &b))
    };
    (0..terms).map(term).collect::<Vec<_>>().join(" + ")
}

/// Few and short rows, so that each reduction often applies.
fn sparse_model(seed: u64, kind: Kind) -> String {
    let (rng, mut text) = (&mut Rng::with_seed(seed), String::new());
    let count = rng.usize(3..9);
    for j in 0..count {
        let ranges = [">= 0, <= 1", ">= 0, <= 1", ">= -2, <= 3", ">= 0.5, <= 4.2", ">= 0", ">= 0", "<= 2", ""];
        let range = match kind {
            Kind::Extreme if rng.u8(..8) == 0 => ">= -9007199254740995, <= 9007199254740993",
            Kind::Nonlinear => pick(rng, &ranges[..5]),
            _ => pick(rng, &ranges),
        };
        writeln!(text, "var x{j} {} {range};", if j == 0 || rng.bool() { "integer" } else { "" }).unwrap();
    }
    writeln!(text, "{} cost: {};", pick(rng, &["minimize", "maximize"]), body(rng, kind, count, count)).unwrap();
    for row in 0..rng.usize(1..=count) {
        let terms = rng.usize(2..5);
        let (body, side) = (body(rng, kind, count, terms), weight(rng, kind));
        let relation = match rng.u8(..8) {
            0 | 1 => format!("{body} = {side}"),
            2 | 3 => format!("-3 <= {body} <= 2"),
            4 => format!("{body} <= 0"),
            _ => format!("{body} <= {side} + 2"),
        };
        writeln!(text, "subject to c{row}: {relation};").unwrap();
    }
    text
}

/// Flows with fixed charges under a few dense rows: these take cuts, sub-searches and restarts.
fn fixed_charge_model(seed: u64) -> String {
    let (rng, mut text) = (&mut Rng::with_seed(seed), String::new());
    let count = rng.usize(6..14);
    for j in 0..count {
        writeln!(text, "var x{j} >= 0; var y{j} integer >= 0, <= {};", pick(rng, &["1", "1", "3"])).unwrap();
        writeln!(text, "subject to link{j}: x{j} <= {}.{}*y{j};", rng.u8(1..9), rng.u8(..10)).unwrap();
    }
    let mut sum = |name: &str, most: u8| {
        (0..count).map(|j| format!("{}.{}*{name}{j}", rng.u8(..most), rng.u8(1..10))).collect::<Vec<_>>().join(" + ")
    };
    writeln!(text, "minimize cost: {} + {};", sum("x", 3), sum("y", 30)).unwrap();
    writeln!(text, "subject to a: {} >= {};", sum("x", 4), 3 * count).unwrap();
    writeln!(text, "subject to b: {} = {};", sum("x", 4), 3 * count).unwrap();
    writeln!(text, "subject to c: {} <= {};", sum("y", 9), 2 * count).unwrap();
    text
}

fn contradicts(one: &Outcome, other: &Outcome) -> bool {
    match (one.status, other.status) {
        (Status::Infeasible, _) => other.solution.is_some() || other.status == Status::Unbounded,
        (Status::Unbounded, _) => other.lower.is_finite() && other.upper.is_finite(),
        (_, Status::Infeasible | Status::Unbounded) => false,
        _ => one.lower > other.upper || one.exact.as_ref().zip(other.exact.as_ref()).is_some_and(|(a, b)| a != b),
    }
}

/// Solves plainly, and then with everything on while following the first point. Returns whether both ended.
fn compare(text: &str, nodes: u64, threads: usize) -> bool {
    let (model, mut options) = (model(text), options());
    (options.exact, options.node_limit) = (model.is_linear(), Some(nodes));
    (options.presolve, options.heuristics) = (false, false);
    let plain = model.solve(&options).unwrap();
    let witness = plain.solution.as_ref().map(|point| point.iter().map(|x| Interval::new(x.lower, x.upper)).collect());
    (options.presolve, options.heuristics, options.threads, options.witness) = (true, true, threads, witness);
    let full = model.solve(&options).unwrap_or_else(|error| panic!("{error}\n{text}"));
    assert!(!contradicts(&plain, &full) && !contradicts(&full, &plain), "{text}\n{plain:?}\n{full:?}");
    let ends = |outcome: &Outcome| !matches!(outcome.status, Status::Limit | Status::Unresolved);
    ends(&plain) && ends(&full)
}

fn assert_consistent(count: u64, nodes: u64, make: impl Fn(u64) -> String) {
    let ended = (0..count).filter(|seed| compare(&make(*seed), nodes, 1 + usize::from(seed % 4 == 0))).count() as u64;
    assert!(2 * ended > count, "only {ended} of {count} comparisons were sharp");
}

#[test]
fn presolve_keeps_the_optimum_of_mixed_and_unbounded_models() {
    assert_consistent(300, 100, |seed| sparse_model(seed, Kind::Linear));
}

#[test]
fn presolve_keeps_the_optimum_under_extreme_numbers() {
    assert_consistent(40, 4, |seed| sparse_model(seed, Kind::Extreme));
}

#[test]
fn presolve_keeps_the_optimum_and_the_domain_of_nonlinear_models() {
    assert_consistent(80, 20, |seed| sparse_model(seed, Kind::Nonlinear));
}

#[test]
fn cuts_and_restarts_keep_the_optimum_of_fixed_charge_models() {
    assert_consistent(10, 300, fixed_charge_model);
}

#[test]
fn a_model_that_is_linear_once_restated_still_proves_its_points() {
    for (seed, optimum) in [(12, "755"), (15, "646"), (33, "795")] {
        let sum = |from: u64, factor: u64, modulus: u64| {
            let term = |j: u64| format!("{}*x{j}", 10 + (factor * (j + seed).pow(2) + seed * j) % modulus);
            (from..24).map(term).collect::<Vec<_>>().join(" + ")
        };
        let variables: String = (0..24).map(|j| format!("var x{j} binary;")).collect();
        let (c, d, profit) = (sum(0, 17, 89), sum(0, 29, 89), sum(2, 43, 83));
        // The first point fixes x0 and x1, which invites a restart.
        let text = format!(
            "{variables} subject to c: {c} <= 600; subject to d: {d} <= 600;
             maximize o: {profit} - 500*x0 - 500*x1 + (x0 + x1)^2 - x0^2 - x1^2 - 2*x0*x1;"
        );
        assert_solves(&text, optimum);
    }
}

#[test]
fn a_leaf_where_an_integer_divisor_is_zero_is_closed() {
    let text = "var s binary; var k integer >= -2, <= 3; var x >= 0, <= 1; var y >= 0; var n integer >= 0;
        maximize o: 3*y + 2*x - s/k + k;
        subject to a: 2.5*n/s - 3*x <= 1;
        subject to b: 0*log(y) + 7*y = 2;
        subject to c: n - 1.5*s - 0.5*sqrt(n) = -1;";
    let outcome = model(text).solve(&options()).unwrap();
    assert_encloses(&outcome, &(number("116") / number("21")));
    assert_eq!(outcome.status, Status::Optimal, "{outcome:?}");
}
