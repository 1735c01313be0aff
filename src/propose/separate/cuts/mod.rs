//! Cutting planes. Floating-point separators guess them, and the few rules in `trusted::rules::cut` prove them.

mod aging;
mod clique;
mod conflict;
mod cover;
mod lifting;
mod paths;
mod pool;
mod product_graph;
pub mod products;
mod round;
mod rounding;
mod scatter;
mod scene;
mod separator;
mod tableau;
mod tidy;

pub use aging::Aging;
pub use conflict::conflict;
pub use lifting::lift;
pub use pool::Pool;
pub use product_graph::ProductGraph;
pub use round::Round;
pub use separator::Separator;

/// Those that run, in this order, in each round.
pub fn separators() -> Vec<Box<dyn Separator>> {
    vec![
        Box::new(tableau::Tableau),
        Box::new(paths::Paths::default()),
        Box::new(cover::Covers),
        Box::new(clique::Cliques),
        Box::new(lifting::Lifting),
    ]
}
