//! `surebound roots`.

use std::path::PathBuf;
use std::time::{Duration, Instant};

use clap::Args;

use super::settings::nonnegative;
use super::summary::{field, shortened_to, spell_box};
use super::{Failure, console, input, signals};
use crate::tools::roots::{RootOptions, Roots};
use crate::trusted::ledger::Root;
use crate::trusted::number::{Interval, boxes};

#[derive(Args)]
pub struct Arguments {
    /// A model whose equality constraints are the system; its inequalities and bounds say where to look
    model: PathBuf,
    /// Print the result as one JSON object
    #[arg(long)]
    json: bool,
    /// Stop after this many seconds; what is not searched by then is undecided
    #[arg(long, value_name = "S", value_parser = nonnegative, allow_negative_numbers = true)]
    time_limit: Option<f64>,
    /// Stop after this many boxes
    #[arg(long, value_name = "N")]
    node_limit: Option<u64>,
    /// Stop once more than this many roots are found
    #[arg(long, value_name = "N", default_value_t = RootOptions::default().root_limit)]
    root_limit: usize,
    #[command(flatten)]
    reading: input::Reading,
}

pub fn run(arguments: Arguments) -> Result<(), Failure> {
    let (began, model) = (Instant::now(), arguments.reading.system(&arguments.model)?);
    let time_limit = arguments.time_limit.and_then(|seconds| Duration::try_from_secs_f64(seconds).ok());
    let options = RootOptions {
        time_limit: time_limit.map(|limit| limit.saturating_sub(began.elapsed())),
        node_limit: arguments.node_limit,
        root_limit: arguments.root_limit,
        ..RootOptions::default()
    };
    signals::watch(&options.interrupt)?;
    let found = model.roots(&options)?;
    if arguments.json { console::print_json_with(&found, &model.fractions()) } else { console::print(describe(&found)) }
}

/// Enough that no box, once it is rounded outward, takes in the root of another. With 17 it gains no double.
fn digits_for(roots: &[Root]) -> usize {
    let ranges = |root: &Root| root.lower.iter().zip(&root.upper).map(|(lo, hi)| Interval::new(*lo, *hi)).collect();
    let all: Vec<Vec<Interval>> = roots.iter().map(ranges).collect();
    let rounding = Interval::UNIT * 10f64.powi(1 - console::DIGITS as i32) + 1.0;
    let apart = boxes::clusters(&Vec::from_iter(all.iter().map(Vec::as_slice)), |_, range| range * rounding);
    if apart.len() == roots.len() { console::DIGITS } else { 17 }
}

fn describe(found: &Roots) -> String {
    let unique = found.roots.iter().filter(|root| root.unique).count();
    let count = match found.roots.len() - unique {
        0 if unique == 0 => "none: it is proved that there is no root".into(),
        0 => format!("exactly {unique}, one in each box"),
        1 => format!("{unique} isolated, and any others lie in the undecided box"),
        open => format!("{unique} isolated, and any others lie in the {open} undecided boxes"),
    };
    let digits = digits_for(&found.roots);
    let boxes = |unique: bool| {
        let listed = found.roots.iter().filter(|root| root.unique == unique);
        shortened_to(100, listed.map(|root| spell_box(&found.variables, &root.lower, &root.upper, digits)).collect())
    };
    field("roots", [count])
        + &field("unique", boxes(true))
        + &field("undecided", boxes(false))
        + &field("nodes", [found.nodes.to_string()])
        + &field("time", [format!("{:.3} s", found.seconds)])
        + &field("note", found.notes.iter().cloned())
}
