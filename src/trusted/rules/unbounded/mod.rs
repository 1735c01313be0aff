//! Proofs that a problem has no finite optimum: a ray of a linear one, or a curve of any.

mod curve;
mod germ;
mod ray;

pub use curve::{Divergence, Path};
pub use ray::UnboundednessProof;
