//! All that may be wrong. A fault here can only cost time, since nothing counts until a rule has proved it.
//!
//! It may use `trusted`, and nothing else.

pub mod contract;
pub mod oracle;
pub mod point;
pub mod presolve;
pub mod separate;
