use surebound::Format;

use crate::{meaning, refused, restated, warned};

/// A file with the row `x + y ≤ 0`, whose line 9 starts `rest`.
fn with(rest: &str) -> String {
    format!("NAME\nROWS\n N f\n L c\nCOLUMNS\n x c 1\n y c 1\nRHS\n{rest}\nENDATA\n")
}

#[test]
fn each_bound_type_has_its_meaning() {
    for (records, expected) in [
        (" UP B x 4", "x >= 0, <= 4"),
        (" UP x 1.5D2", "x >= 0, <= 150"),
        (" UP B x -4", "x <= -4"),
        (" UP B x -4\n LO B x 0", "x >= 0, <= -4"),
        (" UP B x 0", "x >= 0, <= 0"),
        (" UP B x 1e20", "x >= 0, <= 1e20"),
        (" UP B x 1e30\n LO B x -1e31", "x"),
        (" LO B x -Inf", "x"),
        (" FX B x .1", "x >= 0.1, <= 0.1"),
        (" FR B x", "x"),
        (" mi x", "x"),
        (" MI B x\n UP B x 2", "x <= 2"),
        (" PL B x", "x >= 0"),
        (" BV B x", "x binary"),
        (" BV x 1", "x binary"),
        (" LI B x 2", "x integer, >= 2"),
        (" UI B x 7", "x integer, >= 0, <= 7"),
        (" UP B x 4\n UP OTHER x 5", "x >= 0, <= 4"),
    ] {
        let found = meaning(with(&format!("BOUNDS\n{records}")));
        assert!(found.starts_with(&format!("var {expected};")), "{records}: {found}");
    }
}

#[test]
fn ranges_depend_on_the_type_of_row() {
    for (kind, range, expected) in [
        ("L", "-2", "3 <= x <= 5"),
        ("G", "-2", "5 <= x <= 7"),
        ("E", "2", "5 <= x <= 7"),
        ("E", "-2", "3 <= x <= 5"),
        ("E", "-1e30", "x <= 5"),
    ] {
        let file = format!("ROWS\n {kind} c\nCOLUMNS\n x c 1\nRHS\n c 5\nRANGES\n R c {range}\nENDATA");
        assert_eq!(meaning(file), format!("var x >= 0; minimize obj: 0; c: {expected};"));
    }
}

#[test]
fn conventions_are_followed_and_reported() {
    let file = "NAME\nOBJSENSE\n MAX\nOBJNAME g\nROWS\n N f\n N g\nCOLUMNS\n M 'MARKER' 'INTORG'\n i g 1\n j f 2\n\
                 M 'MARKER' 'INTEND'\n RHS g 3\nRHS\n R g 7\nBOUNDS\n LO B j 1\n UP B RHS -1\nENDATA\nnotes";
    let expected =
        "var i binary; var j integer, >= 1; var RHS <= -1; maximize obj: i + 3*RHS - 7; f: 2*j >= -Infinity;";
    assert_eq!(meaning(file), expected);
    warned(file, &["binary (`i`)", "negative upper", "minus its constant", "N row", "follows ENDATA"]);
    warned(format!("*SENSE:Maximize\n{}", with("")), &["the objective is minimized"]);
}

#[test]
fn fixed_columns_allow_spaces_in_names() {
    let file = "\
NAME          SPACED
ROWS
 N  MY COST
 G  ROW 1
COLUMNS
    COL 1     MY COST            1.5   ROW 1               2.
RHS
              ROW 1               3.
BOUNDS
 UP BND 1     COL 1               4.
ENDATA";
    assert_eq!(meaning(file), "var COL_1 >= 0, <= 4; minimize obj: 1.5*COL_1; ROW_1: 2*COL_1 >= 3;");
    refused("ROWS\n N  1\n N  f\nCOLUMNS\n    A 1 2     f         3\nENDATA", ":5: this record has one meaning");
}

#[test]
fn quadratic_sections_differ_in_their_halves() {
    for (section, expected) in [
        ("QUADOBJ\n x x 2\n y x 3", "obj: x^2 + 3*x*y; c: x + y <= 0;"),
        ("QMATRIX\n x x 2\n x y 3\n y x 3", "obj: x^2 + 3*x*y; c: x + y <= 0;"),
        ("QSECTION c\n x x 2\n x y 3", "obj: 0; c: x + y + x^2 + 3*x*y <= 0;"),
        ("QCMATRIX c\n x x 2\n x y 3\n y x 3", "obj: 0; c: x + y + 2*x^2 + 6*x*y <= 0;"),
    ] {
        assert_eq!(meaning(with(section)), format!("var x >= 0; var y >= 0; minimize {expected}"));
    }
    warned(with("QMATRIX\n x y 3"), &["not symmetric"]);
}

