//! A real number that is enclosed, and perhaps known exactly.

use std::fmt;
use std::ops::{Neg, Sub};

use serde::ser::SerializeStruct;
use serde::{Serialize, Serializer};

use crate::trusted::number::text::{Fraction, decimal_above, decimal_below};
use crate::trusted::number::{Interval, Rational, RationalExt, parse_decimal};

/// A longer number tells a person less than its first digits.
const LONGEST_TEXT: usize = 24;

/// A number in `[lower, upper]`.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Quantity {
    /// The number itself, where it is a known rational.
    pub exact: Option<Rational>,
    /// It is at least this.
    pub lower: f64,
    /// It is at most this.
    pub upper: f64,
}

impl Quantity {
    /// `exact` if there is one, and otherwise some number of `enclosure`, which must not be empty.
    pub(crate) fn new(exact: Option<Rational>, enclosure: Interval) -> Self {
        let enclosure = exact.as_ref().map_or(enclosure, RationalExt::enclose);
        Self { exact, lower: enclosure.lo(), upper: enclosure.hi() }
    }

    pub(crate) fn enclosure(&self) -> Interval {
        Interval::new(self.lower, self.upper)
    }

    /// A double in `[lower, upper]`.
    pub fn value(&self) -> f64 {
        self.enclosure().clamp(self.exact.as_ref().map_or(self.enclosure().mid(), RationalExt::to_double))
    }

    /// Whether it is proved to be above 0.
    pub(crate) fn is_positive(&self) -> bool {
        self.exact.as_ref().map_or(self.lower > 0.0, RationalExt::is_positive)
    }

    /// Whether it is not proved to be at most 0.
    pub(crate) fn may_be_positive(&self) -> bool {
        self.upper > 0.0
    }

    /// The larger of it and 0.
    pub(crate) fn positive_part(self) -> Self {
        Self::new(self.exact.clone().map(|exact| exact.max(Rational::ZERO)), self.enclosure().max(Interval::ZERO))
    }
}

impl From<Rational> for Quantity {
    fn from(exact: Rational) -> Self {
        Self::new(Some(exact), Interval::ENTIRE)
    }
}

impl Sub for &Quantity {
    type Output = Quantity;
    fn sub(self, other: Self) -> Quantity {
        let exact = self.exact.as_ref().zip(other.exact.as_ref()).map(|(a, b)| a - b);
        Quantity::new(exact, self.enclosure() - other.enclosure())
    }
}

impl Neg for Quantity {
    type Output = Self;
    fn neg(self) -> Self {
        let enclosure = -self.enclosure();
        Self::new(self.exact.map(Neg::neg), enclosure)
    }
}

/// The number with no digit lost if that is short, and otherwise an interval that holds it.
impl fmt::Display for Quantity {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        let spell = |exact: &Rational| {
            let as_double = format!("{:?}", exact.to_double());
            if parse_decimal(&as_double).is_ok_and(|value| value == *exact) {
                return Some(as_double.strip_suffix(".0").unwrap_or(&as_double).to_owned());
            }
            exact.to_decimal().into_iter().chain([exact.to_string()]).find(|text| text.len() <= LONGEST_TEXT)
        };
        match self.exact.as_ref().and_then(spell) {
            Some(text) => out.pad(&text),
            None => {
                // Digits past those that the ends share say nothing.
                let shared = (self.lower.abs() / (self.upper - self.lower)).log10();
                let digits = if shared >= 2.0 { (shared as usize).min(13) + 2 } else { 3 };
                out.pad(&format!("[{}, {}]", decimal_below(self.lower, digits), decimal_above(self.upper, digits)))
            }
        }
    }
}

impl Serialize for Quantity {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        // JSON has no infinity, and a reader does not expect −0.
        let finite = |value: f64| value.is_finite().then_some(value + 0.0);
        let mut fields = serializer.serialize_struct("Quantity", 4)?;
        fields.serialize_field("value", &finite(self.value()).filter(|_| self.enclosure().is_bounded()))?;
        fields.serialize_field("exact", &self.exact.clone().map(Fraction))?;
        fields.serialize_field("lower", &finite(self.lower))?;
        fields.serialize_field("upper", &finite(self.upper))?;
        fields.end()
    }
}
