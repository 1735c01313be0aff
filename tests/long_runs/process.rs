//! The command, when it is killed or its disk is full.
#![cfg(unix)]

use std::fs;
use std::path::Path;
use std::process::{Child, Command, Output, Stdio};
use std::thread::sleep;
use std::time::Duration;

use surebound::{Outcome, Status};
use tempfile::{TempDir, tempdir};

use crate::{MarketSplit, assert_optimal, has_note};

const SAVING: &str = "--resume state --checkpoint state --checkpoint-every 0";

/// Starts `surebound solve` in `folder`, after the shell commands in `setup`.
fn start(folder: &Path, setup: &str, flags: &str) -> Child {
    let line = format!("{setup} exec \"$0\" solve model.mod --json --quiet {flags}");
    let mut command = Command::new("sh");
    command.args(["-c", &line, env!("CARGO_BIN_EXE_surebound")]).current_dir(folder);
    command.stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap()
}

#[track_caller]
fn outcome(child: Child) -> Outcome {
    let Output { status, stdout, stderr } = child.wait_with_output().unwrap();
    assert!(status.success(), "{}", String::from_utf8_lossy(&stderr));
    serde_json::from_slice(&stdout).unwrap()
}

/// A folder with the model, and a checkpoint of its first nodes.
fn begun(split: &MarketSplit) -> TempDir {
    let folder = tempdir().unwrap();
    fs::write(folder.path().join("model.mod"), split.text()).unwrap();
    outcome(start(folder.path(), "", "--threads 1 --node-limit 5 --checkpoint state"));
    folder
}

fn stored(folder: &Path) -> Outcome {
    outcome(start(folder, "", "--resume state --node-limit 0"))
}

/// Waits until the checkpoint has more nodes than `nodes`, or `child` has ended.
fn await_progress(folder: &Path, child: &mut Child, nodes: u64) {
    while stored(folder).nodes <= nodes && child.try_wait().unwrap().is_none() {}
}

#[test]
fn kills_at_random_moments_lose_only_time() {
    let split = MarketSplit::new(3, 17, 0);
    let (folder, mut random, mut nodes) = (begun(&split), fastrand::Rng::with_seed(1), 5);
    for round in 0..8 {
        let mut child = start(folder.path(), "", &format!("{SAVING} --threads {}", 1 + round % 3));
        if round % 2 == 0 {
            await_progress(folder.path(), &mut child, nodes);
        }
        sleep(Duration::from_millis(random.u64(..40)));
        child.kill().unwrap();
        child.wait().unwrap();
        let now = stored(folder.path()).nodes;
        assert!(now >= nodes);
        nodes = now;
    }
    assert!(nodes > 5);
    assert_optimal(&outcome(start(folder.path(), "", SAVING)), split.optimum());
}

#[test]
fn a_signal_saves_all_that_was_done() {
    for signal in ["INT", "TERM"] {
        let folder = begun(&MarketSplit::endless());
        let mut child = start(folder.path(), "", SAVING);
        await_progress(folder.path(), &mut child, 5);
        assert!(Command::new("sh").args(["-c", &format!("kill -{signal} {}", child.id())]).status().unwrap().success());
        let (printed, saved) = (outcome(child), stored(folder.path()));
        assert_eq!(printed.status, Status::Limit);
        assert_eq!((printed.nodes, printed.lower, printed.upper), (saved.nodes, saved.lower, saved.upper));
    }
}

#[test]
fn a_full_disk_keeps_the_last_checkpoint_and_the_result() {
    // A limit on the size of files fails a write partway, as a full disk does.
    let (full, folder) = ("trap '' XFSZ; ulimit -f 1;", begun(&MarketSplit::endless()));
    let before = fs::read(folder.path().join("state")).unwrap();
    let result = outcome(start(folder.path(), full, &format!("{SAVING} --node-limit 100")));
    assert!(result.nodes > 100 && has_note(&result, "cannot write the checkpoint"), "{result:?}");
    assert_eq!(fs::read(folder.path().join("state")).unwrap(), before);
    assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 2);

    let at_once = start(folder.path(), "trap '' XFSZ; ulimit -f 0;", "--checkpoint new").wait_with_output().unwrap();
    assert!(!at_once.status.success() && String::from_utf8_lossy(&at_once.stderr).contains("checkpoint new"));
}

#[test]
fn bad_flags_are_refused() {
    let folder = begun(&MarketSplit::new(2, 6, 0));
    let cases = [
        ("--resume missing", "missing"),
        ("--resume model.mod", "not a checkpoint"),
        ("--checkpoint model.mod", "the model itself"),
        ("--resume state --solution state", "a file each"),
        ("--checkpoint-every 5", "--checkpoint"),
        ("--memory-limit 3X", "such as 500M"),
        ("--scheduler tcp://127.0.0.1:1", "pip install"),
    ];
    for (flags, cause) in cases {
        let Output { status, stderr, .. } = start(folder.path(), "", flags).wait_with_output().unwrap();
        assert!(status.code() == Some(2) && String::from_utf8_lossy(&stderr).contains(cause), "{flags}");
    }
}
