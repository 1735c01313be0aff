//! MPS, fixed and free.
//!
//! `reader` holds the state, `fields` finds the fields of a line, and `sections` hands each record to
//! `rows`, `bounds` or `extensions`.

mod bounds;
mod extensions;
mod fields;
mod reader;
mod record;
mod rows;
mod sections;

pub(super) use sections::read;
