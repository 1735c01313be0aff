//! Exact linear algebra and linear programming.
#![cfg(feature = "solver")]

mod naive;
mod random;
mod systems;
