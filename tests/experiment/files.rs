//! The folder of results: repeats, resuming, and bad input.

use std::fs;

use serde_json::Value;

use crate::{Lab, run_of};

fn without_times(mut results: Vec<Value>) -> Vec<Value> {
    for run in &mut results {
        run["seconds"].take();
        run["costs"]["proof_seconds"].take();
        run["costs"]["steps"].take();
    }
    results
}

#[test]
fn a_seed_gives_the_same_results_again() {
    let study = |seed: u32| {
        let arguments =
            format!("models --policy certified,float --stress false-infeasible,noise=1e-3,rescale --seed {seed}");
        without_times(Lab::with(&["set_cover.lp", "six_hump_camel.mod"]).study(&arguments).0)
    };
    let first = study(7);
    assert_eq!(first, study(7));
    assert_ne!(first, study(8));
}

#[test]
fn a_study_resumes_from_a_torn_journal_and_redoes_what_changed() {
    let lab = Lab::with(&["small.lp", "knapsack.lp"]);
    let (first, _) = lab.study("models --policy certified,float");
    let journal = lab.read("out/journal.jsonl");
    fs::write(lab.path("out/journal.jsonl"), &journal[..journal.len() - 30]).unwrap();
    let (second, log) = lab.study("models --policy certified,float");
    assert!(log.contains("resumed: 3 runs"), "{log}");
    assert_eq!(first[..3], second[..3], "even the times are the same");
    assert_eq!(without_times(first), without_times(second));

    lab.add("small.lp", "Maximize\n x\nSubject To\n x <= 5\nEnd");
    let (third, log) = lab.study("models --policy certified,float");
    assert!(log.contains("resumed: 2 runs") && run_of(&third, "small.lp", "float")["upper"] == 5.0, "{log}");
    assert!(!lab.study("models --policy certified,float --seed 2").1.contains("resumed"));
}

#[test]
#[cfg(unix)]
fn an_interrupt_keeps_the_finished_runs_only() {
    use std::io::{BufRead, BufReader};
    use std::process::{Command, Stdio};

    let lab = Lab::with(&["knapsack.lp"]);
    // By intervals alone, this takes more nodes than any machine can search.
    let terms: Vec<_> = (0..30).map(|i| format!("x{i}")).collect();
    lab.add("long.lp", &format!("Maximize\n {0}\nSubject To\n {0} <= 1\nEnd", terms.join(" + ")));
    let mut command =
        lab.command("experiment models --out out --policy interval-only --time-limit 600 --node-limit 1000000000");
    let mut child = command.stderr(Stdio::piped()).stdout(Stdio::null()).spawn().unwrap();
    let mut log = BufReader::new(child.stderr.take().unwrap()).lines().map(Result::unwrap);
    assert!(log.any(|line| line.contains("long.lp")));
    assert!(Command::new("sh").args(["-c", &format!("kill -INT {}", child.id())]).status().unwrap().success());
    assert!(log.any(|line| line.contains("to resume")));
    assert_eq!(child.wait().unwrap().code(), Some(1));
    assert_eq!((lab.results().len(), lab.read("out/journal.jsonl").lines().count()), (1, 1));
}

#[test]
fn an_unreadable_model_is_reported_and_the_others_go_on() {
    let lab = Lab::with(&["small.lp"]);
    lab.add("broken.lp", "Minimize\n x +\nSubject To\n <= <=");
    let (results, log) = lab.study("models missing.mps --policy certified");
    for model in ["broken.lp", "missing.mps"] {
        let run = run_of(&results, model, "certified");
        assert!(run["status"] == "error" && run["wrong"] == false && run["note"] != "" && log.contains(model));
    }
    assert_eq!(run_of(&results, "small.lp", "certified")["status"], "optimal");
}

#[test]
fn a_name_stays_text_in_a_spreadsheet() {
    let lab = Lab::with(&[]);
    for name in ["=1+2,\"x\".lp", "25fv.lp"] {
        lab.add(name, "Minimize\n - x\nSubject To\n x <= 2\nEnd");
    }
    lab.study("models --policy certified");
    let rows: Vec<_> = csv::Reader::from_path(lab.path("out/results.csv")).unwrap().into_records().flatten().collect();
    assert_eq!([&rows[0][0], &rows[1][0], &rows[1][6]], ["25fv.lp", "'=1+2,\"x\".lp", "-2.0"]);
}

#[test]
fn bad_arguments_are_refused() {
    let lab = Lab::with(&["small.lp"]);
    for (arguments, complaint) in [
        ("experiment models --out out --guess 0", "above 0"),
        ("experiment models --out out --stress noise=lots", "noise[=SIZE]"),
        ("experiment models --out models/small.lp", "small.lp"),
        ("experiment missing.lp --out out", "no model gave a result"),
        ("solve models/small.lp --policy float", "unexpected argument"),
        ("solve models/small.lp --report models/small.lp", "the model itself"),
    ] {
        let output = lab.command(arguments).output().unwrap();
        let log = String::from_utf8_lossy(&output.stderr);
        assert!(output.status.code() == Some(2) && log.contains(complaint), "{arguments}: {log}");
    }
}
