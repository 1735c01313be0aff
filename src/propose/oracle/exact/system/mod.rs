//! Sparse linear systems, solved exactly: one factorization modulo a prime, then p-adic lifting
//! (Dixon 1982). A solution is returned only once its residual is exactly zero.

mod eliminate;
mod lift;
mod modular;
mod reconstruct;
mod sparse;

use self::eliminate::{Line, eliminate};
use self::lift::Square;
use self::modular::Prime;
pub(super) use self::sparse::Sparse;
use crate::trusted::number::{Integer, Rational};
use crate::trusted::rules::exact::Fractions;
use crate::trusted::run::{Stop, profile};

/// A nonsingular square submatrix of an integer matrix, ready to solve with. It is as large as the
/// rank, unless the prime happens to divide every larger minor.
pub(super) struct Factors {
    /// The rows of the submatrix, in the order of the pivots.
    pub rows: Vec<usize>,
    /// Its columns, likewise.
    pub columns: Vec<usize>,
    straight: Square,
    transposed: Square,
}

impl Factors {
    /// Each `attempt` uses another prime. `None` if stopped.
    pub fn new(matrix: &Sparse<Integer>, width: usize, attempt: usize, stop: &Stop) -> Option<Self> {
        let _step = profile::step("exact factor");
        let prime = Prime::all().nth(attempt)?;
        let residues = |row| matrix.row(row).map(|(j, value)| (j as u32, prime.weight(prime.of(value)))).collect();
        let pivots = eliminate(prime, (0..matrix.height()).map(residues).collect(), width, stop)?;
        let (rows, columns): (Vec<_>, Vec<_>) = pivots.iter().map(|pivot| (pivot.row, pivot.column)).unzip();
        let (row_places, column_places) = (places(&rows, matrix.height()), places(&columns, width));
        fn placed<'a>(line: &'a Line, places: &'a [Option<usize>]) -> impl Iterator<Item = (usize, u64)> + 'a {
            line.iter().filter_map(|&(index, weight)| Some((places[index as usize]?, weight)))
        }
        let below = Sparse::from_rows(pivots.iter().map(|pivot| placed(&pivot.below, &row_places)));
        let beside = Sparse::from_rows(pivots.iter().map(|pivot| placed(&pivot.beside, &column_places)));
        let reciprocals: Vec<u64> = pivots.iter().map(|pivot| pivot.reciprocal).collect();
        let kept = |row: &usize| matrix.row(*row).filter_map(|(j, value)| Some((column_places[j]?, value.clone())));
        let (square, size) = (Sparse::from_rows(rows.iter().map(kept)), rows.len());
        let (left, above) = (below.transposed(size), beside.transposed(size));
        let transposed = Square::new(prime, square.transposed(size), above, reciprocals.clone(), below);
        Some(Self { rows, columns, straight: Square::new(prime, square, left, reciprocals, beside), transposed })
    }

    /// The `x`, one for each of `self.columns`, with `Ax = rhs` on `self.rows`. `None` if stopped.
    pub fn solve(&self, rhs: &Fractions, stop: &Stop) -> Option<Fractions> {
        self.straight.solve(rhs, stop)
    }

    /// The `y`, one for each of `self.rows`, with `Aᵀy = rhs` on `self.columns`. `None` if stopped.
    pub fn solve_transposed(&self, rhs: &Fractions, stop: &Stop) -> Option<Fractions> {
        self.transposed.solve(rhs, stop)
    }
}

/// For each index below `count`, its place in `chosen`.
pub(super) fn places(chosen: &[usize], count: usize) -> Vec<Option<usize>> {
    let mut places = vec![None; count];
    chosen.iter().enumerate().for_each(|(place, index)| places[*index] = Some(place));
    places
}

/// A solution of a largest independent set of equations.
#[derive(Clone, Debug, PartialEq)]
pub struct BasicSolution {
    /// A value for each unknown; zero outside `columns`.
    pub values: Vec<Rational>,
    /// The equations that `values` is known to satisfy. The others depend on them, or contradict them.
    pub rows: Vec<usize>,
    /// The unknowns that were solved for. With `rows` they make a nonsingular submatrix.
    pub columns: Vec<usize>,
    /// Whether `values` satisfies all the other equations too.
    pub consistent: bool,
}

/// Solves `Σ coefficient·x[column] = rhs[i]` for each of `rows`, in `width` unknowns, whatever the
/// shape and rank. A row names each column at most once. `None` if stopped.
pub fn solve_any(
    rows: &[Vec<(usize, Rational)>],
    rhs: &[Rational],
    width: usize,
    stop: &Stop,
) -> Option<BasicSolution> {
    let scaled: Vec<_> = rows.iter().map(|row| Fractions::of(row.iter().map(|entry| &entry.1))).collect();
    let rhs: Vec<_> = rhs.iter().zip(&scaled).map(|(value, row)| value * &row.denominator).collect();
    let matrix =
        Sparse::from_rows(rows.iter().zip(scaled).map(|(row, whole)| row.iter().map(|e| e.0).zip(whole.numerators)));
    let mut factors = Factors::new(&matrix, width, 0, stop)?;
    if factors.rows.len() < rows.len().min(width) {
        factors = std::cmp::max_by_key(Factors::new(&matrix, width, 1, stop)?, factors, |found| found.rows.len());
    }
    let solved = factors.solve(&Fractions::of(factors.rows.iter().map(|row| &rhs[*row])), stop)?;
    let mut all = Fractions { numerators: vec![Integer::ZERO; width], denominator: solved.denominator };
    factors.columns.iter().zip(solved.numerators).for_each(|(column, value)| all.numerators[*column] = value);
    let used = places(&factors.rows, rows.len());
    let holds =
        |row: usize| all.dot(matrix.row(row)) * rhs[row].denominator() == rhs[row].numerator() * &all.denominator;
    let consistent = (0..rows.len()).all(|row| used[row].is_some() || holds(row));
    Some(BasicSolution {
        values: all.to_rationals_until(stop)?,
        rows: factors.rows,
        columns: factors.columns,
        consistent,
    })
}

/// The only solution of a square system. `None` if stopped, or if it is not shown to be nonsingular.
pub fn solve_square(rows: &[Vec<(usize, Rational)>], rhs: &[Rational], stop: &Stop) -> Option<Vec<Rational>> {
    solve_any(rows, rhs, rows.len(), stop).filter(|found| found.rows.len() == rows.len()).map(|found| found.values)
}
