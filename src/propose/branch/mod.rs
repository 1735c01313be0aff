//! Which node to search next, and on which variable and value to split it.
//!
//! It may use `trusted`, `oracle`, `context` and `separate`.

mod any_integer;
mod bisection;
mod plunge;
mod reliability;
mod rule;
mod scales;
mod spatial;
mod switches;

pub use bisection::Bisection;
pub use plunge::{most_backtracks, should_dive};
pub use rule::{BranchingRule, Split};
pub use scales::{Scales, halving_point};

/// The first of these that has a split decides.
pub fn rules() -> Vec<Box<dyn BranchingRule>> {
    vec![
        Box::new(reliability::Reliability::default()),
        Box::new(switches::Switches),
        Box::new(spatial::Spatial),
        Box::new(any_integer::AnyInteger),
    ]
}
