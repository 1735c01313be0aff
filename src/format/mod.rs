//! Model files. A reader returns the model exactly as written, or says why it cannot.

mod detect;
mod draft;
mod error;
mod functions;
pub mod limits;
mod literal;
mod lp;
mod mps;
mod nl;
mod source;

use std::path::Path;

pub use detect::Format;
pub use error::ReadError;
use error::{Fault, Warnings};
pub use nl::AmplHeader;

use crate::model::Model;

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
    let path = path.as_ref();
    let name = source::name_of(path);
    let bytes = source::load(path).map_err(|fault| fault.in_file(&name))?;
    let mut parsed = read_bytes(&bytes, &name, None)?;
    if parsed.format == Format::Nl && !source::is_standard_input(path) {
        nl::adopt_names(&mut parsed, path);
    }
    Ok(parsed)
}

/// See [`Model::read_bytes`].
pub fn read_bytes(bytes: &[u8], name: &str, format: Option<Format>) -> Result<Parsed, ReadError> {
    let _mode = crate::number::DefaultFloatMode::enter();
    let mut warnings = Warnings::default();
    let mut parsed = parse(bytes, name, format, &mut warnings).map_err(|fault| fault.in_file(name))?;
    if !parsed.model.conditions.is_empty() {
        return Err(Fault::from("semi-continuous variables, SOS and indicators are not supported yet").in_file(name));
    }
    parsed.warnings = warnings.into_messages(name);
    Ok(parsed)
}

fn parse(bytes: &[u8], name: &str, format: Option<Format>, warnings: &mut Warnings) -> Result<Parsed, Fault> {
    let bytes = source::unpack(bytes)?;
    if nl::is_binary(&bytes) && format.is_none_or(|format| format == Format::Nl) {
        return nl::read_binary(&bytes, warnings);
    }
    let text = source::decode(&bytes, warnings)?;
    match format.map_or_else(|| Format::detect(&text, name), Ok)? {
        Format::Mps => Ok(Parsed::new(mps::read(&text, warnings)?, Format::Mps)),
        Format::Lp => Ok(Parsed::new(lp::read(&text, warnings)?, Format::Lp)),
        Format::Nl => nl::read_text(&text, warnings),
        Format::Mod => Err("AMPL .mod files are not supported yet".into()),
    }
}
