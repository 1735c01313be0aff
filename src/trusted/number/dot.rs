//! Dot products in round-to-nearest with a proved error bound.

use super::Interval;

/// A running sum of products `aᵢ·bᵢ`, one fused multiply-add each.
///
/// After n terms the error is at most `γₙ·Σ|aᵢbᵢ| + n·2⁻¹⁰⁷⁴` (Higham, *Accuracy and Stability of
/// Numerical Algorithms*, §3.1, with a term for underflow). The bound used here is about twice
/// that. The spare half covers the rounding of the bound and of its two ends, and lets **one** factor of each
/// term be the normal double nearest to the number that is meant.
#[derive(Clone, Copy, Debug, Default)]
pub struct Dot {
    value: f64,
    magnitude: f64,
    terms: f64,
}

impl Dot {
    /// Adds `a · b`.
    #[inline]
    pub fn add(&mut self, a: f64, b: f64) {
        self.value = a.mul_add(b, self.value);
        self.magnitude = a.abs().mul_add(b.abs(), self.magnitude);
        self.terms += 1.0;
    }

    /// The sum as computed.
    #[inline]
    pub fn value(self) -> f64 {
        self.value
    }

    /// `(lo, hi)` with `lo ≤ true sum ≤ hi`, for fewer than 2⁴⁸ terms. Neither is NaN.
    #[inline]
    pub fn ends(self) -> (f64, f64) {
        let error =
            ((self.terms + 2.0) * f64::EPSILON).mul_add(self.magnitude, self.terms.min(1.0) * f64::MIN_POSITIVE);
        if error.is_finite() { (self.value - error, self.value + error) } else { (f64::NEG_INFINITY, f64::INFINITY) }
    }

    /// An interval that contains the true sum.
    #[inline]
    pub fn enclose(self) -> Interval {
        let (lo, hi) = self.ends();
        Interval::new(lo, hi)
    }
}
