//! AMPL's `.nl`, text and binary, as D. M. Gay's "Writing .nl Files" describes it.
//!
//! `reader` holds the state, and `segments` drives it over a `stream` of either kind.

mod expression;
mod header;
mod names;
mod reader;
mod segments;
mod sets;
mod stream;
mod suffix;

pub(super) use names::adopt_names;
pub(super) use segments::{is_binary, read_binary, read_text};
