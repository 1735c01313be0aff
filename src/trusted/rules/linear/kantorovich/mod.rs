//! Proves that a ball holds an optimal primal-dual pair of an LP (Oishi and Tanabe).
//!
//! `form` restates the LP exactly, `theorem` checks a proposed point and approximate inverse, and `verification`
//! states the result in the model's own terms. `wide` is the arithmetic that the signs of the slacks need.

mod form;
mod theorem;
mod verification;
mod wide;

pub use form::{Complementarity, Unknown};
pub use theorem::{Refusal, is_interior, residuals};
pub use verification::{ExactPair, Method, Verification};
pub use wide::Wide;
