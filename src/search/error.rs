//! How a solve fails.

/// Why a solve gave no result.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum SolveError {
    /// An option is out of range, or does not apply to this model.
    #[error("{0}")]
    InvalidOption(String),
    /// The system refused something that the solve needs, such as a thread.
    #[error("{0}")]
    System(String),
    /// A step lost the witness, which is a fault in this crate.
    #[doc(hidden)]
    #[error("the witness was lost: {0}")]
    Witness(String),
}
