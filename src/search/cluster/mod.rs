//! A search in pieces, for a cluster: a campaign deals orders, and each worker searches its piece for a while.

mod campaign;
mod piece;

pub use campaign::Campaign;
pub use piece::{Piece, search_piece};
