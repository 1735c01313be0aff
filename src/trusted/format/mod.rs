//! Model files. A reader returns the model exactly as written, or says why it cannot.

mod ampl;
mod detect;
mod draft;
mod error;
mod functions;
mod intervals;
pub mod limits;
mod literal;
mod lp;
mod mps;
mod nl;
mod source;
mod write;

use std::path::Path;

pub use detect::Format;
pub use error::ReadError;
use error::Warnings;
pub use nl::AmplHeader;
pub use write::{WriteError, Written};

use self::intervals::Intervals;
use crate::trusted::model::{Model, UncertainModel};

/// A model, and what else its file said.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Parsed {
    /// The model, exactly as written.
    pub model: Model,
    /// Each convention of the format that gave the model a meaning that its author may not expect.
    pub warnings: Vec<String>,
    /// The format that the file turned out to have.
    pub format: Format,
    /// Suggested starting values, by index of variable. They are no part of the model.
    pub start: Vec<(usize, f64)>,
    /// For an `.nl` file: what a `.sol` file must repeat of its header.
    pub ampl: Option<AmplHeader>,
}

impl Parsed {
    fn new(model: Model, format: Format) -> Self {
        Self { model, warnings: Vec::new(), format, start: Vec::new(), ampl: None }
    }
}

impl Model {
    /// Reads an MPS, LP, `.nl` or `.mod` file, gzipped or not. The path `-` is standard input.
    pub fn read(path: impl AsRef<Path>) -> Result<Parsed, ReadError> {
        read(path)
    }

    /// Reads the contents of a model file. `name` appears in messages; with no `format`, the contents decide.
    ///
    /// ```
    /// let text = "Maximize\n x + y\nSubject To\n x + 2 y <= 0.1\nEnd";
    /// assert!(surebound::Model::read_bytes(text.as_bytes(), "example", None)?.model.is_linear());
    /// # Ok::<(), surebound::ReadError>(())
    /// ```
    pub fn read_bytes(bytes: &[u8], name: &str, format: Option<Format>) -> Result<Parsed, ReadError> {
        read_bytes(bytes, name, format)
    }
}

/// See [`Model::read`].
pub fn read(path: impl AsRef<Path>) -> Result<Parsed, ReadError> {
    read_path(path.as_ref(), None)
}

/// See [`Model::read_bytes`].
pub fn read_bytes(bytes: &[u8], name: &str, format: Option<Format>) -> Result<Parsed, ReadError> {
    read_contents(bytes, name, format, None)
}

/// A linear model with interval data, and the warnings about its file.
#[derive(Clone, Debug)]
pub struct ParsedIntervals {
    pub model: UncertainModel,
    pub warnings: Vec<String>,
}

/// Reads a continuous linear model in any format. In a `.mod` file, a number may be an interval such as `[15, 16]`.
pub fn read_intervals(path: impl AsRef<Path>) -> Result<ParsedIntervals, ReadError> {
    let path = path.as_ref();
    with_intervals(&source::name_of(path), |intervals| read_path(path, Some(intervals)))
}

/// [`read_intervals`] for the contents of a file called `name`.
pub fn read_interval_bytes(bytes: &[u8], name: &str) -> Result<ParsedIntervals, ReadError> {
    with_intervals(name, |intervals| read_contents(bytes, name, None, Some(intervals)))
}

fn with_intervals(
    name: &str,
    read: impl FnOnce(&mut Intervals) -> Result<Parsed, ReadError>,
) -> Result<ParsedIntervals, ReadError> {
    let mut intervals = Intervals::default();
    let Parsed { model, warnings, .. } = read(&mut intervals)?;
    let model = intervals::multiply_out(model, intervals).map_err(|fault| fault.in_file(name))?;
    Ok(ParsedIntervals { model, warnings })
}

fn read_path(path: &Path, intervals: Option<&mut Intervals>) -> Result<Parsed, ReadError> {
    let name = source::name_of(path);
    let bytes = source::load(path).map_err(|fault| fault.in_file(&name))?;
    let mut parsed = read_contents(&bytes, &name, None, intervals)?;
    if parsed.format == Format::Nl && !source::is_standard_input(path) {
        nl::adopt_names(&mut parsed, path);
    }
    Ok(parsed)
}

fn read_contents(
    bytes: &[u8],
    name: &str,
    format: Option<Format>,
    intervals: Option<&mut Intervals>,
) -> Result<Parsed, ReadError> {
    let _mode = crate::trusted::number::DefaultFloatMode::enter();
    let mut warnings = Warnings::default();
    let parsed = source::unpack(bytes).and_then(|bytes| {
        if nl::is_binary(&bytes) && format.is_none_or(|format| format == Format::Nl) {
            return nl::read_binary(&bytes, &mut warnings);
        }
        let text = source::decode(&bytes, &mut warnings)?;
        match format.map_or_else(|| Format::detect(&text, name), Ok)? {
            Format::Mps => Ok(Parsed::new(mps::read(&text, &mut warnings)?, Format::Mps)),
            Format::Lp => Ok(Parsed::new(lp::read(&text, &mut warnings)?, Format::Lp)),
            Format::Nl => nl::read_text(&text, &mut warnings),
            Format::Mod => ampl::read(&text, intervals, &mut warnings),
        }
    });
    let parsed = parsed.and_then(|parsed| Ok(parsed.model.check_conditions().map(|()| parsed)?));
    Ok(Parsed { warnings: warnings.into_messages(name), ..parsed.map_err(|fault| fault.in_file(name))? })
}
