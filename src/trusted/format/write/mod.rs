//! Writers. The file has the model's feasible points and objective exactly, or it is not written.

mod ampl;
mod flat;
mod lp;
mod mps;
mod names;
mod polynomial;

use self::flat::Flat;
use super::Format;
use super::error::{Fault, Quoted, Warnings, refuse};
use crate::trusted::model::Model;
use crate::trusted::number::{Rational, RationalExt, parse_decimal};

/// A model as the text of a file.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Written {
    /// The contents of the file.
    pub text: String,
    /// Each name that had to change, and each row that had to be restated.
    pub warnings: Vec<String>,
}

/// What a format cannot say of a model.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
#[error("cannot write the model as {format}: {cause}")]
pub struct WriteError {
    /// The format asked for.
    pub format: Format,
    /// What it cannot say.
    pub cause: String,
}

impl Model {
    /// The model as MPS, LP or `.mod`, with no digit lost and the variables in their order.
    ///
    /// ```
    /// use surebound::{Format, Model};
    /// let model = Model::read_bytes(b"var x; minimize f: x; c: x / 3 >= 1;", "example", None)?.model;
    /// assert!(model.export(Format::Lp)?.text.contains("c: + x >= 3"));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn export(&self, format: Format) -> Result<Written, WriteError> {
        let mut warnings = Warnings::default();
        let text = match format {
            Format::Mps => Flat::new(self, format, &mut warnings).and_then(|flat| mps::write(&flat)),
            Format::Lp => Flat::new(self, format, &mut warnings).and_then(|flat| lp::write(&flat)),
            Format::Mod => ampl::write(self, &mut warnings),
            Format::Nl => Err("that format is only read".into()),
        };
        let text = text.map_err(|fault| WriteError { format, cause: fault.into_cause() })?;
        Ok(Written { text, warnings: warnings.into_messages(&format!("as {format}")) })
    }
}

/// Appends a formatted line to a `String`.
macro_rules! put {
    ($text:expr, $($line:tt)*) => {{
        std::fmt::Write::write_fmt(&mut $text, format_args!($($line)*)).expect("a string takes any text");
        $text.push('\n');
    }};
}
use put;

/// A literal that the readers take for exactly `value`.
fn decimal(value: &Rational) -> Result<String, Fault> {
    let Some(plain) = value.to_decimal() else {
        refuse!("{} has no finite decimal, but a .mod file can hold it", Quoted(&value.to_string()))
    };
    if plain.len() <= 12 {
        return Ok(plain);
    }
    let (whole, fraction) = plain.split_once('.').unwrap_or((&plain, ""));
    let all = [whole, fraction].concat();
    let digits = all.trim_start_matches(['-', '0']);
    let (first, rest) = digits.trim_end_matches('0').split_at(1);
    let (sign, point) = (if value.is_negative() { "-" } else { "" }, if rest.is_empty() { "" } else { "." });
    let scientific = format!("{sign}{first}{point}{rest}e{}", digits.len() as i64 - 1 - fraction.len() as i64);
    let readable = [plain, scientific].into_iter().filter(|text| parse_decimal(text).is_ok());
    readable.min_by_key(String::len).ok_or_else(|| "a number has more digits than a file may hold".into())
}

/// `pieces` with blanks between them, in lines of a readable length that break only between pieces.
fn wrapped(pieces: impl IntoIterator<Item = String>) -> String {
    const WIDTH: usize = 100;
    let (mut text, mut line_start) = (String::new(), 0);
    for piece in pieces {
        if text.len() > line_start && text.len() - line_start + piece.len() > WIDTH {
            text.push_str("\n    ");
            line_start = text.len();
        } else if !text.is_empty() {
            text.push(' ');
        }
        text.push_str(&piece);
    }
    text
}
