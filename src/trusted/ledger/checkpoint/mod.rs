//! A search put aside and taken up again: in a file, or in pieces on other machines.
//!
//! The bounds of a checkpoint are the only ones that are believed and not proved here: an earlier run proved them.
//! A checksum and the model's fingerprint guard them against damage and mix-ups. Its point is proved again.

pub mod file;
mod fingerprint;
mod frontier;
mod pieces;
mod resume;

pub use frontier::Frontier;
pub use pieces::Pieces;
pub use resume::{Stage, adopt, capture, graft};
