//! A semidefinite quadratic as a sum of squares, in exact arithmetic.

use dashu_base::{BitTest, Gcd};

use crate::trusted::number::{Integer, Natural, Rational};

/// Longer minors take too long to compute. Many different denominators lead to them.
const MOST_BITS: usize = 1 << 14;

/// `weight·(Σ factorᵢ·xᵢ)²`.
pub struct Square {
    pub weight: Rational,
    pub factors: Vec<Rational>,
}

/// For a symmetric `Q`, squares with positive weights and a matrix `R` with `xᵀQx = Σ squares + xᵀRx`,
/// where `R` is zero in its first `free` rows and columns' common block. `None` if that block of `Q` is
/// not positive semidefinite, or if its numbers are too long.
///
/// This is LDLᵀ by Bareiss's fraction-free steps, in which every division is exact.
pub fn decompose(matrix: &[Vec<Rational>], free: usize) -> Option<(Vec<Square>, Vec<Vec<Rational>>)> {
    let scale = matrix
        .iter()
        .flatten()
        .fold(Natural::ONE, |lcm, entry| &lcm / (&lcm).gcd(entry.denominator()) * entry.denominator());
    let whole = |entry: &Rational| entry.numerator() * (&scale / entry.denominator());
    let mut minors: Vec<Vec<Integer>> = matrix.iter().map(|row| row.iter().map(whole).collect()).collect();
    if minors.iter().flatten().any(|entry| entry.bit_len() * free > MOST_BITS) {
        return None;
    }
    let (mut previous, mut squares) = (Integer::ONE, Vec::new());
    let fraction = |top: &Integer, bottom: &Integer| Rational::from_parts_signed(top.clone(), bottom.clone());
    while let Some(pivot) =
        (0..free).max_by_key(|&index| &minors[index][index]).filter(|&index| minors[index][index] > Integer::ZERO)
    {
        let row = minors[pivot].clone();
        let factors = row.iter().map(|entry| fraction(entry, &row[pivot])).collect();
        squares.push(Square { weight: fraction(&row[pivot], &(&previous * &scale)), factors });
        for (minor, left) in minors.iter_mut().zip(&row) {
            for (entry, above) in minor
                .iter_mut()
                .zip(&row)
                .filter(|(entry, above)| !(entry.is_zero() && (left.is_zero() || above.is_zero())))
            {
                *entry = (&*entry * &row[pivot] - left * above) / &previous;
            }
        }
        previous = row[pivot].clone();
    }
    let is_semidefinite = minors[..free].iter().all(|row| row[..free].iter().all(Integer::is_zero));
    let divisor = previous * scale;
    is_semidefinite.then(|| {
        (squares, minors.iter().map(|row| row.iter().map(|entry| fraction(entry, &divisor)).collect()).collect())
    })
}
