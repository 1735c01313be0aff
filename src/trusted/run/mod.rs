//! What every part of a run shares: when to stop, how it ended, and where the time went.
//!
//! It uses nothing else in this crate.

pub mod profile;
mod status;
mod stop;

pub use status::Status;
pub use stop::Stop;
