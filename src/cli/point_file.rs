//! Points in files: `--solution` writes one, and `--start` and `--witness` read one.

use std::fs;
use std::path::Path;

use super::{Failure, console, input};
use crate::Model;
use crate::search::{Coordinate, Outcome};
use crate::trusted::format::parse_point;
use crate::trusted::number::Interval;
use crate::trusted::number::text::{decimal_above, decimal_below, readable_decimal, spell_size};

/// Writes the whole outcome if `path` ends in `.json`, and otherwise a line for each variable.
pub fn write(path: &Path, outcome: &Outcome) -> Result<(), Failure> {
    if path.extension().is_some_and(|extension| extension == "json") {
        return fs::write(path, serde_json::to_string(outcome)? + "\n").map_err(|cause| Failure::file(path, cause));
    }
    let mut heading = format!("{}, optimum in {}", outcome.status, console::enclosure(outcome.lower, outcome.upper));
    if let Some(size) = outcome.tolerance.as_ref().map(spell_size) {
        heading += &format!("\n# each constraint may be missed by {size}");
    }
    write_lines(path, &heading, outcome.solution.as_deref())
}

/// Writes `heading` as a comment, and a line for each variable.
pub fn write_lines(path: &Path, heading: &str, point: Option<&[Coordinate]>) -> Result<(), Failure> {
    let lines = point.map_or_else(|| "# no point\n".into(), |point| point.iter().map(line).collect::<String>());
    fs::write(path, format!("# {heading}\n{lines}")).map_err(|cause| Failure::file(path, cause))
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
    input::read_values(path, |text| parse_point(text, model))
}
