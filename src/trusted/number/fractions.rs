//! The short fraction that a rounded number most likely stands for, and a list of the numbers so replaced.
//!
//! This decides which model is solved, and so whether a certificate or a checkpoint fits: the rule must not change.

use std::collections::BTreeMap;
use std::fmt;

use serde::{Deserialize, Deserializer, Serialize, Serializer};

use super::text::Fraction;
use super::{Natural, Rational, RationalExt, exact};

/// How far a few operations in doubles may have moved a number, in units of its last place.
const ULPS: f64 = 4.0;
/// A fraction is short if `denominator³ · width ≤ 1 / this`, for a window of that width.
const FRACTION_MARGIN: u32 = 100;
/// A decimal is short if the unit of its last digit is at least this many widths of the window.
const DECIMAL_MARGIN: u32 = 10_000;

/// A rounded number that was read as a short fraction. Its negative was too.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Replacement {
    /// The number as it was written, without its sign.
    pub written: String,
    /// What it was read as.
    pub exact: Rational,
}

/// Reads numbers as fractions, and remembers those that it changed.
#[derive(Clone, Debug, Default)]
pub struct Replacements(BTreeMap<String, Rational>);

impl Replacements {
    /// What to read for the decimal literal `text`, which spells `value`.
    pub fn read_literal(&mut self, text: &str, value: Rational) -> Rational {
        if value.is_int() {
            return value;
        }
        let written = text.trim_start_matches(['+', '-']);
        let size = match self.0.get(written) {
            Some(known) => Some(known.clone()),
            None => half_of_last_digit(written).and_then(|rounding| short_fraction(&value.magnitude(), rounding)),
        };
        self.replace(value, size, || written.to_owned())
    }

    /// What to read for the double `value`.
    pub fn read_double(&mut self, value: Rational) -> Rational {
        if value.is_int() {
            return value;
        }
        let (size, double) = (short_fraction(&value.magnitude(), Rational::ZERO), value.to_double().abs());
        self.replace(value, size, || format!("{double:?}"))
    }

    fn replace(&mut self, value: Rational, size: Option<Rational>, written: impl FnOnce() -> String) -> Rational {
        let Some(size) = size.filter(|size| *size != value.magnitude()) else { return value };
        self.0.entry(written()).or_insert_with(|| size.clone());
        if value.is_negative() { -size } else { size }
    }

    /// Each distinct number that was changed, smallest first.
    pub fn list(&self) -> Vec<Replacement> {
        let entry =
            |(written, exact): (&String, &Rational)| Replacement { written: written.clone(), exact: exact.clone() };
        let mut list: Vec<_> = self.0.iter().map(entry).collect();
        list.sort_by(|a, b| a.exact.cmp(&b.exact));
        list
    }
}

/// Half a unit of the last digit of a literal that is not a whole number.
fn half_of_last_digit(literal: &str) -> Option<Rational> {
    let (mantissa, exponent) = literal.split_once(['e', 'E', 'd', 'D']).unwrap_or((literal, "0"));
    let decimals = mantissa.split_once('.').map_or(0, |(_, decimals)| decimals.len());
    let places = usize::try_from(decimals as i64 - exponent.parse::<i64>().ok()?).ok()?;
    Some(Rational::from_parts(1.into(), Natural::from(10u8).pow(places) * 2u8))
}

/// A number within `rounding` plus [`ULPS`] of the positive `size` that is too short to be so near by chance.
fn short_fraction(size: &Rational, rounding: Rational) -> Option<Rational> {
    let double = Some(size.to_double()).filter(|double| double.is_normal())?;
    let noise = exact(ULPS * (double.next_up() - double))?;
    // Within its own rounding, a literal is the shortest decimal already.
    let may_hide_a_decimal = noise > rounding;
    // A literal was printed from a double, so it bears both errors.
    let reach = noise + rounding;
    let width = &reach * Rational::from(2);

    let simplest = Rational::simplest_in(size - &reach, size + &reach);
    if simplest.denominator().pow(3) * FRACTION_MARGIN * width.numerator() <= width.denominator().as_ibig().clone() {
        return Some(simplest);
    }
    if !may_hide_a_decimal {
        return None;
    }
    // The most places that a short decimal may have.
    let steps = (Rational::ONE / (width * Rational::from(DECIMAL_MARGIN))).floor();
    let places = (!steps.is_zero()).then(|| steps.ilog(&Natural::from(10u8)))?;
    let scale = Rational::from(Natural::from(10u8).pow(places));
    let decimal = Rational::from((size * &scale).round()) / scale;
    ((&decimal - size).magnitude() < reach).then_some(decimal)
}

impl fmt::Display for Replacement {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        write!(out, "{} as {}", self.written, self.exact)
    }
}

/// Says in one sentence how many numbers were replaced, and shows up to `shown` of them.
pub fn describe_replacements(all: &[Replacement], shown: usize) -> String {
    let examples: Vec<_> = all.iter().take(shown).map(Replacement::to_string).collect();
    let examples = examples.join(", ");
    match all.len() {
        0 => "no number is read as a fraction".into(),
        1 => format!("1 number is read as a fraction: {examples}"),
        count if count <= shown => format!("{count} numbers are read as fractions: {examples}"),
        count => format!("{count} numbers are read as fractions: {examples}, and {} more", count - shown),
    }
}

#[derive(Serialize, Deserialize)]
struct Stored {
    written: String,
    exact: Fraction,
}

impl Serialize for Replacement {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        Stored { written: self.written.clone(), exact: Fraction(self.exact.clone()) }.serialize(serializer)
    }
}

impl<'de> Deserialize<'de> for Replacement {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        Stored::deserialize(deserializer).map(|Stored { written, exact }| Self { written, exact: exact.0 })
    }
}
