//! Certificates written from the specification. For each rule: a use that is right, and its nearest wrong ones.

use surebound::{Rational, Status};

use crate::{assert_rejected, check, model};

pub fn certificate(body: &str) -> String {
    format!("surebound-certificate 1\n{}\nend\n", body.replace("; ", "\n"))
}

/// `body` checks, and fails with each of `changes`: some words, their replacement, and words of the reason.
#[track_caller]
pub fn assert_tight(text: &str, body: &str, changes: &[(&str, &str, &str)]) -> surebound::Checked {
    for (from, to, reason) in changes {
        assert!(body.contains(from), "{from}");
        assert_rejected(&model(text), &certificate(&body.replacen(from, to, 1)), reason);
    }
    check(&model(text), certificate(body)).unwrap()
}

const LINEAR: &str = "var x integer >= 0, <= 9; var y >= 0, <= 9; minimize f: x + 2*y; subject to c: 2*x + 2*y >= 3;";

#[test]
fn a_tree_needs_each_leaf_and_no_gap() {
    let body = "model 2 1; objective; constraint 1 0; node 1 0 0 1 down; node 2 0 0 1 up; at 1; \
        sum 1 1*1 : least 2; at 2; sum 1 : least 2; forget nodes 1 2; point 2 4 0; claim optimal 2 2 0 0";
    let changes = [
        ("sum 1 : least 2; ", "", "prove only"),
        ("0 0 1 up", "0 0 2 up", "prove only"),
        ("0 0 1 up", "0 1 1 up", "prove only"),
        ("1*1 :", "1*0.75 :", "too weak"),
        ("1*1 :", "1*-1 :", "too weak"),
        ("sum 1 1*1", "sum -1 1*1", "weight"),
        ("sum 1 1*1", "sum 0 1*1", "weight"),
        ("least 2", "least 2.0000000000000004", "too weak"),
        ("point 2 4 0", "point 2 3 0", "integrality"),
        ("point 2 4 0", "point 2 2 0", "constraint c"),
        ("point 2 4 0", "point -2 -4 0", "denominator"),
        ("optimal 2 2", "optimal 2 1.9", "prove only"),
        ("optimal 2 2", "infeasible 2 2", "prove only"),
        ("optimal 2 2", "unbounded 2 2", "prove only"),
        ("at 1;", "cutoff 1; at 1;", "prove only"),
        ("point", "at 1; point", "no node"),
        ("model 2 1", "model 2 2", "another size"),
        ("constraint 1 0", "constraint 1 0 0 0*3 1*2", "not the function"),
        ("objective", "objective 1 0*1 1*2", "not the function"),
    ];
    assert_eq!(assert_tight(LINEAR, body, &changes).exact, Some(2.into()));
}

#[test]
fn a_sum_narrows_no_more_than_it_implies() {
    let body = "objective; constraint 1 0; cutoff 2.5; sum 1 : 0<=2 1<=1.25; node 1 0 0 0 down; at 1; \
        sum 0 1*1 : empty; at 0; cases 0 0 : 0>=1; sum 0 0*-1 : 1<=0.75; claim limit -inf inf 0 0";
    let changes = [
        ("0<=2", "0<=1.9", "does not follow"),
        ("1<=1.25", "1<=1.2499999999999998", "does not follow"),
        ("1<=1.25", "1>=1.25", "does not follow"),
        ("cutoff 2.5; ", "", "does not follow"),
        (" 1<=1.25", "", "too weak"),
        ("0>=1", "0>=2", "does not follow"),
        ("cases 0 0", "cases 1 0", "does not follow"),
        ("1<=0.75", "1<=0.7", "does not follow"),
    ];
    assert_tight(LINEAR, body, &changes);
}

#[test]
fn a_row_holds_only_in_its_scope_and_under_its_node() {
    let body = "objective; constraint 1 0; node 1 0 1 0.25 down; at 1; row 2 2 0*1 : : sum 1*0.5; \
        sum 1 2*1 : least 2; at 0; row 3 2 0*1 : 1<=0.25 : sum 1*0.5; row 4 2 0*1 1*2 : : split 1 0*1 : 1 1*1 : 1; \
        sum 1 4*1 : least 2; at 1; sum 1 3*1 : least 2; claim limit 2 inf 0 0";
    let changes = [
        ("row 2 2", "row 2 3", "does not follow"),
        ("1<=0.25", "1<=0.5", "does not follow"),
        ("sum 1 4*1", "sum 1 2*1", "does not apply"),
        ("sum 1 4*1", "sum 1 3*1", "does not apply"),
        ("row 4 2", "row 4 2.1", "does not follow"),
        ("split 1 0*1", "split 1 0*1 1*1", "gap"),
        ("split 1 0*1", "split 1.5 0*1", "gap"),
        ("split 1 0*1", "split 1 0*0.5", "gap"),
        ("row 4", "row 1", "taken"),
    ];
    assert_tight(LINEAR, body, &changes);
}

