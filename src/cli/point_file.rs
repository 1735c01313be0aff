//! Points in files: `--solution` writes one, and `--start` and `--witness` read one.

use std::fs;
use std::path::Path;

use rustc_hash::FxHashMap;

use super::{Failure, console};
use crate::Model;
use crate::search::{Coordinate, Outcome};
use crate::trusted::number::text::{decimal_above, decimal_below, parse_rational, readable_decimal};
use crate::trusted::number::{Interval, RationalExt};

/// Writes the whole outcome if `path` ends in `.json`, and otherwise a line for each variable.
pub fn write(path: &Path, outcome: &Outcome) -> Result<(), Failure> {
    let text = if path.extension().is_some_and(|extension| extension == "json") {
        serde_json::to_string(outcome)? + "\n"
    } else {
        let heading =
            format!("# {}, optimum in {}\n", outcome.status, console::enclosure(outcome.lower, outcome.upper));
        let point = outcome.solution.as_ref();
        heading + &point.map_or_else(|| "# no point\n".into(), |point| point.iter().map(line).collect::<String>())
    };
    fs::write(path, text).map_err(|cause| Failure::file(path, cause))
}

fn line(Coordinate { name, value, exact, lower, upper }: &Coordinate) -> String {
    match exact {
        Some(exact) => format!("{name} {}\n", readable_decimal(exact).unwrap_or_else(|| exact.to_string())),
        None => {
            let (below, above) = (decimal_below(*lower, 17), decimal_above(*upper, 17));
            format!("{name} {value:?} # in [{below}, {above}]\n")
        }
    }
}

/// The point that [`write`] or `--json` wrote, in the order of `model`. A variable left out is 0.
pub fn read(path: &Path, model: &Model) -> Result<Vec<Interval>, Failure> {
    let text = fs::read_to_string(path).map_err(|cause| Failure::file(path, cause))?;
    let entries = if text.trim_start().starts_with('{') { from_json(&text) } else { from_lines(&text) };
    let entries = entries.map_err(|cause| Failure::file(path, cause))?;
    let names = || model.variables.iter().map(|variable| variable.name.as_str());
    if names().eq(entries.iter().map(|entry| entry.0.as_str())) {
        return Ok(entries.into_iter().map(|entry| entry.1).collect());
    }
    let index: FxHashMap<&str, usize> = names().zip(0..).collect();
    let mut point = vec![Interval::ZERO; model.variables.len()];
    for (name, value) in entries {
        let unknown = || Failure::file(path, format_args!("the model has no variable `{name}`"));
        point[*index.get(name.as_str()).ok_or_else(unknown)?] = value;
    }
    Ok(point)
}

fn from_json(text: &str) -> Result<Vec<(String, Interval)>, String> {
    let outcome: Outcome = serde_json::from_str(text).map_err(|cause| cause.to_string())?;
    let entry = |Coordinate { name, lower, upper, .. }| match lower <= upper {
        true => Ok((name, Interval::new(lower, upper))),
        false => Err(format!("the ends of `{name}` cross")),
    };
    outcome.solution.ok_or("it holds no point")?.into_iter().map(entry).collect()
}

fn from_lines(text: &str) -> Result<Vec<(String, Interval)>, String> {
    let lines = text.lines().map(|line| line.split(" # ").next().unwrap_or(line).trim()).zip(1..);
    let is_entry = |line: &str| !(line.is_empty() || line.starts_with('#') || line.starts_with("=obj="));
    let entry = |(line, number): (&str, usize)| {
        let (name, value) =
            line.rsplit_once([' ', '\t']).ok_or(format!("line {number}: expected a name and a value"))?;
        let value = parse_rational(value).map_err(|why| format!("line {number}: `{value}`: {why}"))?;
        Ok((name.trim_end().to_owned(), value.enclose()))
    };
    lines.filter(|(line, _)| is_entry(line)).map(entry).collect()
}
