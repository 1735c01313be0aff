//! `audit`, on files that other solvers wrote and on points that are built to break one thing.

use serde_json::{Value, json};
use surebound::audit::{Answer, Audit, Feasibility, audit};
use surebound::{Model, Options, Rational, constraint, sum};

use crate::support::{endless_model, number, put, run};

fn file(name: &str) -> String {
    format!("tests/interface/answers/{name}")
}

/// The JSON for `MODEL.SOLVER.sol`.
fn report(answer: &str, flags: &[&str]) -> Value {
    let model = file(&format!("{}.lp", answer.split('.').next().unwrap()));
    serde_json::from_str(&run([&["audit", &model, &file(answer), "--json"], flags].concat()).success()).unwrap()
}

fn audited(model: &str, point: &str) -> Audit {
    let model = Model::read_bytes(model.as_bytes(), "model", None).unwrap().model;
    audit(&model, &Answer::read_bytes(point.as_bytes(), "point", &model).unwrap(), &Options::default()).unwrap()
}

fn breaks(audit: &Audit) -> Vec<String> {
    audit.violations.iter().map(ToString::to_string).collect()
}

#[test]
fn wrong_answers_to_a_big_m_model_are_exposed() {
    for (answer, worst, amount, gap) in
        [("lots.highs.sol", "on3", "4e-7", "-409.99965"), ("lots.scip.sol", "on2", "7e-7", "-209.99965")]
    {
        let report = report(answer, &["--time-limit", "600", "--exact"]);
        assert_eq!(report["status"], "infeasible");
        let first = &report["violations"][0];
        assert_eq!((&first["kind"], &first["name"]), (&json!("integrality"), &json!(worst)));
        assert_eq!(first["amount"]["exact"], number(amount).to_string());
        assert_eq!(report["repaired"]["objective"]["exact"], "1120");
        assert_eq!(report["optimum"]["exact"], "1120");
        assert_eq!(report["gap"]["exact"], number(gap).to_string());
        assert!(report["notes"][0].as_str().unwrap().contains("rounded, the answer breaks constraint setup"));
    }
    let right = report("lots.cbc.sol", &["--time-limit", "600", "--exact"]);
    assert_eq!(
        [&right["status"], &right["gap"]["exact"], &right["repaired"]],
        [&json!("feasible"), &json!("0"), &Value::Null]
    );
}

#[test]
fn the_manual_shows_what_the_command_prints() {
    let printed = run(["audit", &file("lots.lp"), &file("lots.highs.sol"), "--time-limit", "600", "--exact"]).success();
    assert!(include_str!("../../docs/audit.md").replace('\r', "").contains(&printed), "{printed}");
}

#[test]
fn a_rounded_vertex_is_repaired_to_the_exact_one() {
    for (answer, distance) in
        [("highs", 1e-13), ("highs-sparse", 1e-13), ("highs-pretty", 1e-6), ("scip", 1e-15), ("cbc", 1e-8)]
    {
        let report = report(&format!("blend.{answer}.sol"), &[]);
        assert_eq!((&report["status"], &report["optimum"]), (&json!("infeasible"), &Value::Null), "{answer}");
        let repaired = &report["repaired"];
        let exact: Vec<_> = repaired["solution"].as_array().unwrap().iter().map(|place| &place["exact"]).collect();
        assert_eq!(exact, ["11/13", "12/13", "2", "0"], "{answer}");
        assert!(repaired["distance"].as_f64().unwrap() <= distance, "{answer}");
    }
    // 3·0.8461538461538 + 7·0.9230769230769 + 2 falls short of 11 by this much.
    assert_eq!(report("blend.highs.sol", &[])["violations"][0]["amount"]["exact"], number("3e-13").to_string());
}

#[test]
fn nonlinear_answers_are_repaired_and_bounded() {
    for (answer, optimum) in [("circle.scip.sol", 2f64.sqrt()), ("switches.scip.sol", 14.0)] {
        let report = report(answer, &["--time-limit", "600"]);
        let double = |field: &str, part: &str| report[field][part].as_f64().unwrap();
        assert_eq!(report["status"], "infeasible");
        assert!(double("repaired", "distance") < 1e-6, "{report}");
        let gap = optimum - double("objective", "value");
        assert!(double("gap", "lower") - 1e-14 <= gap && gap <= double("gap", "upper") + 1e-14, "{report}");
        assert!(double("gap", "upper") < 2e-5, "{report}");
    }
}

