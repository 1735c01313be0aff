//! Exact linear algebra and linear programming.
#![cfg(feature = "solver")]

mod audit;
mod integers;
mod models;
mod naive;
mod printing;
mod random;
mod systems;
