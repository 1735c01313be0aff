//! The changes of a whole model: a right use, and its nearest wrong ones.

use crate::rules::{assert_tight, certificate};
use crate::{assert_rejected, certify, check, model, options};

#[test]
fn a_turn_changes_nothing() {
    let text = "var x; var y; minimize f: sin(x - y) + cos(2*x);";
    let changes = [("3.2 0", "3 0", "not proved"), ("3.2 0", "3.2", "not proved"), ("3.2 0", "3.2 0 0", "not proved")];
    assert_tight(text, "change turn -3.2,3.2 0", &changes);
    for (from, to) in [("2*x", "x/2"), ("2*x)", "2*x) + x"), ("var x", "var x >= 0"), ("var x", "var x integer")] {
        assert_rejected(&model(&text.replace(from, to)), &certificate("change turn -3.2,3.2 0"), "not proved");
    }
}

#[test]
fn only_a_symmetry_gives_an_order() {
    let text = "var x >= -1, <= 1; var y >= -1, <= 1; minimize f: x*y;";
    let body =
        "change order swap 0 1 : flip 0 1 :; column 2 product 0 1; objective 0 2*1; constraint 1 0; sum 0 1*1 : 0>=0";
    let changes =
        [("flip 0 1", "flip 0", "not proved"), ("swap 0 1", "swap 0 0", "not proved"), ("0>=0", "1>=0", "not follow")];
    assert_tight(text, body, &changes);
    for (from, to) in [("x*y", "x*y + x"), ("x*y", "x*y + 0*log(x + 0.5)"), ("var x", "var x integer,")] {
        assert_rejected(&model(&text.replace(from, to)), &certificate(body), "not proved");
    }
}

#[test]
fn new_variables_keep_every_point() {
    let text = "var x >= 0, <= 2; minimize f: x + 1/x;";
    assert_tight(text, "change scale 0 log -inf,0.7", &[("0.7", "0.69", "not proved"), ("-inf", "-9", "not proved")]);
    assert_rejected(&model(&text.replace("1/x", "x^2")), &certificate("change scale 0 log -inf,0.7"), "not proved");

    let text = "var x integer; var y integer; minimize f: x; subject to c: x + y = 1;";
    let body = "change basis 0 1 : 1 -1 : 0 1 : 1 1 : 0 1; objective; constraint 1 0; sum 0 1*1 : 0>=1";
    assert_tight(text, body, &[("1 -1", "2 -1", "not proved"), ("1 -1", "1 -0.5", "integer")]);

    let text = "var x >= 3; var y; minimize f: x; subject to c: x - y^2 = 0; subject to d: x + y <= 9;";
    let body =
        "change eliminate 0 0 : 0; column 2 power 1 2; objective 0 2*1; constraint 1 1 0 2*1; sum 1 1*1 : least 3";
    let changes = [("0 0 :", "0 1 :", "not proved"), ("0 0 :", "1 0 :", "not proved"), (": 0;", ":;", "index")];
    assert_eq!(assert_tight(text, body, &changes).lower, 3.0);
}

#[test]
fn a_model_within_a_cutoff_proves_no_more_than_that() {
    let text = "var x >= 0, <= 9; minimize f: x; subject to c: x >= 5;";
    let body = "objective; cutoff 2; sum 1 : 0<=2; change within 0<=2; objective; constraint 1 0; sum 0 1*1 : empty";
    assert_eq!(assert_tight(text, body, &[("within 0<=2", "within 0<=1", "does not follow")]).lower, 2.0);
}

#[test]
fn whole_certificates_that_change_the_model_still_join() {
    let model = model("var x; var y; minimize f: x^4 + y^4 - x*y; subject to c: 1e-300*(x + y) <= 1e-299;");
    let (outcome, certificate) = certify(&model, &options());
    assert!(certificate.contains("change multiply") && certificate.contains("change order"));
    assert_eq!(check(&model, certificate.repeat(2)).unwrap().lower, outcome.lower);
}

#[test]
fn a_short_file_cannot_ask_for_much_work() {
    let model = model("var x >= 1; minimize f: x;");
    assert_rejected(&model, &certificate(&"change presolve; ".repeat(1001)), "too often");
    let row = format!("row 1 0 {}: : sum; ", "0*1 ".repeat(100_000));
    assert_rejected(&model, &certificate(&format!("objective; {row}sum 0 {}:", "1*1 ".repeat(100_000))), "more work");
}
