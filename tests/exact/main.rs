//! Exact linear algebra and linear programming.
#![cfg(feature = "solver")]

mod audit;
mod highs;
mod integers;
mod limits;
mod models;
mod naive;
mod printing;
mod random;
mod systems;
