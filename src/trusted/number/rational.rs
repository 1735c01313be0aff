//! Exact rationals, and the ways between them, decimal text and doubles.

use dashu_base::{Abs, Approximation, Sign, UnsignedAbs};
pub use dashu_int::{IBig as Integer, UBig as Natural};
pub use dashu_ratio::RBig as Rational;

use super::Interval;

/// The most digits that a literal may have.
pub const MAX_DIGITS: usize = 10_000;
/// The largest decimal exponent that a literal may have, of either sign.
pub const MAX_EXPONENT: i64 = 5_000;

/// Why a text is not an acceptable decimal literal.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum LiteralError {
    /// It is not of the form `-12.5e3`.
    #[error("it is not a decimal number")]
    Malformed,
    /// It has too many digits.
    #[error("it has more than {MAX_DIGITS} digits")]
    TooLong,
    /// Its exponent is too large.
    #[error("its exponent is beyond ±{MAX_EXPONENT}")]
    ExponentTooLarge,
}

/// The rational that a literal such as `-12.5e3` spells. Fortran's `D` may stand for `e`.
pub fn parse_decimal(text: &str) -> Result<Rational, LiteralError> {
    let (negative, text) = split_sign(text);
    let (mantissa, exponent) = match text.bytes().position(|byte| matches!(byte, b'e' | b'E' | b'd' | b'D')) {
        Some(at) => (&text[..at], parse_exponent(&text[at + 1..])?),
        None => (text, 0),
    };
    let (whole, fraction) = mantissa.split_once('.').unwrap_or((mantissa, ""));
    let digits = || whole.bytes().chain(fraction.bytes());
    let count = whole.len() + fraction.len();
    if count == 0 || !digits().all(|byte| byte.is_ascii_digit()) {
        return Err(LiteralError::Malformed);
    }
    let size = match count {
        ..=19 => Natural::from(digits().fold(0u64, |sum, byte| sum * 10 + u64::from(byte - b'0'))),
        20..=MAX_DIGITS => [whole, fraction].concat().parse().map_err(|_| LiteralError::Malformed)?,
        _ => return Err(LiteralError::TooLong),
    };
    let numerator = if negative { -Integer::from(size) } else { Integer::from(size) };
    let shift = exponent - fraction.len() as i64;
    let scale = match shift.unsigned_abs() {
        0 => return Ok(numerator.into()),
        small @ ..=19 => Natural::from(10u64.pow(small as u32)),
        large => Natural::from(10u8).pow(large as usize),
    };
    Ok(if shift > 0 { (numerator * scale).into() } else { Rational::from_parts(numerator, scale) })
}

fn split_sign(text: &str) -> (bool, &str) {
    match text.strip_prefix('-') {
        Some(rest) => (true, rest),
        None => (false, text.strip_prefix('+').unwrap_or(text)),
    }
}

fn parse_exponent(text: &str) -> Result<i64, LiteralError> {
    let (negative, digits) = split_sign(text);
    if digits.is_empty() || !digits.bytes().all(|byte| byte.is_ascii_digit()) {
        return Err(LiteralError::Malformed);
    }
    let size = digits.parse::<i64>().ok().filter(|size| *size <= MAX_EXPONENT).ok_or(LiteralError::ExponentTooLarge)?;
    Ok(if negative { -size } else { size })
}

/// The rational that a double is; `None` for an infinity or NaN.
pub fn exact(value: f64) -> Option<Rational> {
    Rational::try_from(value).ok()
}

/// What this crate needs of a rational beyond arithmetic.
pub trait RationalExt {
    /// The nearest double, which is infinite past the range of doubles.
    fn to_double(&self) -> f64;
    /// The tightest interval of doubles that contains the number.
    fn enclose(&self) -> Interval;
    /// Whether the number is < 0.
    fn is_negative(&self) -> bool;
    /// Whether the number is > 0.
    fn is_positive(&self) -> bool;
    /// The absolute value.
    fn magnitude(&self) -> Rational;
    /// The number as a decimal with no digit lost, if it has a finite one.
    fn to_decimal(&self) -> Option<String>;
}

impl RationalExt for Rational {
    fn to_double(&self) -> f64 {
        small_parts(self).map_or_else(|| self.to_f64().value(), |(top, bottom)| top / bottom)
    }

    fn enclose(&self) -> Interval {
        if let Some((top, bottom)) = small_parts(self) {
            return Interval::new(super::round::div_down(top, bottom), super::round::div_up(top, bottom));
        }
        match self.to_f64() {
            Approximation::Exact(value) => Interval::point(value),
            Approximation::Inexact(value, _) => {
                let above = exact(value).map_or(value > 0.0, |rounded| rounded > *self);
                if above { Interval::new(value.next_down(), value) } else { Interval::new(value, value.next_up()) }
            }
        }
    }

    fn is_negative(&self) -> bool {
        self.sign() == Sign::Negative
    }

    fn is_positive(&self) -> bool {
        !self.is_negative() && !self.is_zero()
    }

    fn magnitude(&self) -> Rational {
        self.clone().abs()
    }

    fn to_decimal(&self) -> Option<String> {
        let twos = self.denominator().trailing_zeros()?;
        let mut rest = self.denominator() >> twos;
        let fives = rest.remove(&Natural::from(5u8)).unwrap_or(0);
        if !rest.is_one() {
            return None;
        }
        let places = twos.max(fives);
        let digits = self.numerator().unsigned_abs() * Natural::from(10u8).pow(places) / self.denominator();
        // `format!` panics on a width past 65,535.
        let digits = digits.to_string();
        let padded = "0".repeat((places + 1).saturating_sub(digits.len())) + &digits;
        let (whole, fraction) = padded.split_at(padded.len() - places);
        let sign = if self.is_negative() { "-" } else { "" };
        Some(if places == 0 { format!("{sign}{whole}") } else { format!("{sign}{whole}.{fraction}") })
    }
}

impl Interval {
    /// An interval that contains the exact range; `None` is an infinite end.
    pub fn outward(lower: Option<&Rational>, upper: Option<&Rational>) -> Self {
        if matches!((lower, upper), (Some(lower), Some(upper)) if lower > upper) {
            return Self::EMPTY;
        }
        Self::new(
            lower.map_or(f64::NEG_INFINITY, |end| end.enclose().lo()),
            upper.map_or(f64::INFINITY, |end| end.enclose().hi()),
        )
    }
}

/// Numerator and denominator, if doubles hold both exactly: one division then rounds correctly.
fn small_parts(value: &Rational) -> Option<(f64, f64)> {
    let top = i64::try_from(value.numerator()).ok()?;
    let bottom = u64::try_from(value.denominator()).ok()?;
    (top.unsigned_abs().max(bottom) <= 1 << 53).then_some((top as f64, bottom as f64))
}