#[test]
fn each_kind_of_violation_is_measured_and_the_worst_comes_first() {
    let model = "min\n x\nst\n row: x + n >= 5\n when: b = 1 -> y <= 1\nbounds\n x <= 1\n 4 <= s <= 9\n\
                 general\n n\nbinary\n b\nsemi-continuous\n s\nsos\n set: S2:: u:1 v:2 w:3\nend\n";
    let audit = audited(model, "x 1.5\nn 0.25\nb 1\ny 3\ns 3\nu 0.125\nv 2\nw 1");
    let expected = [
        "constraint row by 3.25: 1.75 against 5",
        "indicator constraint when by 2: 3 against 1",
        "semi-continuity of s by 1: 3 against 4",
        "bound of x by 0.5: 1.5 against 1",
        "integrality of n by 0.25: 0.25 against 0",
        "ordered set set by 0.125",
    ];
    assert_eq!(breaks(&audit), expected);
    assert!(audit.repaired.is_none() && audit.notes.last().unwrap().contains("proved that no feasible point makes"));

    let repaired = audited(model, "x 1\nn 4\nb 1\ny 1\ns 1e-12\nu 1e-12\nv 2\nw 1").repaired.unwrap();
    assert!(repaired.distance < 2e-12, "{repaired:?}");
    assert_eq!(audited(model, "x 1\nn 4\ny 3\nv 2\nw 1").status, Feasibility::Feasible);
}

#[test]
fn nothing_is_claimed_that_intervals_cannot_tell() {
    let model = "var x; var y; minimize f: 1/y; zero: 0*log(x) <= 1; same: exp(log(x)) = x; cap: y <= 1;";
    let undefined = audited(model, "x -1\ny 0");
    assert_eq!(breaks(&undefined), ["objective is undefined", "zero is undefined", "same is undefined"]);
    assert_eq!((undefined.status, undefined.objective), (Feasibility::Infeasible, None));

    let close = audited(model, "x 2\ny 1");
    assert_eq!((close.status, close.violations.len()), (Feasibility::Undecided, 1));
    assert!(!close.violations[0].proved && close.violations[0].amount.as_ref().unwrap().upper < 1e-14);
    assert_eq!(audited(model, "x 1\ny 1e-400").status, Feasibility::Undecided);

    let hair = audited(model, "x 1\ny 1.000000000000000000000000000001");
    assert_eq!(hair.violations[0].amount.as_ref().unwrap().exact, Some(number("1e-30")));
    assert_eq!(audited(model, "x 1\ny 1").status, Feasibility::Feasible);
}

#[test]
fn verdicts_and_gaps_agree_with_enumeration() {
    let mut random = fastrand::Rng::with_seed(3);
    let mut options = Options::default();
    (options.time_limit, options.exact, options.threads) = (Some(std::time::Duration::MAX), true, 1);
    for round in 0..60 {
        let mut draw = |low: i32| [(); 3].map(|()| random.i32(low..4));
        let (costs, rows, sides, given) = (draw(-3), [draw(-3), draw(-3), draw(-3)], draw(0), draw(0));
        let dot = |weights: [i32; 3], point: [i32; 3]| weights.iter().zip(point).map(|(a, b)| a * b).sum::<i32>();
        let misses =
            |point| rows.iter().zip(sides).map(move |(row, side)| dot(*row, point) - side).filter(|miss| *miss > 0);
        let points = (0..64).map(|code| [code % 4, code / 4 % 4, code / 16]);
        let least = points.filter(|point| misses(*point).count() == 0).map(|point| dot(costs, point)).min().unwrap();

        let mut model = Model::new();
        let x = [(); 3].map(|()| model.integer("", 0..=3).unwrap());
        let linear = |weights: [i32; 3]| sum(weights.into_iter().zip(x).map(|(weight, x)| weight * x));
        rows.iter().zip(sides).for_each(|(row, side)| model.constrain(constraint!(linear(*row) <= side)).unwrap());
        if round % 2 == 0 { model.minimize(linear(costs)) } else { model.maximize(-linear(costs)) }.unwrap();
        let audit = audit(&model, &given.map(Rational::from).to_vec().into(), &options).unwrap();

        let mut expected: Vec<_> = misses(given).map(Rational::from).collect();
        expected.sort_by(|a, b| b.cmp(a));
        let amounts: Vec<_> = audit.violations.iter().map(|each| each.amount.clone().unwrap().exact.unwrap()).collect();
        assert_eq!(amounts, expected);
        assert_eq!(audit.gap.unwrap().exact, Some((dot(costs, given) - least).into()));
    }
}

