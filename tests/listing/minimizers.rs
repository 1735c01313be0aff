//! `Options::all`.

use std::f64::consts::PI;
use std::time::Duration;

use surebound::{Limit, Minimizer, Model, Options, Outcome, Status, sum};

use crate::{holds, model};

const CAMEL: &str = "var x >= -3, <= 3; var y >= -2, <= 2;
    minimize f: (4 - 2.1*x^2 + x^4/3)*x^2 + x*y + (4*y^2 - 4)*y^2;";

fn solve(model: &Model, change: impl FnOnce(&mut Options)) -> Outcome {
    let mut options = Options::default();
    (options.all, options.threads, options.time_limit) = (true, 1, Some(Duration::from_secs(60)));
    change(&mut options);
    model.solve(&options).unwrap()
}

fn meet(one: &Minimizer, other: &Minimizer) -> bool {
    (0..one.lower.len()).all(|at| one.lower[at] <= other.upper[at] && other.lower[at] <= one.upper[at])
}

/// The boxes of a complete list, which are disjoint and hold their points.
#[track_caller]
fn all(text: &str) -> Vec<Minimizer> {
    let outcome = solve(&model(text), |_| ());
    assert_eq!((outcome.status, outcome.complete), (Status::Optimal, Some(true)), "{:?}", outcome.notes);
    let boxes = outcome.minimizers.unwrap();
    for (place, each) in boxes.iter().enumerate() {
        let point: Vec<f64> = each.point.as_ref().expect("it has a point").iter().map(|at| at.value).collect();
        assert!(holds(&each.lower, &each.upper, &point) && !boxes[..place].iter().any(|other| meet(each, other)));
    }
    boxes
}

/// There is one small box for each of `points`.
#[track_caller]
fn has_exactly<const N: usize>(text: &str, points: &[[f64; N]]) {
    let boxes = all(text);
    assert_eq!(boxes.len(), points.len(), "{boxes:?}");
    for point in points {
        let found = boxes.iter().find(|each| holds(&each.lower, &each.upper, point));
        let found = found.unwrap_or_else(|| panic!("{point:?} is in none of {boxes:?}"));
        assert!(found.lower.iter().zip(&found.upper).all(|(lower, upper)| upper - lower < 1e-2), "{found:?}");
    }
}

#[test]
fn the_textbook_functions_have_their_known_minimizers() {
    let (x, y) = (0.089_842_013_100_318_06, -0.712_656_403_020_739_6);
    has_exactly(CAMEL, &[[x, y], [-x, -y]]);
    let himmelblau = "var x >= -5, <= 5; var y >= -5, <= 5; minimize f: (x^2 + y - 11)^2 + (x + y^2 - 7)^2;";
    assert_eq!(all(himmelblau).len(), 4);
    let beale = "var x >= -4.5, <= 4.5; var y >= -4.5, <= 4.5;
        minimize f: (1.5 - x + x*y)^2 + (2.25 - x + x*y^2)^2 + (2.625 - x + x*y^3)^2;";
    has_exactly(beale, &[[3.0, 0.5]]);
    assert_eq!(all(&himmelblau.replace(" >= -5, <= 5", "")).len(), 4);
}

#[test]
fn no_reduction_drops_a_tie() {
    // Symmetry, a free angle, and a change of sign.
    has_exactly("var x >= 0, <= 3; var y >= 0, <= 3; maximize f: (x - y)^2;", &[[0.0, 3.0], [3.0, 0.0]]);
    has_exactly("var x >= 0, <= 20; minimize f: cos(x);", &[[PI], [3.0 * PI], [5.0 * PI]]);
    has_exactly("var x; var y; maximize f: x*y; c: x^2 + y^2 = 2;", &[[1.0, 1.0], [-1.0, -1.0]]);
    // Monotonicity and dual fixing would each fix a variable that has no effect.
    let boxes = all("var x >= -2, <= 2; var y >= 0, <= 1; minimize f: (x^2 - 1)^2;");
    assert!(boxes.len() == 2 && boxes.iter().all(|each| (each.lower[1], each.upper[1]) == (0.0, 1.0)));
    has_exactly("var a binary; var b binary; minimize f: a;", &[[0.0, 0.0], [0.0, 1.0]]);
}

#[test]
fn a_minimum_that_is_only_nearly_as_good_is_left_out() {
    has_exactly("var x >= -2, <= 2; minimize f: (x^2 - 1)^2 + 1e-9*(x - 1)^2;", &[[1.0]]);
    has_exactly("var a binary; var b binary; maximize f: 1e9*a + 1000000001*b; c: a + b <= 1;", &[[0.0, 1.0]]);
    let text = "var a binary; var x >= 0, <= 9; minimize f: x; c: x >= 1 + 1e-30*a;";
    has_exactly(text, &[[0.0, 1.0]]);
}