#[test]
fn a_knapsack_row_holds_at_each_point() {
    let text = "var x binary; var y binary; var z binary; maximize f: x + y + z; subject to c: 3*x + 4*y + 5*z <= 6.9;";
    let body = "objective; constraint 1 0; row 2 -1 0*-1 1*-1 2*-1 : : knapsack 1; sum 1 2*1 : least -1; point 1 1 0 0";
    let changes =
        [("row 2 -1", "row 2 0", "not follow"), ("2*-1", "2*-2", "not follow"), ("2*-1", "1*-1", "not follow")];
    assert_eq!(assert_tight(text, body, &changes).exact, Some(1.into()));
    assert_rejected(&model(&text.replace("6.9", "7")), &certificate(body), "does not follow");
}

#[test]
fn only_an_integer_objective_is_rounded_up() {
    let body = certificate("objective; constraint 1 0; sum 1 1*0.25 : least 0.75");
    let text = "var x integer >= 0; minimize f: 0.5*x; subject to c: 2*x >= 3;";
    assert_eq!(check(&model(text), &body).unwrap().lower, 1.0);
    assert_eq!(check(&model(&text.replace("integer", "")), &body).unwrap().lower, 0.75);
}

#[test]
fn a_sum_is_indivisible_only_if_no_integers_meet_it() {
    let text = "var x integer; var y integer; var z >= 0, <= 0.5; minimize f: x; subject to c: 2*x - 2*y + z = 1;";
    let body = "objective; constraint 1 0; indivisible 1*0.5";
    let changes = [("1*0.5", "1*1", "integer"), ("1*0.5", "1*0.25", "integer")];
    assert_eq!(assert_tight(text, body, &changes).status, Status::Infeasible);
    assert_rejected(&model(&text.replace("0.5", "1")), &certificate(body), "integer");
    assert_rejected(&model(&text.replace("y integer", "y")), &certificate(body), "integer");
}

#[test]
fn only_a_single_point_is_evaluated() {
    let text = "var x integer >= 1, <= 2; minimize f: 1/x; subject to c: x^2 >= 2;";
    let body = "node 1 0 0 1 down; at 1; evaluate; node 2 0 0 1 up; at 2; evaluate; claim limit 0.5 inf 0 0";
    assert_tight(text, body, &[("at 1; ", "", "single point"), ("limit 0.5", "limit 0.6", "prove only")]);
}

#[test]
fn a_ray_must_keep_each_constraint_and_improve() {
    let text = "var x integer >= 0; var y; maximize f: x; subject to c: x - 2*y <= 1;";
    let changes = [
        ("ray 2 1", "ray 2 0.9", "constraint c"),
        ("ray 2 1", "ray 0 1", "improve"),
        ("ray 2 1", "ray 0.5 1", "integrality"),
        ("point 1 0 0; ", "", "prove only"),
    ];
    let checked = assert_tight(text, "point 1 0 0; ray 2 1; claim unbounded inf inf 0 0", &changes);
    assert_eq!(checked.status, Status::Unbounded);
}

const CURVED: &str = "var x >= -1, <= 2; var y >= 1, <= 3; minimize f: x*y + x^2 + max(x, y); subject to c: x/y <= 1;";

