//! AMPL's `.mod` with no sets or indexing: the format for a model typed by hand.
//!
//! `reader` holds the state, and `statements` drives it through `declarations` and `commands`.

mod choices;
mod commands;
mod declarations;
mod expression;
mod lexer;
mod reader;
mod statements;

pub(super) use lexer::is_name_part;
pub(super) use statements::read;
