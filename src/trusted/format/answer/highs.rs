//! HiGHS: the raw style, dense or sparse, and the table of the pretty style.

use super::listing::{Listing, cut_short, numbered_lines, split_last};
use crate::trusted::format::error::{Fault, Quoted, refuse};

/// Whether a file that starts with `line` has the old raw style, or one of GLPK's.
pub fn is_other_style(line: &str) -> bool {
    line.contains(": Number of columns and rows") || line.starts_with("Problem:") || line.starts_with("c Problem:")
}

pub fn read_raw(text: &str, listing: &mut Listing) -> Result<(), Fault> {
    listing.solver = Some("HiGHS");
    let mut lines = numbered_lines(text).skip(1);
    listing.state_status(lines.next().ok_or_else(cut_short)?.0);
    let (heading, at) = loop {
        let (line, at) = lines.next().ok_or_else(cut_short)?;
        if line == "None" {
            return Err(listing.no_point());
        } else if let Some(objective) = line.strip_prefix("Objective ") {
            listing.state_objective(objective);
        } else if let Some(heading) = line.strip_prefix("# Columns ") {
            break (heading, at);
        }
    };
    let (count, style) = heading.split_once(' ').unwrap_or((heading, ""));
    let count: i64 = count.parse().map_err(|_| Fault::from(format!("{} is no count", Quoted(count))).at(at))?;
    // A negative count is that of the nonzeros, and each of them is followed by its index.
    let is_indexed = count <= 0;
    listing.is_sparse = is_indexed && style != "partial";
    for _ in 0..count.unsigned_abs() {
        let (line, at) = lines.next().ok_or_else(cut_short)?;
        let entry = if is_indexed { split_last(line).map(|(entry, _)| entry) } else { Ok(line) };
        entry.and_then(split_last).and_then(|(name, value)| listing.give(name, value)).map_err(|fault| fault.at(at))?;
    }
    // The rows follow a dense list, so without them its last number may have lost digits.
    if is_indexed || text.ends_with('\n') || lines.next().is_some() { Ok(()) } else { Err(cut_short()) }
}

pub fn read_pretty(text: &str, listing: &mut Listing) -> Result<(), Fault> {
    listing.solver = Some("HiGHS");
    listing.warnings.note("the pretty style has only six digits of each value; write_solution_style=0 has more");
    for (line, _) in numbered_lines(text) {
        if let Some(status) = line.strip_prefix("Model status:") {
            listing.state_status(status);
        } else if let Some(objective) = line.strip_prefix("Objective value:") {
            listing.state_objective(objective);
        }
    }
    let mut lines = text.lines().zip(1..).filter(|(line, _)| !line.trim().is_empty()).skip(1);
    let Some(names_start) = lines.next().and_then(|(heading, _)| heading.find("Name")) else {
        refuse!("the table of columns has no names")
    };
    for (line, at) in lines {
        if line.trim() == "Rows" {
            return Ok(());
        }
        let Some((fields, name)) = line.split_at_checked(names_start) else {
            return Err(Fault::from("expected a line of the table of columns").at(at));
        };
        // The index and two bounds come first. The status and the type are words, and may be absent.
        let mut numbers = fields.split_whitespace().filter(|field| field.parse::<f64>().is_ok());
        let value = numbers.nth(3).ok_or_else(|| listing.no_point())?;
        listing.give(name.trim(), value).map_err(|fault| fault.at(at))?;
    }
    Err(cut_short())
}
