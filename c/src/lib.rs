//! The functions of `include/surebound.h`, which documents them.
//!
//! # Safety
//! For each of them: a handle is null or came from this library and is not yet freed, a text is null or ends in a zero
//! byte, and an array is null or has the stated length.

#![allow(clippy::missing_safety_doc, reason = "the one contract above holds for every function")]

mod boundary;
mod model;
mod options;
mod result;
