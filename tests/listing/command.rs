//! `solve --all`, `roots`, and the log.

use std::process::Command;

use serde_json::Value;
use surebound::Outcome;

/// Standard output and standard error.
#[track_caller]
fn run(arguments: &str) -> (String, String) {
    let mut command = Command::new(env!("CARGO_BIN_EXE_surebound"));
    let done = command.args(arguments.split_whitespace()).current_dir(env!("CARGO_MANIFEST_DIR")).output().unwrap();
    let (output, log) = (String::from_utf8(done.stdout).unwrap(), String::from_utf8(done.stderr).unwrap());
    assert!(done.status.success(), "{log}");
    (output, log)
}

#[test]
fn all_minimizers_are_printed_and_read_back() {
    let (text, _) = run("solve instances/six_hump_camel.mod --all");
    assert!(text.contains("2 boxes; the list is complete"), "{text}");
    let (json, _) = run("solve instances/six_hump_camel.mod --all --json");
    let outcome: Outcome = serde_json::from_str(&json).unwrap();
    assert_eq!(serde_json::to_string(&outcome).unwrap(), json.trim_end());
    assert_eq!((outcome.minimizers.unwrap().len(), outcome.complete), (2, Some(true)));
}

#[test]
fn roots_are_printed() {
    assert!(run("roots examples/stationary_points.mod").0.contains("exactly 9, one in each box"));
    let found: Value =
        serde_json::from_str(&run("roots examples/stationary_points.mod --json --node-limit 0").0).unwrap();
    assert_eq!(found["roots"], serde_json::json!([{"lower": [-5.0, -5.0], "upper": [5.0, 5.0], "unique": false}]));
    assert_eq!(found["limit"], "nodes");
}

#[test]
fn a_printed_box_holds_its_own_root_and_no_other() {
    let printed = |equation: &str| {
        let path = std::path::Path::new(env!("CARGO_TARGET_TMPDIR")).join("printed_roots.mod");
        std::fs::write(&path, format!("var x >= 0, <= 1e19; a: {equation};")).unwrap();
        let done = Command::new(env!("CARGO_BIN_EXE_surebound")).arg("roots").arg(path).output().unwrap();
        String::from_utf8(done.stdout).unwrap()
    };
    let text = printed("(x - 1.000000000000001)*(x - 1.000000000000004) = 0");
    assert!(text.contains("unique    x in [1.00000000000000") && !text.contains("1.00000000000001]"), "{text}");
    let text = printed("x = 2^62");
    assert!(text.contains("x = 4611686018427387904"), "{text}");
}

#[test]
fn the_log_tells_the_version_the_size_presolve_the_bounds_and_the_limit() {
    let (text, log) = run("solve instances/facility_location.lp --node-limit 0");
    let starts = [
        concat!("surebound ", env!("CARGO_PKG_VERSION")),
        "Model: minimize; ",
        "Presolve: ",
        "time",
        "",
        "Stopped by the node limit",
    ];
    assert!(
        log.lines().count() == 6 && log.lines().zip(starts).all(|(line, start)| line.trim().starts_with(start)),
        "{log}"
    );
    assert!(text.contains("by the node limit"), "{text}");
    assert_eq!(run("solve instances/facility_location.lp --quiet").1, "");
}
