//! Lowering keeps exactly the points that meet the conditions.

use fastrand::Rng;
use surebound::trusted::model::Problem;
use surebound::{Model, Options, Status};

use crate::read;

/// Whether some values of the switches make `point` feasible. All numbers are small integers, so doubles are exact.
fn lowered_allows(problem: &Problem, point: [i32; 4]) -> bool {
    let switches = problem.variables - point.len();
    (0..1 << switches).any(|bits: i32| {
        let mut columns: Vec<f64> =
            point.into_iter().chain((0..switches).map(|k| bits >> k & 1)).map(f64::from).collect();
        columns.resize(problem.columns.len(), 0.0);
        problem.complete(&mut columns);
        problem.columns.iter().zip(&columns).all(|(column, value)| column.bounds.contains(*value))
            && problem.rows.iter().all(|row| row.violation(&columns) <= 0.0)
    })
}

#[test]
fn lowering_agrees_with_the_definitions() {
    let mut rng = Rng::with_seed(3);
    let (mut feasible, mut linear) = (0, 0);
    for _ in 0..60 {
        // Past the grid, 9 stands for infinity.
        let bounds = [0; 3].map(|_| ([-9, -2, 0, 1, 2][rng.usize(..5)], [9, 3, 2, 2, -1][rng.usize(..5)]));
        let (width, when, side, total) = (rng.usize(1..=2), rng.i32(0..=1), rng.i32(-1..=1), rng.i32(1..=4));
        let stated = |k: usize| format!("{} <= x{k} <= {}\n", bounds[k].0, bounds[k].1).replace('9', "inf");
        let file = format!(
            "min\n x0 + x1 + x2 + b\nst\n 2 x0 + x1 + x2 <= {total}\n b = {when} -> x0 - x2 = {side}\nbounds\n{}\
             binary\n b\nsemi\n x0 x1\nsos\n s: S{width}:: x0:1 x2:3 x1:2\nend",
            (0..3).map(stated).collect::<String>()
        );
        let model = read(&file).model;
        let problem = Problem::new(&model.lowered());
        linear += usize::from(problem.is_linear());
        for code in 0..7 * 7 * 7 * 2 {
            let point @ [x0, x1, x2, b] = [code % 7 - 3, code / 7 % 7 - 3, code / 49 % 7 - 3, code / 343];
            let within = |k: usize| (bounds[k].0..=bounds[k].1).contains(&point[k]) || (k < 2 && point[k] == 0);
            let nonzero: Vec<_> = (0..3).filter(|k| point[*k] != 0).collect();
            let allowed = (0..3).all(within)
                && 2 * x0 + x1 + x2 <= total
                && (b != when || x0 - x2 == side)
                && nonzero.last().is_none_or(|last| last - nonzero[0] < width);
            assert_eq!(lowered_allows(&problem, point), allowed, "{point:?} in\n{file}");
            feasible += usize::from(allowed);
        }
    }
    assert!(feasible > 200 && (10..50).contains(&linear), "{feasible} feasible points, {linear} linear models");
}

const SWITCHED_OFF: &str = "max\n x - 3 y\nst\n x - y <= 1\n y <= 100\nbounds\n x >= 2.5\nsemi\n x\nend";

#[test]
fn a_solve_reports_the_stated_variables_only() {
    let mut options = Options::default();
    (options.exact, options.start) = (true, Some(vec![3.0, 2.0]));
    let outcome = read(SWITCHED_OFF).model.solve(&options).unwrap();
    assert_eq!((outcome.status, outcome.exact), (Status::Optimal, Some(0.into())));
    assert_eq!(
        outcome.solution.unwrap().iter().map(|x| (x.name.as_str(), x.value)).collect::<Vec<_>>(),
        [("x", 0.0), ("y", 0.0)]
    );
}

#[test]
#[should_panic(expected = "must be lowered")]
fn a_problem_never_drops_a_condition() {
    Problem::new(&read(SWITCHED_OFF).model);
}

#[test]
fn conditions_are_serialized() {
    let file = "min\n x + y + z\nst\n b = 1 -> x + [ y^2 ] >= 1\nbounds\n x >= 2\nbin\n b\nsemi\n x\nsos\n s: S2:: x:1 y:2 z:3\nend";
    let model = read(file).model;
    let stored = serde_json::to_string(&model).unwrap();
    let loaded: Model = serde_json::from_str(&stored).unwrap();
    assert_eq!(Problem::new(&loaded.lowered()).exact, Problem::new(&model.lowered()).exact);
    for (old, new) in [("\"switch\":3", "\"switch\":0"), ("\"switch\":3", "\"switch\":9"), ("[1,\"2\"]", "[0,\"2\"]")] {
        assert!(serde_json::from_str::<Model>(&stored.replace(old, new)).is_err(), "{new} in {stored}");
    }
}
