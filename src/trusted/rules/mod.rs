//! The rules. Each takes a proposal as plain data, and returns a proved type or nothing: a bound, a narrower
//! domain, a fact, a point. They may use every module of `trusted` but `ledger`.
//!
//! The types below can be made only by the rules that prove them, and the search accepts nothing
//! else. A bare number is no bound:
//!
//! ```compile_fail,E0451
//! let bound = surebound::trusted::rules::CertifiedBound { value: 3.0, exact: None };
//! ```
//!
//! A bound formula takes a [`Domain`], which starts as the model's own bounds:
//!
//! ```
//! use surebound::{Model, trusted::model::Problem, trusted::rules};
//! let domain = rules::Domain::new(Problem::new(&Model::default()).into()).unwrap();
//! assert_eq!(rules::lower_bound(&[], &domain, &[]).value(), 0.0);
//! ```
//!
//! So a guessed box cannot reach it, by itself or by way of a domain:
//!
//! ```compile_fail,E0308
//! use surebound::trusted::{number::Interval, rules};
//! let guess = [Interval::new(0.0, 2.0)];
//! rules::lower_bound(&[], &guess, &[]);
//! ```
//!
//! ```compile_fail,E0616
//! use surebound::{Model, trusted::model::Problem, trusted::number::Interval, trusted::rules};
//! let mut domain = rules::Domain::new(Problem::new(&Model::default()).into()).unwrap();
//! domain.bounds = vec![Interval::new(0.0, 2.0)];
//! ```

pub mod audit;
mod bound;
mod combination;
pub mod cone;
pub mod cut;
mod domain;
pub mod envelope;
pub mod exact;
pub mod identity;
#[cfg_attr(not(feature = "solver"), expect(unused, reason = "only the tools call these rules"))]
pub(crate) mod linear;
mod point;
pub mod reduction;
pub mod roots;
mod unbounded;

pub(in crate::trusted) use bound::RecordedBound;
pub use bound::{CertifiedBound, ExactRelaxation, ExactTree, lower_bound};
pub use combination::Combination;
pub use domain::{
    Branch, BranchId, Contraction, Domain, InfeasibilityProof, Mark, OutsideBranches, Region, Subdomain, Witness,
};
pub use point::ProvedPoint;
pub use unbounded::{Divergence, UnboundednessProof};

pub use crate::trusted::model::calculus::{Derivation, Linearization};
pub use crate::trusted::model::{Path, Tail};
