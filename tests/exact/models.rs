//! Whole linear models, through the public interface.

use std::ops::ControlFlow;
use std::time::Duration;

use surebound::propose::oracle::{Fault, Faulty};
use surebound::trusted::number::parse_decimal;
use surebound::{Model, Options, Outcome, Rational, Status};

pub fn model(text: &str) -> Model {
    Model::read_bytes(format!("{text}\nEnd\n").replace(';', "\n").as_bytes(), "test.lp", None).unwrap().model
}

pub fn options(change: impl FnOnce(&mut Options)) -> Options {
    let mut options = Options::default();
    (options.exact, options.threads, options.time_limit) = (true, 1, Some(Duration::from_secs(20)));
    change(&mut options);
    options
}

pub fn solved(text: &str) -> Outcome {
    model(text).solve(&options(|_| ())).unwrap()
}

pub fn q(text: &str) -> Rational {
    let (top, bottom) = text.split_once('/').unwrap_or((text, "1"));
    parse_decimal(top).unwrap() / parse_decimal(bottom).unwrap()
}

pub fn values(named: &Option<Vec<(String, Rational)>>) -> Vec<Rational> {
    named.iter().flatten().map(|entry| entry.1.clone()).collect()
}

fn conflict(outcome: &Outcome) -> Vec<&str> {
    assert_eq!(outcome.status, Status::Infeasible);
    outcome.conflict.iter().flatten().map(|member| member.name.as_str()).collect()
}

/// Example 2.2 and LP (29) of Guilbeau et al. (2016).
#[test]
fn the_papers_pitfalls_are_solved_with_no_box_whatever_the_oracle_says() {
    let example = "Minimize; - a + 1e-10 b; Subject To; 1e-10 a + b = 1";
    let on_a_ray =
        "Minimize; - a - 2 b; Subject To; a - b <= 3; a <= 3; a + 2 b = 0; 2 a + 4 b = 0; Bounds; a free; b free";
    let boxed = format!("{example}; Bounds; a <= 2; b <= 2");
    for (text, optimum) in [(example, "-1e10"), (&boxed, "-1.99999999990000000002"), (on_a_ray, "0")] {
        assert_eq!(solved(text).exact, Some(q(optimum)));
        for fault in [Fault::FalseInfeasible, Fault::FalseUnbounded, Fault::FalsePoint, Fault::NotFinite] {
            let outcome = model(text).solve(&options(|o| o.oracle = Faulty::factory(fault, 1.0, 1))).unwrap();
            assert_eq!((outcome.status, outcome.exact), (Status::Optimal, Some(q(optimum))));
        }
    }
}

#[test]
fn data_past_the_range_of_doubles_are_decided() {
    let outcome = solved("Maximize; b; Subject To; 1e-300 a <= 1; 1e-200 b - a <= 0");
    assert_eq!((outcome.status, outcome.exact), (Status::Optimal, Some(q("1e500"))));
    assert_eq!((outcome.lower, outcome.upper), (f64::MAX, f64::INFINITY));
}

#[test]
fn duals_and_reduced_costs_are_rates_in_the_users_sense() {
    for (sense, sign) in [("Maximize; 3 a + 2 b + c", "1"), ("Minimize; - 3 a - 2 b - c", "-1")] {
        let outcome = solved(&format!("{sense}; Subject To; 3 a + 3 b + 3 c <= 4; a - b <= 9; Bounds; a <= 1"));
        assert_eq!(outcome.exact, Some(q("11/3") * q(sign)));
        assert_eq!(values(&outcome.duals), ["2/3", "0"].map(|rate| q(rate) * q(sign)));
        assert_eq!(values(&outcome.reduced_costs), ["1", "0", "-1"].map(|rate| q(rate) * q(sign)));
    }
}

#[test]
fn a_conflict_names_its_rows_and_bounds() {
    let outcome =
        solved("Minimize; a; Subject To; cap: a + b <= 1; idle: a + c >= 0; gap: a - b >= 1.00000000000000000001");
    assert_eq!(conflict(&outcome), ["cap", "gap", "b"]);
    let weights: Vec<_> = outcome.conflict.unwrap().into_iter().map(|member| member.multiplier).collect();
    assert_eq!(weights.iter().map(|weight| weight / &weights[1]).collect::<Vec<_>>(), ["-1", "1", "2"].map(q));
    assert_eq!(
        conflict(&solved("Minimize; a; Subject To; a >= 0; Bounds; 1.00000000000000000001 <= a <= 1")),
        ["a", "a"]
    );
    assert_eq!(conflict(&solved("Minimize; a; Subject To; a >= 0; Bounds; 2 <= a <= 1")), ["a", "a"]);
}

#[test]
fn explain_leaves_an_irreducible_conflict() {
    // Many separate conflicts, which the LP of least violation adds up.
    let rows: String = (0..120).map(|k| format!("low{k}: v{k} >= 2; high{k}: v{k} <= 1;")).collect();
    let model = model(&format!("Minimize; 0 v0; Subject To; {rows}"));
    assert!(conflict(&model.solve(&options(|_| ())).unwrap()).len() >= 2);
    let outcome = model.solve(&options(|o| o.explain = true)).unwrap();
    let [low, high] = conflict(&outcome)[..] else { panic!("{:?}", outcome.conflict) };
    assert_eq!(low.replace("low", "high"), high);
}

#[test]
fn a_slope_that_no_double_shows_is_unbounded() {
    let outcome = solved("Maximize; 1.00000000000000000001 b - a; Subject To; a - b >= 0.5");
    assert_eq!(
        (outcome.status, outcome.upper, values(&outcome.ray)),
        (Status::Unbounded, f64::INFINITY, vec![q("1"); 2])
    );
    assert!(outcome.lower.is_finite() && outcome.solution.is_some());
}

#[test]
fn a_limit_leaves_true_bounds() {
    let model = model("Minimize; a + b; Subject To; a + 2 b >= 7; Bounds; a >= 1");
    let outcome = model.solve(&options(|o| o.time_limit = Some(Duration::ZERO))).unwrap();
    assert_eq!((outcome.status, outcome.lower, outcome.upper), (Status::Limit, 1.0, f64::INFINITY));
    let watched = options(|o| o.on_progress(|_| ControlFlow::Continue(())));
    assert_eq!(model.solve(&watched).unwrap().exact, Some(q("4")));
}

#[test]
fn a_gap_spares_long_multipliers() {
    let mut random = fastrand::Rng::with_seed(7);
    let mut sum = || (0..48).map(|j| format!("+ {} v{j} ", random.u64(1..1 << 50) as f64 / 1e15)).collect::<String>();
    let rows: String = (0..48).map(|i| format!("{} + 90 v{i} >= 1;", sum())).collect();
    let model =
        model(&format!("Minimize; {}; Subject To; {rows}", (0..48).map(|j| format!("+ v{j} ")).collect::<String>()));
    let optimum = model.solve(&options(|_| ())).unwrap().exact.unwrap();
    let outcome = model.solve(&options(|o| o.exact = false)).unwrap();
    assert_eq!((outcome.status, &outcome.exact), (Status::Optimal, &None));
    let [lower, upper] = [outcome.lower, outcome.upper].map(|end| Rational::try_from(end).unwrap());
    assert!(lower <= optimum && optimum <= upper);
}
