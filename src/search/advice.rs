//! Tells a person why the search of a nonlinear model stays open, and what to try.

use std::time::Duration;

use super::shared::Shared;
use super::{Outcome, Status};
use crate::propose::point::dependent_equalities;
use crate::trusted::ledger::Unproved;
use crate::trusted::model::{Op, Sense};
use crate::trusted::rules::Domain;
use crate::trusted::run::Stop;

/// A list of names is cut short after this many.
const MOST_NAMES: usize = 8;
/// The search may have used all its time, so the look for dependent equalities has a little of its own.
const TIME_TO_LOOK: Duration = Duration::from_millis(50);

pub fn note_unbounded_variables(shared: &Shared, root: &Domain) {
    let (instance, mut is_nonlinear) = (shared.ledger.instance(), vec![false; root.bounds().len()]);
    instance.problem().ops.iter().flat_map(Op::arguments).for_each(|argument| is_nonlinear[argument] = true);
    let open = (0..instance.problem().variables)
        .filter(|column| is_nonlinear[*column] && !root.bounds()[*column].is_bounded());
    _ = shared.clues.unbounded.set(open.map(|column| instance.variable_name(column).to_owned()).collect());
}

pub fn add_to(outcome: &mut Outcome, shared: &Shared) {
    if !matches!(outcome.status, Status::Limit | Status::Unresolved) {
        return;
    }
    if let Some(names) = shared.clues.unbounded.get().filter(|names| !names.is_empty()) {
        outcome.notes.push(format!(
            "no finite range was proved for {}; bounds on both sides, as tight as you can justify, often close the gap",
            list(names.iter().map(String::as_str))
        ));
    }
    let sufficient = shared.ledger.incumbent().sufficient();
    if let Some((objective, point)) = shared.clues.near_miss().filter(|(objective, _)| *objective < sufficient) {
        add_near_miss(outcome, shared, objective, &point);
    }
}

fn add_near_miss(outcome: &mut Outcome, shared: &Shared, minimized: f64, point: &[f64]) {
    let (model, problem) = (shared.ledger.instance().model(), shared.ledger.instance().stated());
    let mut columns = point.to_vec();
    columns.resize(problem.columns.len(), 0.0);
    problem.complete(&mut columns);
    let violation = problem.rows[..problem.constraints].iter().map(|row| row.violation(&columns)).fold(0.0, f64::max);
    if !(minimized.is_finite() && violation.is_finite() && point.iter().all(|value| value.is_finite())) {
        return;
    }
    let objective = if model.sense == Sense::Minimize { minimized } else { -minimized };
    let values = model.variables.iter().map(|variable| variable.name.clone()).zip(point.iter().copied()).collect();
    outcome.unproved = Some(Unproved { objective, violation, values });

    let stop = Stop::new(Some(TIME_TO_LOOK), Default::default());
    let dependent =
        dependent_equalities(model, problem, point, &shared.setting.options.oracle, &stop).unwrap_or_default();
    let remedy = "--tolerance 1e-9 (or tolerance=1e-9) lets each constraint be missed by that much";
    outcome.notes.push(match &dependent[..] {
        [] => format!("the unproved point looks feasible, but no feasible point was proved near it; {remedy}"),
        rows => format!(
            "at the unproved point these equalities seem flat, or dependent on the others: {}; drop any that the others \
             imply, or else {remedy}",
            list(rows.iter().map(|row| model.constraints[*row].name.as_str()))
        ),
    });
}

fn list<'a>(names: impl ExactSizeIterator<Item = &'a str>) -> String {
    let (more, shown) = (names.len().saturating_sub(MOST_NAMES), Vec::from_iter(names.take(MOST_NAMES)).join(", "));
    if more > 0 { format!("{shown} and {more} more") } else { shown }
}
