//! Bounds of 1e20 and more, which some programs write for none.

use surebound::{Format, Model, ReadOptions};

use crate::{meaning, warned};

fn meaning_with(infinity: f64, file: &str) -> String {
    let parsed = Model::read_bytes_with(file.as_bytes(), "test", None, &ReadOptions::default().infinity(infinity));
    meaning(parsed.unwrap().model.export(Format::Mod).unwrap().text)
}

#[test]
fn a_huge_bound_is_finite_with_a_warning_unless_the_user_says_otherwise() {
    for file in [
        "ROWS\n G c0\nCOLUMNS\n v0 c0 1\nRHS\n R c0 -1e25\nBOUNDS\n UP B v0 10E19\nENDATA",
        "min\nst\n c0: v0 >= -1e25\nbounds\n v0 <= 1e20\nend",
        "var v0 >= 0, <= 10^20; minimize f: 0; c0: v0 >= -1e25;",
        "g3 1 1 0\n 1 1 0\n 0 0\n 0 0\n 0 0 0\n 0 0\n 0 0 0 0 0\n 0 0\n 0 0\n 0 0 0 0 0\nC0\nv0\nb\n0 0 1e20\nr\n2 -1e25\n",
    ] {
        assert_eq!(meaning(file), "var v0 >= 0, <= 1e20; minimize obj: 0; c0: v0 >= -1e25;");
        warned(file, &["--infinity 1e20"]);
        assert_eq!(meaning_with(1e20, file), "var v0 >= 0; minimize obj: 0; c0: v0 >= -Infinity;");
        assert_eq!(meaning_with(1e21, file), "var v0 >= 0, <= 1e20; minimize obj: 0; c0: v0 >= -Infinity;");
    }
}

#[test]
fn only_a_bound_that_can_mean_none_is_dropped() {
    let inward = "var x >= 1e20; var b binary; minimize obj: 1e20*x; c: x = 1e25;";
    assert_eq!(meaning_with(0.5, inward), inward);
    warned(inward, &[]);
    let ranged = "ROWS\n L c\nCOLUMNS\n x c 1\nRHS\n R c 1e6\nRANGES\n R c 1e20\nENDATA";
    assert!(meaning_with(1e20, ranged).ends_with("c: x <= 1000000;"));
    assert!(meaning_with(1e40, "min\n x\nbounds\n x <= 1e30\nend").starts_with("var x >= 0, <= 1e30;"));
    for size in [0.0, -1.0, f64::NAN, f64::INFINITY] {
        let options = ReadOptions::default().infinity(size);
        assert!(Model::read_bytes_with(b"var x;", "test", None, &options).unwrap_err().cause.contains("positive"));
    }
}
