//! Saving and resuming, through the library.

use std::fs;
use std::io::Write;
use std::path::{Path, PathBuf};

use flate2::Compression;
use flate2::read::GzDecoder;
use flate2::write::GzEncoder;
use surebound::{Model, Options, Outcome, SolveError, Status};
use tempfile::tempdir;

use crate::{MarketSplit, assert_encloses, assert_optimal, camel, has_note, model, on_threads, solvable};

fn save_after(nodes: u64, model: &Model, file: &Path) -> Outcome {
    let mut options = on_threads(1);
    (options.node_limit, options.checkpoint) = (Some(nodes), Some(file.to_owned()));
    model.solve(&options).unwrap()
}

fn resuming(file: &Path, threads: usize) -> Options {
    let mut options = on_threads(threads);
    options.resume = Some(file.to_owned());
    options
}

#[test]
fn short_runs_on_any_threads_add_up_to_the_optimum() {
    for (model, optimum) in solvable() {
        let folder = tempdir().unwrap();
        let file = folder.path().join("state");
        let (mut last, mut runs) = (save_after(3, &model, &file), 1);
        while last.status == Status::Limit {
            let mut options = resuming(&file, 1 + runs % 3);
            (options.node_limit, options.checkpoint) = (Some(10 * runs as u64), Some(file.clone()));
            let next = model.solve(&options).unwrap();
            assert_encloses(&next, optimum);
            assert!(next.lower >= last.lower && next.upper <= last.upper && next.nodes >= last.nodes, "{next:?}");
            assert!(next.notes.is_empty(), "{next:?}");
            (last, runs) = (next, runs + 1);
            assert!(runs < 40, "the runs do not build on each other");
        }
        assert_optimal(&last, optimum);
        assert!(runs > 2);
        let again = model.solve(&resuming(&file, 1)).unwrap();
        assert_eq!(
            (again.status, again.lower, again.upper, again.nodes),
            (last.status, last.lower, last.upper, last.nodes)
        );
    }
}

#[test]
fn a_run_that_is_stopped_at_once_loses_nothing() {
    let (split, folder) = (MarketSplit::new(3, 13, 0), tempdir().unwrap());
    let (model, file) = (split.model(), folder.path().join("state"));
    let first = save_after(50, &model, &file);
    let before = fs::read(&file).unwrap();
    let mut options = resuming(&file, 1);
    (options.time_limit, options.checkpoint) = (Some(Default::default()), Some(file.clone()));
    let second = model.solve(&options).unwrap();
    assert_eq!((second.status, second.upper, second.nodes), (Status::Limit, first.upper, first.nodes));
    assert_eq!(fs::read(&file).unwrap(), before);
}

#[test]
fn another_presolve_searches_the_open_nodes_in_the_stated_model() {
    for seed in 0..3 {
        let (split, folder) = (MarketSplit::new(3, 13, seed), tempdir().unwrap());
        let (model, file) = (split.model(), folder.path().join("state"));
        save_after(20, &model, &file);
        let mut options = resuming(&file, 1);
        options.presolve = false;
        let outcome = model.solve(&options).unwrap();
        assert_optimal(&outcome, split.optimum());
        assert!(has_note(&outcome, "as stated"), "{outcome:?}");
    }
}

#[test]
fn a_finer_gap_opens_closed_nodes_again() {
    let ((model, optimum), folder) = (camel(), tempdir().unwrap());
    let file = folder.path().join("state");
    let mut coarse = on_threads(1);
    (coarse.gap_abs, coarse.checkpoint) = (0.5, Some(file.clone()));
    assert_optimal(&model.solve(&coarse).unwrap(), optimum);
    let fine = model.solve(&resuming(&file, 1)).unwrap();
    assert_optimal(&fine, optimum);
    assert!(fine.upper - fine.lower < 2e-6 && has_note(&fine, "began again"), "{fine:?}");
}

#[test]
fn models_of_every_ending_resume() {
    let cases = [
        ("var x >= 0, <= 4; maximize v: x;", Status::Optimal),
        ("var x integer >= 0; var y integer >= 0; maximize v: x; subject to c: 2*x - 3*y = 1;", Status::Unbounded),
        ("var x >= -1, <= 1; minimize v: x; subject to c: x^2 >= 2;", Status::Infeasible),
        ("var x >= 0, <= 2; var y >= 0, <= 2; minimize v: x + y; subject to c: x^2 + y^2 = 2;", Status::Optimal),
    ];
    for (text, status) in cases {
        for nodes in [0, 1, 10_000] {
            let (model, folder) = (model(text), tempdir().unwrap());
            let file = folder.path().join("state");
            save_after(nodes, &model, &file);
            assert_eq!(model.solve(&resuming(&file, 2)).unwrap().status, status, "{text} after {nodes}");
        }
    }
}

