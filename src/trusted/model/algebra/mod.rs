//! Proves that a row has exactly some value at a point, where intervals can only come close: `2³ = 8` by way of
//! `exp(3·log 2)`, or an equality that follows from the others.
//!
//! `symbols` writes each column as a polynomial in atoms, and `ideal` reasons from the polynomials that are zero.

mod ideal;
mod sparse;
mod symbols;
mod tie;

pub(super) use tie::{Sum, Tie, Ties};
