//! CBC: a status line, and `index name value dual` for the columns, perhaps after the same for the rows.

use rustc_hash::FxHashSet;

use super::listing::{Listing, cut_short, numbered_lines, split_last};
use crate::trusted::format::error::{Fault, Quoted};

/// What stands between the status and the objective.
pub const OBJECTIVE: &str = " - objective value";

struct Entry<'a> {
    index: usize,
    name: &'a str,
    value: &'a str,
    line: usize,
}

pub fn read(text: &str, listing: &mut Listing) -> Result<(), Fault> {
    (listing.solver, listing.is_sparse) = (Some("CBC"), true);
    let mut lines = numbered_lines(text);
    let (status, objective) = lines.next().and_then(|(line, _)| line.split_once(OBJECTIVE)).ok_or_else(cut_short)?;
    listing.state_status(status);
    listing.state_objective(objective);

    let malformed =
        |line, at| Fault::from(format!("expected an index, a name and two values, found {}", Quoted(line))).at(at);
    let entries: Vec<_> =
        lines.map(|(line, at)| entry(line, at).ok_or_else(|| malformed(line, at))).collect::<Result<_, _>>()?;
    // Nothing marks the end of the rows, but the index starts again. If zeros are left out it may not, and names decide.
    let restart = entries.windows(2).position(|pair| pair[1].index <= pair[0].index);
    let rows: FxHashSet<&str> = listing.model.constraints.iter().map(|row| row.name.as_str()).collect();
    let last_sure_row =
        || entries.iter().rposition(|entry| rows.contains(entry.name) && !listing.has_variable(entry.name));
    let columns = &entries[restart.or_else(last_sure_row).map_or(0, |last_row| last_row + 1)..];
    let fits_row =
        |entry: &&Entry| listing.model.constraints.get(entry.index).is_some_and(|row| row.name == entry.name);
    if let Some(first) = columns.first().filter(fits_row).filter(|_| restart.is_none()) {
        let rule =
            "a name of both a row and a column is read as the column; if rows were printed, use printingOptions all";
        listing.warnings.about(first.name, rule);
    }
    for Entry { name, value, line, .. } in columns {
        listing.give(name, value).map_err(|fault| fault.at(*line))?;
    }
    Ok(())
}

fn entry(text: &str, line: usize) -> Option<Entry<'_>> {
    // Two stars mark what CBC itself finds violated.
    let (index, rest) = text.trim_start_matches('*').trim_start().split_once(' ')?;
    let (name, value) = split_last(split_last(rest).ok()?.0).ok()?;
    Some(Entry { index: index.parse().ok()?, name: name.trim_start(), value, line })
}

/// What `printingOptions csv` writes.
pub fn read_csv(text: &str, listing: &mut Listing) -> Result<(), Fault> {
    listing.solver = Some("CBC");
    numbered_lines(text).skip(1).try_for_each(|(line, at)| {
        let (name, value) = line.rsplit_once(',').ok_or_else(|| Fault::from("expected `name,value`").at(at))?;
        listing.give(name, value.trim()).map_err(|fault| fault.at(at))
    })
}
