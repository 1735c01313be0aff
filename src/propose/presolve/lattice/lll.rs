//! The reduction of Lenstra, Lenstra and Lovász, in integers alone (de Weger 1987).

use crate::trusted::number::Integer;
use crate::trusted::run::Stop;

/// Two neighbours are swapped if that shrinks the first to less than this many hundredths of its square.
const LOVASZ: u8 = 99;
const MOST_STEPS: usize = 200_000;

pub struct Reduction {
    /// The reduced basis, each vector in the old one.
    pub vectors: Vec<Vec<Integer>>,
    /// The rows of the inverse of the matrix whose columns those are.
    pub inverse: Vec<Vec<Integer>>,
    /// `minors[k]` is the determinant of the Gram matrix of the first `k` vectors.
    minors: Vec<Integer>,
    /// `scaled[k][j]` is the Gram–Schmidt coefficient of vector `k` on vector `j < k`, times `minors[j + 1]`.
    scaled: Vec<Vec<Integer>>,
}

/// `uᵀ·gram·v`.
pub fn product(gram: &[Vec<Integer>], u: &[Integer], v: &[Integer]) -> Integer {
    let dot = |row: &[Integer]| row.iter().zip(v).map(|(a, b)| a * b).sum::<Integer>();
    gram.iter().zip(u).filter(|(_, weight)| !weight.is_zero()).map(|(row, weight)| dot(row) * weight).sum()
}

/// A reduced basis of the integer vectors, for the length that a positive definite `gram` matrix defines.
pub fn reduce(gram: &[Vec<Integer>], stop: &Stop) -> Option<Reduction> {
    let mut reduction = Reduction::of_unit_vectors(gram);
    let mut k = 1;
    for _ in (0..MOST_STEPS).take_while(|_| !stop.is_due()) {
        if k >= gram.len() {
            return Some(reduction);
        }
        reduction.shorten(k, k - 1);
        let Reduction { minors, scaled, .. } = &reduction;
        let swapped = &minors[k + 1] * &minors[k - 1] + &scaled[k][k - 1] * &scaled[k][k - 1];
        if &swapped * 100 < &minors[k] * &minors[k] * LOVASZ {
            let minor = swapped / &minors[k];
            reduction.swap(k, minor);
            k = (k - 1).max(1);
        } else {
            (0..k - 1).rev().for_each(|j| reduction.shorten(k, j));
            k += 1;
        }
    }
    None
}

impl Reduction {
    fn of_unit_vectors(gram: &[Vec<Integer>]) -> Self {
        let size = gram.len();
        let identity: Vec<Vec<Integer>> =
            (0..size).map(|i| (0..size).map(|j| u8::from(i == j).into()).collect()).collect();
        let (mut minors, mut scaled) = (vec![Integer::ONE], vec![Vec::<Integer>::new(); size]);
        for k in 0..size {
            for j in 0..=k {
                let eliminate =
                    |entry: Integer, i: usize| (&minors[i + 1] * entry - &scaled[k][i] * &scaled[j][i]) / &minors[i];
                let entry = (0..j).fold(gram[k][j].clone(), eliminate);
                if j < k { scaled[k].push(entry) } else { minors.push(entry) }
            }
        }
        Self { vectors: identity.clone(), inverse: identity, minors, scaled }
    }

    /// Takes the nearest whole multiple of vector `j` from the later vector `k`.
    fn shorten(&mut self, k: usize, j: usize) {
        let (coefficient, minor) = (&self.scaled[k][j], &self.minors[j + 1]);
        let times: Integer = (coefficient * 2 + coefficient.signum() * minor) / (minor * 2);
        if times.is_zero() {
            return;
        }
        self.scaled[k][j] -= &times * &self.minors[j + 1];
        subtract(&mut self.scaled, k, j, &times);
        subtract(&mut self.vectors, k, j, &times);
        subtract(&mut self.inverse, j, k, &-times);
    }

    /// Swaps the vectors `k − 1` and `k`, after which the first `k` have this `minor`.
    fn swap(&mut self, k: usize, minor: Integer) {
        self.vectors.swap(k - 1, k);
        self.inverse.swap(k - 1, k);
        let Some(coefficient) = self.scaled[k].pop() else { return };
        self.scaled.swap(k - 1, k);
        for row in &mut self.scaled[k + 1..] {
            let on_second = row[k].clone();
            row[k] = (&self.minors[k + 1] * &row[k - 1] - &coefficient * &on_second) / &self.minors[k];
            row[k - 1] = (&minor * on_second + &coefficient * &row[k]) / &self.minors[k + 1];
        }
        self.scaled[k].push(coefficient);
        self.minors[k] = minor;
    }
}

/// `rows[target] −= times·rows[source]`, as far as the source goes.
fn subtract(rows: &mut [Vec<Integer>], target: usize, source: usize, times: &Integer) {
    if let Ok([target, source]) = rows.get_disjoint_mut([target, source]) {
        target.iter_mut().zip(source.iter()).for_each(|(entry, other)| *entry -= times * other);
    }
}
