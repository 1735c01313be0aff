//! Lifts a solution modulo a prime to the exact one, a digit at a time.
//!
//! A first pass keeps only a few random combinations of the unknowns, from which the common
//! denominator `D` is guessed. The next solves `Ax = D·b`. Its solution is integer, so its digits end
//! and the residual becomes zero. That is the proof, and no guess needs to be right for it to hold.

use dashu_base::{BitTest, DivRem};

use super::Sparse;
use super::modular::Prime;
use super::reconstruct::denominator_of;
use crate::trusted::number::{Integer, Natural};
use crate::trusted::rules::exact::Fractions;
use crate::trusted::run::{Stop, profile};

/// A prime factor `q` of the denominator escapes all the combinations with chance `q⁻ᴾᴿᴼᴮᴱˢ`.
const PROBES: usize = 4;
/// A row of at most 2²⁴ entries with this many bits keeps its residual below 2¹²⁵.
const SMALL_BITS: usize = 100;

/// A solution of at most this many digits is finished whatever the clock says.
const SHORT_DIGITS: usize = 7;

/// `A = (D + L)·D⁻¹·(D + U)` modulo the prime, with `L` and `U` strictly triangular.
pub struct Square {
    prime: Prime,
    matrix: Sparse<Integer>,
    lower: Sparse<u64>,
    reciprocals: Vec<u64>,
    upper: Sparse<u64>,
}

enum Pass {
    Solved(Vec<Integer>),
    /// The solution seems to have this denominator.
    Fractional(Natural),
}

/// What is left of one equation, divided by the power of the prime that has been reached.
enum Residual {
    Small { left: i128, rhs: i128 },
    Large(Integer),
}

impl Square {
    pub fn new(
        prime: Prime,
        matrix: Sparse<Integer>,
        lower: Sparse<u64>,
        reciprocals: Vec<u64>,
        upper: Sparse<u64>,
    ) -> Self {
        Self { prime, matrix, lower, reciprocals, upper }
    }

    pub fn solve(&self, rhs: &Fractions, stop: &Stop) -> Option<Fractions> {
        let _step = profile::step("exact lift");
        let mut multiple = Natural::ONE;
        for round in 0.. {
            match self.pass(&rhs.numerators, &multiple, round, stop)? {
                Pass::Solved(numerators) => {
                    return Some(Fractions { numerators, denominator: multiple * &rhs.denominator });
                }
                Pass::Fractional(denominator) => multiple *= denominator,
            }
        }
        None
    }

    fn solve_modulo(&self, x: &mut [u64]) {
        let prime = &self.prime;
        for (row, reciprocal) in self.reciprocals.iter().enumerate() {
            let (indices, weights) = self.lower.slices(row);
            x[row] = prime.mul(prime.sub(x[row], prime.dot(indices, weights, x)), *reciprocal);
        }
        for (row, reciprocal) in self.reciprocals.iter().enumerate().rev() {
            let (indices, weights) = self.upper.slices(row);
            if !indices.is_empty() {
                x[row] = prime.sub(x[row], prime.mul(prime.dot(indices, weights, x), *reciprocal));
            }
        }
    }

