//! Rounded data, and models that only look like it.

use surebound::{Model, Outcome, Rounding, Status, constraint, sum};

use crate::{assert_noted, lp, model, number, solve};

/// Shares that add up to 1, as far as doubles can.
fn shares(random: &mut fastrand::Rng, count: usize) -> Vec<f64> {
    let sizes: Vec<_> = (0..count).map(|_| 0.1 + random.f64()).collect();
    sizes.iter().map(|size| size / sizes.iter().sum::<f64>()).collect()
}

#[track_caller]
fn nearby<'a>(outcome: &'a Outcome, tolerance: &str) -> &'a Outcome {
    let nearby = outcome.nearby.as_deref().unwrap_or_else(|| panic!("{outcome:?}"));
    assert_eq!((nearby.status, &nearby.tolerance), (Status::Optimal, &Some(number(tolerance))));
    assert_eq!((outcome.rounding, &outcome.solution), (Some(Rounding::Likely), &None));
    assert_noted(outcome, &format!("--tolerance {tolerance}"));
    nearby
}

#[test]
fn each_normalised_transport_lp_has_a_solution_or_one_nearby() {
    let (mut random, mut rounded) = (fastrand::Rng::with_seed(1), 0);
    for _ in 0..50 {
        let (height, width) = (random.usize(2..=30), random.usize(2..=30));
        let mut model = Model::new();
        let x: Vec<_> = (0..height * width).map(|_| model.continuous("", 0..).unwrap()).collect();
        for (row, supply) in x.chunks(width).zip(shares(&mut random, height)) {
            model.constrain(constraint!(sum(row) == supply)).unwrap();
        }
        for (column, demand) in shares(&mut random, width).into_iter().enumerate() {
            model.constrain(constraint!(sum(x[column..].iter().step_by(width)) == demand)).unwrap();
        }
        model.minimize(sum(x.iter().map(|x| random.f64() * *x))).unwrap();
        let outcome = solve(&model, |_| ());
        if outcome.status != Status::Optimal {
            assert!(nearby(&outcome, "1e-9").violation.unwrap() <= 1.0001e-9);
            assert_eq!(outcome.rows_in_conflict.len(), height + width);
            rounded += 1;
        }
    }
    assert!(rounded >= 40, "{rounded}");
}

/// Doubles find a point at every node, so no amount of branching refutes these.
#[test]
fn a_rounded_balance_is_refuted_under_integers_and_under_a_nonlinear_objective() {
    let cells = || (0..25).map(|cell| (cell / 5, cell % 5));
    let total = |term: &dyn Fn(usize, usize) -> String| cells().map(|(i, j)| term(i, j)).collect::<String>();
    let mut rows = total(&|i, j| format!("var x{i}{j} >= 0;"));
    for (k, demand) in ["0.1", "0.15", "0.22", "0.23", "0.30000000000000004"].iter().enumerate() {
        rows += &format!("s.t. supply{k}: x{k}0 + x{k}1 + x{k}2 + x{k}3 + x{k}4 = 0.2;");
        rows += &format!("s.t. demand{k}: x0{k} + x1{k} + x2{k} + x3{k} + x4{k} = {demand};");
    }
    let switches = total(&|i, j| format!("var y{i}{j} binary; s.t. open{i}{j}: x{i}{j} <= y{i}{j};"));
    let charges = format!("{switches} minimize o: 0{};", total(&|i, j| format!(" + {}*y{i}{j}", 1 + i * j * j % 7)));
    let squares = format!("minimize o: 0{};", total(&|i, j| format!(" + {}*x{i}{j}^2", 1 + i * j % 7)));
    let folder = tempfile::tempdir().unwrap();
    for (rest, file) in [(&charges, "proof"), (&charges, "proof.vipr"), (&squares, "proof")] {
        let (model, proof) = (model(&format!("{rows}{rest}")), folder.path().join(file));
        for certificate in [None, Some(proof.clone())] {
            let outcome = solve(&model, |o| (o.node_limit, o.certificate) = (Some(5000), certificate));
            assert_eq!((outcome.status, outcome.rows_in_conflict.len()), (Status::Infeasible, 10));
            nearby(&outcome, "1e-9");
        }
        assert_eq!(surebound::check(&model, &proof).unwrap().status, Status::Infeasible);
    }
}

