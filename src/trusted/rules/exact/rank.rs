//! A lower bound on the rank of rational vectors, by sparse elimination modulo a prime.

use std::collections::BTreeMap;

use dashu_base::UnsignedAbs;

use crate::trusted::number::{Natural, Rational, RationalExt};
use crate::trusted::run::Stop;

const PRIME: u64 = (1 << 62) - 57;

/// A number that is at most the rank of `vectors`, whose entries have places below `width`. `None` if stopped.
///
/// A minor that is not zero modulo a prime is not zero. A vector with a denominator that the prime divides is
/// left out, which cannot raise the rank.
pub fn rank_at_least(vectors: &[&[(usize, Rational)]], width: usize, stop: &Stop) -> Option<usize> {
    let mut uses = vec![0_usize; width];
    vectors.iter().copied().flatten().for_each(|(place, _)| uses[*place] += 1);
    let mut waiting: Vec<BTreeMap<usize, u64>> = Vec::new();
    for vector in vectors {
        // Places that few vectors use are eliminated first, which keeps the fill small.
        let entries = vector.iter().map(|(place, value)| Some((uses[*place] * width + place, residue(value)?)));
        waiting.extend(entries.collect::<Option<_>>());
    }
    waiting.sort_by_key(BTreeMap::len);

    // Each has its first entry, which is 1, at its key. So they are independent.
    let mut echelon: BTreeMap<usize, Vec<(usize, u64)>> = BTreeMap::new();
    for (step, mut vector) in waiting.into_iter().enumerate() {
        if stop.is_due_at(step, 64) {
            return None;
        }
        while let Some((first, value)) = vector.pop_first() {
            if value == 0 {
                continue;
            }
            let Some(rest_of_pivot) = echelon.get(&first) else {
                let scale = inverse(value);
                let rest = vector.into_iter().filter(|entry| entry.1 != 0);
                echelon.insert(first, rest.map(|(place, entry)| (place, times(entry, scale))).collect());
                break;
            };
            for (place, entry) in rest_of_pivot {
                let target = vector.entry(*place).or_default();
                *target = (*target + PRIME - times(value, *entry)) % PRIME;
            }
        }
    }
    Some(echelon.len())
}

fn residue(value: &Rational) -> Option<u64> {
    let reduced = |number: &Natural| number % PRIME;
    let (top, bottom) = (reduced(&value.numerator().unsigned_abs()), reduced(value.denominator()));
    let top = if value.is_negative() { (PRIME - top) % PRIME } else { top };
    (bottom != 0).then(|| if bottom == 1 { top } else { times(top, inverse(bottom)) })
}

fn times(a: u64, b: u64) -> u64 {
    (u128::from(a) * u128::from(b) % u128::from(PRIME)) as u64
}

/// By Fermat's little theorem, for a value that is not zero.
fn inverse(value: u64) -> u64 {
    (0..u64::BITS).rev().fold(1, |power, bit| {
        let square = times(power, power);
        if (PRIME - 2) >> bit & 1 == 1 { times(square, value) } else { square }
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn sums_of_earlier_vectors_add_nothing_to_the_rank() {
        let mut random = fastrand::Rng::with_seed(3);
        let mut number = || Rational::from(random.i64(-999..999)) / Rational::from(random.i64(1..999));
        for rank in 0..7 {
            let mut dense: Vec<Vec<_>> = (0..rank).map(|_| (0..7).map(|_| number()).collect()).collect();
            for _ in 0..3 {
                let weights: Vec<_> = dense.iter().map(|_| number()).collect();
                let entry =
                    |place: usize| dense.iter().zip(&weights).fold(Rational::ZERO, |sum, (v, w)| sum + w * &v[place]);
                dense.push((0..7).map(entry).collect());
            }
            let sparse: Vec<Vec<_>> =
                dense.into_iter().map(|vector| vector.into_iter().enumerate().collect()).collect();
            let vectors: Vec<_> = sparse.iter().map(Vec::as_slice).collect();
            assert_eq!(rank_at_least(&vectors, 7, &Stop::default()), Some(rank));
        }
    }
}
