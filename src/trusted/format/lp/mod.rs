//! The LP format of CPLEX, with what Gurobi, HiGHS, SCIP and Xpress add to it.
//!
//! `reader` holds the state, and `sections` drives it through `rows` and `declarations`.

mod declarations;
mod keywords;
mod lexer;
mod names;
mod reader;
mod rows;
mod sections;

pub(super) use keywords::is_reserved;
pub(super) use names::looks_like_arithmetic;
pub(super) use sections::read;