    /// Lifts `Ax = multiple·rhs`. After `k` steps, `multiple·rhs − A·(the digits so far)` is `pᵏ` times
    /// the residuals plus `pᵏ·rhs` times what is unfed of `multiple`.
    fn pass(&self, rhs: &[Integer], multiple: &Natural, round: u32, stop: &Stop) -> Option<Pass> {
        let (prime, size) = (&self.prime, rhs.len());
        let small =
            |value: &Integer| i128::try_from(value).ok().filter(|value| value.unsigned_abs() >> SMALL_BITS == 0);
        let words = Sparse::from_rows((0..size).map(|i| self.matrix.row(i).map(|(j, a)| (j, small(a).unwrap_or(0)))));
        let is_small = |i: usize| size < 1 << 24 && self.matrix.row(i).all(|(_, a)| small(a).is_some());
        let start = |i: usize| match small(&rhs[i]).filter(|_| is_small(i)) {
            Some(rhs) => Residual::Small { left: 0, rhs },
            None => Residual::Large(Integer::ZERO),
        };
        let mut residuals: Vec<_> = (0..size).map(start).collect();
        let negated: Vec<u64> = rhs.iter().map(|value| prime.sub(0, prime.weight(prime.of(value)))).collect();
        let mut random = fastrand::Rng::with_seed(round.into());
        let weights: Vec<[i32; PROBES]> = (0..size).map(|_| std::array::from_fn(|_| random.i32(1..1 << 16))).collect();
        let (mut probes, mut modulus) = ([Integer::ZERO; PROBES], Natural::ONE);
        let (mut unfed, mut x, mut digits) = (multiple.clone(), vec![0; size], Vec::<Vec<i64>>::new());
        let mut next_guess = multiple.bit_len() / 62 + (3 << round.min(24));
        loop {
            let fed;
            (unfed, fed) = unfed.div_rem(prime.p);
            for ((x, residual), negated) in x.iter_mut().zip(&residuals).zip(&negated) {
                let left = match residual {
                    Residual::Small { left, .. } => prime.of_small(*left),
                    Residual::Large(left) => prime.of(left),
                };
                *x = if fed == 0 { left } else { prime.sub(left, prime.mul(fed, *negated)) };
            }
            self.solve_modulo(&mut x);
            let digit: Vec<i64> = x.iter().map(|residue| prime.centred(*residue)).collect();
            let mut done = unfed.is_zero();
            for (row, residual) in residuals.iter_mut().enumerate() {
                match residual {
                    Residual::Small { left, rhs } => {
                        let take =
                            |sum: i128, (j, a): (usize, &i128)| sum.wrapping_sub(a.wrapping_mul(digit[j].into()));
                        let whole = words.row(row).fold(left.wrapping_add(rhs.wrapping_mul(fed.into())), take);
                        *left = prime.divide_exactly(whole);
                        done &= *left == 0;
                    }
                    Residual::Large(left) => {
                        let whole =
                            self.matrix.row(row).fold(&*left + &rhs[row] * fed, |sum, (j, a)| sum - a * digit[j]);
                        *left = whole / prime.p;
                        done &= left.is_zero();
                    }
                }
            }
            digits.push(digit);
            if done {
                let is_long = digits.len() > SHORT_DIGITS;
                let unknown = |j| (!(is_long && stop.is_due())).then(|| assemble(digits.iter().map(|d| d[j]), prime.p));
                return (0..size).map(unknown).collect::<Option<_>>().map(Pass::Solved);
            }
            let mut sums = [0i128; PROBES];
            for (digit, weights) in digits[digits.len() - 1].iter().zip(&weights) {
                sums.iter_mut().zip(weights).for_each(|(sum, weight)| *sum += i128::from(*digit) * i128::from(*weight));
            }
            probes.iter_mut().zip(sums).for_each(|(probe, sum)| *probe += Integer::from(sum) * &modulus);
            modulus *= prime.p;
            if digits.len() >= next_guess {
                next_guess += 1 + next_guess / 5;
                let more = |found: Natural, probe| Some(denominator_of(&(probe * &found), &modulus, stop)? * found);
                if let Some(denominator) = probes.iter().try_fold(Natural::ONE, more) {
                    return Some(Pass::Fractional(denominator));
                }
            }
            if digits.len() > SHORT_DIGITS && stop.is_due() {
                return None;
            }
        }
    }
}

/// `Σ digits[k]·baseᵏ`.
fn assemble(digits: impl DoubleEndedIterator<Item = i64>, base: u64) -> Integer {
    digits.rev().fold(Integer::ZERO, |sum, digit| sum * base + digit)
}
