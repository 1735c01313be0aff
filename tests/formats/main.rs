//! The readers and writers of model files.

mod ampl;
mod answers;
mod command;
#[cfg(feature = "solver")]
mod either_or;
mod fractions;
#[cfg(feature = "solver")]
mod functions;
mod infinity;
mod lp;
mod mps;
mod nl;
mod real_files;
mod round_trip;

use surebound::{Format, Model, Parsed};

#[track_caller]
fn read(bytes: impl AsRef<[u8]>) -> Parsed {
    Model::read_bytes(bytes.as_ref(), "test", None).unwrap_or_else(|error| panic!("{error}"))
}

/// The model in a file, restated in `format` on one line.
#[track_caller]
fn restated(bytes: impl AsRef<[u8]>, format: Format) -> String {
    read(bytes).model.export(format).unwrap().text.split_whitespace().collect::<Vec<_>>().join(" ")
}

/// What the model in a file says, in the words of a `.mod` file.
#[track_caller]
fn meaning(bytes: impl AsRef<[u8]>) -> String {
    restated(bytes, Format::Mod).replace("subject to ", "")
}

/// Checks that the file is refused with a message that contains `expected`, such as `:3: the row`.
#[track_caller]
fn refused(bytes: impl AsRef<[u8]>, expected: &str) {
    let outcome = Model::read_bytes(bytes.as_ref(), "test", None);
    let message = outcome.map_or_else(|error| error.to_string(), |_| "(it was read)".into());
    assert!(message.contains(expected), "expected {expected:?} in {message:?}");
}

#[track_caller]
fn warned(bytes: impl AsRef<[u8]>, expected: &[&str]) {
    let warnings = read(bytes).warnings;
    assert_eq!(warnings.len(), expected.len(), "{warnings:#?}");
    for part in expected {
        assert!(warnings.iter().any(|warning| warning.contains(part)), "expected {part:?} in {warnings:#?}");
    }
}
