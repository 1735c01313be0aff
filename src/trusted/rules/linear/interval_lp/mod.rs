//! Proves bounds on every optimal solution of every scenario of an LP with interval data.
//!
//! `system` states the optimality conditions of all scenarios. A [`Cover`] is a list of boxes that hold all their
//! solutions, and a [`SolutionBox`] shrinks only by a rule: propagation, a [`Hull`] of the rows that `linearize`
//! gives, or a [`GuessTest`]. A [`Sample`] is a checked optimum of one scenario. `enclosure` states the result.

mod cover;
mod enclosure;
mod guess;
mod hull;
mod linearize;
mod program;
mod scenario;
mod solution_box;
mod stability;
mod system;

pub use cover::{Cover, Split};
pub use enclosure::{Enclosure, EnclosureStatus, Extent};
pub use guess::{Guess, GuessTest, Reach};
pub use hull::{End, Hull, Polyhedron};
pub use program::IntervalProgram;
pub use scenario::{Datum, PARTS, Sample, Scenario, inner_box};
pub use solution_box::{Narrowing, SolutionBox};
pub use system::{Half, Origin, Pair, Side, System};
