//! Where the roots of a system can lie, and where there is exactly one.
//!
//! A *root* is a feasible point of a model: it solves the equalities, and meets the inequalities, the bounds and
//! integrality. `system` evaluates and propagates, with `expansion` and `taylor` for polynomials whose terms cancel. `newton` has the
//! interval Newton step and Krawczyk's test. No certificate has these steps.

mod expansion;
mod newton;
mod system;
mod taylor;

pub use newton::{Isolated, Linearized, Step};
pub use system::System;
pub use taylor::Precision;
