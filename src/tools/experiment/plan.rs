//! What a study is to run.

use std::path::PathBuf;

use super::{Policy, Stress};
use crate::search::Options;
use crate::trusted::format::ReadOptions;
use crate::trusted::number::Rational;

/// A model file, and its name in the results.
#[derive(Clone, Debug)]
pub struct Source {
    pub name: String,
    pub path: PathBuf,
    /// Its minimum, if that is known by construction.
    pub optimum: Option<Rational>,
}

#[derive(Clone, Debug)]
pub struct Plan {
    pub folder: PathBuf,
    pub sources: Vec<Source>,
    pub policies: Vec<Policy>,
    /// Runs with no stress are made in any case.
    pub stresses: Vec<Stress>,
    pub seed: u64,
    /// How to read the models whose optimum is not known by construction.
    pub reading: ReadOptions,
    /// The threads, limits and interrupt of each run.
    pub limits: Options,
}
