//! The size of a long fraction, for choosing pivots and scales.

use dashu_base::{BitTest, UnsignedAbs};

use crate::trusted::number::{Integer, Natural};

/// About `mantissa·2^exponent`: a double whose exponent cannot overflow.
#[derive(Clone, Copy, Debug)]
pub(super) struct Estimate {
    mantissa: f64,
    exponent: i64,
}

impl Estimate {
    pub fn new(numerator: &Integer, denominator: &Natural) -> Self {
        let size = Self::of_size(&numerator.unsigned_abs(), denominator);
        Self { mantissa: if *numerator < Integer::ZERO { -size.mantissa } else { size.mantissa }, ..size }
    }

    pub fn of_size(numerator: &Natural, denominator: &Natural) -> Self {
        Self { mantissa: 1.0, exponent: 0 }.times(numerator).over(denominator)
    }

    pub fn times(self, factor: &Natural) -> Self {
        let (mantissa, exponent) = leading(factor);
        Self { mantissa: self.mantissa * mantissa, exponent: self.exponent + exponent }
    }

    pub fn over(self, divisor: &Natural) -> Self {
        let (mantissa, exponent) = leading(divisor);
        Self { mantissa: self.mantissa / mantissa, exponent: self.exponent - exponent }
    }

    /// The binary logarithm of its size; −∞ for zero.
    pub fn log2(self) -> f64 {
        self.mantissa.abs().log2() + self.exponent as f64
    }

    /// Its value times `2^shift`, or something very large or small where that is.
    pub fn shifted(self, shift: i64) -> f64 {
        self.mantissa * 2f64.powi((self.exponent + shift).clamp(-700, 700) as i32)
    }
}

fn leading(value: &Natural) -> (f64, i64) {
    let shift = value.bit_len().saturating_sub(64);
    (u64::try_from(value >> shift).map_or(0.0, |top| top as f64), shift as i64)
}
