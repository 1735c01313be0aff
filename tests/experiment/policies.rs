//! What each policy answers, and what the audit makes of it.

use serde_json::{Value, json};

use crate::{Lab, run_of};

fn number(value: &Value) -> f64 {
    value.as_f64().unwrap()
}

#[test]
fn a_guessed_box_gives_the_false_bound_of_example_2_2() {
    let (results, _) = Lab::with(&["guessed_box.lp"]).study("models --policy certified,guessed-box --guess 2,1e11");
    let [certified, small, large] = &results[..] else { panic!("{results:?}") };
    assert!(number(&certified["lower"]) <= -1e10 && certified["proved"] == true && certified["verdict"] == "right");
    assert!((number(&small["lower"]) + 2.0).abs() < 1e-6);
    assert_eq!([&small["status"], &small["wrong"], &small["proved"]], [&json!("optimal"), &json!(true), &json!(false)]);
    assert_eq!(small["audit"]["mistakes"][0]["lost_point"], json!([["x1", "10000000000"]]));
    assert!(large["wrong"] == false && large["audit"]["confirmed"] == 1);
}

#[test]
fn float_falls_into_traps_with_no_fault_injected() {
    let lab = Lab::with(&["leaky_switch.lp", "knapsack.lp"]);
    lab.add("slow_ray.lp", "Minimize\n x - 1.00000000001 y\nSubject To\n x - y >= 0\nEnd");
    let (results, _) = lab.study("models --policy certified,float");

    let leak = run_of(&results, "leaky_switch.lp", "float");
    assert!(leak["wrong"] == true && number(&leak["upper"]) > 0.99 && leak["reference_upper"] == 0.0);
    assert!(leak["audit"]["wrong"] == 1 && leak["audit"]["mistakes"][0]["lost_point"].is_null());

    let ray = run_of(&results, "slow_ray.lp", "float");
    assert!(ray["wrong"] == true && ray["status"] == "optimal");
    assert_eq!(run_of(&results, "slow_ray.lp", "certified")["status"], "unbounded");

    let plain = run_of(&results, "knapsack.lp", "float");
    assert!(plain["verdict"] == "right" && plain["audit"]["wrong"] == 0);
}

#[test]
fn the_audit_finds_the_point_that_a_false_infeasible_lost() {
    let (results, _) = Lab::with(&["small.lp"]).study("models --policy float --stress false-infeasible=1");
    let lied_to = &results[1];
    assert!(lied_to["status"] == "infeasible" && lied_to["wrong"] == true);
    let mistake = &lied_to["audit"]["mistakes"][0];
    assert!(mistake["prune"] == "infeasible" && !mistake["lost_point"].as_array().unwrap().is_empty());
    assert!((number(&mistake["proved"]) - 26.0 / 3.0).abs() < 1e-5);
}

#[test]
fn certified_is_never_wrong_under_any_stress() {
    let lab = Lab::with(&["knapsack.lp", "leaky_switch.lp", "paper_infeasible.lp", "unbounded.lp", "circle.mod"]);
    let (results, _) = lab.study("models --generate 2 --policy certified --stress all");
    assert_eq!(results.len(), 12 * 13 + 10);
    for run in &results {
        assert!(run["wrong"] == false && run["status"] != "error", "{run}");
        assert!(run["stress"] != "none" || run["verdict"] == "right", "{run}");
    }
}

#[test]
fn the_safe_policies_agree_and_differ_in_their_work() {
    let lab = Lab::with(&["knapsack.lp", "small.lp", "circle.mod"]);
    let (results, _) = lab.study("models --policy certified,interval-only,exact");
    assert_eq!(results.len(), 8, "exact takes no nonlinear model");
    let count = |run: &Value, name: &str| {
        let steps = run["costs"]["steps"].as_array().unwrap();
        steps.iter().find(|step| step["name"] == name).map_or(0.0, |step| number(&step["count"]))
    };
    for run in &results {
        assert!(run["wrong"] == false && run["proved"] == true, "{run}");
        match run["policy"].as_str().unwrap() {
            "interval-only" => assert!(count(run, "lp solve") == 0.0 && number(&run["nodes"]) > 1.0, "{run}"),
            "exact" => assert!(count(run, "certify exactly") > 0.0 && run["verdict"] == "right", "{run}"),
            _ => assert_eq!(run["verdict"], "right"),
        }
    }
}