#[test]
fn either_or_conditions_are_kept() {
    let file = with("BOUNDS\n BV B y\n SI B x 9\n LO B x 2\nSOS\n S2 SOS s 1\n y 2\n x:1\nINDICATORS\n IF c y 0");
    let expected =
        "c: y = 0 -> + x + y <= 0 Bounds 2 <= x <= 9 0 <= y <= 1 General x y Semi-continuous x SOS s: S2:: x:1 y:2 End";
    let found = restated(file, Format::Lp);
    assert!(found.ends_with(expected), "{found}");
}

#[test]
fn faults_have_a_line_and_a_cause() {
    for (rest, expected) in [
        (" R d 1", ":9: the row `d` is not declared"),
        (" R c 1,5", ":9: the number `1,5` has a comma"),
        (" R c nan", ":9: cannot read `nan`"),
        (" R c 1 c 2", ":9: the row `c` has two right-hand sides"),
        (" R c -1e30", "the row `c`: an upper bound or side cannot be -infinity"),
        ("ROWS\n G c", ":10: the row `c` is declared twice"),
        ("COLUMNS\n x f 1", ":10: the column `x` is declared twice"),
        ("COLUMNS\n z f 1 f 2", ":10: the column `z` has two entries"),
        ("BOUNDS\n UP B z 1", ":10: the column `z` is not declared"),
        ("BOUNDS\n XX B x 1", ":10: the bound type `XX`"),
        ("QUADOBJ\n x y 1\n y x 1", ":11: the entry for `y` and `x` is given twice"),
        ("SOS\n S2 s\n x 1\n y 1", "two equal weights"),
        ("INDICATORS\n IF c x 1", "`x` is not binary"),
        ("GENCONS", ":9: the section `GENCONS` is not supported"),
        ("CSECTION k 0 QUAD", ":9: cones"),
        ("ENDATA\nQSECTION", ":10: the section `QSECTION` comes after ENDATA"),
    ] {
        refused(with(rest), expected);
    }
}

#[test]
fn a_blank_name_field_repeats_the_name_before_it() {
    let file = "\
ROWS
 N  f
 L  c
 L  ROW 2
COLUMNS
    x         f         1
              c         2              ROW 2     3
    1         c         1
              ROW 2     4
RHS
    first     c         5
              ROW 2     6
    second    c         7
              f         8
BOUNDS
 UP first     1         9
 BV           x         1
 UP second    1         2
 FR           x
QUADOBJ
    x         x         2
              1         3
ENDATA";
    let expected = "var x binary; var _1 >= 0, <= 9; minimize obj: x + x^2 + 3*x*_1; \
                    c: 2*x + _1 <= 5; ROW_2: 3*x + 4*_1 <= 6;";
    assert_eq!(meaning(file), expected);
    refused(with("COLUMNS\n z f 1\n c 2"), ":11: expected a column");
}

#[test]
fn a_dollar_starts_a_comment_where_it_starts_no_name() {
    let file = "NAME\nROWS $ all\n N $f $cost\n L c $ limit\nCOLUMNS\n $ a note\n $x $f 1 $c 9\n $x c 2 $two\n\
                RHS\n $R c 4 $four\nBOUNDS\n UP $B $x 3 $three\n MI $B $x $none\nENDATA $ done";
    assert_eq!(meaning(file), "var _x <= 3; minimize obj: _x; c: 2*_x <= 4;");
    assert!(!restated(file, Format::Mps).contains(" $"));
}

#[test]
fn further_sections_of_rows_hold_constraints() {
    for heading in ["LAZYCONS", "LAZYCONS 3", "DELAYEDROWS", "USERCUTS", "MODELCUTS"] {
        let file = format!("ROWS\n N f\n{heading}\n L c\nCOLUMNS\n x c 1\nENDATA");
        assert!(meaning(file).ends_with("c: x <= 0;"), "{heading}");
    }
}

#[test]
fn what_other_writers_repeat_or_leave_out_is_read() {
    assert!(meaning(with("QCMATRIX c\n x x 0.5\n x x 1\n x y 1\n y x 2\n x y 1")).ends_with("1.5*x^2 + 4*x*y <= 0;"));
    assert!(meaning(with("COLUMNS\n z c 0 c 2\n z c 0")).ends_with("c: x + y + 2*z <= 0;"));
    let late = with("BOUNDS\n LO B z 2\nQUADOBJ\n z w 1");
    assert!(meaning(&late).contains("var z >= 2; var w >= 0; minimize obj: z*w;"));
    warned(late, &["not in COLUMNS, and is read as a new variable (`z` and 1 more)"]);
    warned(with("RANGES\n R f 1"), &["a range on an N row is ignored"]);
}
