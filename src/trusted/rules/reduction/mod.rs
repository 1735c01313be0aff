//! Exact reductions of a model, and the way back.
//!
//! A [`WorkingModel`] starts as a copy of a model and changes only by the rules in this folder. Each rule is told
//! where to look (a row, a column, a pair), tests its own conditions in rationals, and applies itself or does
//! nothing. Every rule maintains two things:
//!
//! 1. Each feasible point of the working model restores to a feasible point of the original, with the same objective.
//! 2. The original's feasible points survive as far as [`Keeps`] says.
//!
//! The changes in `model::change` each make a [`Reduced`] from a whole model in one step.
//!
//! It uses `number` and `model`; probing also uses the rules for domains and implications.
//!
//! Nothing else can make a [`Reduced`] or an [`Infeasible`], or change the model within:
//!
//! ```compile_fail,E0603
//! let proof = surebound::trusted::rules::reduction::Infeasible(());
//! ```
//!
//! ```compile_fail,E0616
//! use surebound::{Model, trusted::rules::reduction::WorkingModel};
//! let model = Model::default();
//! let mut reduced = WorkingModel::new(&model).unwrap().finish().unwrap();
//! reduced.model = Model::default();
//! ```

mod activity;
mod columns;
mod dominance;
mod implied;
mod outcome;
mod probing;
mod rebuild;
mod record;
mod reduced;
mod rows;
mod substitution;
mod working;

pub use activity::Activity;
pub use columns::Direction;
pub use dominance::Dominance;
pub use implied::ImpliedBounds;
pub use outcome::{Infeasible, Keeps, Step};
pub use reduced::{NewVariables, Reduced};
pub use working::{Change, Entries, WorkingColumn, WorkingModel, WorkingRow};

pub use crate::trusted::model::change::Basis;
pub use crate::trusted::model::change::elimination::Elimination;
pub use crate::trusted::model::change::scale::{Scale, is_positive};
pub use crate::trusted::model::change::symmetry::Symmetry;
