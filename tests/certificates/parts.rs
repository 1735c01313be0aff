//! Certificates of subtrees, written apart and then concatenated.

use std::sync::Arc;

use surebound::Model;
use surebound::trusted::model::Problem;
use surebound::trusted::proof::{Output, Writer};
use surebound::trusted::rules::{CertifiedBound, Domain};

use crate::{check, model};

/// A part that bounds the objective on the subtree at the end of `path`.
fn part(model: &Model, path: &[(usize, f64, bool)], name: &str) -> Vec<u8> {
    let (folder, problem) = (tempfile::tempdir().unwrap(), Arc::new(Problem::new(model)));
    let writer = Arc::new(Writer::new(Output::create(&folder.path().join(name)).unwrap()));
    writer.describe(model, model, &problem, &[]);
    let mut domain = Domain::new(problem.clone()).unwrap().recorded_to(Some(writer.clone()));
    domain.reenter(path.iter().copied()).unwrap();
    problem.definitions().for_each(|(column, _)| domain.narrow_forward(column).unwrap());
    CertifiedBound::of_box(&domain);
    writer.finish().unwrap();
    std::fs::read(folder.path().join(name)).unwrap()
}

#[test]
fn parts_prove_a_bound_once_they_cover_the_model() {
    let model = model("var x >= 0, <= 4; minimize f: x^2 - 4*x;");
    let paths = [&[(0, 2.0, false)][..], &[(0, 2.0, true), (0, 3.0, false)], &[(0, 2.0, true), (0, 3.0, true)]];
    for name in ["part", "part.gz"] {
        let parts = paths.map(|path| part(&model, path, name));
        assert_eq!(check(&model, parts.concat()).unwrap().lower, -8.0);
        assert_eq!(check(&model, parts[..2].concat()).unwrap().lower, f64::NEG_INFINITY);
    }
}

#[test]
fn parts_must_agree_on_the_columns() {
    let model = model("var x >= 0, <= 4; minimize f: x^2 - 4*x;");
    let first = String::from_utf8(part(&model, &[], "part")).unwrap();
    let second = "surebound-certificate 1\ncolumn 1 power 0 3\nend\n";
    crate::assert_rejected(&model, &(first + second), "another definition");
}
