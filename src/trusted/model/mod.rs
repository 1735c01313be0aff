//! Models as written, in exact numbers, and their compiled form for the search. It uses `run` and `number`.
//!
//! A [`Model`] is what the user stated, over an expression [`Graph`]. A [`Problem`] has a column and an [`Op`] for
//! each node of that graph. `evaluate` and `existence` decide whether a box holds a feasible point.

mod affine;
mod algebra;
mod angles;
mod authoring;
mod band;
pub mod builder;
mod compose;
mod evaluate;
mod existence;
mod function;
mod graph;
mod images;
mod jumps;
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
mod rescale;
mod row;
mod statement;
mod support;
mod uncertain;

pub use affine::{Affine, Operand};
pub use band::{Band, Exponential};
pub use compose::Comparison;
pub use evaluate::{Form, Identities, Restriction};
pub use existence::{
    Equation, MAX_UNKNOWNS, PointClaim, PointObjective, Refusal, Value, krawczyk, verify_point,
    verify_point_at_any_cost,
};
pub use function::{Function, Regularity};
pub use graph::{Elementary, Graph, MAX_POWER, Node};
pub use images::Images;
pub use linear::{LinearProgram, LinearRow, Range};
pub use loosen::Tolerances;
pub use op::Op;
pub use origin::Origin;
pub use parts::{Condition, Constraint, Sense, SosKind, Variable};
pub use polynomial::{Monomial, Polynomial};
pub use problem::{Column, Problem};
pub use requirement::Requirement;
pub use row::Row;
pub use statement::Model;
pub use support::{Curvature, Tilted};
pub use uncertain::{Span, UncertainModel, UncertainRow};
