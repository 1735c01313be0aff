//! Cuts that tie the products of a problem to each other, where McCormick's rows take each alone.

mod cycles;
mod rlt;
mod squares;
mod turns;

pub use turns::apply;

use super::Separator;

pub fn separators() -> Vec<Box<dyn Separator>> {
    vec![
        Box::new(cycles::OddCycles::default()),
        Box::new(squares::Cliques),
        Box::new(squares::Eigenvectors),
        Box::new(rlt::RowProducts),
    ]
}
