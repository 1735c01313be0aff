//! Rows that are known to hold, and why.

mod fact;

pub use fact::{Fact, Premises, Reason, Split};
