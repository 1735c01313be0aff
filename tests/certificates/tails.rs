//! The steps along tails, and curves: a right use, and its nearest wrong ones.

use surebound::Status;

use crate::rules::{assert_tight, certificate};
use crate::{assert_rejected, model};

#[test]
fn each_band_follows_from_those_before_it() {
    // For x = 2·eᵗ, x² is 4·e²ᵗ, so the constraint asks for x ≥ 4·e²ᵗ.
    let text = "var x >= 2; minimize f: x; subject to c: x^2 - x <= 0;";
    let body = "column 1 power 0 2; constraint 1 0 0 0*-1 1*1; tail 0 geometric : 0>=2 : empty : \
        forward 1 1 inf 0,0,-3.9,2 3.9,inf : row 1 0 inf 0,0,-3.9,2 3.9,inf : done";
    let changes = [
        ("1 inf 0,0,-3.9,2", "1 inf 0,0,-4.1,2", "does not follow"),
        ("1 inf 0,0,-3.9,2", "1 inf 0,0,-3.9,2.1", "does not follow"),
        ("2 3.9,inf : row", "2 4.1,inf : row", "does not follow"),
        ("1 inf 0,0", "1 100 0,0", "does not follow"),
        ("row 1 0 inf 0,0,-3.9,2 3.9,inf : ", "", "not show"),
        (": 0>=2 :", ": 0>=3 :", "scope"),
        (": 0>=2 :", ": :", "no such tail"),
        ("geometric", "vanishing", "no such tail"),
        (" done", "", "too soon"),
    ];
    assert_eq!(assert_tight(text, body, &changes).status, Status::Infeasible);
}

#[test]
fn a_vanishing_tail_has_zero_unless_that_is_a_pole() {
    let body = "column 1 power 0 -1; tail 0 vanishing : 0>=0 0<=1 : 1>=0.5 : forward 1 1 inf -0.5 0.5,inf : done";
    assert_tight("var x >= 0, <= 1; minimize f: 1/x;", body, &[]);
    let body = "column 1 exp 0; tail 0 vanishing : 0>=0 0<=1 : 1>=0.5 : forward 1 1 inf -0.5 0.5,inf : done";
    assert_rejected(&model("var x >= 0, <= 1; minimize f: exp(x);"), &certificate(body), "too soon");
}

#[test]
fn the_largest_column_is_refuted_with_each_sign() {
    let text = "var x >= -1; minimize f: x; subject to c: x <= 1;";
    let body = "constraint 1 0; largest 2 0 : 0>=-1 : 0<=2 : row 1 0 1 inf -inf,1 : done done";
    let changes = [
        ("0<=2", "0<=1.5", "does not follow"),
        (": 0>=-1 :", ": :", "not empty"),
        ("largest 2", "largest 0.5", "not empty"),
        ("largest 2", "largest -2", "no such tail"),
        ("row 1 0 1 inf -inf,1 : done", "cases 0 1 1 done done", "not empty"),
    ];
    assert_tight(text, body, &changes);
}

#[test]
fn a_curve_is_feasible_and_falls_without_end() {
    let text = "var x >= 0; var n integer; minimize f: log(x) + 1/n; subject to c: x*n <= 2;";
    let changes = [
        ("0 1 -1", "0 3 -1", "endless"),
        ("0 1 -1", "0 -1 -1", "endless"),
        ("0 1 1", "0 0.5 1", "endless"),
        ("0 1 -1 0 1 1", "1 0 0 0 -1 1", "endless"),
        ("curve 0 1 -1 0 1 1; ", "", "prove only"),
    ];
    let checked = assert_tight(text, "curve 0 1 -1 0 1 1; claim unbounded -inf -inf 0 0", &changes);
    assert_eq!(checked.status, Status::Unbounded);
}
