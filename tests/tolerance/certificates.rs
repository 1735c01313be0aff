//! A certificate states its tolerance, and proves nothing of another.

use surebound::trusted::check::check_stream;
use surebound::{CheckError, Checked, Model, Outcome, Status};

use crate::{TWICE, ampl, lp, number, within};

fn certify(name: &str, model: &Model, tolerance: &str) -> (Outcome, String) {
    let (folder, mut options) = (tempfile::tempdir().unwrap(), within(tolerance));
    options.certificate = Some(folder.path().join(name));
    (model.solve(&options).unwrap(), std::fs::read_to_string(folder.path().join(name)).unwrap())
}

fn check(model: &Model, certificate: &str) -> Result<Checked, CheckError> {
    check_stream(model, certificate.as_bytes())
}

#[test]
fn each_kind_of_model_has_one_that_checks() {
    let read = |name: &str| Model::read(format!("{}/{name}", env!("CARGO_MANIFEST_DIR"))).unwrap().model;
    let linear = [lp(TWICE), read("instances/lot_sizing.lp"), read("instances/paper_infeasible.lp")];
    let others = [
        read("instances/unbounded.lp"),
        read("instances/pooling.mod"),
        read("tests/certificates/fixtures/either_or.lp"),
        ampl("var x >= 0, <= 2; minimize o: x; subject to square: x^2 = 2; subject to fourth: x^4 = 4;"),
    ];
    let cases =
        linear.iter().map(|model| (model, "proof.vipr")).chain(linear.iter().chain(&others).map(|m| (m, "proof")));
    for (model, name) in cases {
        for tolerance in ["1e-9", "0.0625"] {
            let (outcome, certificate) = certify(name, model, tolerance);
            let checked = check(model, &certificate).unwrap();
            assert!(!matches!(outcome.status, Status::Limit | Status::Unresolved), "{outcome:?}");
            assert_eq!((checked.status, &checked.tolerance), (outcome.status, &Some(number(tolerance))));
            assert!(checked.lower <= outcome.upper && outcome.lower <= checked.upper, "{checked:?} {outcome:?}");
        }
    }
}

#[test]
fn a_changed_tolerance_breaks_the_proof() {
    let model = lp(TWICE);
    for name in ["proof", "proof.vipr"] {
        let (_, certificate) = certify(name, &model, "1e-6");
        let (first, rest) = certificate.split_once('\n').unwrap();
        let start = first.strip_suffix("tolerance 1/1000000").unwrap();
        // A smaller one loses the point, and a larger one the bound.
        for other in
            ["", "tolerance 1/1000001", "tolerance 1/1000", "tolerance -1/1000000", "tolerance 0", "tolerance x"]
        {
            assert!(check(&model, &format!("{start}{other}\n{rest}")).is_err(), "{name} {other}");
        }
    }
}

#[test]
fn parts_join_only_if_they_have_the_same_tolerance() {
    let model = lp(TWICE);
    let [plain, small, large] = ["0", "1e-9", "1e-6"].map(|tolerance| certify("proof", &model, tolerance).1);
    assert_eq!(check(&model, &plain).unwrap().tolerance, None);
    assert_eq!(check(&model, &small.repeat(2)).unwrap().status, Status::Optimal);
    for (first, second) in [(&plain, &small), (&small, &plain), (&large, &small)] {
        let error = check(&model, &format!("{first}{second}")).unwrap_err();
        assert!(error.to_string().contains("another tolerance"), "{error}");
    }
}
