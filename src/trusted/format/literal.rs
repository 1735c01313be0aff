//! The words that all formats share: numbers, infinities, relations and senses.

use dashu_base::BitTest;

use super::error::{Fault, Quoted, refuse};
use crate::trusted::model::{Range, Sense};
use crate::trusted::number::{Rational, RationalExt, parse_decimal};

/// The rational that `text` spells.
pub(super) fn number(text: &str) -> Result<Rational, Fault> {
    parse_decimal(text).map_err(|error| {
        if text.contains(',') && parse_decimal(&text.replace([',', '.'], "")).is_ok() {
            return comma_in(text);
        }
        format!("cannot read {} as a finite number: {error}", Quoted(text)).into()
    })
}

pub(super) fn comma_in(text: &str) -> Fault {
    format!("the number {} has a comma: write a decimal point, and no thousands separator", Quoted(text)).into()
}

/// The length of the unsigned literal, such as `12.5e-3`, that `text` starts with. One of `marks` starts an exponent.
pub(super) fn literal_length(text: &[u8], marks: &[u8]) -> usize {
    let mantissa = text.iter().take_while(|byte| matches!(byte, b'0'..=b'9' | b'.')).count();
    let digits = match text[mantissa..] {
        [mark, b'0'..=b'9', ..] if marks.contains(&mark) => mantissa + 1,
        [mark, b'+' | b'-', b'0'..=b'9', ..] if marks.contains(&mark) => mantissa + 2,
        _ => return mantissa,
    };
    digits + text[digits..].iter().take_while(|byte| byte.is_ascii_digit()).count()
}

pub(super) fn signed(negative: bool, value: Rational) -> Rational {
    if negative { -value } else { value }
}

/// The sense that `word` spells, in either case.
pub(super) fn sense_of(word: &str) -> Option<Sense> {
    match word.to_ascii_lowercase().as_str() {
        "min" | "minimize" | "minimise" | "minimum" => Some(Sense::Minimize),
        "max" | "maximize" | "maximise" | "maximum" => Some(Sense::Maximize),
        _ => None,
    }
}

pub(super) fn spells_infinity(word: &str) -> bool {
    word.eq_ignore_ascii_case("inf") || word.eq_ignore_ascii_case("infinity")
}

/// Whether MPS and LP files take a bound or side of this size for infinite.
pub(super) fn is_conventionally_infinite(value: &Rational) -> bool {
    value.numerator().bit_len() >= 100 && value.magnitude() >= Rational::from(10u128.pow(30))
}

/// A bound or a side as a file states it.
#[derive(Clone, Debug, PartialEq)]
pub(super) enum End {
    MinusInfinity,
    Finite(Rational),
    PlusInfinity,
}

impl End {
    pub fn infinite(negative: bool) -> Self {
        if negative { Self::MinusInfinity } else { Self::PlusInfinity }
    }

    pub fn parse(text: &str) -> Result<Self, Fault> {
        if spells_infinity(text.strip_prefix(['+', '-']).unwrap_or(text)) {
            return Ok(Self::infinite(text.starts_with('-')));
        }
        number(text).map(Self::Finite)
    }

    /// The same end, with `change` applied if it is finite.
    pub fn try_map(self, change: impl FnOnce(Rational) -> Result<Rational, Fault>) -> Result<Self, Fault> {
        match self {
            Self::Finite(value) => change(value).map(Self::Finite),
            infinite => Ok(infinite),
        }
    }

    pub fn lower(self) -> Result<Option<Rational>, Fault> {
        match self {
            Self::MinusInfinity => Ok(None),
            Self::Finite(value) => Ok(Some(value)),
            Self::PlusInfinity => refuse!("a lower bound or side cannot be +infinity"),
        }
    }

    pub fn upper(self) -> Result<Option<Rational>, Fault> {
        match self {
            Self::MinusInfinity => refuse!("an upper bound or side cannot be -infinity"),
            Self::Finite(value) => Ok(Some(value)),
            Self::PlusInfinity => Ok(None),
        }
    }
}

/// How a body compares with a side.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Relation {
    AtMost,
    AtLeast,
    Equal,
}

impl Relation {
    /// The relation with its two sides swapped.
    pub fn mirrored(self) -> Self {
        match self {
            Self::AtMost => Self::AtLeast,
            Self::AtLeast => Self::AtMost,
            Self::Equal => Self::Equal,
        }
    }

    /// The values that have this relation to `side`.
    pub fn range(self, side: End) -> Result<Range, Fault> {
        Ok(match self {
            Self::AtMost => Range { lower: None, upper: side.upper()? },
            Self::AtLeast => Range { lower: side.lower()?, upper: None },
            Self::Equal => Range { lower: side.clone().lower()?, upper: side.upper()? },
        })
    }
}
