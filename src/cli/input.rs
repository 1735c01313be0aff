//! The files that a command reads, and those that it will write.

use std::fs;
use std::path::Path;

use clap::Args;

use super::{Failure, console};
use crate::trusted::format::{Parsed, ReadOptions};
use crate::trusted::model::Model;
use crate::trusted::number::text::parse_rational;
use crate::trusted::number::{Rational, RationalExt, Replacement, describe_replacements};

/// The flags of every command that reads a model.
#[derive(Args)]
pub struct Reading {
    /// Read a bound or side of this size or more, such as 1e20, as no bound
    #[arg(long, value_name = "X", value_parser = positive, allow_negative_numbers = true)]
    infinity: Option<f64>,
    /// Read a rounded number as the short fraction that it stands for, such as 0.333333333 as 1/3
    #[arg(long)]
    pub fractions: bool,
}

impl Reading {
    pub fn options(&self) -> ReadOptions {
        self.infinity.into_iter().fold(ReadOptions::default(), ReadOptions::infinity).fractions(self.fractions)
    }

    /// Reads a model, and prints the reader's warnings.
    pub fn model(&self, path: &Path) -> Result<Parsed, Failure> {
        let parsed = Model::read_with(path, &self.options())?;
        console::warn(&parsed.warnings);
        self.list_fractions(path, &parsed.model.fractions());
        Ok(parsed)
    }

    /// The same for a model that needs no objective.
    #[cfg(feature = "solver")]
    pub fn system(&self, path: &Path) -> Result<Model, Failure> {
        let Parsed { model, mut warnings, .. } = Model::read_with(path, &self.options())?;
        warnings.retain(|warning| !warning.contains("there is no objective"));
        console::warn(&warnings);
        self.list_fractions(path, &model.fractions());
        Ok(model)
    }

    /// Says what `--fractions` changed, if it was given.
    pub fn list_fractions(&self, path: &Path, fractions: &[Replacement]) {
        const SHOWN: usize = 20;
        if self.fractions {
            console::log(format_args!("note: {}: {}", path.display(), describe_replacements(fractions, SHOWN)));
        }
    }
}

/// Parses a finite number above zero.
pub fn positive(text: &str) -> Result<f64, &'static str> {
    let value = text.parse().ok().filter(|value: &f64| *value > 0.0 && value.is_finite());
    value.ok_or("it must be a finite number above 0")
}

/// What `parse` makes of the text of the file at `path`.
#[cfg(feature = "solver")]
pub fn read_values<T>(path: &Path, parse: impl FnOnce(&str) -> Result<T, String>) -> Result<T, Failure> {
    parse(&crate::trusted::format::load_text(path)?).map_err(|cause| Failure::file(path, cause))
}

/// Refuses, before any long work, an output that cannot be written or that would replace the model.
pub fn check_output(output: &Path, model: &Path) -> Result<(), Failure> {
    let refuse = |cause: &dyn std::fmt::Display| Failure::file(output, cause);
    match fs::canonicalize(output) {
        Ok(path) if fs::canonicalize(model).is_ok_and(|model| model == path) => Err(refuse(&"it is the model itself")),
        Ok(path) if path.is_dir() => Err(refuse(&"it is a folder")),
        Ok(path) if path.is_file() => fs::File::options().append(true).open(path).map(drop).map_err(|e| refuse(&e)),
        _ if output.exists() => Ok(()),
        _ => {
            let folder = output.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."));
            tempfile::tempfile_in(folder).map(drop).map_err(|cause| refuse(&cause))
        }
    }
}

pub fn tolerance(text: &str) -> Result<Rational, &'static str> {
    parse_rational(text).ok().filter(|value| !value.is_negative()).ok_or("it must be a number, at least 0")
}
