//! One conflict of each kind.

use surebound::{ConflictKind, Conflicting, Model, Outcome, Rational, Status};

use crate::{assert_noted, lp, model, number, solve};

fn members(outcome: &Outcome) -> Vec<String> {
    let spell = |Conflicting { name, kind, multiplier, .. }: &Conflicting| match kind {
        ConflictKind::Constraint => name.clone(),
        ConflictKind::Bound => format!("{name}{}", if *multiplier > Rational::ZERO { ">=" } else { "<=" }),
        _ => format!("{kind:?} {name}"),
    };
    outcome.conflict.iter().flatten().map(spell).collect()
}

#[track_caller]
fn assert_conflict(model: &Model, expected: &[&str]) -> Outcome {
    let [outcome, _] = [true, false].map(|presolve| {
        let outcome = solve(model, |o| (o.explain, o.presolve) = (true, presolve));
        assert_eq!((outcome.status, outcome.irreducible), (Status::Infeasible, Some(true)), "{outcome:?}");
        assert_eq!(members(&outcome), expected);
        outcome
    });
    outcome
}

#[test]
fn a_conflict_may_rest_on_integrality() {
    let text = "Minimize; a; Subject To; idle: a + c <= 9; low: 4 a + 4 b >= 5; high: a + b <= 1.5; General; a b c";
    assert_noted(&assert_conflict(&lp(text), &["low", "high"]), "if a, b may be fractional");
    assert_eq!(solve(&lp(text), |_| ()).conflict, None);
    assert_conflict(
        &model("var n integer >= 0.2, <= 0.8; var x >= 0; minimize o: x; s.t. c: x >= n;"),
        &["n>=", "n<="],
    );
}

#[test]
fn a_linear_conflict_is_found_among_integers() {
    let text = "Minimize; a; Subject To; idle: a - c <= 9; need: a + b >= 3; Binary; a b c";
    let outcome = assert_conflict(&lp(text), &["need", "a<=", "b<="]);
    assert!(outcome.notes.iter().all(|note| !note.contains("fractional")));
}

#[test]
fn a_nonlinear_conflict_leaves_out_what_is_idle() {
    let text = "var x >= -5, <= 5; var y >= -5, <= 5; var z >= 1, <= 2; minimize o: exp(z) + x;
        s.t. idle: x*z <= 9; s.t. disc: x^2 + y^2 <= 1; s.t. line: x + y >= 2;";
    assert_conflict(&model(text), &["disc", "line"]);
}

#[test]
fn a_constraint_takes_its_domain_with_it() {
    let text = "var x <= -1; var y >= 0; minimize o: y; s.t. idle: y <= 3; s.t. root: y + sqrt(x) <= 7;";
    assert_conflict(&model(text), &["Domain root", "x<="]);
    let shared = "var x <= -1; minimize o: x; s.t. first: 0*log(x) <= 7; s.t. idle: x >= -4;";
    assert_conflict(&model(shared), &["Domain first", "x<="]);
    let by_value = "var x <= 1; minimize o: x; s.t. tall: log(x) >= 1;";
    assert_conflict(&model(by_value), &["tall", "x<="]);
}

#[test]
fn the_domain_of_the_objective_may_be_the_cause() {
    let text = "var x; var n integer >= 0, <= 3; minimize o: n + log(x); s.t. cap: x + n <= -1; s.t. idle: x >= -9;";
    assert_conflict(&model(text), &["cap", "Objective objective", "n>="]);
}

#[test]
fn either_or_conditions_are_members() {
    let set = "Minimize; a; Subject To; one: a >= 1; two: b >= 1; idle: a + c <= 9; Bounds; a <= 5; b <= 5; c <= 5;
        SOS; pick: S1:: a:1 b:2 c:3";
    assert_conflict(&lp(set), &["one", "two", "Sos pick"]);
    let indicator = "Minimize; x; Subject To; on: z = 1 -> x >= 5; off: z = 0 -> x >= 4; cap: x <= 3; Binary; z";
    assert_conflict(&lp(indicator), &["cap", "Indicator on", "Indicator off"]);
    let semi = "Minimize; x; Subject To; low: x >= 1; high: x <= 2; Bounds; 3 <= x <= 9; Semi-continuous; x";
    assert_conflict(&lp(semi), &["low", "high", "Semicontinuous x"]);
}

#[test]
fn a_tolerance_holds_for_the_conflict_too() {
    let text = "Minimize; x; Subject To; a: x + n >= 1.001; b: x + n <= 1; c: y - n >= 2; d: y - n <= 1; General; n";
    assert_eq!(members(&solve(&lp(text), |o| (o.explain, o.tolerance) = (true, Some(number("0.01"))))), ["c", "d"]);
}

#[test]
fn a_removal_that_is_not_decided_leaves_the_conflict_in_doubt() {
    // Without the bound, the only points are ±√2, which cannot be proved to meet this.
    let text = "var x; var y >= 1; minimize o: x; s.t. touch: (x^2 - 2)^2 + y^2 <= 0;";
    let outcome = solve(&model(text), |o| o.explain = true);
    let needed: Vec<_> = outcome.conflict.iter().flatten().map(|member| member.is_needed).collect();
    assert_eq!((members(&outcome), needed), (vec!["touch".into(), "y>=".into()], vec![true, false]));
    assert_eq!(outcome.irreducible, Some(false));
    assert_noted(&outcome, "not yet minimal");
}

#[test]
fn an_lp_keeps_its_farkas_proof() {
    let model = lp("Minimize; a; Subject To; cap: a + b <= 1; idle: a + c >= 0; gap: a - b >= 3");
    let outcome = assert_conflict(&model, &["cap", "gap", "b>="]);
    assert!(outcome.conflict.iter().flatten().all(|member| member.is_weighted && member.is_needed));
    assert_eq!(outcome.least_violation, Some(1.0));
    assert_eq!(solve(&model, |_| ()).irreducible, None);
}
