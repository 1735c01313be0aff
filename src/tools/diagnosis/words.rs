//! The notes of a diagnosis. They reach people through every interface, so they name an option in both spellings.

use super::nearby::{Miss, Verdict, coarse};
use crate::search::{Conflicting, Outcome, Status};
use crate::trusted::number::RationalExt;
use crate::trusted::number::text::decimal_below;

/// A list of names is cut short after this many.
const MOST_NAMES: usize = 8;

pub(super) fn of_verdict(verdict: &Verdict, outcome: &Outcome) -> String {
    let coarse = coarse().to_double();
    let finding = match verdict {
        Verdict::Found => return of_nearby(outcome).unwrap_or_default(),
        Verdict::EmptyBounds { name, is_integer, is_close } => {
            let fault = format!("the bounds of {name} {}", if *is_integer { "hold no integer" } else { "cross" });
            return match is_close {
                true => format!("{fault}, by so little that rounding may be the cause; no tolerance moves a bound"),
                false => format!("rounding is not the cause: {fault}"),
            };
        }
        Verdict::Far { miss, is_within_short_decimals } => {
            let unless = if *is_within_short_decimals { ", unless the data were cut to a few digits" } else { "" };
            format!("rounding is not the cause{unless}: {}", of_miss(*miss))
        }
        Verdict::FarButLarge { miss, size, error } => format!(
            "{}, but rounding may still be the cause, since values reach {size:.0e}; try {}",
            of_miss(*miss),
            option(&format!("1e{}", error.log10().ceil()))
        ),
        Verdict::OutOfTime => format!(
            "the time did not suffice to tell whether rounding is the cause{}; to find out, pass {}",
            outcome.least_violation.map_or_else(String::new, |by| format!(
                " (the conflict that was found is off by only {})",
                decimal_below(by, 3)
            )),
            option(&format!("{coarse:e}"))
        ),
        Verdict::Unresolved => format!(
            "it is not known whether rounding is the cause: the model is unresolved if each constraint may be missed \
             by {coarse:e}"
        ),
    };
    match (outcome.status, &outcome.conflict) {
        (Status::Infeasible, None) => finding + "; --explain (or explain=True) names the constraints in conflict",
        _ => finding,
    }
}

pub(super) fn of_limit() -> String {
    let tolerance = option(&format!("{:e}", coarse().to_double()));
    format!("no point was proved feasible; if the data were rounded there may be none, so try {tolerance}")
}

fn of_miss(miss: Miss) -> String {
    match miss {
        Miss::AtLeast(by) => {
            format!("every point within the bounds misses some constraint by at least {}", decimal_below(by, 3))
        }
        Miss::Despite(by) => format!("the model is infeasible even if each constraint may be missed by {by:e}"),
    }
}

fn option(tolerance: &str) -> String {
    format!("--tolerance {tolerance} (or tolerance={tolerance})")
}

/// The tolerance of `nearby` as it is typed, and what that model shows.
fn findings_of_nearby(outcome: &Outcome) -> Option<(String, Vec<String>)> {
    let tolerance = format!("{:e}", outcome.nearby.as_ref()?.tolerance.as_ref()?.to_double());
    let first = match (outcome.status, &outcome.tolerance) {
        (Status::Infeasible, None) => "the model is infeasible as written, but",
        (Status::Infeasible, Some(_)) => "the model is infeasible with the given tolerance, but",
        _ => "no point could be proved feasible, but the model is",
    };
    let mut findings = vec![format!("{first} feasible if each constraint may be missed by {tolerance}")];
    if outcome.status == Status::Infeasible {
        findings.push("rounding in the data is the likely cause".into());
    }
    if !outcome.rows_in_conflict.is_empty() {
        findings.push(format!("in conflict: {}", list(&outcome.rows_in_conflict)));
    }
    Some((tolerance, findings))
}

/// The note that says all of `nearby` but its result.
pub fn of_nearby(outcome: &Outcome) -> Option<String> {
    let (tolerance, findings) = findings_of_nearby(outcome)?;
    Some(format!("{}; to solve that model, pass {}", findings.join("; "), option(&tolerance)))
}

/// The same for the command, which goes on with the result.
pub fn lines_of_nearby(outcome: &Outcome) -> Option<Vec<String>> {
    let (tolerance, mut lines) = findings_of_nearby(outcome)?;
    lines.push(format!("to solve that model, pass --tolerance {tolerance}; a brief solve of it gave:"));
    Some(lines)
}

pub(super) fn of_integers(names: &[String]) -> String {
    format!("the conflict rests on integrality: it vanishes if {} may be fractional", list(names))
}

/// Why `conflict` is not proved irreducible, if it is not.
pub(super) fn of_doubt(conflict: &[Conflicting], met_limit: bool, is_hopeless: bool) -> Option<String> {
    let doubtful = conflict.iter().filter(|member| !member.is_needed).count();
    let reason = match (met_limit, is_hopeless) {
        (_, true) => "without them the model could not be decided",
        (true, _) => "a limit came first",
        _ => "to search for longer, give a time limit and no node limit",
    };
    let all = conflict.len();
    (doubtful > 0).then(|| {
        format!(
            "the conflict is proved, but not yet minimal: {doubtful} of its {all} members may not be needed; {reason}"
        )
    })
}

fn list(names: &[String]) -> String {
    match names.split_at_checked(MOST_NAMES) {
        Some((shown, rest)) if !rest.is_empty() => format!("{} and {} more", shown.join(", "), rest.len()),
        _ => names.join(", "),
    }
}
