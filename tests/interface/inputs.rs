//! What every command does alike with the files that it reads.

use std::fs;

use surebound::Status;
use tempfile::tempdir;

use crate::support::{put, run};

/// `text` as editors on other systems save it.
fn saved_forms(text: &str) -> [Vec<u8>; 5] {
    let marked = format!("\u{feff}{}", text.replace('\n', "\r\n"));
    let utf16 = |text: &str, unit: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(unit).collect();
    [
        utf16(&marked, u16::to_le_bytes),
        utf16(&marked, u16::to_be_bytes),
        utf16(text, u16::to_le_bytes),
        text.replace('\n', "\r").into_bytes(),
        marked.into_bytes(),
    ]
}

#[test]
fn points_multipliers_and_certificates_may_be_saved_in_any_way() {
    let folder = tempdir().unwrap();
    let model = put(&folder, "m.lp", "min\n x + 2 y\nst\n a: x + y >= 3\n b: x <= 1\nend");
    let (proof, file) = (put(&folder, "proof", ""), put(&folder, "file", ""));
    let result = run(["solve", &model, "--json", "--certificate", &proof]).success();
    let start = ["solve", &model, "--start", &file];
    for (text, command, expected) in [
        ("# a start\nx 1\ny 2\n", &start[..], "[5, 5]"),
        (&result, &start, "[5, 5]"),
        ("# duals\na 2\nb -1\n", &["lp", "bound", &model, "--multipliers", &file], "optimum"),
        (&fs::read_to_string(&proof).unwrap(), &["check", &model, &file], "optimal"),
    ] {
        let without_times = |output: String| output.lines().take(2).collect::<String>();
        fs::write(&file, text).unwrap();
        let plain = without_times(run(command).success());
        assert!(plain.contains(expected), "{plain}");
        for form in saved_forms(text) {
            fs::write(&file, form).unwrap();
            assert_eq!(without_times(run(command).success()), plain);
        }
    }
}

#[test]
fn every_command_takes_the_size_of_infinity() {
    let folder = tempdir().unwrap();
    let (model, proof) = (put(&folder, "m.lp", "max\n x\nbounds\n x <= 10E20\nend"), put(&folder, "proof", ""));
    let plain = run(["solve", &model, "--json"]);
    assert!(plain.log.contains("--infinity 1e20"), "{}", plain.log);
    assert_eq!(plain.outcome().upper, 1e21);
    let with_infinity = |words: &[&str]| run(words.iter().chain(&["--infinity", "1e20"]));
    assert_eq!(
        with_infinity(&["solve", &model, "--json", "--certificate", &proof]).outcome().status,
        Status::Unbounded
    );
    assert!(with_infinity(&["check", &model, &proof]).success().contains("unbounded"));
    assert_eq!(run(["check", &model, &proof]).code, Some(1));
    assert!(with_infinity(&["batch", &model]).success().contains("unbounded"));
    assert!(!with_infinity(&["convert", &model, "--to", "lp"]).success().contains("<="));
    for command in [&["lp", "bound", &model][..], &["enclose", &model]] {
        assert!(with_infinity(command).log.contains("is read as infinite"));
    }
    run(["solve", &model, "--infinity", "0"]).assert_refused("above 0");
}
