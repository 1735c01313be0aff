//! `surebound convert`, and the limits, which are checked on a process with little memory and time.

use std::fs;
use std::process::{Command, Output};

use crate::real_files::gzip;
use crate::{meaning, nl};

/// Runs `surebound convert` in a new folder that holds `model`, which is also its standard input.
fn convert(model: &[u8], arguments: &str) -> (Output, tempfile::TempDir) {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("model"), model).unwrap();
    let caps = if cfg!(target_os = "linux") { "ulimit -v 1000000; ulimit -t 20;" } else { "" };
    let script = format!("{caps} exec \"$0\" convert {arguments} < model");
    let mut shell = Command::new("sh");
    let output = shell.args(["-c", &script, env!("CARGO_BIN_EXE_surebound")]).current_dir(&folder).output().unwrap();
    (output, folder)
}

#[track_caller]
fn fails(model: impl AsRef<[u8]>, arguments: &str, expected: &str) {
    let (Output { status, stderr, .. }, folder) = convert(model.as_ref(), arguments);
    let message = String::from_utf8_lossy(&stderr);
    assert!(status.code() == Some(2) && message.contains(expected), "{status}: {message}");
    assert_eq!(fs::read_dir(&folder).unwrap().count(), 1, "no file is left behind");
}

#[test]
fn converts_between_files_and_streams() {
    let model = "var x >= 0.1; minimize obj: 1.00000000000000000000001*x;";
    assert_eq!(meaning(convert(model.as_bytes(), "- --to lp").0.stdout), model);
    let (_, folder) = convert(model.as_bytes(), "model out.mps.gz");
    let written = fs::read(folder.path().join("out.mps.gz")).unwrap();
    assert!(written.starts_with(b"\x1f\x8b"));
    assert_eq!(meaning(written), model);
}

#[test]
fn says_what_it_cannot_write() {
    let semicontinuous = "min\n x\nbounds\n 2 <= x <= 3\nsemi\n x\nend";
    fails(semicontinuous, "model out.mod", "semi-continuous variable `x`");
    assert!(meaning(convert(semicontinuous.as_bytes(), "model --plain --to mod").0.stdout).contains("binary"));
    fails("var x; c: 0*log(x) >= 0;", "model out.lp", "the constraint `c`: it is neither linear nor quadratic");
    fails("var x; minimize f: x/3;", "model out.mps", "`1/3` has no finite decimal");
    fails("var x;", "model out.txt", "give --to");
    fails("var x;", "model model --to lp", "the model itself");
    fails("var x", "- out.lp", "standard input:1:");
}

#[test]
fn past_a_limit_comes_a_refusal() {
    let objective = |text: &str| format!("var x; minimize f: {text};");
    let names = || (0..3000).map(|k| format!("x{k}"));
    let declared: String = names().map(|name| format!("var {name};")).collect();
    let uses: String = names().map(|name| format!("c{name}: s >= 0;")).collect();
    for (file, expected) in [
        (objective("1e999999999"), "exponent"),
        (objective(&"9".repeat(1_000_000)), "digits"),
        (objective(&"(".repeat(1_000_000)), "nested"),
        (objective(&"x^".repeat(1_000_000)), "nested"),
        (objective(&"-".repeat(1_000_000)), "nested"),
        (format!("{declared} var s = {}; {uses}", names().collect::<Vec<_>>().join("+")), "substituting"),
        (format!("min\n {}", "[".repeat(1_000_000)), "expected a variable"),
        ("ROWS\n N f\nCOLUMNS\n x f 1e-999999999\nENDATA".into(), "exponent"),
        (nl::text().replacen(" 3 2 1", " 1000000000000 2 1", 1), "the header claims 1000000000000"),
        (nl::text().replacen("o54\n3", "o54\n1000000000000", 1), "expected an expression"),
        (nl::text().replacen("o44\n", &"o16\n".repeat(1_000_000), 1), "nested"),
    ] {
        fails(file, "model out.lp", expected);
    }
    fails(gzip(&vec![b' '; 1 << 20]).repeat(1200), "model out.lp", "gunzip");
}

#[test]
fn a_tower_of_constant_powers_is_not_computed() {
    let (output, _) = convert(b"var x; minimize f: x + 9^9^9^9^9;", "model --to mod");
    assert!(output.status.success() && output.stdout.len() < 1000);
}

#[test]
fn long_numbers_and_long_arithmetic_are_refused_early() {
    let listed = |count: usize, item: fn(usize) -> String| (1..count).map(item).collect::<String>();
    let declared = listed(20_000, |k| format!("var x{k};"));
    let total = listed(20_000, |k| format!("+x{k}"));
    for (file, expected) in [
        (format!("min\n {}\nend", listed(500_000, |k| format!("+ 1e5000 x{k}\n"))), "very long numbers"),
        (format!("ROWS\n N f\nCOLUMNS\n{}ENDATA", listed(500_000, |k| format!(" x{k} f 1e-5000\n"))), "very long"),
        (nl::with_objective(&format!("o54\n500000\n{}", "n1e5000\n".repeat(500_000))), "very long numbers"),
        (format!("{declared} minimize f: 9^20000*({total});"), "very long numbers"),
        (format!("param p := 9^20000; {}", listed(500_000, |k| format!("var x{k} <= p;"))), "very long numbers"),
        (format!("minimize f: {};", listed(500_000, |k| format!("+1/{k}"))), "exact arithmetic"),
        (format!("var x; minimize f: {};", listed(500_000, |k| format!("+x/{k}"))), "exact arithmetic"),
        (format!("{declared} minimize f: {}{total}{};", "1*(".repeat(9000), ")".repeat(9000)), "exact arithmetic"),
    ] {
        fails(file, "model out.lp", expected);
    }
}

#[test]
fn nested_sums_are_collected_once() {
    let declared: String = (0..100_000).map(|k| format!("var x{k};")).collect();
    let total: String = (0..100_000).map(|k| format!("+x{k}")).collect();
    let file = format!("{declared} minimize f: {}{total}{};", "x0-(".repeat(9000), ")".repeat(9000));
    let (output, _) = convert(file.as_bytes(), "model --to mod");
    assert!(String::from_utf8(output.stdout).unwrap().contains("minimize obj: x0 + x1 + x2 +"));
}
