//! Certificates in version 1 of the format. Every release must accept these files as they are.

use surebound::{Model, Status};

use crate::{check, instance};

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
