//! What derivatives prove on a box. A rule and the checker both ask here, with the same hints.

mod linearization;
mod moves;
mod plane;
mod slopes;
mod stationary;
mod univariate;

pub use self::linearization::{Choice, Derivation, Linearization};
pub use self::moves::{Moves, harmless_moves};
pub use self::plane::Plane;
pub use self::slopes::{Objective, tangent_if_convex};
pub use self::stationary::Stationarity;
pub use self::univariate::Univariate;
