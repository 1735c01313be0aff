//! A search goes on only with the tolerance that it began with.

use surebound::{Model, Status};

use crate::within;

#[test]
fn a_checkpoint_is_resumed_with_its_own_tolerance_only() {
    for name in ["instances/pooling.mod", "tests/certificates/fixtures/either_or.lp"] {
        let model = Model::read(format!("{}/{name}", env!("CARGO_MANIFEST_DIR"))).unwrap().model;
        let folder = tempfile::tempdir().unwrap();
        let save = |tolerance: &str| {
            let mut options = within(tolerance);
            (options.node_limit, options.checkpoint) = (Some(1), Some(folder.path().join(tolerance)));
            model.solve(&options).unwrap();
        };
        let resume = |saved: &str, tolerance: &str| {
            let mut options = within(tolerance);
            options.resume = Some(folder.path().join(saved));
            model.solve(&options)
        };
        save("0.01");
        let (resumed, whole) = (resume("0.01", "0.01").unwrap(), model.solve(&within("0.01")).unwrap());
        assert_eq!((resumed.status, &resumed.notes), (Status::Optimal, &whole.notes));
        assert!(resumed.lower <= whole.upper && whole.lower <= resumed.upper, "{resumed:?} {whole:?}");
        for other in ["0", "0.02"] {
            assert!(resume("0.01", other).unwrap_err().to_string().contains("pass --tolerance 0.01"));
        }
        save("0");
        assert!(resume("0", "0.01").unwrap_err().to_string().contains("drop --tolerance"));
    }
}
