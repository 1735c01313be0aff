//! Ways to run the command, and models that several tests share.

use std::ffi::OsStr;
use std::fmt::Write;
use std::path::{Path, PathBuf};
use std::process::Command;

use surebound::trusted::number::text::parse_rational;
use surebound::{Model, Options, Outcome, Rational};

pub struct Run {
    pub code: Option<i32>,
    pub output: String,
    pub log: String,
}

/// The command, in the crate's folder.
pub fn command() -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_surebound"));
    command.current_dir(env!("CARGO_MANIFEST_DIR")).env_remove("surebound_options");
    command
}

pub fn finish(command: &mut Command) -> Run {
    let done = command.output().unwrap();
    let text = |bytes| String::from_utf8(bytes).unwrap();
    Run { code: done.status.code(), output: text(done.stdout), log: text(done.stderr) }
}

pub fn run(words: impl IntoIterator<Item = impl AsRef<OsStr>>) -> Run {
    finish(command().args(words))
}

impl Run {
    /// Standard output, after checking that the command succeeded.
    #[track_caller]
    pub fn success(self) -> String {
        assert_eq!(self.code, Some(0), "{}", self.log);
        self.output
    }

    #[track_caller]
    pub fn outcome(self) -> Outcome {
        serde_json::from_str(&self.success()).unwrap()
    }

    #[track_caller]
    pub fn assert_refused(&self, cause: &str) {
        assert_eq!(self.code, Some(2), "{}", self.log);
        assert!(self.log.contains(cause), "{}", self.log);
    }
}

pub fn in_crate(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(path)
}

/// Writes a file, and returns its path.
pub fn put(folder: &tempfile::TempDir, name: &str, text: &str) -> String {
    let path = folder.path().join(name);
    std::fs::write(&path, text).unwrap();
    path.to_str().unwrap().into()
}

pub fn number(text: &str) -> Rational {
    parse_rational(text).unwrap()
}

pub fn solve_exactly(model: &Model) -> Outcome {
    let mut options = Options::default();
    (options.exact, options.threads, options.node_limit) = (true, 1, Some(3000));
    model.solve(&options).unwrap()
}

/// A market-split problem, which branch-and-bound cannot finish while a test waits. Its optimum is at least 0.
pub fn endless_model() -> String {
    let mut random = fastrand::Rng::with_seed(5);
    let mut text = String::from("Minimize\n s0 + s1 + s2 + s3 + s4 + s5 + s6\nSubject To\n");
    for row in 0..7 {
        let weights: Vec<u32> = (0..60).map(|_| random.u32(1..100)).collect();
        weights.iter().enumerate().for_each(|(column, weight)| write!(text, " + {weight} x{column}").unwrap());
        writeln!(text, " + s{row} = {}", weights.iter().sum::<u32>() / 2).unwrap();
    }
    text + "Binary\n" + &(0..60).map(|column| format!(" x{column}\n")).collect::<String>() + "End\n"
}
