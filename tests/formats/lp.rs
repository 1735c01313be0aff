use surebound::Format;

use crate::{meaning, read, refused, restated, warned};

/// A file whose line 4 starts `rest`.
fn with(rest: &str) -> String {
    format!("Minimize\n x + y\nSubject To\n{rest}\nEnd\n")
}

#[test]
fn constraints_in_each_spelling() {
    for (row, expected) in [
        ("c: 2x - - 3e1y =< -4", "c: 2*x + 30*y <= -4"),
        ("x\n + x \\ twice\n > 0.1", "c1: 2*x >= 0.1"),
        ("c : -1 <= x - y + 2 <= 1e30", "c: x - y + 2 >= -1"),
        ("c: 5 >= x >= 2", "c: 2 <= x <= 5"),
        ("c: 3 = 2 * y", "c: 2*y = 3"),
        ("c: x - [ 2 x^2 - x * y ] <= 1", "c: x - 2*x^2 + x*y <= 1"),
        ("x >= 1\nc1: y >= 2", "c1_: x >= 1; c1: y >= 2"),
        ("end: x >= 1 bounds: y >= 2", "_end: x >= 1; bounds: y >= 2"),
        ("Lazy Constraints\nc: x >= 1", "c: x >= 1"),
    ] {
        let found = meaning(with(row));
        let mut rows: Vec<_> = found.split_terminator(';').skip(3).map(str::trim).collect();
        let mut wanted: Vec<_> = expected.split("; ").collect();
        rows.sort();
        wanted.sort();
        assert_eq!(rows, wanted, "{row}");
    }
}

#[test]
fn bounds_and_types() {
    for (sections, expected) in [
        ("Bounds\n x free", "x"),
        ("Bounds\n -INFINITY <= x <= 3", "x <= 3"),
        ("Bounds\n 3 >= x", "x >= 0, <= 3"),
        ("Bounds\n x = -2", "x >= -2, <= -2"),
        ("Bounds\n x <= -2", "x >= 0, <= -2"),
        ("Generals\n x", "x integer, >= 0"),
        ("Bounds\n x free\nBin x", "x binary"),
        ("Binaries\n x\nBounds\n x >= 1", "x integer, >= 1, <= 1"),
    ] {
        let found = meaning(with(sections));
        assert!(found.starts_with(&format!("var {expected};")), "{sections}: {found}");
    }
    warned(with("Bounds\n x <= -2\n X <= 1\n -1e30 <= y"), &["still 0 (`x`)", "constraint (`X`)", "infinite (`y`)"]);
}

#[test]
fn objectives() {
    let declared = "var x >= 0; var d1 >= 0;";
    let file = "MAXIMISE\n cost: x + 2d1 + [ x ^ 2 + 4 x*d1 ]/2 - 7\nst\nend";
    assert_eq!(meaning(file), format!("{declared} maximize obj: x + 2*d1 + 0.5*x^2 + 2*x*d1 - 7;"));
    assert_eq!(meaning("min\nst\n x[1,-2] >= 1\nend"), "var x_1__2_ >= 0; minimize obj: 0; c1: x_1__2_ >= 1;");
    refused("min\n [ x^2 ]\nend", ":3: expected `/ 2`");
    refused("max: 3x + 2y;\nc1: x <= 4;", "lp_solve");
}

#[test]
fn faults_have_a_line_and_a_cause() {
    for (rest, expected) in [
        ("c: x >= 2 y\n + x >= 1", ":4: expected a new line"),
        ("c: x >= y", ":4: expected a number"),
        ("c: 2,5 x >= 1", ":4: the number `2,5` has a comma"),
        ("c: x >= 1,000.5", ":4: the number `1,000.5` has a comma"),
        ("c: x >= 1.000.000", ":4: cannot read `1.000.000`"),
        ("c: x >= 1 000", ":4: expected a new line"),
        ("c: −x + y >= 1", ":4: `−x` has a typographic sign"),
        ("c: x >= 1\nc: y >= 1", ":5: the constraint `c` is declared twice"),
        ("c: x y >= 1", ":4: expected +, -"),
        ("c: x * y >= 1", ":4: a quadratic term must stand within"),
        ("c: [ x^3 ] >= 1", ":4: only squares"),
        ("c: 1 <= x >= 2", ":4: a ranged constraint"),
        ("c: x + inf y >= 1", ":4: `inf` cannot be"),
        ("c: x = 2 -> y >= 1", ":4: an indicator must read"),
        ("c: x = 1 <-> y >= 1", ":4: two-way indicators"),
        ("c: bin + x >= 1\nGeneral\n bin\n x", ":6: `bin` is both a variable and a keyword"),
        ("General Constraints\n g: y = ABS ( x )", ":4: the section General Constraints is not supported"),
        ("SOS\n s: S1:: x:1 x:2", "lists a variable twice"),
        ("End\n x >= 1", ":5: there is more after `End`"),
    ] {
        refused(with(rest), expected);
    }
}

