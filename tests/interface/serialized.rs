//! Models and outcomes survive `serde`, and a damaged model is refused.

use serde_json::{Value, json};
use surebound::{BuildError, Model, Options, Outcome};

use crate::support::{in_crate, solve_exactly};

const EITHER_OR: &str = "Maximize\n x + y + 3 b - s\nSubject To\n on: b = 1 -> x + y <= 1\n s >= 0.5\n\
    Bounds\n x <= 3\n y <= 2\n 2 <= s <= 4\nBinary\n b\nSemi-continuous\n s\nSOS\n pick: S1:: x:1 y:2\nEnd\n";

fn instance(name: &str) -> Model {
    Model::read(in_crate("instances").join(name)).unwrap().model
}

fn either_or() -> Model {
    Model::read_bytes(EITHER_OR.as_bytes(), "either_or.lp", None).unwrap().model
}

#[test]
fn a_model_comes_back_the_same() {
    for model in [instance("facility_location.lp"), instance("process_design.mod"), either_or()] {
        let text = serde_json::to_string(&model).unwrap();
        let loaded: Model = serde_json::from_str(&text).unwrap();
        assert_eq!(serde_json::to_string(&loaded).unwrap(), text);
    }
    let loaded: Model = serde_json::from_value(serde_json::to_value(either_or()).unwrap()).unwrap();
    assert_eq!(solve_exactly(&loaded).upper, 2.0);
}

#[test]
fn an_outcome_comes_back_the_same() {
    for name in ["diet.lp", "paper_infeasible.lp", "unbounded.lp", "circle.mod"] {
        let mut options = Options::default();
        (options.stats, options.node_limit) = (true, Some(100));
        let outcome = instance(name).solve(&options).unwrap();
        let loaded: Outcome = serde_json::from_str(&serde_json::to_string(&outcome).unwrap()).unwrap();
        assert_eq!(loaded, outcome, "{name}");
    }
}

#[test]
fn a_damaged_model_is_refused() {
    let refusal = |model: &Model, place: &str, value: Value| {
        let mut document = serde_json::to_value(model).unwrap();
        *document.pointer_mut(place).unwrap() = value;
        serde_json::from_value::<Model>(document).unwrap_err().to_string()
    };
    let circle = instance("circle.mod");
    assert!(refusal(&circle, "/format", json!(2)).contains("format 2"));
    assert!(refusal(&circle, "/objective/terms/0/0", json!({"variable": 2})).contains("no variable 2"));
    assert!(refusal(&circle, "/nodes/0", json!({"apply": ["exp", {"node": 0}]})).contains("before it is defined"));
    assert!(refusal(&circle, "/variables/0/lower", json!("1/0")).contains("bad number"));

    let indicator = |switch| {
        let constraint = json!({"name": "c", "body": {"terms": [], "constant": "0"}, "lower": null, "upper": null});
        json!({"indicator": {"switch": switch, "when": true, "constraint": constraint}})
    };
    let set = |members| json!({"sos": {"name": "s", "width": 2, "members": members}});
    for (condition, cause) in [
        (indicator(0), "not binary"),
        (indicator(9), "no variable 9"),
        (set(json!([[0, "1"], [0, "2"]])), "twice"),
        (set(json!([[0, "2"], [1, "1"]])), "weights that rise"),
    ] {
        assert!(refusal(&either_or(), "/conditions/0", condition).contains(cause), "{cause}");
    }
}

#[test]
fn the_switch_of_an_indicator_stays_binary() {
    let mut model = either_or();
    let switch = model.var("b").unwrap();
    assert_eq!(model.set_bounds(switch, 0..=2), Err(BuildError::SwitchNotBinary));
    assert_eq!(model.set_bounds(switch, 1..=1), Ok(()));
}
