//! Small certificates at the edges: very long numbers, overflow, underflow, and facts carried out of their case.

use surebound::Status;

use crate::{assert_rejected, check, model};

fn certificate(body: &str) -> String {
    format!("surebound-certificate 1\n{}\nend\n", body.replace("; ", "\n"))
}

/// Each identity is true. With the long number it would take memory out of all proportion to the file.
#[test]
fn a_long_number_is_not_copied_into_each_term_of_an_expansion() {
    let model = model("var x; var y; var z; minimize f: x;");
    let columns = "column 3 sum 1 0*1 1*1 2*1; column 4 power 3 16; column 5 power 3 15; column 6 product 5 3";
    let by_factor = |bits: usize| {
        let scaled = "column 9 product 8 4; column 10 product 8 6; identity 1 0 9*1 10*-1";
        certificate(&format!("{columns}; column 7 sum 2; column 8 power 7 -{bits}; {scaled}"))
    };
    let by_weight = |bits: usize| {
        let weight = "7".repeat(bits * 3 / 10);
        certificate(&format!("{columns}; identity 1 0 4*{weight}/1 6*-{weight}/1"))
    };
    for (short, long) in [(by_factor(2_000), by_factor(60_000)), (by_weight(2_000), by_weight(60_000))] {
        check(&model, short).unwrap();
        assert_rejected(&model, &long, "not the function");
    }
}

#[test]
fn overflow_and_underflow_prove_nothing() {
    let model =
        model("var x; var y >= 0; minimize f: x; subject to c: 1e-200*x + y >= 1e200; subject to d: y <= 1e201;");
    let zeros = "0".repeat(400);
    for step in [
        "sum 0 1*1e308 : empty".to_owned(),
        "sum 0 1*1e308 2*-1e308 : empty".to_owned(),
        "sum 0 1*1e-200 2*-1e-200 : 0>=-1e308".to_owned(),
        "sum 5e-324 : least -1e308".to_owned(),
        "sum 1e308 1*1e308 2*-1e308 : least -1e308".to_owned(),
        format!("sum 1/1{zeros} : least -1e308"),
        format!("sum 1 1*1{}/1 2*-1{0}/1 : least -1{zeros}/1", &zeros[..200]),
    ] {
        let body = format!("objective; constraint 1 0; constraint 2 1; {step}");
        assert_rejected(&model, &certificate(&body), if step.contains(">=") { "does not follow" } else { "too weak" });
    }
}

#[test]
fn what_a_cutoff_gave_is_not_reported_without_it() {
    let model = model("var x >= 0, <= 1; maximize f: x;");
    let first = certificate("objective; cutoff -2; sum 1 : empty");
    for rest in ["cutoff 5", "objective", "objective; cutoff 1e308"] {
        let checked = check(&model, first.clone() + &certificate(rest)).unwrap();
        assert_eq!((checked.status, checked.upper), (Status::Limit, 2.0));
    }
    assert_rejected(&model, &(first + &certificate("claim infeasible -inf inf 0 0")), "prove only");
}

#[test]
fn a_row_of_a_void_case_stays_in_it() {
    let model = model("var x >= 0, <= 1; minimize f: x;");
    let in_void_node = "objective; node 1 0 0 -1 down; at 1; row 1 1 : : sum; at 0; forget nodes 1";
    let in_empty_scope = "objective; row 1 1 : 0<=-1 : sum";
    for (start, rest, reason) in [
        (in_void_node, "node 1 0 0 -1 up; at 1; sum 0 1*1 : empty", "does not apply"),
        (in_void_node, "product 2 1 1 0 0 0 0*-1", "everywhere"),
        (in_empty_scope, "sum 0 1*1 : empty", "does not apply"),
        (in_empty_scope, "product 2 1 1 0 0 0 0*-1", "everywhere"),
    ] {
        assert_rejected(&model, &certificate(&format!("{start}; {rest}")), reason);
    }
}
