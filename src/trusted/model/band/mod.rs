//! Interval arithmetic along a tail: where a column runs off to infinity, or shrinks to zero.
//!
//! There plain intervals give ∞ − ∞ and 0·∞. So the column is written as a function of one parameter `t ≥ 0`, such
//! as `x = 32·eᵗ`, and every column gets bounds that are functions of `t`. Then `x⁴ − x²` is at least `1047552·e⁴ᵗ`,
//! and `x·log x` at `x = e⁻ᵗ` is bounded.

mod arithmetic;
mod columns;
mod cover;
mod curve;

pub use self::arithmetic::Band;
pub use self::columns::Bands;
pub use self::cover::{Cover, Tail};
pub use self::curve::Exponential;
