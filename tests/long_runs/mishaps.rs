//! A slip on the command line must lose no file, and a request to stop must not be missed.

use std::fs;
use std::ops::ControlFlow;
use std::process::Command;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;

use surebound::Status;
use surebound::propose::oracle::{Highs, OracleFactory};
use tempfile::tempdir;

use crate::{MarketSplit, camel, has_note, on_threads, tangled_camel};

#[test]
fn a_checkpoint_that_was_put_aside_is_never_replaced() {
    let (model, folder) = (tangled_camel().0, tempdir().unwrap());
    let (file, aside) = (folder.path().join("state"), folder.path().join("state.previous"));
    let run = |nodes, resume| {
        let mut options = on_threads(1);
        (options.node_limit, options.checkpoint, options.resume) = (Some(nodes), Some(file.clone()), resume);
        model.solve(&options).unwrap()
    };
    run(5, None);
    let work = fs::read(&file).unwrap();
    run(1, None);
    assert!(has_note(&run(1, None), "state.previous2"));
    assert_eq!(run(1, Some(aside.clone())).nodes, 6);
    assert_eq!(fs::read(&aside).unwrap(), work);
}

#[test]
fn no_output_replaces_a_checkpoint_under_another_spelling() {
    let folder = tempdir().unwrap();
    fs::write(folder.path().join("model.mod"), MarketSplit::new(3, 13, 0).text()).unwrap();
    let exit_code = |flags: &str| {
        let mut command = Command::new(env!("CARGO_BIN_EXE_surebound"));
        command.args("solve model.mod --quiet --threads 1 --node-limit 3".split(' ')).args(flags.split(' '));
        command.current_dir(folder.path()).output().unwrap().status.code()
    };
    assert_eq!(exit_code("--checkpoint state --solution ./state"), Some(2));
    assert_eq!(exit_code("--checkpoint state"), Some(0));
    let work = fs::read(folder.path().join("state")).unwrap();
    assert_eq!(exit_code("--resume ./state --solution state"), Some(2));
    assert_eq!(fs::read(folder.path().join("state")).unwrap(), work);
    assert_eq!(exit_code("--resume ./state --checkpoint state"), Some(0));
}

#[test]
fn a_listener_can_stop_a_deterministic_search_before_its_root() {
    let mut options = on_threads(2);
    options.deterministic = true;
    // A slow start makes the first report due before the root.
    options.oracle = OracleFactory::new(|| {
        std::thread::sleep(Duration::from_millis(150));
        Box::new(Highs::new())
    });
    let has_asked = AtomicBool::new(false);
    options.on_progress(move |_| match has_asked.swap(true, Ordering::Relaxed) {
        false => ControlFlow::Break(()),
        true => ControlFlow::Continue(()),
    });
    let outcome = camel().0.solve(&options).unwrap();
    assert_eq!((outcome.status, outcome.nodes), (Status::Limit, 0));
}
