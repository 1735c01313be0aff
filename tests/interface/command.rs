//! `surebound solve`, run as a person runs it.

use serde_json::{Value, json};
use surebound::Status;
use tempfile::tempdir;

use crate::support::{endless_model, in_crate, number, put, run};

const SMALL: &str = "instances/small.lp";

#[test]
fn the_json_has_the_promised_fields() {
    let report: Value = serde_json::from_str(&run(["solve", SMALL, "--exact", "--json"]).success()).unwrap();
    let solution = json!([
        {"name": "x", "value": 1.3333333333333333, "exact": "4/3", "lower": 1.3333333333333333, "upper": 1.3333333333333335},
        {"name": "n", "value": 2.0, "exact": "2", "lower": 2.0, "upper": 2.0}
    ]);
    let expected = json!({
        "format": 1, "status": "optimal", "lower": 8.666666666666666, "upper": 8.666666666666668, "exact": "26/3",
        "solution": solution, "nodes": report["nodes"].as_u64().unwrap(), "seconds": report["seconds"].as_f64().unwrap()
    });
    assert_eq!(report, expected);

    let text = run(["solve", "instances/paper_infeasible.lp", "--json", "--explain"]).success();
    let report: Value = serde_json::from_str(&text).unwrap();
    assert_eq!(report["status"], "infeasible");
    assert!(["lower", "upper", "exact", "solution"].iter().all(|key| report.get(key) == Some(&Value::Null)));
    assert_eq!(report["conflict"].as_array().unwrap().len(), 3);
}

/// Each `console` block is run. The counts of nodes and seconds may differ.
#[test]
fn the_transcripts_in_the_docs_are_true() {
    let steady = |text: &str| -> Vec<String> {
        text.lines().filter(|line| !line.starts_with("nodes") && !line.starts_with("time")).map(String::from).collect()
    };
    for page in
        ["README.md", "docs/all-solutions.md", "docs/command-line.md", "docs/infeasible.md", "docs/tolerance.md"]
    {
        let text = std::fs::read_to_string(in_crate(page)).unwrap();
        let blocks: Vec<&str> = text.split("```").filter_map(|block| block.strip_prefix("console\n")).collect();
        assert!(!blocks.is_empty(), "{page}");
        for (line, shown) in blocks.iter().flat_map(|block| block.split("$ ").filter_map(|step| step.split_once('\n')))
        {
            let printed = match line.split_once(' ').unwrap() {
                ("cat", path) => std::fs::read_to_string(in_crate(path)).unwrap(),
                (_, words) => run(words.split(' ')).success(),
            };
            assert_eq!(steady(&printed), steady(shown), "{page}: {line}");
        }
    }
}

#[test]
fn bad_input_exits_2_and_names_its_cause() {
    let folder = tempdir().unwrap();
    let broken = put(&folder, "broken.lp", "Minimize\n x\nSubject To\n x >= \nEnd\n");
    let stranger = put(&folder, "stranger.txt", "z 1\n");
    for (words, cause) in [
        (vec!["absent.lp"], "absent.lp"),
        (vec![&broken], "broken.lp:"),
        (vec![SMALL, "--time-limit", "-1"], "at least 0"),
        (vec![SMALL, "--gap-rel", "nan"], "at least 0"),
        (vec![SMALL, "--heuristics", "maybe"], "maybe"),
        (vec!["instances/circle.mod", "--exact"], "linear"),
        (vec![SMALL, "--solution", "absent/point.txt"], "absent/point.txt"),
        (vec![SMALL, "--start", &stranger], "no variable `z`"),
    ] {
        let done = run([vec!["solve"], words].concat());
        done.assert_refused(cause);
        assert_eq!(done.output, "");
    }
}

#[test]
fn a_solution_never_replaces_the_model() {
    let (folder, text) = (tempdir().unwrap(), "Minimize\n x\nSubject To\n x >= 1\nEnd\n");
    let model = put(&folder, "model.lp", text);
    run(["solve", &model, "--solution", &model]).assert_refused("the model itself");
    assert_eq!(std::fs::read_to_string(model).unwrap(), text);
}

