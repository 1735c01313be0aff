//! Each finished run, on a line of its own, so that an interrupted study loses only the run in hand.

use std::collections::HashMap;
use std::fs::File;
use std::io::{self, Read, Write};
use std::path::Path;

use super::Trial;

pub struct Journal {
    file: File,
    /// By a key that covers everything on which a run depends.
    done: HashMap<String, Trial>,
}

impl Journal {
    /// A line that cannot be read, as a crash may leave, only means that its run is made again.
    pub fn open(path: &Path) -> io::Result<Self> {
        let (mut file, mut bytes) = (File::options().read(true).append(true).create(true).open(path)?, Vec::new());
        file.read_to_end(&mut bytes)?;
        if bytes.last().is_some_and(|last| *last != b'\n') {
            file.write_all(b"\n")?;
        }
        let done = bytes.split(|byte| *byte == b'\n').filter_map(|line| serde_json::from_slice(line).ok()).collect();
        Ok(Self { file, done })
    }

    pub fn get(&self, key: &str) -> Option<&Trial> {
        self.done.get(key)
    }

    pub fn add(&mut self, key: &str, trial: &Trial) -> io::Result<()> {
        self.file.write_all((serde_json::to_string(&(key, trial))? + "\n").as_bytes())
    }
}
