//! Guesses the fraction that a residue stands for.

use dashu_base::{BitTest, DivRem, RemEuclid};

use crate::trusted::number::{Integer, Natural};
use crate::trusted::run::Stop;

/// A quotient of this many bits is taken to be no accident.
const CONVINCING_BITS: usize = 40;

/// The denominator `d` of a fraction `n/d ≡ residue` with `|n|·d` far below `modulus`, if there is one.
/// Such a fraction shows as a huge quotient in Euclid's algorithm (Monagan 2004). `None` too if stopped.
pub fn denominator_of(residue: &Integer, modulus: &Natural, stop: &Stop) -> Option<Natural> {
    let (mut a, mut b) = (modulus.clone(), residue.rem_euclid(Integer::from(modulus.clone())));
    // The sizes of the cofactors of `residue` in `a` and `b`. Their signs alternate.
    let (mut s, mut t) = (Natural::ZERO, Natural::ONE);
    for step in 0.. {
        if a.bit_len() > b.bit_len() + CONVINCING_BITS {
            return Some(t);
        }
        if b.is_zero() || stop.is_due_at(step, 64) {
            break;
        }
        if let Some([p, q, u, v]) = leading_steps(&a, &b) {
            let distance = |x: Natural, y: Natural| if x > y { x - y } else { y - x };
            (a, b) = (distance(&a * p, &b * q), distance(&a * u, &b * v));
            (s, t) = (&s * p + &t * q, &s * u + &t * v);
        } else {
            let (quotient, remainder) = a.div_rem(&b);
            (a, b) = (b, remainder);
            (t, s) = (s + quotient * &t, t);
        }
    }
    None
}

/// The sizes of the entries of the matrix for those steps that the leading bits decide (Lehmer 1938).
/// It stops short of a convincing quotient.
fn leading_steps(a: &Natural, b: &Natural) -> Option<[u64; 4]> {
    let shift = a.bit_len().saturating_sub(126);
    let (mut x, mut y) = (u128::try_from(a >> shift).ok()?, u128::try_from(b >> shift).ok()?);
    let [mut p, mut q, mut u, mut v] = [1u128, 0, 0, 1];
    while y >> 64 != 0 {
        let quotient = x / y;
        let (remainder, next_u, next_v) = (x - quotient * y, p + quotient * u, q + quotient * v);
        // Jebelean's condition for the quotient to be that of the whole numbers.
        if quotient >> (CONVINCING_BITS - 1) != 0 || remainder < next_v || y - remainder < next_v + v {
            break;
        }
        (x, y, p, q, u, v) = (y, remainder, u, v, next_u, next_v);
    }
    (q != 0).then_some([p, q, u, v].map(|entry| entry as u64))
}
