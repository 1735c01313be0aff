//! An outcome as a person reads it.

use super::console::{DIGITS, enclosure};
use crate::search::{ConflictKind, Conflicting, Coordinate, Outcome, Status};
use crate::tools::diagnosis::words;
use crate::tools::log::relative_gap;
use crate::trusted::ledger::Unproved;
use crate::trusted::model::Model;
use crate::trusted::number::round::sub_up;
use crate::trusted::number::text::{decimal_above, decimal_below, spell_exactly, spell_size};
use crate::trusted::number::{Rational, RationalExt};
use crate::trusted::run::profile::StepTime;

/// A list is cut short after this many lines.
const MOST_LINES: usize = 20;
/// A longer fraction tells a person less than a decimal near it.
const LONGEST_FRACTION: usize = 20;

pub fn describe(model: &Model, outcome: &Outcome) -> String {
    let mut text = field("status", [outcome.status.to_string()]);
    text += &field("stopped", outcome.limit.map(|limit| format!("by {limit}")));
    text += &field("nearby", nearby(outcome).into_iter().flatten());
    text += &findings(outcome);
    text += &field("all", minimizers(model, outcome).into_iter().flatten());
    text += &field("nodes", [outcome.nodes.to_string()]);
    text += &field("time", [format!("{:.3} s", outcome.seconds)]);
    let said = words::of_nearby(outcome);
    text += &field("note", outcome.notes.iter().filter(|note| Some(*note) != said.as_ref()).cloned());
    text + &field("steps", steps(&outcome.stats))
}

fn minimizers(model: &Model, outcome: &Outcome) -> Option<Vec<String>> {
    let (listed, names) = (outcome.minimizers.as_ref()?, Vec::from_iter(model.vars().map(|(name, _)| name.to_owned())));
    let count = match (listed.len(), model.variables.iter().all(|variable| variable.integer)) {
        (1, true) => "1 assignment".into(),
        (count, true) => format!("{count} assignments"),
        (1, false) => "1 box".into(),
        (count, false) => format!("{count} boxes"),
    };
    let extent = match (outcome.complete, &outcome.unlisted) {
        (Some(true), _) => "the list is complete: there is no optimal point outside it",
        (_, None) => "there is no optimal point outside them, but their search did not finish",
        (_, Some(_)) => "the list is not complete",
    };
    let lines = listed.iter().map(|each| {
        spell_box(&names, &each.lower, &each.upper, DIGITS)
            + if each.point.is_some() { "" } else { " (no point proved)" }
    });
    Some([format!("{count}; {extent}")].into_iter().chain(shortened_to(100, lines.collect())).collect())
}

/// A box on one line. One of many variables leaves out those that are 0.
pub fn spell_box(names: &[String], lower: &[f64], upper: &[f64], digits: usize) -> String {
    let ranges: Vec<_> = names.iter().zip(lower.iter().zip(upper)).collect();
    let range = |(name, (lower, upper)): &(&String, (&f64, &f64))| match lower == upper && lower.fract() == 0.0 {
        true => format!("{name} = {lower:.0}"),
        false => format!("{name} in [{}, {}]", decimal_below(**lower, digits), decimal_above(**upper, digits)),
    };
    sparse(&ranges, |(_, ends)| *ends == (&0.0, &0.0), range).join(", ")
}

fn nearby(outcome: &Outcome) -> Option<Vec<String>> {
    let (nearby, mut lines) = (outcome.nearby.as_ref()?, words::lines_of_nearby(outcome)?);
    let result = field("status", [nearby.status.to_string()]) + &findings(nearby);
    lines.extend(result.lines().map(|line| format!("  {line}")));
    Some(lines)
}

fn unproved(Unproved { objective, violation, values }: &Unproved) -> Vec<String> {
    let heading = format!("not proved feasible: objective about {objective}, violation about {violation:.1e}");
    [heading]
        .into_iter()
        .chain(sparse(values, |entry| entry.1 == 0.0, |(name, value)| format!("{name} = {value}")))
        .collect()
}

fn findings(outcome: &Outcome) -> String {
    let mut text = String::new();
    if !matches!(outcome.status, Status::Infeasible | Status::Unbounded) {
        text += &field("optimum", [optimum(outcome)]);
        text += &field("exact", outcome.exact.iter().map(Rational::to_string));
        text += &field("gap", gap(outcome));
    }
    text += &field("point", outcome.solution.iter().flat_map(|point| sparse(point, is_zero, coordinate)));
    text += &field("violation", violation(outcome));
    text += &field("unproved", outcome.unproved.iter().flat_map(unproved));
    let direction = |(name, value): &(String, Rational)| format!("{name} = {}", number(value));
    text += &field("ray", outcome.ray.iter().flat_map(|ray| sparse(ray, |entry| entry.1.is_zero(), direction)));
    text + &field("conflict", conflict(outcome))
}

