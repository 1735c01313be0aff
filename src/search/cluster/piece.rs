//! One task of a search on a cluster: an order to search some nodes for a while, and the reply.

use std::fs;
use std::time::Duration;

use serde::{Deserialize, Serialize};

use crate::search::log::PANIC_NOTE;
use crate::search::session::Session;
use crate::search::{Hooks, Options, Outcome, SolveError, Status, solve};
use crate::trusted::ledger::checkpoint::{Frontier, file};
use crate::trusted::model::{Model, Tolerances};
use crate::trusted::number::DefaultFloatMode;

#[derive(Serialize, Deserialize)]
pub(super) struct Order {
    pub release: String,
    pub frontier: Frontier,
    pub slice: Duration,
    pub time_limit: Option<Duration>,
    pub node_limit: Option<u64>,
    pub gap: (f64, f64),
    /// `exact`, `heuristics`, `presolve` and `explain`.
    pub switches: [bool; 4],
    pub start: Option<Vec<f64>>,
    /// The extension for the piece's certificate, if one is wanted.
    pub certificate: Option<String>,
}

#[derive(Serialize, Deserialize)]
pub(super) enum Reply {
    /// The model needed no tree.
    Decided(Box<Outcome>),
    Searched(Box<Frontier>, Vec<String>),
}

/// What a piece sends back.
pub struct Piece {
    pub reply: Vec<u8>,
    /// Its part of the certificate.
    pub proof: Vec<u8>,
    /// The time in the tree. The rest went into setting up.
    pub searching: Duration,
}

pub(super) fn system(cause: impl std::fmt::Display) -> SolveError {
    SolveError::System(cause.to_string())
}

pub(super) fn pack(contents: &impl Serialize) -> Result<Vec<u8>, SolveError> {
    let mut bytes = Vec::new();
    file::seal(contents, &mut bytes).map(|()| bytes).map_err(system)
}

/// Solves in `session`, and returns the certificate too if it is given an `extension`.
pub(super) fn solve_with_proof(
    model: &Model,
    mut options: Options,
    session: &Session,
    extension: Option<&str>,
) -> Result<(Outcome, Vec<u8>), SolveError> {
    let folder = extension.map(|_| tempfile::tempdir()).transpose().map_err(system)?;
    options.certificate = folder.as_ref().zip(extension).map(|(folder, end)| folder.path().join(format!("part.{end}")));
    let outcome = session.complete(solve(model, &options, Hooks { session: Some(session), ..Hooks::default() })?);
    Ok((outcome, options.certificate.as_ref().map_or(Ok(Vec::new()), fs::read).map_err(system)?))
}

/// Carries out an order from [`Campaign::deal`](super::campaign::Campaign::deal). Of `options` it takes the threads and the interrupt.
pub fn search_piece(model: &Model, order: &[u8], mut options: Options) -> Result<Piece, SolveError> {
    let _mode = DefaultFloatMode::enter();
    let order: Order = file::unseal(order).map_err(system)?;
    (options.time_limit, options.node_limit, options.start) = (order.time_limit, order.node_limit, order.start);
    (options.gap_abs, options.gap_rel) = order.gap;
    [options.exact, options.heuristics, options.presolve, options.explain] = order.switches;
    let tolerances = order.frontier.tolerances();
    (options.tolerance, options.equality_tolerance) = (tolerances.constraints, tolerances.nonlinear_equalities);
    let own = Frontier::unbegun(model, Tolerances::default());
    if order.release != env!("CARGO_PKG_VERSION") || !order.frontier.has_model_of(&own) {
        return Err(system(format!("a worker has another model, or another release than {}", order.release)));
    }
    let session = Session::new(order.frontier, None, Some(order.slice));
    let (outcome, mut proof) = solve_with_proof(model, options, &session, order.certificate.as_deref())?;
    let searching = session.time_in_tree();
    let reply = match session.into_result().filter(|_| outcome.status != Status::Unbounded) {
        Some((frontier, is_planted)) => {
            // A piece that was stopped while it set up proved nothing, and may have other columns than the rest.
            if !is_planted {
                proof.clear();
            }
            let panics = outcome.notes.into_iter().filter(|note| note.starts_with(PANIC_NOTE));
            Reply::Searched(Box::new(frontier), panics.collect())
        }
        None => Reply::Decided(Box::new(outcome)),
    };
    Ok(Piece { reply: pack(&reply)?, proof, searching })
}
