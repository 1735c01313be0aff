//! What a person is told.

use std::path::Path;
use std::process::Command;

use crate::TWICE;

fn run(folder: &Path, arguments: &str) -> String {
    let mut command = Command::new(env!("CARGO_BIN_EXE_surebound"));
    let output = command.current_dir(folder).args(arguments.split(' ')).output().unwrap();
    assert!(output.status.success(), "{output:?}");
    String::from_utf8(output.stdout).unwrap()
}

#[test]
fn every_output_names_the_tolerance() {
    let folder = tempfile::tempdir().unwrap();
    let here = folder.path();
    std::fs::write(here.join("twice.lp"), TWICE).unwrap();
    let solved = run(here, "solve twice.lp --tolerance 1e-6 --certificate proof --solution point");
    assert!(solved.contains("violation at most 1e-6, in the constraints as written"), "{solved}");
    let point = std::fs::read_to_string(here.join("point")).unwrap();
    for text in [solved, point, run(here, "check twice.lp proof"), run(here, "batch twice.lp --tolerance 1e-6")] {
        assert!(text.contains("optimal") && text.contains("may be missed by 1e-6"), "{text}");
    }
    let checked: serde_json::Value = serde_json::from_str(&run(here, "check twice.lp proof --json")).unwrap();
    assert_eq!((&checked["tolerance"], &checked["exact_tolerance"]), (&1e-6.into(), &"1/1000000".into()));
    assert!(run(here, "solve twice.lp --tolerance 1e-6 --start point").contains("optimal"));
    assert!(run(here, "-=").contains("\ntolerance "));
}
