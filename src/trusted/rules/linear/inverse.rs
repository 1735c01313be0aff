//! What an approximate inverse proves about every matrix within a midpoint and a radius.

use nalgebra::DMatrix;

use crate::trusted::number::round::{add_up, div_up, mul_up, sub_down, sub_up};
use crate::trusted::number::{Dot, Interval};

/// A vector ≥ `|matrix|·weights`, for `weights ≥ 0`. It holds +∞ where the data are not finite.
fn spread(matrix: &DMatrix<f64>, weights: &[f64]) -> Vec<f64> {
    let mut sums = vec![Dot::default(); matrix.nrows()];
    for (column, &weight) in matrix.as_slice().chunks_exact(matrix.nrows().max(1)).zip(weights) {
        sums.iter_mut().zip(column).for_each(|(sum, entry)| sum.add(entry.abs(), weight));
    }
    sums.into_iter().map(|sum| sum.ends().1).collect()
}

/// The square matrices `M` with `|M − mid| ≤ radius`, and any matrix `R`, best one near `mid⁻¹`.
pub struct Preconditioned<'a> {
    mid: DMatrix<f64>,
    radius: DMatrix<f64>,
    inverse: &'a DMatrix<f64>,
    /// At least `|I − fl(R·mid)|` in size.
    computed_defect: DMatrix<f64>,
}

impl<'a> Preconditioned<'a> {
    /// Costs one product of matrices in doubles. All else is products with vectors.
    pub fn new(mid: DMatrix<f64>, radius: DMatrix<f64>, inverse: &'a DMatrix<f64>) -> Self {
        let mut computed_defect = inverse * &mid;
        for index in 0..mid.nrows() {
            let entry = &mut computed_defect[(index, index)];
            *entry = sub_up(1.0, *entry).max(sub_up(*entry, 1.0));
        }
        Self { mid, radius, inverse, computed_defect }
    }

    /// A vector ≥ `|I − R·M|·weights` for every `M`, where `weights ≥ 0`.
    ///
    /// `|I − R·M| ≤ |I − fl(R·mid)| + |R|·(γₙ·|mid| + radius) + n·2⁻¹⁰⁷⁴`, in whatever order the product was
    /// summed (Higham, *Accuracy and Stability of Numerical Algorithms*, §3.5).
    fn defect(&self, weights: &[f64]) -> Vec<f64> {
        let gamma = (weights.len() as f64 + 2.0) * f64::EPSILON;
        let underflow = mul_up(f64::MIN_POSITIVE, weights.iter().copied().fold(0.0, add_up));
        let doubts = spread(&self.mid, weights).into_iter().zip(spread(&self.radius, weights));
        let doubts: Vec<f64> = doubts.map(|(size, radius)| add_up(mul_up(gamma, size), radius)).collect();
        let parts = spread(&self.computed_defect, weights).into_iter().zip(spread(self.inverse, &doubts));
        parts.map(|(computed, doubt)| add_up(add_up(computed, doubt), underflow)).collect()
    }

    /// A double ≥ `‖M⁻¹‖∞` for every `M`, by `‖M⁻¹‖ ≤ ‖R‖ / (1 − ‖I − R·M‖)`. `None` unless every `M` is
    /// proved regular.
    pub fn inverse_norm(&self) -> Option<f64> {
        let ones = vec![1.0; self.mid.nrows()];
        let largest = |sums: Vec<f64>| sums.into_iter().fold(0.0, f64::max);
        let defect = largest(self.defect(&ones));
        (defect < 1.0).then(|| div_up(largest(spread(self.inverse, &ones)), sub_down(1.0, defect)))
    }

    /// A vector ≥ `|M⁻¹r|` for every `M` and every `r` in `right`. `None` unless every `M` is proved regular.
    ///
    /// `x = M⁻¹r` satisfies `|x| ≤ |R||r| + |I − R·M||x|`. An `e > 0` that this map sends strictly below itself
    /// shows that the spectral radius of `|I − R·M|` is under 1, and so `|x|` is at most the image of `e`.
    pub fn solution_sizes(&self, right: &[Interval]) -> Option<Vec<f64>> {
        let direct = spread(self.inverse, &right.iter().map(|range| range.magnitude()).collect::<Vec<_>>());
        let mut sizes = direct.clone();
        for _ in 0..50 {
            let trial: Vec<f64> = sizes.iter().map(|size| size * 1.01 + 1e-200).collect();
            sizes = self.defect(&trial).into_iter().zip(&direct).map(|(rest, first)| add_up(*first, rest)).collect();
            if sizes.iter().zip(&trial).all(|(image, trial)| image < trial) {
                return Some(sizes);
            }
        }
        None
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn around(radius: f64, inverse: &DMatrix<f64>) -> Preconditioned<'_> {
        let mid = DMatrix::from_row_slice(2, 2, &[2.0, 1.0, 1.0, 2.0]);
        Preconditioned::new(mid, DMatrix::from_element(2, 2, radius), inverse)
    }

    #[test]
    fn the_bounds_hold_for_the_worst_matrix() {
        let inverse = DMatrix::from_row_slice(2, 2, &[2.0, -1.0, -1.0, 2.0]) / 3.0;
        // [[1.75, 1.25], [1.25, 1.75]] has an inverse of norm 2, which sends (1, −1) to (2, −2).
        assert!((2.0..2.001).contains(&around(0.25, &inverse).inverse_norm().unwrap()));
        let sizes = around(0.25, &inverse).solution_sizes(&[Interval::UNIT; 2]).unwrap();
        assert!(sizes.iter().all(|size| (2.0..2.1).contains(size)), "{sizes:?}");
    }

    #[test]
    fn a_singular_member_or_a_bad_inverse_proves_nothing() {
        let inverse = DMatrix::from_row_slice(2, 2, &[2.0, -1.0, -1.0, 2.0]) / 3.0;
        let bad = [0.0, f64::NAN, f64::INFINITY].map(|entry| DMatrix::from_element(2, 2, entry));
        for system in bad.iter().map(|bad| around(0.0, bad)).chain([around(0.5, &inverse)]) {
            assert_eq!((system.inverse_norm(), system.solution_sizes(&[Interval::ZERO; 2])), (None, None));
        }
    }
}
