//! Models as written, in exact numbers, and their compiled form for the search. It uses `run` and `number`.
//!
//! A [`Model`] is what the user stated, over an expression [`Graph`]. A [`Problem`] has a column and an [`Op`] for
//! each node of that graph. `evaluate` and `existence` decide whether a box holds a feasible point. `band`, `calculus`,
//! `change` and `endless` hold what a rule and the checker both compute.

mod affine;
mod algebra;
mod authoring;
mod band;
pub mod builder;
pub mod calculus;
pub mod change;
mod compose;
mod endless;
mod evaluate;
mod existence;
mod function;
mod graph;
mod images;
mod jumps;
mod krawczyk;
mod lineage;
mod linear;
mod logic;
mod loosen;
mod op;
mod origin;
mod parts;
mod polynomial;
mod problem;
mod requirement;
mod row;
mod statement;
mod support;
mod uncertain;

pub use affine::{Affine, Operand};
pub use band::{Band, Bands, Cover, Exponential, Tail};
pub use compose::Comparison;
pub use endless::{Path, is_endless};
pub use evaluate::{Form, Identities, Restriction};
pub use existence::{
    Equation, MAX_UNKNOWNS, PointClaim, PointObjective, Refusal, Value, verify_point, verify_point_at_any_cost,
};
pub use function::{Function, Regularity};
pub use graph::{Elementary, Graph, MAX_POWER, Node};
pub use images::Images;
pub use krawczyk::krawczyk;
pub use linear::{LinearProgram, LinearRow, Range};
pub(in crate::trusted) use logic::implied_bounds;
pub use loosen::Tolerances;
pub use op::{Op, Operations};
pub use origin::Origin;
pub use parts::{Condition, Constraint, Sense, SosKind, Variable};
pub use polynomial::{Monomial, Polynomial};
pub use problem::{Column, Problem};
pub use requirement::Requirement;
pub use row::Row;
pub use statement::Model;
pub use support::{Curvature, Tilted};
pub use uncertain::{Span, UncertainModel, UncertainRow};
