//! What users touch: the builder, serialized forms, the command line and the instances.
#![cfg(feature = "solver")]

mod ampl;
mod audit;
mod batch;
mod builder;
mod command;
mod fractions;
#[cfg(feature = "good_lp")]
mod good_lp;
mod inputs;
mod instances;
mod limits;
mod serialized;
mod solving;
mod support;
