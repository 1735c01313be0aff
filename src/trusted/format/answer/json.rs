//! Gurobi's JSON solution, and the result that `--json` prints.

use serde::Deserialize;
use serde_json::value::RawValue;

use super::listing::Listing;
use crate::trusted::format::error::{Fault, refuse};

/// The fields of both formats.
#[derive(Deserialize)]
struct File {
    #[serde(rename = "SolutionInfo")]
    gurobi: Option<SolutionInfo>,
    #[serde(rename = "Vars", default)]
    variables: Vec<Variable>,
    format: Option<u32>,
    status: Option<String>,
    solution: Option<Vec<Coordinate>>,
}

#[derive(Deserialize)]
struct SolutionInfo {
    #[serde(rename = "ObjVal")]
    objective: Option<Number>,
}

#[derive(Deserialize)]
struct Variable {
    #[serde(rename = "VarName")]
    name: Option<String>,
    #[serde(rename = "X")]
    value: Number,
}

#[derive(Deserialize)]
struct Coordinate {
    name: String,
    value: Option<Number>,
    exact: Option<Number>,
}

/// A number as it is written, since a double would lose digits. Some versions of Gurobi put it in quotes.
#[derive(Deserialize)]
#[serde(transparent)]
struct Number(Box<RawValue>);

impl Number {
    fn text(&self) -> &str {
        self.0.get().trim_matches('"')
    }
}

pub fn read(text: &str, listing: &mut Listing) -> Result<(), Fault> {
    match serde_json::from_str(text).map_err(|cause| cause.to_string())? {
        File { gurobi: Some(info), variables, .. } => read_gurobi(info, &variables, listing),
        File { format: Some(1), status, solution, .. } => {
            listing.solver = Some("surebound");
            listing.state_status(&status.unwrap_or_default());
            solution.ok_or_else(|| listing.no_point())?.iter().try_for_each(|coordinate| read_own(coordinate, listing))
        }
        _ => refuse!("the JSON is neither a solution of Gurobi nor a result that this version of surebound knows"),
    }
}

fn read_gurobi(info: SolutionInfo, variables: &[Variable], listing: &mut Listing) -> Result<(), Fault> {
    (listing.solver, listing.is_sparse) = (Some("Gurobi"), true);
    match info.objective {
        Some(objective) => listing.state_objective(objective.text()),
        None if variables.is_empty() => return Err(listing.no_point()),
        None => {}
    }
    variables.iter().try_for_each(|Variable { name, value }| {
        listing.give(name.as_ref().ok_or("a variable has no VarName: have Gurobi write a .sol file")?, value.text())
    })
}

fn read_own(Coordinate { name, value, exact }: &Coordinate, listing: &mut Listing) -> Result<(), Fault> {
    if exact.is_none() {
        listing.warnings.about(name, "a coordinate that has only an enclosure is taken as its `value`");
    }
    listing.give(name, exact.as_ref().or(value.as_ref()).ok_or("a coordinate has no value")?.text())
}