/// The sections after `Subject To` of a file that has `x`, `y` and then `rest`, restated.
#[track_caller]
fn sections(rest: &str) -> String {
    let text = restated(with(rest), Format::Lp);
    text.split_once("Subject To ").unwrap().1.trim_end_matches(" End").to_owned()
}

#[test]
fn each_program_s_word_opens_its_section() {
    let lists = [
        ("General|generals|GEN|gens|Integer|Integers|Int|ints", "Bounds 2 <= x <= 9 General x"),
        ("Binary|binaries|Bin|Bins", "Bounds 2 <= x <= 1 General x"),
        ("Semi|Semis|Semi-Continuous|Semi Continuous|Semicontinuous|s.c.", "Bounds 2 <= x <= 9 Semi-continuous x"),
        ("Semi Integers|Semi-Integer|semiinteger|s.i.", "Bounds 2 <= x <= 9 General x Semi-continuous x"),
    ];
    for (words, expected) in lists {
        for word in words.split('|') {
            // After a list, a word that is missed would pass for one more variable.
            for before in ["", "General\n", "Binary\n"] {
                assert_eq!(sections(&format!("Bounds\n 2 <= x <= 9\n{before}{word}\n x")), expected, "{before}{word}");
            }
        }
    }
    for word in ["Subject To:", "subjectto", "Such That", "suchthat", "subject", "such", "s.t", "ST."] {
        assert!(meaning(format!("min\n x + 2\n{word}\n -x >= 1\nend")).ends_with("x + 2; c1: -x >= 1;"), "{word}");
    }
    for word in ["Lazy Constraints", "Lazy Constraints 3", "Delayed rows", "User Cuts", "Model cuts"] {
        assert_eq!(sections(&format!("{word}\n x + y <= 4")), "c1: + x + y <= 4 Bounds", "{word}");
    }
    assert_eq!(sections("Lazy Constraints 2 x <= 4"), "c1: + 2 x <= 4 Bounds");
    assert_eq!(sections("Lazy Constraints\n 2\n x <= 4"), "c1: + 2 x <= 4 Bounds");
    assert_eq!(sections("Generals x Binaries y"), "Bounds 0 <= y <= 1 General x y");
    assert_eq!(sections("Generals\n x, y"), "Bounds General x y");
    assert!(meaning("Problem\n plan\nMaximize\n x\nEnd").contains("maximize obj: x"));
    warned(with("User Cuts\n x <= 1\nIntegers\n x"), &["ordinary constraints", "CPLEX and Xpress take 1 (`x`)"]);
    warned(with("Bounds:\n x >= -1"), &["opens no section"]);
    for word in ["Partial Integers", "p.i.", "g.c.", "General Constraint", "Free", "Binarys"] {
        refused(with(&format!("General\n x\n{word}\n y")), "supported");
    }
}

#[test]
fn a_word_that_few_programs_reserve_may_name_a_variable() {
    let file =
        "min\n bins\nst\n int + 2\n ints >= 1\n gens\n + bins >= 1\nbounds\n int <= 3\ngeneral\n int\n bins\nend";
    let expected = "var bins integer, >= 0; var int integer, >= 0, <= 3; var ints >= 0; var gens >= 0; \
                    minimize obj: bins; c1: int + 2*ints >= 1; c2: bins + gens >= 1;";
    assert_eq!(meaning(file), expected);
    assert!(restated(file, Format::Lp).ends_with("General _bins _int End"));
}

#[test]
fn sets_and_thresholds_as_xpress_writes_them() {
    assert_eq!(sections("s: 0 x + 2 y = S2"), "Bounds SOS s: S2:: x:0 y:2");
    assert_eq!(sections("Bounds\n x <= 8\nSemi Continuous\nx > 2"), "Bounds 2 <= x <= 8 Semi-continuous x");
    assert_eq!(sections("Semi Integers\nx >= 2\nBounds\n 1 <= x <= 8"), "Bounds 2 <= x <= 8 General x");
    refused(with("Bounds\n x free\nSemis\n x >= 2"), "may be negative");
    refused(with("c: x + s1 >= 1\nd: y = s1"), "expected a number");
}

#[test]
fn a_name_that_looks_like_arithmetic_is_never_read_in_silence() {
    for name in
        ["x/2", "(x)", "(x", "x(1)/2", "x(1)/y(2)", "x[1]/y[2]", "sqrt(x)", "ln(x)", "pow(x,2)", "{x}", "|x|", "x³"]
    {
        let file = with(&format!("c: {name} <= 4"));
        warned(&file, &["looks like arithmetic"]);
        warned(read(&file).model.export(Format::Lp).unwrap().text, &[]);
    }
    for name in ["x(1,2)", "flow(a/b)", "x[1]", "x{1}", "floor(3)", "a.b#1"] {
        warned(with(&format!("c: {name} <= 4")), &[]);
    }
    for row in ["2 (x + y) <= 4", "2 {x + y} <= 4", "(x - y)/2 <= 4", "abs(x - y) <= 4", "ship(a-b) <= 4"] {
        refused(with(row), ":4: ");
        refused(with(row), "would be two variables");
    }
}
