//! Which format a solution file has. Nearly all are called `.sol`, so the contents decide.

use super::listing::{Listing, numbered_lines};
use super::{ampl, cbc, cplex, highs, json, pairs, scip};
use crate::trusted::format::error::{Fault, refuse};
use crate::trusted::format::source;
use crate::trusted::model::Model;

pub fn read<'a>(bytes: &[u8], model: &'a Model) -> Result<Listing<'a>, Fault> {
    let mut listing = Listing::new(model, bytes.len());
    if bytes.starts_with(ampl::BINARY_MARK) {
        return ampl::read_binary(bytes, &mut listing).map(|()| listing);
    }
    let text = source::decode(bytes, &mut listing.warnings)?;
    let Some((first, _)) = numbered_lines(&text).next() else { refuse!("the file is empty") };
    let reader = match first {
        // AMPL's file starts with a message, which may look like anything.
        _ if numbered_lines(&text).any(|(line, _)| line == "Options") => ampl::read_text,
        _ if first.starts_with("<?xml") || first.starts_with("<CPLEX") => cplex::read,
        _ if first.starts_with('{') => json::read,
        "Model status" => highs::read_raw,
        "Columns" => highs::read_pretty,
        _ if highs::is_other_style(first) => {
            refuse!("this style of HiGHS or GLPK is not read: have HiGHS write it with write_solution_style=0")
        }
        "name,solution" => cbc::read_csv,
        _ if first.contains(cbc::OBJECTIVE) => cbc::read,
        _ if scip::is_heading(first) => scip::read,
        _ => pairs::read,
    };
    reader(&text, &mut listing).map(|()| listing)
}
