//! `surebound solve --certificate` and `surebound check`.

use std::ffi::OsStr;
use std::process::Command;

use serde_json::{Value, json};

use crate::instance_path;

/// The exit code, and what was printed as JSON.
fn run(arguments: &[&dyn AsRef<OsStr>]) -> (i32, Value) {
    let output = Command::new(env!("CARGO_BIN_EXE_surebound")).args(arguments).arg("--json").output().unwrap();
    (output.status.code().unwrap(), serde_json::from_slice(&output.stdout).unwrap_or_default())
}

#[test]
fn the_exit_code_says_whether_the_claim_is_proved() {
    let folder = tempfile::tempdir().unwrap();
    let (model, proof) = (instance_path("diet.lp"), folder.path().join("diet.cert"));
    assert_eq!(run(&[&"check", &model, &proof]).0, 2);
    assert_eq!(run(&[&"check", &model, &folder.path()]).0, 2);
    let (_, solved) = run(&[&"solve", &model, &"--exact", &"--certificate", &proof]);
    let (code, checked) = run(&[&"check", &model, &proof]);
    assert_eq!((code, &checked["status"]), (0, &json!("optimal")));
    assert!(["format", "lower", "upper", "exact"].iter().all(|field| checked[field] == solved[field]), "{checked}");
    let (code, refused) = run(&[&"check", &instance_path("knapsack.lp"), &proof]);
    assert_eq!((code, &refused["status"], &refused["line"]), (1, &json!("rejected"), &json!(2)));
}

#[test]
fn a_certificate_never_replaces_the_model() {
    let folder = tempfile::tempdir().unwrap();
    let model = folder.path().join("diet.lp");
    std::fs::copy(instance_path("diet.lp"), &model).unwrap();
    assert_eq!(run(&[&"solve", &model, &"--certificate", &model]).0, 2);
    assert_eq!(std::fs::read(model).unwrap(), std::fs::read(instance_path("diet.lp")).unwrap());
}
