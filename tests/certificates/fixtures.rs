//! Certificates in version 1 of the format. Every release must accept these files as they are.

use surebound::trusted::number::{RationalExt, parse_decimal};
use surebound::{Model, Status};

use crate::{assert_rejected, check, instance, model};

#[test]
fn a_linear_certificate_of_version_1_checks() {
    let checked = check(&instance("knapsack.lp"), include_str!("fixtures/knapsack.cert")).unwrap();
    assert_eq!((checked.status, checked.exact), (Status::Optimal, Some(327.into())));
}

#[test]
fn a_nonconvex_certificate_of_version_1_checks() {
    let checked = check(&instance("pooling.mod"), include_str!("fixtures/pooling.cert")).unwrap();
    assert_eq!(checked.status, Status::Optimal);
}

/// A certificate is about the lowered model, so this pins how each kind of condition is lowered.
#[test]
fn a_certificate_of_version_1_with_either_or_conditions_checks() {
    let model = Model::read_bytes(include_bytes!("fixtures/either_or.lp"), "either_or.lp", None).unwrap().model;
    let checked = check(&model, include_str!("fixtures/either_or.cert")).unwrap();
    assert_eq!((checked.status, checked.exact), (Status::Optimal, Some(24.into())));
}

/// Version 0.1.0 worked out every rational, however long, and claimed the nearest doubles around it.
#[test]
fn a_claim_that_needs_very_long_numbers_checks() {
    let terms: String = (1..=9).map(|k| format!(" + (x + {k})^-1000")).collect();
    let model = model(&format!("var x >= 0.3141592653589793, <= 0.3141592653589793; minimize f: x{terms};"));
    let (lower, upper) = parse_decimal("0.3141592653589793").unwrap().enclose().ends();
    let certificate = |upper: f64| {
        format!(
            "surebound-certificate 1\nevaluate\npoint 10000000000000000 3141592653589793\n\
             claim optimal {lower:?} {upper:?} 0 0\nend\n"
        )
    };
    let checked = check(&model, certificate(upper)).unwrap();
    assert_eq!((checked.status, checked.lower, checked.upper), (Status::Optimal, lower, upper));
    assert_rejected(&model, &certificate(lower), "the steps prove only");
}
