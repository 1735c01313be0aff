//! A name and a value on each line: Gurobi's `.sol` and `.mst`, MIPLIB's `.sol`, and what `--solution` writes.

use super::listing::{Listing, numbered_lines, split_last};
use crate::trusted::format::error::Fault;

pub fn read(text: &str, listing: &mut Listing) -> Result<(), Fault> {
    let mut has_point = false;
    for (line, at) in numbered_lines(text) {
        if let Some(objective) = line.strip_prefix("# Objective value =") {
            listing.solver = Some("Gurobi");
            listing.state_objective(objective);
        } else if let Some(objective) = line.strip_prefix("=obj=") {
            (listing.is_sparse, has_point) = (true, true);
            listing.state_objective(objective);
        } else if line.starts_with("=infeas=") {
            listing.state_status("infeasible");
        } else if !line.starts_with('#') {
            let entry = line.split_once(" # ").map_or(line, |(entry, _)| entry);
            split_last(entry).and_then(|(name, value)| listing.give(name, value)).map_err(|fault| fault.at(at))?;
            has_point = true;
        }
    }
    if has_point { Ok(()) } else { Err(listing.no_point()) }
}