/// The lines, with `label` before the first.
pub fn field(label: &str, lines: impl IntoIterator<Item = String>) -> String {
    let labels = std::iter::once(label).chain(std::iter::repeat(""));
    labels.zip(lines).map(|(label, line)| format!("{label:9} {line}\n")).collect()
}

pub fn optimum(outcome: &Outcome) -> String {
    match outcome.exact.as_ref().and_then(Rational::to_decimal).filter(|decimal| decimal.len() <= DIGITS) {
        Some(decimal) => format!("[{decimal}, {decimal}]"),
        None => enclosure(outcome.lower, outcome.upper),
    }
}

fn gap(outcome: &Outcome) -> Option<String> {
    let absolute = sub_up(outcome.upper, outcome.lower);
    if outcome.exact.is_some() || absolute == 0.0 {
        return Some("0".into());
    }
    let relative = decimal_above(relative_gap(outcome.lower, outcome.upper), 3);
    absolute.is_finite().then(|| format!("{} (relative {relative})", decimal_above(absolute, 3)))
}

fn violation(outcome: &Outcome) -> Option<String> {
    let size = match (outcome.violation?, &outcome.tolerance) {
        (0.0, _) => return Some("none: the point meets the constraints as written".into()),
        // Rounding up twice would show more than the tolerance.
        (size, Some(tolerance)) if size == tolerance.enclose().hi() => spell_size(tolerance),
        (size, _) => decimal_above(size, 3),
    };
    Some(format!("at most {size}, in the constraints as written"))
}

fn is_zero(coordinate: &Coordinate) -> bool {
    coordinate.lower == 0.0 && coordinate.upper == 0.0
}

fn coordinate(coordinate: &Coordinate) -> String {
    let Coordinate { name, lower, upper, .. } = coordinate;
    match coordinate.exact.as_ref().map(spell_exactly).filter(|text| text.len() <= LONGEST_FRACTION) {
        Some(text) => format!("{name} = {text}"),
        None => format!("{name} in {}", enclosure(*lower, *upper)),
    }
}

fn number(value: &Rational) -> String {
    let text = spell_exactly(value);
    if text.len() <= LONGEST_FRACTION { text } else { format!("about {:e}", value.to_double()) }
}

fn conflict(outcome: &Outcome) -> Vec<String> {
    let line = |entry: &Conflicting| {
        let is_in_doubt = outcome.irreducible.is_some() && !entry.is_needed;
        member(entry) + if is_in_doubt { " (may not be needed)" } else { "" }
    };
    let mut lines = shortened(outcome.conflict.iter().flatten().map(line).collect());
    if outcome.irreducible == Some(true) {
        lines.push("irreducible: without any one of these, the others can be met".into());
    }
    lines
}

fn member(Conflicting { name, kind, multiplier, is_weighted, .. }: &Conflicting) -> String {
    let side = if multiplier.is_positive() { "lower" } else { "upper" };
    let what = match kind {
        ConflictKind::Constraint if *is_weighted => format!("{side} side of {name}"),
        ConflictKind::Constraint => format!("constraint {name}"),
        ConflictKind::Bound => format!("{side} bound of {name}"),
        ConflictKind::Domain => format!("the functions in {name} must be defined"),
        ConflictKind::Objective => "the functions in the objective must be defined".into(),
        ConflictKind::Semicontinuous => format!("semi-continuous range of {name}"),
        ConflictKind::Sos => format!("special ordered set {name}"),
        ConflictKind::Indicator => format!("indicator constraint {name}"),
    };
    if *is_weighted { format!("{what}, times {}", number(&multiplier.magnitude())) } else { what }
}

/// A line for each entry; a long list leaves out its zeros.
fn sparse<T>(entries: &[T], is_zero: impl Fn(&T) -> bool, line: impl Fn(&T) -> String) -> Vec<String> {
    if entries.len() <= MOST_LINES {
        return entries.iter().map(line).collect();
    }
    let nonzero = entries.iter().filter(|entry| !is_zero(entry));
    let count = nonzero.clone().count();
    let mut lines: Vec<String> = nonzero.take(MOST_LINES).map(line).collect();
    lines.push(match count - lines.len() {
        0 => format!("the other {} are 0", entries.len() - count),
        more => format!("and {more} more that are not 0; --json lists all"),
    });
    lines
}

pub fn shortened(lines: Vec<String>) -> Vec<String> {
    shortened_to(MOST_LINES, lines)
}

pub fn shortened_to(most: usize, mut lines: Vec<String>) -> Vec<String> {
    if lines.len() > most {
        let more = lines.len() - most;
        lines.truncate(most);
        lines.push(format!("and {more} more; --json lists all"));
    }
    lines
}

fn steps(steps: &[StepTime]) -> impl Iterator<Item = String> {
    let total: f64 = steps.iter().map(|step| step.seconds).sum();
    let width = steps.iter().map(|step| step.name.len()).max().unwrap_or(0);
    steps.iter().map(move |StepTime { name, count, seconds }| {
        format!("{name:width$} {count:>10} times {seconds:>10.4} s {:>5.1}%", 100.0 * seconds / total)
    })
}
