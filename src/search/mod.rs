//! The branch-and-bound search, which linear and nonconvex models share.

mod bounding;
mod certificate;
mod checkpoint;
mod conclusion;
mod crew;
mod either_or;
mod gap;
mod incumbent;
mod instance;
mod integer;
mod ladder;
mod linear;
mod memory;
mod obstacle;
mod options;
mod outcome;
pub(crate) mod policy;
mod primal;
mod report;
mod rounds;
mod shared;
mod solve;
mod spatial;
mod timer;
pub mod tree;
mod witness;
mod worker;

pub use checkpoint::campaign::Campaign;
pub use checkpoint::piece::{Piece, search_piece};
pub use options::{Options, Progress, SolveError};
pub use outcome::{Conflicting, Coordinate, Outcome, Status};
