//! `--fractions` in each command.

use serde_json::{Value, json};
use surebound::Status;

use crate::support::{number, put, run};

/// Infeasible as written, since the thirds add up to less than 1.
const THIRDS: &str = "max\n x + y\nst\n mix: 0.333333333 x + 0.333333333 y + 0.333333333 z = 1\n\
                      bounds\n x <= 1\n y <= 1\n z <= 1\nend\n";

#[test]
fn each_command_lists_what_it_changed() {
    let folder = tempfile::tempdir().unwrap();
    let model = put(&folder, "thirds.lp", THIRDS);
    assert_eq!(run(["solve", &model, "--json"]).outcome().status, Status::Infeasible);
    let outcome = run(["solve", &model, "--json", "--fractions", "--exact"]).outcome();
    assert_eq!(outcome.exact, Some(number("2")));
    assert!(outcome.notes.iter().any(|note| note.ends_with("0.333333333 as 1/3")), "{:?}", outcome.notes);

    for command in [&["solve"][..], &["lp", "bound"], &["lp", "verify"], &["enclose"]] {
        let done = run([command, &[&model, "--json", "--fractions"]].concat());
        assert!(done.log.contains("0.333333333 as 1/3"), "{}", done.log);
        let report: Value = serde_json::from_str(&done.success()).unwrap();
        assert_eq!(report["fractions"], json!([{"written": "0.333333333", "exact": "1/3"}]));
    }
    assert!(run(["batch", &model, "--fractions"]).success().contains("optimal"));
    assert!(run(["convert", &model, "--to", "mod", "--fractions"]).success().contains("1/3"));
}

#[test]
fn a_certificate_or_checkpoint_needs_the_same_flag_and_says_so() {
    let folder = tempfile::tempdir().unwrap();
    let [model, proof, state] = [("thirds.lp", THIRDS), ("proof", ""), ("state", "")].map(|f| put(&folder, f.0, f.1));
    run(["solve", &model, "--fractions", "--certificate", &proof, "--checkpoint", &state]).success();
    assert!(run(["check", &model, &proof, "--fractions"]).success().contains("optimal"));
    let rejected = run(["check", &model, &proof]);
    assert!(rejected.code == Some(1) && rejected.log.contains("give that flag"), "{}", rejected.log);
    assert!(run(["solve", &model, "--fractions", "--resume", &state]).success().contains("optimal"));
    run(["solve", &model, "--resume", &state]).assert_refused("made with --fractions");

    run(["solve", &model, "--certificate", &proof, "--checkpoint", &state]).success();
    assert!(run(["check", &model, &proof, "--fractions"]).log.contains("leave out --fractions"));
    run(["solve", &model, "--fractions", "--resume", &state]).assert_refused("made without --fractions");
}
