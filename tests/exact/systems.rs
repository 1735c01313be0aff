//! Linear systems.

use fastrand::Rng;
use surebound::propose::oracle::exact::{solve_any, solve_square};
use surebound::trusted::model::LinearRow;
use surebound::trusted::number::Rational;
use surebound::trusted::run::Stop;

use crate::random::{number, program};

#[test]
fn solves_the_hilbert_system() {
    let entry = |i: usize, j: usize| (j, Rational::ONE / Rational::from(i + j + 1));
    let rows: Vec<Vec<_>> = (0..30).map(|i| (0..30).map(|j| entry(i, j)).collect()).collect();
    let x = solve_square(&rows, &vec![Rational::ONE; 30], &Stop::default()).unwrap();
    // The entries of the inverse sum to n².
    assert_eq!(x.iter().fold(Rational::ZERO, |sum, x| sum + x), Rational::from(900));
}

#[test]
fn survives_a_determinant_that_the_first_prime_divides() {
    let prime = Rational::from((1u64 << 62) - 57);
    let x = solve_square(&[vec![(0, prime.clone())]], &[Rational::ONE], &Stop::default());
    assert_eq!(x, Some(vec![Rational::ONE / prime]));
}

#[test]
fn reveals_rank_and_inconsistency() {
    let row = |a: i32, b: i32| vec![(0, Rational::from(a)), (1, Rational::from(b))];
    for (last, consistent) in [(6, true), (7, false)] {
        let (rows, rhs) = ([row(1, 2), row(2, 4)], [3.into(), last.into()]);
        let found = solve_any(&rows, &rhs, 2, &Stop::default()).unwrap();
        assert_eq!((found.rows.len(), found.consistent), (1, consistent));
        assert_eq!(solve_square(&rows, &rhs, &Stop::default()), None);
    }
}

#[test]
fn solves_consistent_systems_of_any_shape() {
    for seed in 0..60 {
        let random = &mut Rng::with_seed(seed);
        let (width, height) = (random.usize(1..50), random.usize(1..50));
        let rows: Vec<LinearRow> = program(random, width, height, seed % 2 == 0).rows;
        let planted: Vec<_> = (0..width).map(|_| number(random, true)).collect();
        let rhs: Vec<_> = rows.iter().map(|row| row.activity(&planted)).collect();
        let entries: Vec<_> = rows.iter().map(|row| row.entries.clone()).collect();
        let found = solve_any(&entries, &rhs, width, &Stop::default()).unwrap();
        assert!(found.consistent, "seed {seed}");
        assert!(rows.iter().zip(&rhs).all(|(row, rhs)| row.activity(&found.values) == *rhs), "seed {seed}");
    }
}
