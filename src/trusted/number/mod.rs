//! Exact rationals, intervals, elementary functions and error-bounded sums. It uses only `run`.
//!
//! Every operation on intervals contains the true result. `round` has the directed operations on doubles, and
//! `host` guards against a calling program that changed the floating-point mode.

mod allowance;
pub mod boxes;
mod dot;
mod elementary;
mod elimination;
mod fractions;
mod host;
mod interval;
mod rational;
mod reverse;
pub mod round;
#[cfg(test)]
mod tests;
pub mod text;

pub use allowance::{Allowance, bit_length, common_denominator_bits};
pub use dot::Dot;
pub use elimination::{Elimination, SparseRow};
pub use fractions::{Replacement, Replacements, describe_replacements};
pub use host::DefaultFloatMode;
pub use interval::Interval;
pub use rational::{
    Integer, LiteralError, MAX_DIGITS, MAX_EXPONENT, Natural, Rational, RationalExt, exact, parse_decimal,
};
