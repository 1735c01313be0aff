//! The tables of one solve. Each is absent if it has no rows.

use crate::search::{Coordinate, Outcome};
use crate::tools::multipliers::{self, AtPoint};
use crate::tools::page::html::{Cell, paragraph, table};
use crate::trusted::model::{Model, Range};
use crate::trusted::number::text::{decimal_above, decimal_below, spell_exactly};
use crate::trusted::number::{Rational, RationalExt};
use crate::trusted::run::profile::StepTime;

const DIGITS: usize = 12;
const MOST_ROWS: usize = 2000;
/// A constraint or bound counts as tight within this share of the size of its terms.
const TIGHT: f64 = 1e-6;

/// What a modeller asks first.
pub fn findings(model: &Model, outcome: &Outcome) -> String {
    let at_point =
        outcome.solution.as_ref().map(|point| solution(model, point) + &tight_constraints(model, outcome, point));
    at_point.unwrap_or_default() + &minimizers(model, outcome) + &conflict(outcome)
}

/// A [`table`] that says so if it is cut short.
fn listing(title: &str, about: &str, headings: &[&str], mut rows: Vec<Vec<Cell>>) -> String {
    let more = match rows.len().saturating_sub(MOST_ROWS) {
        0 => String::new(),
        more => format!(" {more} more rows are left out; --json has the whole result."),
    };
    rows.truncate(MOST_ROWS);
    table(title, &format!("{about}{more}"), headings, rows.into_iter())
}

/// Rounded outward.
pub fn enclosure(lower: f64, upper: f64) -> String {
    format!("[{}, {}]", decimal_below(lower, DIGITS), decimal_above(upper, DIGITS))
}

fn about(value: f64) -> Cell {
    let rounded: f64 = format!("{value:.9e}").parse().unwrap_or(value);
    let is_plain = rounded == 0.0 || (1e-4..1e12).contains(&rounded.abs());
    Cell::Number(if is_plain { (rounded + 0.0).to_string() } else { format!("{rounded:e}") }, value)
}

fn exactly(value: &Rational) -> Option<String> {
    Some(spell_exactly(value)).filter(|text| text.len() <= 20)
}

fn end(end: &Option<Rational>) -> Cell {
    end.as_ref().map_or(Cell::text(""), |end| about(end.to_double()))
}

/// The end of `range` that `value` is at, and its name.
fn tight_end(range: &Range, value: f64, size: f64) -> Option<(&Rational, &'static str)> {
    let ends = range.lower.iter().zip(["lower"]).chain(range.upper.iter().zip(["upper"]));
    let distance = |end: &Rational| (end.to_double() - value).abs();
    ends.filter(|(end, _)| distance(end) <= TIGHT * size.max(1.0))
        .min_by(|a, b| distance(a.0).total_cmp(&distance(b.0)))
}

fn solution(model: &Model, point: &[Coordinate]) -> String {
    let mut variables: Vec<_> = model.variables.iter().zip(point).collect();
    if variables.len() > MOST_ROWS {
        variables.sort_by_key(|(_, coordinate)| coordinate.value == 0.0);
    }
    let rows = variables.into_iter().map(|(variable, Coordinate { name, value, exact, lower, upper })| {
        let proved = exact.as_ref().and_then(exactly).unwrap_or_else(|| format!("in {}", enclosure(*lower, *upper)));
        let at =
            tight_end(&variable.bounds, *value, value.abs()).map_or(String::new(), |(_, end)| format!("{end} bound"));
        let (kind, bounds) = (if variable.integer { "integer" } else { "continuous" }, &variable.bounds);
        let [name, proved, at, kind] = [name, proved.as_str(), &at, kind].map(Cell::text);
        vec![name, about(*value), proved, end(&bounds.lower), end(&bounds.upper), at, kind]
    });
    let headings = ["variable", "value", "exactly", "lower bound", "upper bound", "at its", "kind"];
    listing("Solution", "This point is proved feasible.", &headings, rows.collect())
}

fn tight_constraints(model: &Model, outcome: &Outcome, point: &[Coordinate]) -> String {
    let (at, rates) = (AtPoint::new(model, point.iter().map(|at| at.value)), multipliers::of(model, outcome));
    let rows = model.constraints.iter().zip(&at.problem.rows).enumerate().filter_map(|(index, (constraint, row))| {
        let value = row.activity(&at.columns) + constraint.body.constant().to_double();
        let size = row.entries.iter().map(|(column, weight)| (weight * at.columns[*column]).abs()).fold(0.0, f64::max);
        let (side, end) = tight_end(&constraint.sides, value, size)?;
        let kind = if constraint.sides.as_point().is_some() { "equality".into() } else { format!("{end} side") };
        let rate = rates.as_ref().map_or(Cell::text(""), |rates| about(rates.duals[index]));
        Some(vec![Cell::text(&constraint.name), Cell::text(kind), about(side.to_double()), about(value), rate])
    });
    let rows: Vec<_> = rows.collect();
    if rows.is_empty() && !model.constraints.is_empty() {
        return format!("<h2>Tight constraints</h2>{}", paragraph("None: each constraint has room to spare."));
    }
    let caveat = if outcome.duals.is_some() { "" } else { " It is an estimate, with any integers fixed." };
    let text = format!(
        "{} of the {} constraints hold with no room to spare. The shadow price is the rate at which the objective moves \
         with the side.{caveat}",
        rows.len(),
        model.constraints.len()
    );
    listing("Tight constraints", &text, &["constraint", "at its", "side", "value", "shadow price"], rows)
}

fn minimizers(model: &Model, outcome: &Outcome) -> String {
    const MOST_COLUMNS: usize = 40;
    let names = model.variables.iter().take(MOST_COLUMNS).map(|variable| variable.name.as_str());
    let rows = outcome.minimizers.iter().flatten().map(|each| {
        let range = |(lower, upper): (&f64, &f64)| match lower == upper {
            true => about(*lower),
            false => Cell::Number(enclosure(*lower, *upper), *lower),
        };
        let ranges = each.lower.iter().zip(&each.upper).take(MOST_COLUMNS).map(range);
        ranges.chain([Cell::text(if each.point.is_some() { "yes" } else { "no" })]).collect()
    });
    let text = match outcome.complete {
        Some(true) => "Every optimal point lies in one of these boxes.",
        _ => "This list is not complete.",
    };
    listing("All optimal points", text, &Vec::from_iter(names.chain(["has a proved point"])), rows.collect())
}

fn conflict(outcome: &Outcome) -> String {
    let rows = outcome.conflict.iter().flatten().map(|member| {
        let side = match (member.multiplier.is_positive(), member.multiplier.is_negative()) {
            (true, _) => "lower",
            (_, true) => "upper",
            _ => "",
        };
        vec![Cell::text(&member.name), Cell::text(format!("{:?}", member.kind).to_lowercase()), Cell::text(side)]
    });
    listing("Conflict", "No point meets all of these together.", &["name", "kind", "side"], rows.collect())
}

pub fn steps(steps: &[StepTime]) -> String {
    let seconds = |seconds: f64| Cell::Number(format!("{seconds:.4}"), seconds);
    let rows = steps.iter().map(|step| vec![Cell::text(&step.name), Cell::count(step.count), seconds(step.seconds)]);
    table("Steps", "A step's time leaves out the steps nested in it.", &["step", "count", "seconds"], rows)
}
