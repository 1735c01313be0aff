//! Proofs that a problem has no finite optimum: a ray of a linear one, or a curve of any.

mod curve;
mod ray;

pub use curve::Divergence;
pub use ray::UnboundednessProof;