#[test]
fn an_operation_and_its_envelopes_give_no_more_than_is_true() {
    let body = "column 2 product 0 1; column 3 power 0 2; column 4 max 0 1; column 5 quotient 0 1; \
        objective 0 2*1 3*1 4*1; constraint 1 0 0 5*1; forward 2 : 2>=-3 2<=6; sum 0 1*-1 : 5<=1; \
        node 1 0 3 1 down; at 1; backward 3 : 0<=1; \
        row 2 1 2*1 0*-1 1*1 : 0>=-1 1>=1 : envelope 2 0; row 3 -1 3*1 0*-2 : : envelope 3 1; \
        row 4 0 4*1 1*-1 : : envelope 4 0; row 5 -2 4*-1 0*0.5 1*0.5 : 0>=-1 0<=2 1>=1 1<=3 : envelope 4 0; \
        row 6 1 0*1 1*1 5*-1 : 1>=1 5>=-1 : envelope 5 0";
    let changes = [
        ("2>=-3", "2>=-2.9", "does not follow"),
        ("2<=6", "0<=1", "does not follow"),
        ("2<=6", "empty", "does not show"),
        (": 0<=1", ": 0<=0.9", "does not follow"),
        ("row 2 1", "row 2 1.1", "does not follow"),
        ("0>=-1 1>=1 : envelope 2", "0>=-1 : envelope 2", "does not follow"),
        ("2*1 0*-1 1*1", "2*1 0*-1 1*1 3*-1", "does not follow"),
        ("2*1 0*-1 1*1", "2*1 0*-9 0*-1 1*1", "does not follow"),
        ("row 3 -1", "row 3 -0.99", "does not follow"),
        ("3*1 0*-2", "3*-1 0*-2", "does not follow"),
        ("4*1 1*-1", "4*1 1*-2", "does not follow"),
        ("row 5 -2", "row 5 -1.9", "does not follow"),
        ("5>=-1", "5>=-2", "does not follow"),
        ("max 0 1", "min 0 1", "not the function"),
        ("product 0 1", "product 0 2", "index"),
        ("power 0 2", "power 0 -2", "undefined"),
        ("power 0 2", "log 0", "undefined"),
    ];
    assert_tight(CURVED, body, &changes);
}

#[test]
fn columns_need_not_be_simplified_as_the_model_is() {
    let text = "var x; var y >= 1; minimize f: 6*x*y + exp(x + y) + x*log(x) + 1/(2*x - 2);";
    let body = "column 2 sum 0 1*3; column 3 sum 0 0*2; column 4 product 2 3; column 5 sum 0 2*1/3 3*0.5; \
        column 6 exp 5; column 7 log 0; column 8 product 7 0; column 9 sum 2 0*-2; column 10 sum 1; \
        column 11 quotient 10 9; objective 0 4*1 6*1 8*1 11*-1";
    let changes = [("3*0.5", "3*0.6", "not the function"), ("sum 2 0*-2", "sum 3 0*-2", "undefined")];
    assert_tight(text, body, &changes);
}

#[test]
fn restated_rows_are_multiplied_out() {
    let text = "var x >= 1, <= 2; var y >= 1; minimize f: log(x/y); subject to c: x + y <= 4;";
    let body = "column 2 log 0; column 3 log 1; column 4 product 0 1; column 5 power 0 2; column 6 sum 0 0*1 1*1; \
        column 7 product 0 6; objective 0 2*1 3*-1; constraint 1 0; definition 2 6; identity 3 0 7*1 4*-1 5*-1; \
        product 4 1 4 0 1 -4 0*5 1*1 7*-1; sum 0 2*1 1*-1 : 6<=4";
    let changes = [
        ("5*-1", "5*-2", "not the function"),
        ("-4 0*5 1*1 7*-1", "4 0*-5 1*-1 7*1", "not the function"),
        ("product 4 1 4", "product 4 1 3", "sign"),
        ("4 0 1 -4", "4 0 1.5 -4", "sign"),
        ("definition 2 6", "definition 2 7", "no sum"),
    ];
    assert_tight(text, body, &changes);
    // Both may be negative, and then neither has a logarithm.
    assert_rejected(&model(&text.replace(">= 1", ">= -1")), &certificate(body), "undefined");
}

#[test]
fn an_existence_box_must_hold_a_root() {
    let text = "var x >= 0; var y; minimize f: x + y; subject to c: x^2 + y + 1 = 3;";
    let changes =
        [("1.414,1.415", "1.415,1.416", "solution"), ("0*3", "0*3.001", "constraint"), (" : 0*3", " :", "needs")];
    let checked = assert_tight(text, "root 1.414,1.415 0 : 0*3", &changes);
    assert_eq!((checked.upper, checked.exact), (1.415, None::<Rational>));
}

#[test]
fn a_short_file_cannot_ask_for_a_huge_number() {
    for (operation, exponent) in [("power", 64), ("raise", 1)] {
        let tower: String =
            (2..40).map(|below| format!("column {} {operation} {below} {exponent}; ", below + 1)).collect();
        let body = format!("column 1 sum 64; column 2 sum 3; {tower}objective 0 40*1");
        assert_rejected(&model("var x; minimize f: x;"), &certificate(&body), "not the function");
    }
}
