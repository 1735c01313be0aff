use crate::{meaning, refused, warned};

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
