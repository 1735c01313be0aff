//! SCIP: a heading, and `name value (obj:cost)` for each variable that is not zero.

use super::listing::{Listing, numbered_lines, split_last};
use crate::trusted::format::error::Fault;

const STATUS: &str = "solution status:";
const OBJECTIVE: &str = "objective value:";
const NO_POINT: &str = "no solution available";

pub fn is_heading(line: &str) -> bool {
    [STATUS, OBJECTIVE, NO_POINT].iter().any(|start| line.starts_with(start))
}

pub fn read(text: &str, listing: &mut Listing) -> Result<(), Fault> {
    (listing.solver, listing.is_sparse) = (Some("SCIP"), true);
    let is_nameless = listing.model.variables.iter().zip(0..).all(|(variable, at)| variable.name == format!("v{at}"));
    let mut has_point = false;
    for (line, at) in numbered_lines(text).take_while(|(line, _)| *line != NO_POINT) {
        if let Some(status) = line.strip_prefix(STATUS) {
            listing.state_status(status);
            continue;
        }
        has_point = true;
        if let Some(objective) = line.strip_prefix(OBJECTIVE) {
            listing.state_objective(objective);
        } else {
            let entry = line.rsplit_once("(obj:").map_or(line, |(entry, _)| entry);
            let (name, value) = split_last(entry).map_err(|fault| fault.at(at))?;
            let own = is_nameless.then(|| name_by_position(name)).flatten().filter(|own| listing.has_variable(own));
            listing.give(own.as_deref().unwrap_or(name), value).map_err(|fault| fault.at(at))?;
        }
    }
    if has_point { Ok(()) } else { Err(listing.no_point()) }
}

/// Variable 3 of an `.nl` file with no names is `x3`, `b3` or `i3` to SCIP, by its type, and `v3` to us.
fn name_by_position(name: &str) -> Option<String> {
    name.strip_prefix(['x', 'b', 'i']).map(|position| format!("v{position}"))
}
