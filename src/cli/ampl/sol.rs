//! The `.sol` file, in its text form, which readers accept for a binary `.nl` file too.

use crate::cli::console::enclosure;
use crate::search::{Outcome, Status};
use crate::tools::multipliers;
use crate::trusted::format::AmplHeader;
use crate::trusted::model::Model;

/// How the solver names itself to AMPL.
pub const BANNER: &str = concat!("surebound ", env!("CARGO_PKG_VERSION"));
/// The kinds of a suffix that is real (4), and belongs to each variable (0) or to the whole problem (3).
const VARIABLE_SUFFIX: u8 = 4;
const PROBLEM_SUFFIX: u8 = 4 | 3;

/// AMPL's `solve_result_num`. Codes from 100 to 199 are avoided, since Pyomo reads them as optimal.
fn result_code(outcome: &Outcome) -> u32 {
    match (outcome.status, outcome.solution.is_some()) {
        (Status::Optimal, _) => 0,
        (Status::Infeasible, _) => 200,
        (Status::Unbounded, _) => 300,
        (Status::Limit, true) => 400,
        (Status::Unresolved, true) => 420,
        (Status::Limit, false) => 470,
        (Status::Unresolved, false) => 490,
    }
}

fn message(outcome: &Outcome) -> Vec<String> {
    let first = match outcome.status {
        Status::Infeasible | Status::Unbounded => format!("{BANNER}: {}", outcome.status),
        status => format!("{BANNER}: {status}; optimum in {}", enclosure(outcome.lower, outcome.upper)),
    };
    // A blank line would end the message.
    let notes = outcome.notes.iter().flat_map(|note| note.lines()).filter(|line| !line.trim().is_empty());
    std::iter::once(first).chain(notes.map(String::from)).collect()
}

pub fn text(header: &AmplHeader, model: &Model, outcome: &Outcome) -> String {
    // The reader may have added variables and constraints of its own, after those of the file.
    let values: Vec<f64> = outcome.solution.iter().flatten().take(header.variables).map(|place| place.value).collect();
    // Nobody expects them of a MILP, and after a limit there is no time for them.
    let is_milp = model.is_linear() && model.variables.iter().any(|variable| variable.integer);
    let rates = (!is_milp && outcome.status == Status::Optimal).then(|| multipliers::of(model, outcome)).flatten();
    let (mut duals, mut costs) = rates.map(|rates| (rates.duals, rates.reduced_costs)).unwrap_or_default();
    duals.truncate(header.constraints);
    costs.truncate(header.variables);

    let mut lines = message(outcome);
    let option_count = header.options.len() + 2 * usize::from(header.vbtol.is_some());
    lines.extend([String::new(), "Options".into(), option_count.to_string()]);
    lines.extend(header.options.iter().map(i64::to_string));
    lines.extend([header.constraints, duals.len(), header.variables, values.len()].map(|count| count.to_string()));
    lines.extend(header.vbtol.iter().chain(&duals).chain(&values).map(|value| format!("{value:?}")));
    lines.push(format!("objno 0 {}", result_code(outcome)));
    // A suffix that is absent is 0.
    if costs.iter().any(|cost| *cost != 0.0) {
        lines.push(format!("suffix {VARIABLE_SUFFIX} {} 3 0 0\nrc", costs.len()));
        lines.extend(costs.iter().enumerate().map(|(index, cost)| format!("{index} {cost:?}")));
    }
    for (name, bound) in [("proved_lower", outcome.lower), ("proved_upper", outcome.upper)] {
        if bound.is_finite() {
            lines.push(format!("suffix {PROBLEM_SUFFIX} 1 {} 0 0\n{name}\n0 {bound:?}", name.len() + 1));
        }
    }
    lines.join("\n") + "\n"
}
