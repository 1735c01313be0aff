//! From a candidate in doubles to a claim that the existence test accepts.
//!
//! `attempts` lists the ways to a claim, which `square`, `interior` and `linear` carry out. They use the oracles, and
//! hand each claim to the rule that makes a `ProvedPoint`.

mod active;
mod attempts;
mod guess;
mod interior;
mod linear;
mod prover;
mod simple;
mod square;

pub use attempts::{dependent_equalities, prove_point};
pub(super) use simple::simple_rational;