#[test]
fn a_search_that_is_cut_short_still_gives_a_true_gap() {
    let text = endless_model();
    let model = Model::read_bytes(text.as_bytes(), "model", None).unwrap().model;
    let sides = text.lines().filter_map(|line| line.rsplit_once(" + ")?.1.split_once(" = "));
    let point: String = sides.map(|(slack, side)| format!("{slack} {side}\n")).collect();
    let mut options = Options::default();
    options.time_limit = Some(std::time::Duration::from_millis(50));
    let audit = audit(&model, &Answer::read_bytes(point.as_bytes(), "point", &model).unwrap(), &options).unwrap();
    assert_eq!((audit.status, audit.optimum.unwrap().status), (Feasibility::Feasible, surebound::Status::Limit));
    let gap = audit.gap.unwrap();
    assert!(gap.exact.is_none() && gap.lower >= 0.0 && gap.upper >= audit.objective.unwrap().lower, "{gap:?}");
}

#[test]
fn the_points_that_we_write_pass_the_audit() {
    let folder = tempfile::tempdir().unwrap();
    let (model, verdict) = (file("blend.lp"), "verdict   feasible\n");
    for name in ["point.txt", "point.json"] {
        let path = put(&folder, name, "");
        run(["solve", &model, "--solution", &path]).success();
        assert!(run(["audit", &model, &path]).success().contains(verdict));
    }
    let path = put(&folder, "repaired", "");
    run(["audit", &model, &file("blend.cbc.sol"), "--repaired", &path]).success();
    assert!(run(["audit", &model, &path]).success().contains(verdict));
    run(["audit", &model, &path, "--repaired", &path]).assert_refused("the answer itself");
}

#[test]
fn a_mismatch_is_named() {
    run(["audit", &file("blend.lp"), &file("lots.scip.sol")]).assert_refused("no variable `on1`");
    run(["audit", &file("blend.lp"), &file("blend.scip.sol"), "--exact"]).assert_refused("--time-limit");
    assert!(audited("min\n x\nend", "=obj= 5\nx 1").notes[0].contains("states the objective 5"));
    let rounded = audited("min\n x\nst\n 0.333333333 x = 1\nbounds\n x <= 3\nend", "x 3");
    assert!(rounded.notes[0].contains("try --fractions"), "{:?}", rounded.notes);
    assert!(audit(&Model::new(), &vec![Rational::ONE].into(), &Options::default()).is_err());
}

#[test]
fn a_number_in_json_keeps_all_its_digits() {
    let answer = r#"{"SolutionInfo":{"ObjVal":0.1},"Vars":[{"VarName":"x","X":1.0000000000000001e-01}]}"#;
    assert_eq!(breaks(&audited("var x; maximize o: x; s.t. c: 10*x <= 1;", answer)).len(), 1);
}

#[test]
fn a_name_that_cbc_may_mean_as_a_row_is_skipped_or_gets_a_warning() {
    let model = "Minimize\n a + b\nSubject To\n a: b >= 1\n r: b <= 5\nEnd\n";
    let rows_first = audited(model, "Optimal - objective value 1\n0 a 1 1\n1 r 1 0\n2 b 1 0\n");
    assert_eq!(serde_json::to_value(&rows_first).unwrap()["objective"]["exact"], "1");
    let stated = Model::read_bytes(model.as_bytes(), "model", None).unwrap().model;
    let doubtful = Answer::read_bytes(b"Optimal - objective value 1\n0 a 1 1\n1 b 1 0\n", "point", &stated).unwrap();
    assert!(doubtful.warnings.iter().any(|warning| warning.contains("both a row and a column")));
}