#[test]
fn the_finer_tolerance_that_helps_is_taken_in_every_class() {
    for (extra, tail) in [("", ""), (" + n", "var n integer >= 0, <= 3;"), (" + x*y", "")] {
        let with = |side: &str| {
            let rows = format!("s.t. low: x + y{extra} >= {side}; s.t. idle: x <= 4; s.t. high: x + y{extra} <= 1;");
            solve(&model(&format!("var x >= 0; var y >= 0, <= 2; {tail} maximize o: x; {rows}")), |_| ())
        };
        for (side, tolerance) in [("1.000000000001", "1e-9"), ("1.000000002", "1e-9"), ("1.0000001", "1e-6")] {
            let outcome = with(side);
            assert_eq!(
                (outcome.status, outcome.lower, outcome.upper),
                (Status::Infeasible, -f64::INFINITY, f64::INFINITY)
            );
            assert!((nearby(&outcome, tolerance).lower - 1.0).abs() < 1e-5);
            assert_eq!(outcome.rows_in_conflict, ["low", "high"]);
        }
        let far = with("1.0000021");
        assert_eq!((far.rounding, &far.nearby), (Some(Rounding::RuledOut), &None));
        assert_noted(&far, "rounding is not the cause");
    }
}

#[test]
fn a_first_conflict_that_is_slight_does_not_hide_a_gross_one() {
    for rows in [
        "a: x >= 1.0000000001; b: x <= 1; c: y >= 2; d: y <= 1",
        "a: x >= 2; b: x <= 1; c: y >= 1.0000000001; d: y <= 1",
    ] {
        assert_eq!(solve(&lp(&format!("Minimize; x; Subject To; {rows}")), |_| ()).rounding, Some(Rounding::RuledOut));
    }
}

#[test]
fn a_model_that_is_unresolved_for_want_of_a_point_gets_one_nearby() {
    let outcome =
        solve(&model("var x >= 0, <= 2; minimize o: x; s.t. square: x^2 = 2; s.t. again: tan(atan(x))^2 = 2;"), |_| ());
    assert_eq!(outcome.status, Status::Unresolved);
    assert!((nearby(&outcome, "1e-9").upper - 2_f64.sqrt()).abs() < 1e-5);
}

#[test]
fn only_a_tolerance_above_the_given_one_is_tried() {
    let model = lp("Minimize; x; Subject To; low: x >= 1.0000001; high: x <= 1");
    nearby(&solve(&model, |o| o.tolerance = Some(number("1e-9"))), "1e-6");
    let model = lp("Minimize; x; Subject To; low: x + n >= 2; high: x + n <= 1; General; n");
    assert_noted(
        &solve(&model, |o| o.tolerance = Some(number("1e-3"))),
        "even if each constraint may be missed by 1e-3",
    );
}

#[test]
fn rounding_is_not_ruled_out_where_no_tolerance_would_show_it() {
    let large = solve(&lp("Minimize; x; Subject To; a: x + y = 1e12; b: x + y = 1000000000000.0001"), |_| ());
    assert_eq!(large.rounding, Some(Rounding::Unknown));
    assert_noted(&large, "--tolerance 1e-2");
    let by_bounds = "Minimize; x; Subject To; a: 0.10000000000000001 x - y = 0; Bounds; x = 1e13; y = 1e12";
    assert_eq!(solve(&lp(by_bounds), |_| ()).rounding, Some(Rounding::Unknown));
    let crossed = solve(&model("var x >= 0.30000000000000004, <= 0.3; minimize o: x;"), |_| ());
    assert_eq!(crossed.rounding, Some(Rounding::Unknown));
    assert_noted(&crossed, "the bounds of x cross");
    assert_eq!(solve(&model("var x >= 2, <= 1; minimize o: x;"), |_| ()).rounding, Some(Rounding::RuledOut));
}

#[test]
fn it_can_be_turned_off_and_survives_serialization() {
    let model = lp("Minimize; m; Subject To; c: 0.90000000000000002 n - m = 0; Bounds; 1 <= n <= 20; General; n m");
    let off = solve(&model, |o| o.nearby = false);
    assert_eq!((off.status, off.rounding, off.nearby, off.notes.len()), (Status::Infeasible, None, None, 0));

    let outcome = solve(&model, |o| (o.exact, o.explain) = (true, true));
    assert_eq!(nearby(&outcome, "1e-9").exact, Some(number("9")));
    assert_eq!(serde_json::from_value::<Outcome>(serde_json::to_value(&outcome).unwrap()).unwrap(), outcome);
}
