//! Why a command did not succeed, and the exit code that says so.

use std::fmt::Display;
use std::path::Path;

/// `?` turns any error into bad input.
#[derive(Debug)]
pub struct Failure {
    code: u8,
    message: String,
}

impl Failure {
    /// Exit code 2: a file or an option is at fault.
    pub fn input(message: impl Display) -> Self {
        Self { code: 2, message: message.to_string() }
    }

    /// Exit code 2, naming the file.
    pub fn file(path: &Path, cause: impl Display) -> Self {
        Self::input(format_args!("{}: {cause}", path.display()))
    }

    /// Exit code 1: the input was understood, and the command could not do what it asks.
    pub fn other(message: impl Display) -> Self {
        Self { code: 1, message: message.to_string() }
    }

    pub fn code(&self) -> u8 {
        self.code
    }

    pub fn into_message(self) -> String {
        self.message
    }
}

impl<E: std::error::Error> From<E> for Failure {
    fn from(error: E) -> Self {
        Self::input(error)
    }
}
