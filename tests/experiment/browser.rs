//! The report, as headless Chromium shows it. `make test` installs Chromium; `CHROMIUM` names another binary.

use std::process::Command;
use std::{env, fs};

use serde_json::{Value, json};

use crate::Lab;

const FLAGS: &str = "--headless --disable-gpu --disable-quic --no-first-run --disable-background-networking \
    --disable-component-update --disable-sync --window-size=1300,900 --dump-dom";

/// Loads `page` with `probe.js` after it, and returns what that found.
fn look_at(lab: &Lab, page: &str) -> Value {
    let probe = format!("<script>{}</script></body>", include_str!("probe.js"));
    fs::write(lab.path("probed.html"), lab.read(page).replace("</body>", &probe)).unwrap();
    let is_root = Command::new("id").arg("-u").output().is_ok_and(|id| id.stdout == b"0\n");
    let run = |binary: String| {
        let mut command = Command::new(binary);
        command.args(FLAGS.split_whitespace()).args(is_root.then_some("--no-sandbox"));
        command.arg(format!("--user-data-dir={}", lab.path("profile").display()));
        command.arg(format!("file://{}", lab.path("probed.html").display())).output().ok()
    };
    let usual = ["chromium", "chromium-browser", "google-chrome"].map(String::from);
    let output =
        env::var("CHROMIUM").into_iter().chain(usual).find_map(run).expect("Chromium is needed: run `make browser`");
    let dom = String::from_utf8_lossy(&output.stdout);
    let found = dom.rsplit_once("<output>").and_then(|(_, rest)| rest.split_once("</output>"));
    let text = found.unwrap_or_else(|| panic!("{}", String::from_utf8_lossy(&output.stderr))).0;
    serde_json::from_str(&text.replace("&lt;", "<").replace("&gt;", ">").replace("&amp;", "&")).unwrap()
}

#[track_caller]
fn shows(page: &Value, titles: &[&str]) {
    for title in titles {
        assert!(page["figures"].as_array().unwrap().contains(&json!(title)), "no {title} in {}", page["figures"]);
    }
    assert_eq!([&page["foreign"], &page["overflows"]], [&json!(0), &json!(false)]);
}

#[test]
fn the_report_of_a_study_draws_sorts_and_escapes() {
    let (lab, name) = (Lab::with(&["guessed_box.lp", "six_hump_camel.mod"]), "z <img src=x> & \"co\".lp");
    lab.add(name, "Minimize\n - x\nSubject To\n x <= 3\nEnd");
    lab.study("models");
    let page = look_at(&lab, "out/report.html");
    shows(
        &page,
        &["Performance profile: time", "Bounds against time", "Bound loss against noise", "The boxes of certified"],
    );
    assert!(page["text"].as_str().unwrap().contains(&format!("was wrong on 2: guessed_box.lp, {name}")));

    let column = |order: &str| serde_json::from_value::<Vec<f64>>(page[order].clone()).unwrap();
    let (mut ascending, descending) = (column("ascending"), column("descending"));
    assert!(ascending.is_sorted() && !column("unsorted").is_sorted() && ascending.len() == 20);
    ascending.reverse();
    assert_eq!(ascending, descending);
}

#[test]
fn solve_reports_on_its_own_run_and_is_not_changed_by_that() {
    let lab = Lab::with(&["six_hump_camel.mod"]);
    let solve = |more: &str| {
        let output =
            lab.command(&format!("solve models/six_hump_camel.mod --json --threads 1 {more}")).output().unwrap();
        let mut result: Value = serde_json::from_slice(&output.stdout).unwrap();
        result["seconds"].take();
        result
    };
    assert_eq!(solve(""), solve("--report run.html"));
    let page = look_at(&lab, "run.html");
    shows(&page, &["Bounds against time", "Boxes over the contour lines"]);
    assert!(page["text"].as_str().unwrap().contains("Proved: optimal, in [-1.0316"));
}

#[test]
fn the_report_of_a_solve_gives_the_answer_the_solution_and_the_tight_constraints_in_that_order() {
    let lab = Lab::with(&["paper_infeasible.lp"]);
    let model = "var width >= 0, <= 3; var depth >= 0, <= 9; maximize area: width*depth;
        fence: width + depth <= 8; roomy: depth - width <= 7;";
    lab.add("<plot>.mod", model);
    let text_of = |arguments: &str| {
        assert!(lab.command(&format!("solve {arguments} --report run.html")).output().unwrap().status.success());
        let page = look_at(&lab, "run.html");
        shows(&page, &[]);
        page["text"].as_str().unwrap().split_whitespace().collect::<Vec<_>>().join(" ")
    };
    let text = text_of("models/<plot>.mod --all");
    let parts =
        ["<plot>", "Proved: optimal", "width 3 3 0 3 upper bound", "fence upper side 8 8 3", "All optimal", "contour"];
    let places = parts.map(|part| text.find(part).unwrap_or_else(|| panic!("no {part} in {text}")));
    assert!(places.is_sorted() && !text.contains("roomy"), "{text}");

    let text = text_of("models/paper_infeasible.lp");
    assert!(text.contains("Proved: infeasible") && text.contains("Conflict") && !text.contains("Solution"), "{text}");
}
