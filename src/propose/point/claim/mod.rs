//! From a candidate in doubles to a claim that the existence test accepts.

mod guess;
mod interior;
mod linear;
mod prover;
mod simple;
mod square;

pub use prover::prove_point;
