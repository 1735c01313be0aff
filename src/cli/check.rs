//! `surebound check`.

use std::path::PathBuf;

use clap::Args;
use serde::Serialize;

use super::{Failure, console, input};
use crate::trusted::check::{CheckError, Checked, check};
use crate::trusted::number::RationalExt;
use crate::trusted::run::Status;

#[derive(Args)]
pub struct Arguments {
    /// An .mps, .lp, .nl or .mod file, gzipped or not
    model: PathBuf,
    /// A certificate from `surebound solve --certificate`, or a VIPR file; gzipped or not
    certificate: PathBuf,
    /// Print what was proved, or the step that fails, as one JSON object
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    reading: input::Reading,
}

#[derive(Serialize)]
struct Report<T> {
    format: u32,
    #[serde(flatten)]
    fields: T,
}

pub fn run(arguments: Arguments) -> Result<(), Failure> {
    let model = arguments.reading.model(&arguments.model)?.model;
    match check(&model, &arguments.certificate) {
        Ok(fields) if arguments.json => console::print_json(&Report { format: 1, fields }),
        Ok(checked) => console::print(describe(&checked)),
        Err(ref error @ CheckError::Rejected { line, ref reason }) => {
            if arguments.json {
                let fields = serde_json::json!({ "status": "rejected", "line": line, "reason": reason });
                console::print_json(&Report { format: 1, fields })?;
            }
            Err(Failure::other(error))
        }
        Err(error) => Err(Failure::input(error)),
    }
}

fn describe(checked: &Checked) -> String {
    let Checked { status, lower, upper, exact, gap_abs, gap_rel, steps, seconds, .. } = checked;
    let mut lines = vec![("status", status.to_string())];
    if !matches!(status, Status::Infeasible | Status::Unbounded) {
        lines.push(("optimum", console::enclosure(*lower, *upper)));
    }
    match exact {
        Some(exact) => lines.push(("exact", exact.to_string())),
        None if *status == Status::Optimal => {
            lines.push(("gap", format!("within {gap_abs:e}, or {gap_rel:e} relative")))
        }
        None => {}
    }
    if let Some(size) = checked.tolerance.as_ref().map(RationalExt::to_double) {
        lines.push(("note", format!("this claim is about another model, whose constraints may be missed by {size:e}")));
    }
    lines.push(("checked", format!("{steps} steps in {seconds:.3} s")));
    lines.into_iter().map(|(label, text)| format!("{label:9} {text}\n")).collect()
}
