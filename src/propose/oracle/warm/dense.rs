//! Loops over dense vectors, in shapes that the compiler turns into vector instructions.

/// Smaller values are rounding noise.
pub const NOISE: f64 = 1e-14;
const BLOCK: usize = 16;

/// Visits each index at which `test` holds of the entries of `vectors`. Testing a block at a time avoids
/// a branch for each entry, which could not be predicted.
#[inline(always)]
#[expect(clippy::needless_range_loop, reason = "the loops index each of the vectors, not the list of them")]
pub fn for_each_where<const N: usize>(
    vectors: [&[f64]; N],
    test: impl Fn([f64; N]) -> bool,
    mut visit: impl FnMut(usize),
) {
    let (length, blocks) = (vectors[0].len(), vectors.map(|vector| vector.as_chunks::<BLOCK>().0));
    for index in 0..length / BLOCK {
        let block: [&[f64; BLOCK]; N] = std::array::from_fn(|vector| &blocks[vector][index]);
        let mut mask = 0u64;
        for lane in 0..BLOCK {
            mask |= u64::from(test(std::array::from_fn(|vector| block[vector][lane]))) << lane;
        }
        while mask != 0 {
            visit(index * BLOCK + mask.trailing_zeros() as usize);
            mask &= mask - 1;
        }
    }
    (length - length % BLOCK..length).filter(|at| test(vectors.map(|vector| vector[*at]))).for_each(visit);
}

/// `y += factor·x`.
#[inline]
pub fn add_scaled(y: &mut [f64], factor: f64, x: &[f64]) {
    y.iter_mut().zip(x).for_each(|(y, x)| *y = factor.mul_add(*x, *y));
}

#[inline]
pub fn dot(a: &[f64], b: &[f64]) -> f64 {
    let ((a, a_rest), (b, b_rest)) = (a.as_chunks::<BLOCK>(), b[..a.len()].as_chunks::<BLOCK>());
    let mut sums = [0.0; BLOCK];
    for (a, b) in a.iter().zip(b) {
        for lane in 0..BLOCK {
            sums[lane] = a[lane].mul_add(b[lane], sums[lane]);
        }
    }
    let quarters: [f64; 4] =
        std::array::from_fn(|lane| (sums[lane] + sums[lane + 4]) + (sums[lane + 8] + sums[lane + 12]));
    a_rest.iter().zip(b_rest).map(|(a, b)| a * b).chain(quarters).sum()
}
