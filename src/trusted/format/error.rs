//! What a reader has to say: errors and warnings.

use std::fmt;

/// Why a file is not a model that can be read.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
#[error("{}: {cause}", place(file, *line))]
pub struct ReadError {
    /// The file's name.
    pub file: String,
    /// The line at fault, counted from 1, if one is.
    pub line: Option<usize>,
    /// What is wrong.
    pub cause: String,
}

fn place(file: &str, line: Option<usize>) -> String {
    line.map_or_else(|| file.to_owned(), |line| format!("{file}:{line}"))
}

/// A [`ReadError`] on its way up: it learns its line and file from the callers that know them.
#[derive(Debug)]
pub(super) struct Fault {
    line: Option<usize>,
    cause: String,
}

impl Fault {
    /// The same fault on `line`, unless it has a line already.
    pub fn at(self, line: usize) -> Self {
        Self { line: self.line.or(Some(line)), ..self }
    }

    /// The same fault, said of the `thing` called `name`.
    pub fn about(self, thing: &str, name: &str) -> Self {
        Self { cause: format!("{thing} {}: {}", Quoted(name), self.cause), ..self }
    }

    pub fn into_cause(self) -> String {
        self.cause
    }

    pub fn in_file(self, file: &str) -> ReadError {
        ReadError { file: file.to_owned(), line: self.line, cause: self.cause }
    }
}

impl<T: Into<String>> From<T> for Fault {
    fn from(cause: T) -> Self {
        Self { line: None, cause: cause.into() }
    }
}

/// Returns a [`Fault`] with a formatted cause.
macro_rules! refuse {
    ($($cause:tt)*) => { return Err($crate::trusted::format::error::Fault::from(format!($($cause)*))) };
}
pub(super) use refuse;

/// Text from a file as a message shows it: in quotes, short, and with no control character.
pub(super) struct Quoted<'a>(pub &'a str);

impl fmt::Display for Quoted<'_> {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        const SHOWN: usize = 60;
        let mut rest = self.0.chars();
        let shown: String = rest.by_ref().take(SHOWN).map(|c| if c.is_control() { '\u{fffd}' } else { c }).collect();
        write!(out, "`{shown}{}`", if rest.next().is_some() { "…" } else { "" })
    }
}

/// Warnings, one for each rule however often it applied.
#[derive(Default)]
pub(super) struct Warnings(Vec<Warning>);

struct Warning {
    rule: &'static str,
    first: Option<String>,
    count: usize,
}

impl Warnings {
    /// Notes that `rule` applied to the variable or constraint `name`.
    pub fn about(&mut self, name: &str, rule: &'static str) {
        match self.0.iter_mut().find(|warning| warning.rule == rule) {
            Some(warning) => warning.count += 1,
            None => self.0.push(Warning { rule, first: Some(Quoted(name).to_string()), count: 1 }),
        }
    }

    /// Notes that `rule` applied to the file.
    pub fn note(&mut self, rule: &'static str) {
        if self.0.iter().all(|warning| warning.rule != rule) {
            self.0.push(Warning { rule, first: None, count: 1 });
        }
    }

    pub fn into_messages(self, file: &str) -> Vec<String> {
        let message = |Warning { rule, first, count }| match first {
            None => format!("{file}: {rule}"),
            Some(name) if count == 1 => format!("{file}: {rule} ({name})"),
            Some(name) => format!("{file}: {rule} ({name} and {} more)", count - 1),
        };
        self.0.into_iter().map(message).collect()
    }
}
