//! Cutting planes. Each rule takes a guess at a cut, and returns a fact that holds whatever the guess was.

mod conclude;
mod implications;
mod knapsack;
mod products;
mod sum;

pub use conclude::is_binary;
pub use implications::{Implications, Literal};
pub use knapsack::by_knapsack;
pub use products::{MOST_CORNERS, Products, by_corners, by_product, by_square};
pub use sum::{by_split, by_sum};
