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
pub mod trusted;

#[cfg(feature = "solver")]
#[doc(hidden)]
pub mod propose;
#[cfg(feature = "solver")]
#[doc(hidden)]
pub mod search;
#[cfg(feature = "solver")]
#[doc(hidden)]
pub mod tools;

#[cfg(feature = "solver")]
mod solve;

#[doc(hidden)]
pub mod cli;
#[cfg(feature = "good_lp")]
pub mod good_lp;

#[cfg(feature = "solver")]
#[doc(inline)]
pub use tools::{audit, interval_lp};

/// Tools for linear programs: a true [`bound`](linear::bound) from any solver's multipliers, and a
/// [`verify`](linear::verify) of the optimal primal-dual pair.
#[cfg(feature = "solver")]
pub mod linear {
    pub use nalgebra;

    pub use crate::tools::catalogue::*;
    pub use crate::tools::kantorovich::{ExactPair, Method, Verification, verify};
    pub use crate::tools::linear::{Limits, LinearError};
}

#[cfg(feature = "solver")]
pub use search::{Options, Progress, SolveError};
#[cfg(feature = "solver")]
pub use tools::roots::{RootOptions, Roots};
pub use trusted::check::{CheckError, Checked, check};
pub use trusted::format::{AmplHeader, Format, Parsed, ReadError, ReadOptions, WriteError, Written};
#[cfg(feature = "solver")]
pub use trusted::ledger::{ConflictKind, Conflicting, Coordinate, Limit, Minimizer, Outcome, Root, Rounding, Unproved};
pub use trusted::model::builder::{
    Bounds, BuildError, Expr, Floats, Relation, Var, decimal, either, if_else, piecewise, ratio, sum,
};
pub use trusted::model::{Model, Sense};
pub use trusted::number::{LiteralError, Rational, Replacement};
pub use trusted::run::Status;
pub use trusted::run::profile::StepTime;

/// The Rust snippets of the manual run as documentation tests.
#[cfg(all(doctest, feature = "solver"))]
mod manual {
    #[doc = include_str!("../README.md")]
    struct Readme;

    #[doc = include_str!("../docs/rust.md")]
    struct RustPage;
}
