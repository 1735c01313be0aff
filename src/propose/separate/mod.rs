//! Linear relaxations over a box, and safe cuts.

pub mod cuts;
mod demand;
mod envelope;
mod linearizer;
mod slope;
#[cfg(test)]
mod tests;

pub use demand::Demand;
pub use envelope::{Recipe, Side};
pub use linearizer::{Linearizer, WarmStart};
