//! The edits of a presolve, and the rows from probing: a right use, and its nearest wrong ones.

use crate::rules::{assert_tight, certificate};
use crate::{assert_rejected, model};

/// `edit` checks, and fails with each of `others` in its place, and on each of these changes to the model.
#[track_caller]
fn assert_only(text: &str, edit: &str, others: &[&str], changes: &[(&str, &str)]) {
    let body = |edit: &str| format!("change presolve {edit} :");
    assert_tight(text, &body(edit), &Vec::from_iter(others.iter().map(|other| (edit, *other, "edit"))));
    for (from, to) in changes {
        assert!(text.contains(from), "{from}");
        assert_rejected(&model(&text.replacen(from, to, 1)), &certificate(&body(edit)), "edit");
    }
}

#[test]
fn bounds_and_sides_follow_from_their_rows() {
    let text = "var x integer >= 0; var y integer >= 1; minimize f: x; \
        subject to c: 2*x + 4*y <= 9; subject to d: -x - 2*y <= -3;";
    assert_only(text, "bounds 0 0 0 2", &["bounds 0 0 0 1", "bounds 0 0 1 2"], &[("x integer", "x")]);
    assert_only(
        text,
        "sides 0 6 8 1",
        &["sides 0 6 8", "sides 0 6 7 1", "sides 0 7 8 1"],
        &[("y integer", "y"), ("- 2*y", "- y")],
    );
    assert_only(text, "multiply 0 -1/2", &["multiply 0 0"], &[("4*y", "4*y^2")]);
}

#[test]
fn an_edited_row_is_what_the_next_model_has() {
    let text = "var b binary; var y >= 0, <= 2; minimize f: b; subject to c: y - 100*b <= 0;";
    let body =
        "change presolve tighten 0 :; objective; constraint 1 0; node 1 0 1 1 up; at 1; sum 1 1*-0.5 : least 0.5";
    assert_tight(text, body, &[("tighten 0 :", "", "too weak"), ("least 0.5", "least 0.6", "too weak")]);
    let text = "var x >= 1, <= 4; var y; minimize f: 2*x + y; subject to c: x + y = 5;";
    let body = "change presolve eliminate 0 0 :; model 1 1; objective; constraint 1 0; sum 1 1*-1 : least 6";
    assert_tight(text, body, &[("least 6", "least 6.1", "too weak")]);
    assert_only(text, "eliminate 0 0", &[], &[("= 5", "<= 5"), ("2*x", "x^2")]);
}

#[test]
fn an_integer_is_forced_or_can_be_rounded_to() {
    let text = "var x >= 0; var n integer; minimize f: x; subject to c: 2*x + 4*n = 6;";
    assert_only(text, "integer 0 0", &[], &[("= 6", "= 7"), ("4*n", "3*n"), ("n integer", "n"), ("= 6", "<= 6")]);
    assert_only(text, "round 0", &[], &[("= 6", "= 7"), (">= 0", ">= 0.5"), ("f: x", "f: sin(x)")]);
}

#[test]
fn a_point_moves_only_where_nothing_gets_worse() {
    let text = "var x >= 0, <= 9; var y >= 1, <= 2; minimize f: x; subject to c: x + y >= 4;";
    let others = ["push 0 down 2.9", "push 0 up 9", "push 1 up 3"];
    assert_only(text, "push 0 down 3", &others, &[("f: x", "f: -x"), ("x + y", "x + y^2")]);
    assert_only(text, "push 0 down 3.5", &[], &[("var x", "var x integer,")]);
    let changes = [("x >= 0", "x >= 2.5"), ("var x", "var x integer,"), (">= 4;", ">= 4; subject to d: x - y >= 1;")];
    assert_only(text, "press 0 down 0", &["press 0 up 0"], &changes);

    let text =
        "var x binary; var y binary; minimize f: x + 2*y; subject to c: x + y <= 1; subject to d: 3*x + 2*y >= 1;";
    let changes = [("<= 1", "<= 2"), ("3*x", "1*x"), ("x + 2*y", "3*x + 2*y"), ("y binary", "y >= 0, <= 1")];
    assert_only(text, "trade 0 1 0", &["trade 1 0 0", "trade 0 1 1", "trade 0 0 0"], &changes);
}

#[test]
fn rows_and_followers_come_from_the_boxes_of_the_sides() {
    let text = "var a binary; var b binary; var y >= 0, <= 5; minimize f: y; \
        subject to c: 2*a + 2*b <= 3; subject to d: y - 3*a = 1;";
    let body = "objective; constraint 1 0; constraint 2 1; node 1 0 0 0 up; at 1; sum 0 1*-1 : 1<=0; sum 0 2*1 : 2>=4; \
        sum 0 2*-1 : 2<=4; node 2 0 0 0 down; at 2; sum 0 2*1 : 2>=1; sum 0 2*-1 : 2<=1; at 0; \
        row 3 -1 0*-1 1*-1 : : clique; row 4 1 2*1 0*-3 : : cases 0 0; change within : 2 0 1 4";
    let changes = [
        ("row 3 -1", "row 3 0", "does not follow"),
        ("row 3 -1 0*-1 1*-1", "row 3 0 0*-1 1*1", "does not follow"),
        ("1*-1 : : clique", "2*-1 : : clique", "does not follow"),
        ("sum 0 1*-1 : 1<=0; ", "", "does not follow"),
        ("0*-3", "0*-3.1", "does not follow"),
        ("cases 0 0", "cases 1 0", "does not follow"),
        ("2 0 1 4", "2 0 1 5", "follow the switch"),
        ("sum 0 2*-1 : 2<=4; ", "", "follow the switch"),
    ];
    assert_tight(text, body, &changes);
}
