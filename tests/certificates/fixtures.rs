//! Certificates in version 1 of the format. Every release must accept these files as they are.

use surebound::Status;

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
