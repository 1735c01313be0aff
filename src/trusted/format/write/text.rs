//! Lines and numbers, as every writer spells them.

use crate::trusted::format::error::{Fault, Quoted, refuse};
use crate::trusted::number::{Rational, RationalExt, parse_decimal};

/// Appends a formatted line to a `String`.
macro_rules! put {
    ($text:expr, $($line:tt)*) => {{
        std::fmt::Write::write_fmt(&mut $text, format_args!($($line)*)).expect("a string takes any text");
        $text.push('\n');
    }};
}
pub(super) use put;

/// A literal that the readers take for exactly `value`.
pub(super) fn decimal(value: &Rational) -> Result<String, Fault> {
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
pub(super) fn wrapped(pieces: impl IntoIterator<Item = String>) -> String {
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
