//! The matrices that the forms take.

use std::borrow::Borrow;

use nalgebra::{Dim, RawStorage};

/// A matrix of doubles, from a dense `nalgebra` matrix by `From`, or from the entries of a sparse one.
#[derive(Clone, Debug, PartialEq)]
pub struct Matrix {
    pub(super) shape: (usize, usize),
    pub(super) entries: Vec<(usize, usize, f64)>,
}

impl Matrix {
    /// From `(row, column, value)` entries, such as `triplet_iter()` of any matrix of `nalgebra-sparse`.
    /// Entries at the same place are summed exactly.
    pub fn from_triplets(
        rows: usize,
        columns: usize,
        entries: impl IntoIterator<Item = (usize, usize, impl Borrow<f64>)>,
    ) -> Self {
        let entries = entries.into_iter().map(|(row, column, value)| (row, column, *value.borrow()));
        // A comparison of doubles would drop subnormal entries if the caller has set flush-to-zero.
        Self { shape: (rows, columns), entries: entries.filter(|entry| entry.2.to_bits() != 0).collect() }
    }
}

impl<R: Dim, C: Dim, S: RawStorage<f64, R, C>> From<&nalgebra::Matrix<f64, R, C, S>> for Matrix {
    fn from(dense: &nalgebra::Matrix<f64, R, C, S>) -> Self {
        let (rows, columns) = dense.shape();
        Self::from_triplets(rows, columns, dense.iter().enumerate().map(|(at, value)| (at % rows, at / rows, value)))
    }
}
