use std::fs;
use std::process::Command;

use serde_json::{Value, json};

use crate::instance;

fn run(arguments: &[&str]) -> (Option<i32>, String) {
    let output = Command::new(env!("CARGO_BIN_EXE_surebound")).args(arguments).output().unwrap();
    let stream = if output.status.success() { output.stdout } else { output.stderr };
    (output.status.code(), String::from_utf8(stream).unwrap())
}

fn json_of(arguments: &[&str]) -> Value {
    let (code, text) = run(&[arguments, &["--json"]].concat());
    assert_eq!(code, Some(0), "{text}");
    serde_json::from_str(&text).unwrap()
}

fn file(folder: &tempfile::TempDir, name: &str, text: &str) -> String {
    let path = folder.path().join(name);
    fs::write(&path, text).unwrap();
    path.to_str().unwrap().to_owned()
}

#[test]
fn bound_reads_multipliers_by_place_or_by_name() {
    let (folder, model) = (tempfile::tempdir().unwrap(), instance("oishi_tanabe.lp"));
    for text in ["1.5 75 11/6", "[1.5, 75,\n 11/6]", "# duals\nr3 11/6\nr1 1.5 # first\nr2 75\n"] {
        let found = json_of(&["lp", "bound", &model, "--multipliers", &file(&folder, "y", text)]);
        assert_eq!((&found["form"], &found["lower"]), (&json!("bounded-simple"), &Value::Null));
        assert!((9700.0..9700.000001).contains(&found["upper"].as_f64().unwrap()), "{found}");
    }
    assert!(run(&["lp", "bound", &model]).1.contains("does not prove that the model is feasible"));
}

#[test]
fn verify_prints_the_ball() {
    let found = json_of(&["lp", "verify", &instance("oishi_tanabe.lp")]);
    assert_eq!((&found["verified"], &found["method"]), (&json!(true), &json!("kantorovich")));
    assert_eq!((&found["x"], &found["y"][1]), (&json!([6.0, 13.0, 8.0]), &json!(75.0)));
    assert!(found["radius"].as_f64().unwrap() <= 1.45e-13 && found["alpha_omega"].as_f64().unwrap() <= 0.25);
}

#[test]
fn enclose_widens_any_file_and_draws() {
    let folder = tempfile::tempdir().unwrap();
    let (model, plot) = (instance("oishi_tanabe.lp"), file(&folder, "plot.svg", ""));
    let found = json_of(&["enclose", &model, "--uncertainty", "0.1%", "--plot", &plot, "--axes", "x3", "x1"]);
    assert_eq!((&found["status"], &found["solution"][2]["name"]), (&json!("basis_stable"), &json!("x3")));
    let upper = found["solution"][2]["upper"].as_f64().unwrap();
    assert!((upper - 8.0 * 1.001 / 0.999).abs() < 1e-9, "{upper}");
    let svg = fs::read_to_string(plot).unwrap();
    assert!(svg.starts_with("<svg") && svg.contains("x3") && svg.contains("<circle"));
}

#[test]
fn bad_input_exits_with_2_and_names_its_cause() {
    let folder = tempfile::tempdir().unwrap();
    let (model, hladik) = (instance("oishi_tanabe.lp"), instance("hladik.mod"));
    let [short, unknown, reversed, empty, integer, square] = [
        ("short", "1 2"),
        ("unknown", "r9 1"),
        ("reversed.mod", "var x; minimize c: [2, 1]*x;"),
        ("empty.mod", "var x; minimize c: []*x;"),
        ("integer.mod", "var x integer; minimize c: x;"),
        ("square.mod", "var x; minimize c: x*x;"),
    ]
    .map(|(name, text)| file(&folder, name, text));
    for (arguments, cause) in [
        (&["lp", "bound", &model, "--multipliers", &short][..], "expected 3, found 2"),
        (&["lp", "bound", &model, "--multipliers", &unknown], "no constraint `r9`"),
        (&["lp", "bound", &model, "--form", "3.4"], "r1 is not an equality"),
        (&["lp", "verify", &integer], "integer"),
        (&["lp", "verify", &square], "nonlinear"),
        (&["enclose", &reversed], "reversed"),
        (&["enclose", &empty], "empty"),
        (&["enclose", &integer], "integer"),
        (&["enclose", &square], "linear"),
        (&["enclose", &model, "--uncertainty", "-1%"], "at least 0"),
        (&["enclose", &hladik, "--start-box", "-1"], "positive"),
        (&["enclose", &hladik, "--plot", &short, "--axes", "x1", "z"], "no variable `z`"),
    ] {
        let (code, message) = run(arguments);
        let cause_alone = message.rsplit(".mod").next().unwrap();
        assert!(code == Some(2) && cause_alone.contains(cause), "{arguments:?}: {message}");
    }
}

#[test]
fn the_printed_ball_holds_the_optimum_about_its_printed_centre() {
    let folder = tempfile::tempdir().unwrap();
    // 2⁶⁰ is a double, whose shortest decimal is 24 away.
    let model = file(&folder, "far.lp", "max\n x\nst\n x <= 1152921504606846976\n 2 x <= 2305843009213693952\nend");
    let text = run(&["lp", "verify", &model]).1;
    let field = |label| text.lines().find_map(|line| line.strip_prefix(label)).unwrap().trim();
    assert_eq!((field("x "), field("radius ")), ("1.152921504606847e18", "24"));
}

#[test]
fn a_table_takes_a_cell_of_any_width() {
    let (folder, name) = (tempfile::tempdir().unwrap(), "x".repeat(70_000));
    let model = file(&folder, "wide.mod", &format!("var {name} >= 1; minimize c: {name};"));
    for command in [&["lp", "verify", &model][..], &["enclose", &model]] {
        let (code, text) = run(command);
        assert!(code == Some(0) && text.contains(&name), "{code:?}");
    }
}
