//! The page of `solve --report`: the answer, the solution by name, the tight constraints, and pictures of the search.

mod contours;
mod figures;
mod tables;
mod watch;

use self::tables::enclosure;
use self::watch::{Trace, Watcher};
use super::log::{Size, counted};
use super::page::html::{self, paragraph};
use super::{diagnosis, vipr};
use crate::search::{self, Hooks, Options, Outcome, SolveError, Status};
use crate::trusted::model::{Model, Sense};
use crate::trusted::number::text::spell_exactly;
use crate::trusted::run::profile::StepTime;

/// Solves exactly as [`Model::solve`] does. Returns the outcome, and the page under the title `name`.
pub fn solve(name: &str, model: &Model, options: &Options) -> Result<(Outcome, String), SolveError> {
    let watcher = Watcher::new(model);
    let hooks = Hooks { policy: Some(&watcher), to_vipr: Some(vipr::translate), session: None };
    let mut outcome = search::solve(model, &Options { stats: true, ..options.clone() }, hooks)?;
    let steps = if options.stats { outcome.stats.clone() } else { std::mem::take(&mut outcome.stats) };
    let outcome = diagnosis::after(model, options, outcome).with_fractions(model.fractions());
    let page = html::page(name, &body(model, &outcome, &watcher.into_trace(&outcome), &steps));
    Ok((outcome, page))
}

fn body(model: &Model, outcome: &Outcome, trace: &Trace, steps: &[StepTime]) -> String {
    let pictures = [figures::bounds_by_time(trace), figures::plane(model, outcome, trace)];
    let mut body = answer(model, outcome) + &tables::findings(model, outcome);
    if pictures.iter().any(Option::is_some) {
        body += &format!("<h2>The search</h2>{}", html::gallery(pictures.iter().flatten()));
    }
    body + &format!("<details><summary>Where the time went</summary>{}</details>", tables::steps(steps))
}

fn answer(model: &Model, outcome: &Outcome) -> String {
    let (range, goal) =
        (enclosure(outcome.lower, outcome.upper), if model.sense == Sense::Minimize { "minimum" } else { "maximum" });
    let mut lines = match outcome.status {
        Status::Optimal => vec![format!("Proved: optimal, in {range}")],
        Status::Infeasible => vec!["Proved: infeasible".into(), "No point meets every constraint and bound.".into()],
        Status::Unbounded => vec!["Proved: unbounded".into(), "Feasible points improve without end.".into()],
        Status::Limit | Status::Unresolved => {
            let cause = outcome.limit.map_or("The gap cannot be closed".into(), |limit| format!("Stopped by {limit}"));
            vec![format!("{cause}. Proved so far: the {goal} is in {range}")]
        }
    };
    if outcome.status == Status::Optimal {
        lines.push(match outcome.exact.as_ref().map(spell_exactly).filter(|text| text.len() <= 60) {
            Some(exact) => format!("The global {goal} is exactly {exact}."),
            None => {
                format!("The global {goal} lies in that interval, and so does the objective of the solution below.")
            }
        });
    }
    lines.extend(outcome.notes.iter().map(|note| format!("Note: {note}.")));
    let (nodes, version) = (counted(outcome.nodes as usize, "node"), env!("CARGO_PKG_VERSION"));
    lines.push(format!(
        "The model has {}. surebound {version} took {nodes} and {:.3} s.",
        Size::of(model),
        outcome.seconds
    ));
    let class = if matches!(outcome.status, Status::Limit | Status::Unresolved) { "answer open" } else { "answer" };
    format!("<div class=\"{class}\">{}</div>", lines.iter().map(|line| paragraph(line)).collect::<String>())
}
