//! What a given point breaks, and by how much. `measure` evaluates the model there, and `inspect` compares.

mod inspect;
mod measure;
mod quantity;
mod violation;

pub use inspect::{Inspection, inspect, largest_window};
pub use quantity::Quantity;
pub use violation::{Feasibility, Requirement, Violation};
