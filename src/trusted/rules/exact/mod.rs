//! Evaluates a linear program in rationals: at a point, along a direction, or at multipliers.

mod evaluate;
mod fractions;
mod integers;

pub use evaluate::{endless_slope, feasible_objective, least_combination, least_sum, ranges, reduced_costs, refutes};
pub use fractions::{Fractions, primitive};
pub use integers::refutes_integers;
