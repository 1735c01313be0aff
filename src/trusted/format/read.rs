//! From a path or bytes to a model: unpack, decode, detect the format, and call its reader.

use std::path::Path;

use super::context::Context;
use super::error::{Fault, refuse};
use super::functions::Spelling;
use super::intervals::{self, Intervals};
use super::{Format, Parsed, ParsedIntervals, ReadError, ReadOptions, ampl, lp, mps, nl, source};
use crate::trusted::model::Model;
use crate::trusted::number::DefaultFloatMode;

impl Model {
    /// Reads an MPS, LP, `.nl` or `.mod` file, gzipped or not. The path `-` is standard input.
    pub fn read(path: impl AsRef<Path>) -> Result<Parsed, ReadError> {
        read(path)
    }

    /// [`Self::read`], with options.
    pub fn read_with(path: impl AsRef<Path>, options: &ReadOptions) -> Result<Parsed, ReadError> {
        read_path(path.as_ref(), options, None)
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

    /// [`Self::read_bytes`], with options.
    pub fn read_bytes_with(
        bytes: &[u8],
        name: &str,
        format: Option<Format>,
        options: &ReadOptions,
    ) -> Result<Parsed, ReadError> {
        Request { name, format, options, spelling: Spelling::Functions }.read(bytes, None)
    }
}

/// See [`Model::read`].
pub fn read(path: impl AsRef<Path>) -> Result<Parsed, ReadError> {
    Model::read_with(path, &ReadOptions::default())
}

/// See [`Model::read_bytes`].
pub fn read_bytes(bytes: &[u8], name: &str, format: Option<Format>) -> Result<Parsed, ReadError> {
    Model::read_bytes_with(bytes, name, format, &ReadOptions::default())
}

/// Reads a continuous linear model in any format. In a `.mod` file, a number may be an interval such as `[15, 16]`.
pub fn read_intervals(path: impl AsRef<Path>, options: &ReadOptions) -> Result<ParsedIntervals, ReadError> {
    let path = path.as_ref();
    with_intervals(&source::name_of(path), |intervals| read_path(path, options, Some(intervals)))
}

/// [`read_intervals`] for the contents of a file called `name`.
pub fn read_interval_bytes(bytes: &[u8], name: &str) -> Result<ParsedIntervals, ReadError> {
    let request = Request { name, format: None, options: &ReadOptions::default(), spelling: Spelling::Functions };
    with_intervals(name, |intervals| request.read(bytes, Some(intervals)))
}

/// A model with the feasible points and the objective of `model`, in which `asinh` and its kin are formulas.
/// Certificates and checkpoints of version 0.1.0 are about that one.
///
/// `None` unless `model` was read from a file that calls such a function, and has not been changed since.
pub fn with_formulas(model: &Model) -> Option<Model> {
    let file = model.authoring.file.as_deref()?;
    let read_again = |spelling| {
        let read_as =
            |format| Request { name: "", format, options: &ReadOptions::default(), spelling }.read(file, None);
        read_as(Some(Format::Nl)).or_else(|_| read_as(Some(Format::Mod))).ok().map(|parsed| parsed.model)
    };
    let is_unchanged = says_the_same(&read_again(Spelling::Functions)?.lowered(), &model.lowered());
    if is_unchanged { read_again(Spelling::Formulas) } else { None }
}

/// Whether two models with no either-or conditions differ in their names at most.
fn says_the_same(one: &Model, other: &Model) -> bool {
    let [columns, other_columns] = [one, other].map(|model| model.variables.iter().map(|v| (&v.bounds, v.integer)));
    let [rows, other_rows] = [one, other].map(|model| model.constraints.iter().map(|row| (&row.body, &row.sides)));
    (one.sense, &one.objective, one.graph.nodes()) == (other.sense, &other.objective, other.graph.nodes())
        && columns.eq(other_columns)
        && rows.eq(other_rows)
}

fn with_intervals(
    name: &str,
    read: impl FnOnce(&mut Intervals) -> Result<Parsed, ReadError>,
) -> Result<ParsedIntervals, ReadError> {
    let mut intervals = Intervals::default();
    let Parsed { model, warnings, .. } = read(&mut intervals)?;
    let fractions = model.fractions();
    let model = intervals::multiply_out(model, intervals).map_err(|fault| fault.in_file(name))?;
    Ok(ParsedIntervals { model, warnings, fractions })
}

fn read_path(path: &Path, options: &ReadOptions, intervals: Option<&mut Intervals>) -> Result<Parsed, ReadError> {
    let name = &source::name_of(path);
    let bytes = source::load(path).map_err(|fault| fault.in_file(name))?;
    let mut parsed = Request { name, format: None, options, spelling: Spelling::Functions }.read(&bytes, intervals)?;
    if parsed.format == Format::Nl && !source::is_standard_input(path) {
        nl::adopt_names(&mut parsed, path);
    }
    Ok(parsed)
}

/// All that decides how the contents of a file are read.
struct Request<'a> {
    name: &'a str,
    format: Option<Format>,
    options: &'a ReadOptions,
    spelling: Spelling,
}

impl Request<'_> {
    fn read(&self, file: &[u8], intervals: Option<&mut Intervals>) -> Result<Parsed, ReadError> {
        let _mode = DefaultFloatMode::enter();
        self.unpack_and_parse(file, intervals).map_err(|fault| fault.in_file(self.name))
    }

    fn unpack_and_parse(&self, file: &[u8], intervals: Option<&mut Intervals>) -> Result<Parsed, Fault> {
        if self.options.infinity.is_some_and(|size| !(size > 0.0 && size.is_finite())) {
            refuse!("the size that stands for infinity must be a positive number, such as 1e20");
        }
        let bytes = source::unpack(file)?;
        let mut context = Context::new(bytes.len(), self.options, self.spelling);
        let mut parsed = self.parse(&bytes, intervals, &mut context)?;
        parsed.model.check_conditions()?;
        parsed.model.authoring.has_own_order = parsed.ampl.is_none();
        parsed.model.authoring.numbers.replacements = context.replacements.unwrap_or_default();
        if context.functions.has_called_one_with_a_formula {
            parsed.model.authoring.file = Some(file.into());
        }
        Ok(Parsed { warnings: context.warnings.into_messages(self.name), ..parsed })
    }

    fn parse(&self, bytes: &[u8], intervals: Option<&mut Intervals>, context: &mut Context) -> Result<Parsed, Fault> {
        if nl::is_binary(bytes) && self.format.is_none_or(|format| format == Format::Nl) {
            return nl::read_binary(bytes, context);
        }
        let text = source::decode(bytes, &mut context.warnings)?;
        match self.format.map_or_else(|| Format::detect(&text, self.name), Ok)? {
            Format::Mps => Ok(Parsed::new(mps::read(&text, context)?, Format::Mps)),
            Format::Lp => Ok(Parsed::new(lp::read(&text, context)?, Format::Lp)),
            Format::Nl => nl::read_text(&text, context),
            Format::Mod => ampl::read(&text, intervals, context),
        }
    }
}