#[test]
fn a_written_point_serves_as_a_start_and_as_a_witness() {
    let folder = tempdir().unwrap();
    let (lines, report) = (put(&folder, "point.txt", ""), put(&folder, "point.json", ""));
    run(["solve", SMALL, "--exact", "--solution", &lines]).success();
    assert!(std::fs::read_to_string(&lines).unwrap().ends_with("\nx 4/3\nn 2\n"));
    for model in [SMALL, "instances/circle.mod"] {
        for path in [&lines, &report] {
            run(["solve", model, "--solution", path]).success();
        }
        let outcome = run(["solve", model, "--start", &lines, "--witness", &report, "--json"]).outcome();
        assert_eq!(outcome.status, Status::Optimal);
    }
}

#[test]
fn the_flags_reach_the_search() {
    let folder = tempdir().unwrap();
    let endless = put(&folder, "endless.lp", &endless_model());
    for limit in [["--node-limit", "3"], ["--time-limit", "0.05"]] {
        assert_eq!(run(["solve", &endless, "--json", limit[0], limit[1]]).outcome().status, Status::Limit);
    }
    assert_eq!(run(["solve", &endless, "--json", "--gap-abs", "1e9"]).outcome().status, Status::Optimal);

    let loose = run(["solve", "instances/circle.mod", "--json", "--equality-tolerance", "1"]).outcome();
    assert!(loose.lower > 1.99 && loose.notes[0].contains("another model"), "{loose:?}");
    let plain = ["solve", SMALL, "--json", "--exact", "--stats", "--presolve", "off", "--heuristics", "off"];
    let plain = run(plain).outcome();
    assert_eq!((plain.exact, plain.stats.is_empty()), (Some(number("26/3")), false));
}

#[cfg(unix)]
#[test]
fn a_signal_ends_the_search_with_its_true_bounds() {
    use std::io::{BufRead, BufReader};
    use std::process::{Command, Stdio};

    let folder = tempdir().unwrap();
    let endless = put(&folder, "endless.lp", &endless_model());
    for signal in ["INT", "TERM"] {
        let mut command = crate::support::command();
        command.args(["solve", &endless, "--json", "--threads", "1", "--time-limit", "100"]);
        let mut child = command.stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
        // The first line of the log shows that signals are watched.
        let line = BufReader::new(child.stderr.take().unwrap()).lines().next().unwrap().unwrap();
        assert!(line.contains("nodes"), "{line}");
        assert!(Command::new("sh").args(["-c", &format!("kill -{signal} {}", child.id())]).status().unwrap().success());
        let done = child.wait_with_output().unwrap();
        let outcome: surebound::Outcome = serde_json::from_slice(&done.stdout).unwrap();
        assert_eq!((done.status.code(), outcome.status), (Some(0), Status::Limit));
        assert!(outcome.seconds < 99.0 && outcome.lower <= outcome.upper);
    }
}

#[test]
fn completions_and_manual_pages_list_the_flags() {
    for shell in ["bash", "zsh", "fish"] {
        assert!(run(["completions", shell]).success().contains("time-limit"), "{shell}");
    }
    assert!(run(["man"]).success().contains(".TH surebound 1"));
    assert!(run(["man", "solve"]).success().contains(r"time\-limit"));
    let folder = tempdir().unwrap();
    run(["man", "--output", folder.path().to_str().unwrap()]).success();
    assert!(folder.path().join("surebound-solve.1").exists());
}

#[test]
fn check_can_be_told_the_most_tolerance_to_accept() {
    let folder = tempdir().unwrap();
    let model = put(&folder, "apart.lp", "Minimize\n x\nSubject To\n c: x >= 1e-400\n d: x <= 0\nEnd\n");
    let proof = put(&folder, "proof", "");
    let solved = run(["solve", &model, "--tolerance", "1e-400", "--certificate", &proof]).success();
    let checked = run(["check", &model, &proof, "--tolerance", "1e-9"]).success();
    assert!([solved, checked].iter().all(|text| text.contains("may be missed by") && !text.contains("0e0")));
    assert!(run(["check", &model, &proof, "--json"]).log.contains("another model"));
    assert!(run(["check", &model, &proof, "--tolerance", "0"]).log.contains("fails at line 1"));
}

#[test]
fn rows_in_conflict_include_the_domain_of_the_objective() {
    let folder = tempdir().unwrap();
    let model = put(&folder, "edge.mod", "var x >= 0, <= 1; minimize o: -log(x); s.t. c: x <= 0;");
    assert_eq!(run(["solve", &model, "--json"]).outcome().rows_in_conflict, ["c", "the objective's domain"]);
}
