//! The files that a command reads, and those that it will write.

use std::fs;
use std::path::Path;

use super::{Failure, console};
use crate::trusted::format::Parsed;

/// Reads a model, and prints the reader's warnings.
pub fn read_model(path: &Path) -> Result<Parsed, Failure> {
    let loaded = crate::trusted::format::read(path)?;
    loaded.warnings.iter().for_each(|warning| console::log(format_args!("warning: {warning}")));
    Ok(loaded)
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
