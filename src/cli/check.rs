//! `surebound check`.

use std::path::PathBuf;

use clap::Args;
use serde::Serialize;

use super::{Failure, console, input};
use crate::trusted::check::{CheckError, Checked, check};
use crate::trusted::model::Model;
use crate::trusted::number::Rational;
use crate::trusted::number::text::spell_size;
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
    /// Reject a certificate about a model whose constraints may be missed by more than this; 0 asks for the model as written
    #[arg(long, value_name = "EPS", value_parser = input::tolerance, allow_negative_numbers = true)]
    tolerance: Option<Rational>,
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
    match check(&model, &arguments.certificate).and_then(|checked| within_tolerance(checked, &arguments)) {
        Ok(fields) if arguments.json => console::print_json_with(&Report { format: 1, fields }, &model.fractions()),
        Ok(checked) => console::print(describe(&checked)),
        Err(ref error @ CheckError::Rejected { line, ref reason }) => {
            if arguments.json {
                let fields = serde_json::json!({ "status": "rejected", "line": line, "reason": reason });
                console::print_json(&Report { format: 1, fields })?;
            }
            Err(Failure::other(format_args!("{error}{}", hint(&arguments, &model).unwrap_or_default())))
        }
        Err(error) => Err(Failure::input(error)),
    }
}

/// The file chooses its own tolerance, so a caller who names none is warned.
fn within_tolerance(checked: Checked, arguments: &Arguments) -> Result<Checked, CheckError> {
    let Some(stated) = &checked.tolerance else { return Ok(checked) };
    let subject = format!("it is about another model, whose constraints may be missed by {}", spell_size(stated));
    match &arguments.tolerance {
        Some(allowed) if stated > allowed => return Err(CheckError::Rejected { line: 1, reason: subject }),
        None if arguments.json => console::warn(&[format!("{}: {subject}", arguments.certificate.display())]),
        _ => {}
    }
    Ok(checked)
}

/// What to do about a rejected certificate that holds if `--fractions` is given the other way.
fn hint(Arguments { model: path, certificate, reading, .. }: &Arguments, model: &Model) -> Option<&'static str> {
    if !(path.is_file() && certificate.is_file()) {
        // A pipe cannot be read again.
        return (!reading.fractions).then_some("\nIf it was made with --fractions, give that flag here too.");
    }
    let other = Model::read_with(path, &reading.options().fractions(!reading.fractions)).ok()?.model;
    if other.fractions() == model.fractions() || check(&other, certificate).is_err() {
        return None;
    }
    Some(match reading.fractions {
        true => "\nIt holds for the model as written: leave out --fractions.",
        false => "\nIt holds for the model as --fractions reads it: give that flag here too.",
    })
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
    if let Some(size) = checked.tolerance.as_ref().map(spell_size) {
        lines.push(("note", format!("this claim is about another model, whose constraints may be missed by {size}")));
    }
    lines.push(("checked", format!("{steps} steps in {seconds:.3} s")));
    lines.into_iter().map(|(label, text)| format!("{label:9} {text}\n")).collect()
}