#[test]
fn flat_minima_and_kinks_get_one_box_each() {
    has_exactly("var x >= -3, <= 3; var y >= -3, <= 3; minimize f: (x^2 - 1)^4 + y^4;", &[[1.0, 0.0], [-1.0, 0.0]]);
    has_exactly("var x >= -3, <= 3; minimize f: abs(abs(x) - 2);", &[[2.0], [-2.0]]);
    let boxes = all("var x >= -3, <= 3; var y >= -3, <= 3; minimize f: (x^2 + y^2 - 1)^2;");
    assert!(boxes.len() == 1 && boxes[0].lower[0] > -1.1 && holds(&boxes[0].lower, &boxes[0].upper, &[-1.0, 1.0]));
    let boxes = all("var x >= -3, <= 3; minimize f: abs(floor(x) - 0.5);");
    assert!(boxes.len() == 1 && boxes[0].lower.len() == 1 && boxes[0].lower[0] <= 0.0 && boxes[0].upper[0] >= 2.0);
}

#[test]
fn an_lp_gets_the_box_of_its_optimal_face() {
    let boxes = all("var x >= 0; var y >= 0; maximize f: x + y; c: x + y <= 4; d: x <= 3; e: y <= 3;");
    assert!(
        boxes.len() == 1 && (0..2).all(|at| (0.99..=1.0).contains(&boxes[0].lower[at]) && boxes[0].upper[at] == 3.0)
    );
    has_exactly("var x; var y; minimize f: x + 2*y; c: x + y >= 1; d: y - x >= -3;", &[[2.0, -1.0]]);
    let boxes = all("var x >= 0; var y >= 0; minimize f: x;");
    assert!(boxes.len() == 1 && boxes[0].upper[1] == f64::INFINITY);
}

#[test]
fn a_constant_objective_lists_each_part_of_the_feasible_set() {
    let boxes = all("var x >= 0, <= 1; minimize f: 0; c: sin(20*x) >= 0.5;");
    assert_eq!(boxes.len(), 4);
    for (turn, each) in (0..).zip(&boxes) {
        let ends = [1.0, 5.0].map(|sixths| ((f64::from(turn) * 2.0 + sixths / 6.0) * PI / 20.0).min(1.0));
        assert!(ends.iter().all(|end| holds(&each.lower, &each.upper, &[*end])), "{each:?}");
    }
}

#[test]
fn a_model_with_no_optimum_has_an_empty_list() {
    for text in ["var x >= 0; minimize f: x; c: x <= -1;", "var x; minimize f: x;"] {
        let outcome = solve(&model(text), |_| ());
        assert_eq!((outcome.minimizers, outcome.complete), (Some(Vec::new()), Some(true)));
    }
}

#[test]
fn an_endless_list_stops_at_its_limit() {
    for text in ["var n integer; var m integer; minimize f: (n - m)^2;", "var x; minimize f: cos(x);"] {
        let outcome = solve(&model(text), |options| options.all_limit = 5);
        assert_eq!((outcome.minimizers.unwrap().len(), outcome.complete, outcome.limit), (5, Some(false), None));
        assert!(outcome.unlisted.is_some() && outcome.notes[0].contains("all_limit"));
    }
}

#[test]
fn the_boxes_hold_every_minimizer_after_any_number_of_nodes() {
    let whole = solve(&model(CAMEL), |_| ());
    for limit in [0, 1, whole.nodes / 2, whole.nodes - 3] {
        let outcome = solve(&model(CAMEL), |options| options.node_limit = Some(limit));
        assert_eq!((outcome.complete, outcome.limit), (Some(false), Some(Limit::Nodes)));
        for sign in [1.0, -1.0] {
            let point = [sign * 0.089_842_013_100_318_06, sign * -0.712_656_403_020_739_6];
            assert!(outcome.minimizers.iter().flatten().any(|each| holds(&each.lower, &each.upper, &point)));
        }
    }
}

#[test]
fn small_integer_models_list_what_brute_force_finds() {
    let mut random = fastrand::Rng::with_seed(20);
    for round in 0..120 {
        let mut weights = || [(); 4].map(|()| random.i32(-2..=2));
        let (costs, first, second, product) = (weights(), weights(), weights(), round % 2);
        let mut model = Model::new();
        let x = [0, 1, 2, 3].map(|_| model.integer("", -1..=1).unwrap());
        let dot = |weights: [i32; 4]| sum(weights.iter().zip(x).map(|(weight, x)| weight * x));
        model.constrain(dot(first).leq(1)).unwrap();
        model.constrain(dot(second).within(0..=2)).unwrap();
        model.maximize(if product == 1 { dot(costs) + x[0] * x[1] } else { dot(costs) }).unwrap();

        let dot = |weights: [i32; 4], x: &[i32; 4]| (0..4).map(|at| weights[at] * x[at]).sum::<i32>();
        let points = (0..81).map(|code| [27, 9, 3, 1].map(|place| code / place % 3 - 1));
        let feasible: Vec<_> = points.filter(|x| dot(first, x) <= 1 && (0..=2).contains(&dot(second, x))).collect();
        let value = |x: &[i32; 4]| dot(costs, x) + product * x[0] * x[1];
        let best = feasible.iter().map(value).max().unwrap();
        let expected: Vec<_> =
            feasible.iter().filter(|x| value(x) == best).map(|x| x.map(f64::from).to_vec()).collect();

        let outcome = solve(&model, |options| options.all_limit = expected.len());
        let listed = outcome.minimizers.unwrap();
        assert_eq!(Vec::from_iter(listed.iter().map(|each| each.lower.clone())), expected, "round {round}");
        assert!(outcome.complete == Some(true) && listed.iter().all(|each| each.point.is_some()), "round {round}");
    }
}
