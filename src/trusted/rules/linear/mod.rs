//! What the tools for linear programs prove. Their drivers, in `tools`, only propose multipliers, bases and points.
//!
//! `arrays` and `proved_box` serve the bounds from multipliers, `kantorovich` the verified optimum, and `interval_lp`
//! the programs with interval data. They use the rules for bounds and for exact LPs.

mod arrays;
mod error;
pub mod interval_lp;
mod inverse;
pub mod kantorovich;
mod matrix;
mod proved_box;
mod sense;

pub use arrays::{Statement, multiplier};
pub use error::{LinearError, linear_problem};
pub use matrix::Matrix;
pub use proved_box::{OpenEnd, ProvedBox};
pub use sense::{bounds_in_sense, in_sense};