#[track_caller]
fn assert_refused(model: &Model, mut options: Options, cause: &str) {
    let file = options.resume.clone().unwrap();
    let before = fs::read(&file).unwrap();
    options.checkpoint = Some(file.clone());
    let Err(SolveError::InvalidOption(message)) = model.solve(&options) else { panic!("it was not refused") };
    assert!(message.contains(file.to_str().unwrap()) && message.contains(cause), "{message}");
    assert_eq!(fs::read(&file).unwrap(), before);
}

#[test]
fn a_damaged_or_foreign_checkpoint_is_refused_and_left_as_it_was() {
    let (model, folder) = (MarketSplit::new(3, 13, 0).model(), tempdir().unwrap());
    let file = folder.path().join("state");
    save_after(30, &model, &file);
    let good = fs::read(&file).unwrap();
    assert_refused(&MarketSplit::new(3, 13, 1).model(), resuming(&file, 1), "another model");
    let mut certified = resuming(&file, 1);
    certified.certificate = Some(folder.path().join("proof"));
    assert_refused(&model, certified, "certificate");

    let refuse = |bytes: &[u8], cause| {
        fs::write(&file, bytes).unwrap();
        assert_refused(&model, resuming(&file, 1), cause);
    };
    // The first 23 bytes are the version, and the next 10 are gzip's header.
    for at in (33..good.len()).step_by(17).chain([good.len() - 1]) {
        refuse(&good[..at], "damaged");
        refuse(&[&good[..at], &[!good[at]], &good[at + 1..]].concat(), "damaged");
    }
    refuse(&[&good[..], b"more"].concat(), "damaged");
    refuse(&[b"surebound checkpoint 2\n", &good[23..]].concat(), "version 2");
    refuse(b"", "not a checkpoint");
}

/// The checkpoint of `camel.mod` with `old` in its JSON replaced by `new`, and a checksum that holds.
fn edited_fixture(old: &str, new: &str) -> Vec<u8> {
    let (header, packed) = include_bytes!("fixtures/camel.v1.checkpoint").split_at(23);
    let json = std::io::read_to_string(GzDecoder::new(packed)).unwrap();
    assert!(json.contains(old));
    let mut packer = GzEncoder::new(header.to_vec(), Compression::default());
    packer.write_all(json.replacen(old, new, 1).as_bytes()).unwrap();
    packer.finish().unwrap()
}

#[test]
fn a_checkpoint_cannot_ask_for_much_more_memory_than_its_size() {
    let (model, folder) = (model(include_str!("fixtures/camel.mod")), tempdir().unwrap());
    let file = folder.path().join("state");
    // The members of a gzip file are read as one text.
    let mut blanks = GzEncoder::new(Vec::new(), Compression::default());
    blanks.write_all(&[b' '; 1 << 20]).unwrap();
    for (bytes, cause) in [
        ([edited_fixture("", ""), blanks.finish().unwrap().repeat(65)].concat(), "the limit for a file of this size"),
        (edited_fixture(r#""values":["#, r#""values":["1e5000","#), "damaged"),
        (edited_fixture(r#""closed":"-1.031629474802046""#, r#""closed":"1d5000""#), "bad bound"),
    ] {
        fs::write(&file, bytes).unwrap();
        assert_refused(&model, resuming(&file, 1), cause);
    }
}

#[test]
fn the_count_of_nodes_does_not_wrap_around() {
    let (model, folder) = (model(include_str!("fixtures/camel.mod")), tempdir().unwrap());
    let file = folder.path().join("state");
    fs::write(&file, edited_fixture(r#""nodes":12"#, &format!(r#""nodes":{}"#, u64::MAX))).unwrap();
    assert_eq!(model.solve(&resuming(&file, 1)).unwrap().nodes, u64::MAX);
}

#[test]
fn a_forgotten_resume_does_not_destroy_the_old_checkpoint() {
    let (model, folder) = (camel().0, tempdir().unwrap());
    let file = folder.path().join("state");
    save_after(5, &model, &file);
    let old = fs::read(&file).unwrap();
    assert!(has_note(&save_after(1, &model, &file), "state.previous"));
    assert_eq!(fs::read(folder.path().join("state.previous")).unwrap(), old);
}

/// These files must open in every release. Never write them again.
#[test]
fn the_fixtures_of_version_1_open() {
    let fixture = |name: String| PathBuf::from(env!("CARGO_MANIFEST_DIR")).join("tests/long_runs/fixtures").join(name);
    for (name, optimum) in [("split", 13.0), ("camel", camel().1)] {
        let model = model(&fs::read_to_string(fixture(format!("{name}.mod"))).unwrap());
        let mut options = resuming(&fixture(format!("{name}.v1.checkpoint")), 1);
        assert_optimal(&model.solve(&options).unwrap(), optimum);
        options.node_limit = Some(0);
        let stored = model.solve(&options).unwrap();
        assert!(stored.nodes == 12 && stored.solution.is_some() && (stored.upper - stored.lower).is_finite());
        let checked = surebound::check(&model, fixture(format!("{name}.v1.cert.gz"))).unwrap();
        assert_eq!(checked.status, Status::Optimal);
        assert!(checked.lower - 1e-14 <= optimum && optimum <= checked.upper + 1e-14);
    }
}
