//! What every part of a run shares: when to stop, and where the time goes.

pub mod profile;
mod stop;

pub use stop::Stop;
