//! Contractors, which choose the rule to run next on a domain, and the column to run it on.
//!
//! They may use `trusted`, `oracle` and `context`.

mod contractor;
mod convexity;
mod edges;
mod enclosure;
mod fit;
mod hull;
mod implied;
mod monotonicity;
mod newton;
mod probe;
mod shave;
mod tails;

pub use contractor::Contractor;
pub use hull::tighten_under_cutoff;
pub use probe::probe;

/// Those that run, in this order, before a node is relaxed.
pub fn before_lp() -> Vec<Box<dyn Contractor>> {
    vec![
        Box::new(probe::Probing),
        Box::new(edges::ExactEdges),
        Box::new(implied::ImpliedBounds),
        Box::new(shave::ShaveInfinities),
        Box::new(tails::Tails::at_each_node()),
        Box::new(enclosure::Enclosures::default()),
        Box::new(convexity::Convexity),
        Box::new(monotonicity::Monotonicity),
        Box::new(newton::Newton::default()),
    ]
}

/// Those that start from the oracle's answer. They may use its LP, so the node is bounded again if one has run.
pub fn after_lp() -> Vec<Box<dyn Contractor>> {
    vec![
        Box::new(tails::Tails::under_new_cutoff()),
        Box::new(fit::Fit::default()),
        Box::new(hull::PolytopeHull::default()),
    ]
}
