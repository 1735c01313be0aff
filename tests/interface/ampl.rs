//! The AMPL solver protocol. Real Pyomo drives it in `python/tests`.

use tempfile::tempdir;

use crate::support::{Run, command, finish, put, run};

/// Minimize `2x` with `4x ≥ 1`, and with `x` within the bounds that follow.
const HEAD: &str = "g3 1 1 0\n 1 1 1 0 0\n 0 0\n 0 0\n 0 0 0\n 0 0 0 1\n 0 0 0 0 0\n 1 1\n 0 0\n 0 0 0 0 0\n\
    C0\nn0\nO0 0\nn0\nr\n2 1\nk0\nJ0 1\n0 4\nG0 1\n0 2\nb\n";

/// The run, and the `.sol` file if there is one.
fn call(model: &str, environment: &str, keywords: &[&str]) -> (Run, String) {
    let folder = tempdir().unwrap();
    let path = put(&folder, "my.stub.nl", model);
    let stub = path.strip_suffix(".nl").unwrap();
    let done = finish(command().args([stub, "-AMPL"]).args(keywords).env("surebound_options", environment));
    (done, std::fs::read_to_string(format!("{stub}.sol")).unwrap_or_default())
}

#[test]
fn the_sol_file_has_duals_values_and_bounds() {
    let (done, answer) = call(&format!("{HEAD}0 0 9\n"), "", &["exact=1"]);
    done.success();
    let (message, rest) = answer.split_once("\n\n").unwrap();
    assert!(message.ends_with("optimal; optimum in [0.5, 0.5]"), "{message}");
    let expected = "Options\n3\n1\n1\n0\n1\n1\n1\n1\n0.5\n0.25\nobjno 0 0\n\
        suffix 7 1 13 0 0\nproved_lower\n0 0.5\nsuffix 7 1 13 0 0\nproved_upper\n0 0.5\n";
    assert_eq!(rest, expected);
}

#[test]
fn the_result_code_follows_the_status() {
    let code = |model: &str, keywords: &[&str]| {
        let (_, answer) = call(model, "", keywords);
        answer.lines().find_map(|line| line.strip_prefix("objno 0 ")).unwrap().parse::<u32>().unwrap()
    };
    assert_eq!(code(&format!("{HEAD}0 -9 0\n"), &[]), 200);
    assert_eq!(code(&format!("{HEAD}3\n").replace("O0 0", "O0 1"), &[]), 300);
    assert_eq!(code(&format!("{HEAD}3\n"), &["time_limit=0"]) / 100, 4);
}

#[test]
fn keywords_come_from_the_environment_and_then_the_command_line() {
    let model = format!("{HEAD}0 0 9\n");
    let output = |environment, keywords: &[&str]| call(&model, environment, keywords).0.success();
    assert!(output("threads 1 stats presolve = 0 timelim='50'", &[]).contains("steps"));
    assert!(!output("stats=1", &["stats=False"]).contains("steps"));
    assert_eq!(output("", &["outlev=0", "wantsol=1"]), "");
    for (keyword, cause) in [("colour=red", "unknown option `colour`"), ("threads=x", "threads"), ("exact=7", "0 or 1")]
    {
        let (done, answer) = call(&model, "", &[keyword]);
        done.assert_refused(cause);
        assert_eq!(answer, "");
    }
}

#[test]
fn it_tells_its_version_and_its_keywords() {
    assert_eq!(run(["-v"]).success(), format!("surebound {}\n", env!("CARGO_PKG_VERSION")));
    assert!(run(["-="]).success().contains("time_limit"));
}
