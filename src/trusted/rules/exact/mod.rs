//! Evaluates a linear program in rationals: at a point, along a direction, or at multipliers.
//!
//! It uses `run`, `number` and `model`, and no other rule.

mod evaluate;
mod fractions;
mod integers;
mod rank;

pub use evaluate::{
    endless_slope, feasible_objective, is_unbounded, least_combination, least_sum, least_violation, optimal_value,
    ranges, reduced_costs, refutes,
};
pub use fractions::{Fractions, primitive};
pub use integers::refutes_integers;
pub use rank::rank_at_least;
