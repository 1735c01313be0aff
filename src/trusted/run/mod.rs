//! What every part of a run shares: when to stop, and where the time goes.

pub mod profile;
mod status;
mod stop;

pub use status::Status;
pub use stop::Stop;
