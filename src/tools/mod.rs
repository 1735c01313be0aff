//! What is built on the engine and not used by it. A tool keeps what it must prove in `trusted::rules`.

pub mod audit;
pub(crate) mod catalogue;
pub mod diagnosis;
pub mod enclosures;
pub mod experiment;
pub mod interval_lp;
pub(crate) mod kantorovich;
pub(crate) mod linear;
pub mod log;
pub mod multipliers;
pub(crate) mod page;
pub(crate) mod report;
pub(crate) mod roots;
pub(crate) mod vipr;
