//! A global optimizer for LP, MILP and nonconvex models whose answers are proved.
//!
//! Build a [`Model`] with operators or [read](Model::read) one from a file, and solve it. The outcome has an
//! interval that contains the optimum of the model as written, and a point that is proved feasible.
//!
//! ```
//! # #[cfg(feature = "solver")] {
//! use surebound::{Model, Options, constraint};
//!
//! let mut model = Model::new();
//! let (x, y) = (model.continuous("x", -2..=2)?, model.continuous("y", -2..=2)?);
//! model.constrain(constraint!(x.pow(2) + y.pow(2) == 2))?;
//! model.maximize(x * y)?;
//!
//! let outcome = model.solve(&Options::default())?;
//! assert!(outcome.lower <= 1.0 && 1.0 <= outcome.upper);
//! # }
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! An `f64` is that exact double; write decimal data with [`decimal`] or see [`Floats`]. On x86-64, compile with
//! `-Ctarget-cpu=x86-64-v3`.

#![warn(missing_docs)]

// The engine's modules are reachable for this crate's own tests and benchmarks. They are hidden
// from the documentation and are no part of the stable interface: that is the re-exports below.
#[doc(hidden)]
pub mod check;
#[doc(hidden)]
pub mod format;
#[doc(hidden)]
pub mod model;
#[doc(hidden)]
pub mod number;
#[doc(hidden)]
pub mod proof;
#[doc(hidden)]
pub mod run;

#[cfg(feature = "solver")]
#[doc(hidden)]
pub mod certify;
#[cfg(feature = "solver")]
#[doc(hidden)]
pub mod contract;
#[cfg(feature = "solver")]
#[doc(hidden)]
pub mod exact;
#[cfg(feature = "solver")]
#[doc(hidden)]
pub mod experiment;
#[cfg(feature = "solver")]
#[doc(hidden)]
pub mod heuristic;
#[cfg(feature = "solver")]
#[doc(hidden)]
pub mod lp;
#[cfg(feature = "solver")]
#[doc(hidden)]
pub mod presolve;
#[cfg(feature = "solver")]
#[doc(hidden)]
pub mod reformulate;
#[cfg(feature = "solver")]
#[doc(hidden)]
pub mod relax;
#[cfg(feature = "solver")]
#[doc(hidden)]
pub mod search;
#[cfg(feature = "solver")]
mod vipr;

#[doc(hidden)]
pub mod cli;
#[cfg(feature = "good_lp")]
pub mod good_lp;

#[cfg(feature = "solver")]
pub mod interval_lp;

/// Tools for linear programs: a true [`bound`](linear::bound) from any solver's multipliers, and a
/// [`verify`](linear::verify) of the optimal primal-dual pair.
#[cfg(feature = "solver")]
pub mod linear {
    pub use nalgebra;

    pub use crate::certify::catalogue::*;
    pub use crate::certify::kantorovich::{ExactPair, Method, Verification, verify};
    pub use crate::certify::linear::{Limits, LinearError};
}

pub use check::{CheckError, Checked, check};
pub use format::{AmplHeader, Format, Parsed, ReadError, WriteError, Written};
pub use model::builder::{Bounds, BuildError, Expr, Floats, Relation, Var, decimal, ratio, sum};
pub use model::{Model, Sense};
pub use number::{LiteralError, Rational};
pub use run::Status;
pub use run::profile::StepTime;
#[cfg(feature = "solver")]
pub use search::{Conflicting, Coordinate, Options, Outcome, Progress, SolveError};
