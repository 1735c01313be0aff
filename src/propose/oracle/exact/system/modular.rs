//! Arithmetic modulo a prime below 2⁶², by Montgomery's reduction.

use dashu_base::UnsignedAbs;

use crate::trusted::number::Integer;

const LARGEST: u64 = (1 << 62) - 57;

/// An odd modulus `p`. A *weight* is a residue times 2⁶⁴; a product with a weight keeps the form of
/// its other factor.
#[derive(Clone, Copy, Debug)]
pub struct Prime {
    pub p: u64,
    /// `1/p` modulo 2¹²⁸.
    inverse: u128,
    /// 2¹²⁸ modulo `p`.
    square: u64,
}

impl Prime {
    fn new(p: u64) -> Self {
        let wide = u128::from(p);
        let inverse = (0..6).fold(wide, |x, _| x.wrapping_mul(2u128.wrapping_sub(wide.wrapping_mul(x))));
        Self { p, inverse, square: ((u128::MAX % wide + 1) % wide) as u64 }
    }

    /// The primes below 2⁶², largest first.
    pub fn all() -> impl Iterator<Item = Self> {
        let smaller = (1..).map(|step| Self::new(LARGEST - 2 * step)).filter(Self::passes_miller_rabin);
        std::iter::once(Self::new(LARGEST)).chain(smaller)
    }

    /// The first twelve primes as bases decide every number below 2⁶⁴.
    fn passes_miller_rabin(&self) -> bool {
        let (one, twos) = (self.weight(1), (self.p - 1).trailing_zeros());
        [2, 3, 5, 7, 11, 13, 17, 19, 23, 29, 31, 37].into_iter().all(|base| {
            let first = self.power(self.weight(base), (self.p - 1) >> twos);
            let mut squares = std::iter::successors(Some(first), |x| Some(self.mul(*x, *x))).take(twos as usize);
            first == one || squares.any(|x| x == self.p - one)
        })
    }

    /// `value / 2⁶⁴`, for a value below `p·2⁶⁴`.
    #[inline]
    fn reduce(&self, value: u128) -> u64 {
        let quotient = (value as u64).wrapping_mul(self.inverse as u64);
        self.sub((value >> 64) as u64, ((u128::from(quotient) * u128::from(self.p)) >> 64) as u64)
    }

    #[inline]
    pub fn weight(&self, residue: u64) -> u64 {
        self.mul(residue, self.square)
    }

    #[inline]
    pub fn mul(&self, a: u64, weight: u64) -> u64 {
        self.reduce(u128::from(a) * u128::from(weight))
    }

    #[inline]
    pub fn sub(&self, a: u64, b: u64) -> u64 {
        let difference = a.wrapping_sub(b);
        difference.min(difference.wrapping_add(self.p))
    }

    /// `Σ weight·x[index]`, reduced once for every four terms.
    #[inline]
    pub fn dot(&self, indices: &[u32], weights: &[u64], x: &[u64]) -> u64 {
        let ceiling = u128::from(self.p) << 64;
        let mut sum = 0u128;
        for (indices, weights) in indices.chunks(4).zip(weights.chunks(4)) {
            for (index, weight) in indices.iter().zip(weights) {
                sum += u128::from(*weight) * u128::from(x[*index as usize]);
            }
            sum = sum.min(sum.wrapping_sub(ceiling));
        }
        self.reduce(sum)
    }

    fn power(&self, weight: u64, exponent: u64) -> u64 {
        (0..64 - exponent.leading_zeros()).rev().fold(self.weight(1), |result, bit| {
            let squared = self.mul(result, result);
            if (exponent >> bit) & 1 == 1 { self.mul(squared, weight) } else { squared }
        })
    }

    /// The reciprocal of a nonzero weight, as a weight.
    pub fn invert(&self, weight: u64) -> u64 {
        if self.mul(weight, weight) == self.weight(1) { weight } else { self.power(weight, self.p - 2) }
    }

    /// For `|value| < 2¹²⁵`.
    #[inline]
    pub fn of_small(&self, value: i128) -> u64 {
        let size = self.weight(self.reduce(value.unsigned_abs()));
        if value < 0 { self.sub(0, size) } else { size }
    }

    pub fn of(&self, value: &Integer) -> u64 {
        if let Ok(small) = i64::try_from(value) {
            return self.of_small(small.into());
        }
        let size = value.unsigned_abs() % self.p;
        if *value < Integer::ZERO { self.sub(0, size) } else { size }
    }

    /// The representative of least size.
    #[inline]
    pub fn centred(&self, residue: u64) -> i64 {
        if residue > self.p / 2 { residue as i64 - self.p as i64 } else { residue as i64 }
    }

    /// `n / p`, given `n` modulo 2¹²⁸, if `p` divides `n` and the quotient fits.
    #[inline]
    pub fn divide_exactly(&self, wrapped: i128) -> i128 {
        wrapped.wrapping_mul(self.inverse as i128)
    }
}
