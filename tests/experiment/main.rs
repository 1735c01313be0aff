//! `surebound experiment` and `solve --report`, run as a user would.
#![cfg(feature = "solver")]

mod browser;
mod files;
mod policies;

use std::fs;
use std::path::PathBuf;
use std::process::{Command, Output};

use serde_json::Value;

/// A folder to work in, with the models in `models/` and the results in `out/`.
struct Lab(tempfile::TempDir);

impl Lab {
    /// Starts with these models of `instances/`.
    fn with(instances: &[&str]) -> Self {
        let lab = Self(tempfile::tempdir().unwrap());
        fs::create_dir(lab.path("models")).unwrap();
        for name in instances {
            lab.add(name, &fs::read_to_string(format!("{}/instances/{name}", env!("CARGO_MANIFEST_DIR"))).unwrap());
        }
        lab
    }

    fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    fn add(&self, name: &str, text: &str) {
        fs::write(self.path("models").join(name), text).unwrap();
    }

    fn read(&self, name: &str) -> String {
        fs::read_to_string(self.path(name)).unwrap()
    }

    fn command(&self, arguments: &str) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_surebound"));
        command.args(arguments.split_whitespace()).current_dir(&self.0);
        command
    }

    /// Only the node limit ends a run, so that a slow machine gets the same results.
    #[track_caller]
    fn study(&self, arguments: &str) -> (Vec<Value>, String) {
        let command = format!("experiment --out out --time-limit inf --node-limit 200 {arguments}");
        let Output { status, stderr, .. } = self.command(&command).output().unwrap();
        let log = String::from_utf8(stderr).unwrap();
        assert!(status.success(), "{log}");
        (self.results(), log)
    }

    fn results(&self) -> Vec<Value> {
        serde_json::from_str(&self.read("out/results.json")).unwrap()
    }
}

#[track_caller]
fn run_of<'a>(results: &'a [Value], model: &str, policy: &str) -> &'a Value {
    results.iter().find(|run| run["model"] == model && run["policy"] == policy).unwrap()
}
