//! The steps that rest on derivatives, and the rows for norms and functions: a right use, and its nearest wrong ones.

use crate::rules::{assert_tight, certificate};
use crate::{assert_rejected, model};

#[test]
fn a_tangent_needs_convexity_up_to_its_point() {
    let text = "var x >= 1, <= 2; minimize f: x^3;";
    let body = "column 1 power 0 3; objective 0 1*1; cutoff 4; convex 0*1 : 0<=2; cutoff 2.5; convex 0*1 : 0<=1.5";
    let changes = [
        ("0<=1.5", "0<=1.49", "does not follow"),
        ("0*1 : 0<=2", "0*-1 : 0<=2", "convex"),
        ("0<=2", "empty", "not show"),
    ];
    assert_tight(text, body, &changes);
}

#[test]
fn a_linearization_counts_its_error() {
    // About (1, 1), x·y is x + y − 1 within 1, so (x·y − 6)² ≥ −4·(x + y − 6) − 4, which is at most 8 where x + y ≥ 3.
    let text = "var x >= 0, <= 2; var y >= 0, <= 2; minimize f: (x*y - 6)^2;";
    let body = "column 2 product 0 1; column 3 sum -6 2*1; column 4 power 3 2; objective 0 4*1; cutoff 8; \
        linearize 0*1 1*1 : 2@1,1 3 : 0>=1 1>=1 : 4*-2 :";
    let changes = [
        ("0>=1", "0>=1.01", "does not follow"),
        ("2@1,1", "2@1,1!", "does not follow"),
        ("2@1,1", "2", "does not follow"),
        ("4*-2", "4*2", "does not follow"),
        ("4*-2", "3*-2", "no term"),
        ("0*1 1*1", "0*1 0*1", "rising order"),
        ("cutoff 8; ", "", "does not follow"),
    ];
    assert_tight(text, body, &changes);
}

#[test]
fn only_a_variable_that_nothing_holds_is_stationary() {
    let text = "var x >= -4, <= 4; minimize f: (x - 1)^2;";
    let body = "node 1 0 0 3 down; node 2 1 0 -3 up; at 2; stationary 0*0 : 0>=1 0<=1 : 0*1 :";
    assert_tight(text, body, &[("0>=1", "0>=1.01", "does not follow"), ("at 2", "at 0", "does not follow")]);
    for (from, to, reason) in [
        ("-4, <= 4", "-4, <= 0.5", "does not follow"),
        ("var x", "var x integer,", "do not apply"),
        ("^2;", "^2; subject to c: x^3 <= 0.1;", "do not apply"),
        ("^2;", "^2 + 0*sqrt(x + 3);", "do not apply"),
        ("^2;", "^2; var y; subject to c: exp(y) <= x + 9;", "do not apply"),
    ] {
        assert_rejected(&model(&text.replace(from, to)), &certificate(body), reason);
    }
}

#[test]
fn an_infimum_that_is_not_attained_keeps_its_tail() {
    let text = "var x <= 0; minimize f: exp(x);";
    let body = "node 1 0 0 -9 up; node 2 0 0 -9 down; at 1; stationary 0*-1 : empty; claim limit -inf inf 0 0";
    assert_tight(text, body, &[("at 1", "at 2", "do not apply"), ("limit -inf", "limit 0.0001", "prove only")]);
}

#[test]
fn a_face_gives_its_bound_to_the_node_that_can_move_there() {
    let text = "var x >= 0, <= 1; var y >= 0, <= 1; minimize f: x - y; subject to c: x + y <= 1.5;";
    let body = "objective; face 1 0 0<=0; sum 1 : least -1; claim limit -1 inf 0 0";
    let changes = [
        ("0<=0", "0>=1", "harm"),
        ("0<=0", "1>=1", "harm"),
        ("0<=0", "0<=-1", "harm"),
        ("face 1 0", "node 2 0 0 0.5 up; face 1 2", "harm"),
        ("face 1 0", "column 2 sum 0 0*1 1*1; node 2 0 2 1 up; face 1 2", "harm"),
        ("sum 1 :", "at 0; cases 0 0 : 0<=0; sum 1 :", "does not follow"),
    ];
    assert_tight(text, body, &changes);
    assert_rejected(&model(&text.replace("var x", "var x integer,")), &certificate(body), "harm");
}

#[test]
fn a_row_under_a_norm_is_no_steeper_than_it() {
    let text = "var x; var y; minimize f: sqrt(x^2 + 4*y^2 + 1);";
    let body = "column 2 power 0 2; column 3 power 1 2; column 4 sum 1 2*1 3*4; column 5 power 4 0.5; \
        row 1 2 0*-1 1*-4 5*3 : : envelope 5 0";
    let changes =
        [("row 1 2", "row 1 2.01", ""), ("1*-4", "1*-4.01", ""), ("5*3", "5*-3", ""), ("5*3", "5*3 2*-1", "")];
    assert_tight(text, body, &changes);
}

#[test]
fn a_row_under_a_function_holds_on_each_piece() {
    let text = "var x; var y; minimize f: x^4 - 2*x^2 + x*y;";
    let body = "column 2 power 0 4; column 3 power 0 2; column 4 product 0 1; \
        row 1 -1 2*1 3*-2 : 0>=0.75 : function 0 1 2 2";
    let changes = [
        ("row 1 -1", "row 1 -0.999", "does not follow"),
        ("0>=0.75", "", "does not follow"),
        ("3*-2", "3*-2 4*1", "does not follow"),
        ("function 0 1 2 2", "function 0 1 2", "does not follow"),
        ("function 0", "function 1", "does not follow"),
    ];
    assert_tight(text, body, &changes);
}
