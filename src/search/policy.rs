//! The one place where an experiment can watch the search, or change how a node is bounded and dropped.
//!
//! No policy can make an outcome false. A node that it sets aside is booked with its own certified bound, so
//! the gap stays open; whatever else the policy believes of that node is its own affair.

use serde::{Deserialize, Serialize};

use crate::propose::oracle::Relaxation;
use crate::trusted::number::Interval;
use crate::trusted::rules::Domain;

/// Sealed: no other crate can name it.
pub trait Policy: Sync {
    fn bounding(&self) -> Bounding;
    /// Whether to search a node no further, whatever its certified bound.
    fn sets_aside(&self, node: &Bounded) -> bool;
    fn observe(&self, visit: &Visit);
}

/// How a node gets its certified bound.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Bounding {
    /// Just as with no policy.
    Product,
    /// The same, but a model that needs no tree gets one too.
    Ladder,
    /// From the oracle's multipliers as they are, and no further rung.
    Multipliers,
    /// From the LP solved in rationals.
    Exact,
    /// From the box alone, which is bisected.
    Intervals,
}

/// A node whose LP has just been solved. Values are of the minimized objective.
pub struct Bounded<'a> {
    pub domain: &'a Domain,
    pub lp: &'a Relaxation,
    pub depth: u32,
    /// Its certified bound, and whether that closes it.
    pub bound: f64,
    pub is_closed: bool,
    /// The value of the best proved point, and the bound that would close a node.
    pub upper: f64,
    pub sufficient: f64,
}

/// What became of a node.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Ending {
    /// Closed by contraction or by its interval bound, with no LP.
    Intervals,
    LpBound,
    LpInfeasible,
    /// Set aside, though its certified bound does not close it.
    Unproved,
    /// Split, or put off.
    Open,
    Parked,
}

pub struct Visit<'a> {
    pub depth: u32,
    pub ending: Ending,
    /// Present if the searched problem has just two variables.
    pub plane: Option<Plane<'a>>,
    /// The proved bounds on the optimum, in the model's sense.
    pub bounds: &'a dyn Fn() -> (f64, f64),
}

pub struct Plane<'a> {
    pub names: [&'a str; 2],
    /// The node's box as it came from its parent, and as it was left.
    pub cell: [Interval; 2],
    pub contracted: [Interval; 2],
}
