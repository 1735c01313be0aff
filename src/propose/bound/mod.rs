//! From the oracle's answer to a certified bound, also where columns have infinite bounds or doubles are too coarse.
//!
//! The multipliers are first tried as they are. Each rung after that finds others, at a higher price.
//! They may use `trusted`, `oracle` and `context`.

mod divisibility;
mod doubles;
mod exact_lp;
mod exact_multipliers;
mod exact_tree;
mod inconsistency;
mod irreducible;
mod noise;
mod nudging;
mod rung;
mod shortcut;
mod tie;

pub use doubles::{bound_in_doubles, certify_answer};
pub use exact_lp::exact_lp_bound;
pub use exact_tree::exact_tree_bound;
pub use irreducible::irreducible;
pub use rung::Rung;
pub use shortcut::Shortcut;

/// The rungs for an LP whose multipliers prove no bound at all. They are climbed until one proves some.
pub fn ladder() -> Vec<Box<dyn Rung>> {
    vec![
        Box::new(noise::WithoutNoise),
        Box::new(nudging::NudgedCosts),
        Box::new(exact_multipliers::ExactMultipliers),
        Box::new(exact_lp::ExactLp),
    ]
}

/// The rungs for a node that only exact numbers can close. They are tried until one does.
pub fn closers(is_linear: bool) -> Vec<Box<dyn Rung>> {
    let inconsistency = Box::new(inconsistency::Inconsistency::default());
    if !is_linear {
        return vec![inconsistency];
    }
    vec![
        inconsistency,
        Box::new(tie::TieAtAssignment),
        Box::new(tie::TieInLp),
        Box::new(exact_tree::ExactBranching::default()),
        Box::new(divisibility::Divisibility),
    ]
}
