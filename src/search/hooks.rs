//! What code that is built on the engine may plug into a solve. The outcome is true whatever it plugs in.

use std::io;
use std::path::Path;

use super::policy::{Bounding, Policy};
use super::session::Session;
use crate::trusted::model::Model;
use crate::trusted::proof::Output;

/// Reads the native certificate at a path, and writes it in another format.
pub type Translator = fn(&Model, &Path, Output) -> io::Result<()>;

#[derive(Clone, Copy, Default)]
pub struct Hooks<'a> {
    /// Present only in an experiment, or for a report.
    pub policy: Option<&'a dyn Policy>,
    /// Without it, no certificate can be written in VIPR.
    pub to_vipr: Option<Translator>,
    /// Present if the solve is part of a search that outlasts it.
    pub session: Option<&'a Session>,
}

impl Hooks<'_> {
    /// Whether a policy wants another search than the product's. One that only watches does not.
    pub(super) fn is_experiment(&self) -> bool {
        self.policy.is_some_and(|policy| policy.bounding() != Bounding::Product)
    }
}
