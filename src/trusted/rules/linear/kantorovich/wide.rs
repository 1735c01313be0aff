//! Numbers in twice the precision of a double, and dot products of them with a proved error bound.
//!
//! Near an optimum the slacks cancel to nothing in doubles, and their signs are what must be proved.

use crate::trusted::number::{Dot, Interval, Rational, RationalExt, exact};

/// `(s, e)` with `s + e = a + b` exactly, and `s` the nearest double (Knuth).
fn two_sum(a: f64, b: f64) -> (f64, f64) {
    let sum = a + b;
    let from_b = sum - a;
    (sum, (a - (sum - from_b)) + (b - from_b))
}

/// Exactly `head + tail`, where `head` is the double nearest to that.
#[derive(Clone, Copy, Debug, Default)]
pub struct Wide {
    head: f64,
    tail: f64,
}

impl Wide {
    pub const ONE: Self = Self { head: 1.0, tail: 0.0 };

    pub fn head(self) -> f64 {
        self.head
    }

    /// About `self + step`.
    pub fn plus(self, step: f64) -> Self {
        let (sum, error) = two_sum(self.head, step);
        let (head, tail) = two_sum(sum, error + self.tail);
        Self { head, tail }
    }

    /// Contains every number within `radius` of it.
    pub fn enclose_within(self, radius: f64) -> Interval {
        Interval::new(-radius, radius) + self.tail + self.head
    }
}

/// A rational `head + rest`. `head` is the double nearest to it, and `tail` the double nearest to `rest`.
/// Each is normal, or exact and zero.
#[derive(Clone, Copy, Debug, Default)]
pub struct Coefficient {
    head: f64,
    tail: f64,
}

impl Coefficient {
    /// `None` if a part is past the range of normal doubles.
    pub fn new(value: &Rational) -> Option<Self> {
        let small = |size: u64| (size <= 1 << 53).then_some(size as f64);
        let top = i64::try_from(value.numerator()).ok().filter(|top| small(top.unsigned_abs()).is_some());
        if let (Some(top), Some(bottom)) = (top, u64::try_from(value.denominator()).ok().and_then(small)) {
            // The remainder of a correctly rounded division is a double, which the fused operation finds.
            let head = top as f64 / bottom;
            return Some(Self { head, tail: (-head).mul_add(bottom, top as f64) / bottom });
        }
        let head = Some(value.to_double()).filter(|head| head.is_normal())?;
        let rounded = exact(head)?;
        let tail =
            if rounded == *value { 0.0 } else { Some((value - rounded).to_double()).filter(|t| t.is_normal())? };
        Some(Self { head, tail })
    }

    pub fn head(self) -> f64 {
        self.head
    }

    pub fn negated_if(self, negate: bool) -> Self {
        if negate { Self { head: -self.head, tail: -self.tail } } else { self }
    }
}

/// Contains `Σ aᵢ·zᵢ`.
///
/// The products of the heads and their running sum are split without error. What is left is small, and goes
/// to a [`Dot`], whose term for underflow also covers a product's error where that underflows.
pub fn dot(terms: impl Iterator<Item = (Coefficient, Wide)>) -> Interval {
    let (mut sum, mut rest) = (0.0, Dot::default());
    for (a, z) in terms {
        let product = a.head * z.head;
        let (next, lost) = two_sum(sum, product);
        sum = next;
        rest.add(lost, 1.0);
        rest.add(a.head.mul_add(z.head, -product), 1.0);
        rest.add(a.head, z.tail);
        if a.tail != 0.0 {
            rest.add(a.tail, z.head);
            rest.add(a.tail, z.tail);
        }
    }
    Interval::point(sum) + rest.enclose()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_sum_that_cancels_is_enclosed_far_below_one_rounding() {
        let mut rng = fastrand::Rng::with_seed(1);
        for round in 0..300 {
            let (mut terms, mut truth) = (Vec::new(), Rational::ZERO);
            for _ in 0..rng.usize(1..20) {
                let a = match round % 2 {
                    0 => Rational::from(rng.i32(-999..999)) / Rational::from(rng.u32(1..999)),
                    _ => Rational::from(rng.i64(..)) / Rational::from(rng.u64(1 << 60..)),
                };
                let z = Wide::default().plus(rng.f64() - 0.5).plus(rng.f64() * 1e-17);
                truth += &a * (exact(z.head).unwrap() + exact(z.tail).unwrap());
                terms.push((Coefficient::new(&a).unwrap(), z));
            }
            let cancelling = -exact(truth.to_double()).unwrap();
            terms.push((Coefficient::new(&cancelling).unwrap(), Wide::ONE));
            let sum = dot(terms.into_iter());
            assert!((truth + cancelling).enclose().is_subset(sum) && sum.width() < 1e-24, "{sum:?}");
        }
    }

    #[test]
    fn overflow_gives_no_bound_and_underflow_is_covered() {
        let square = |size: f64| {
            dot([(Coefficient::new(&exact(size).unwrap()).unwrap(), Wide::default().plus(size))].into_iter())
        };
        assert_eq!(square(1e200), Interval::ENTIRE);
        assert!(square(1e-200).hi() > 0.0);
        assert!(Coefficient::new(&exact(5e-324).unwrap()).is_none());
    }
}
