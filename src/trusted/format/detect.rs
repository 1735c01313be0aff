//! Which format a file has.

use std::fmt;
use std::path::Path;

use super::error::{Fault, refuse};
use super::literal::sense_of;

/// A format of model files.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Format {
    /// MPS, fixed or free.
    Mps,
    /// CPLEX LP.
    Lp,
    /// AMPL `.nl`, text or binary.
    Nl,
    /// Scalar AMPL `.mod`.
    Mod,
}

impl fmt::Display for Format {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.write_str(match self {
            Self::Mps => "MPS",
            Self::Lp => "LP",
            Self::Nl => ".nl",
            Self::Mod => ".mod",
        })
    }
}

impl Format {
    /// The format that a file's extension names, in either case and before any `.gz`.
    pub fn of_path(path: impl AsRef<Path>) -> Option<Self> {
        let name = path.as_ref().file_name()?.to_string_lossy().to_ascii_lowercase();
        match name.strip_suffix(".gz").unwrap_or(&name).rsplit_once('.')?.1 {
            "mps" | "qps" => Some(Self::Mps),
            "lp" => Some(Self::Lp),
            "nl" => Some(Self::Nl),
            "mod" => Some(Self::Mod),
            _ => None,
        }
    }

    /// The contents decide. The name only chooses whose complaint a file that looks like nothing gets.
    pub(super) fn detect(text: &str, name: &str) -> Result<Self, Fault> {
        let Some(first) = text.lines().map(str::trim).find(|line| !line.is_empty()) else {
            refuse!("the file is empty");
        };
        let word = first.split(|c: char| !c.is_ascii_alphabetic()).next().unwrap_or_default().to_ascii_lowercase();
        let is_end = |line: &str| line.trim().eq_ignore_ascii_case("end");
        let format = match (word.as_str(), first.as_bytes()) {
            (_, [b'*', ..]) | ("name" | "rows" | "objsense" | "objname", _) => Some(Self::Mps),
            (_, [b'\\', ..]) | ("problem", _) => Some(Self::Lp),
            (_, [b'#', ..] | [b'/', b'*', ..]) | ("var" | "param" | "set" | "option" | "reset" | "model", _) => {
                Some(Self::Mod)
            }
            ("g", _) => Some(Self::Nl),
            // Both formats may start with the objective, but only an LP file has a line `End`.
            ("minimize" | "maximize", _) if first.contains(';') && !text.lines().any(is_end) => Some(Self::Mod),
            _ if sense_of(&word).is_some() => Some(Self::Lp),
            _ => None,
        };
        match (format, Self::of_path(name)) {
            (Some(Self::Mod), Some(Self::Lp)) if first.starts_with("/*") => Ok(Self::Lp),
            (Some(format), _) | (None, Some(format)) => Ok(format),
            (None, None) => refuse!("the file does not start like an MPS, LP, .nl or .mod file"),
        }
    }
}
