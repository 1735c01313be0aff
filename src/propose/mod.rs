//! All that may be wrong. A fault here can only cost time, since nothing counts until a rule has proved it.
//!
//! `oracle` solves LPs, and `context` is what each proposer is handed. The other folders hold one kind of proposer
//! each: its trait, a file for each technique, and in `mod.rs` the list of those in use. It may use only `trusted`.

pub mod bound;
pub mod branch;
pub mod context;
pub mod contract;
pub mod oracle;
pub mod point;
pub mod presolve;
pub mod separate;
