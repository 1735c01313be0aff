//! The tables of the report.

use std::collections::BTreeSet;

use super::tally::{Group, policy_of};
use crate::tools::experiment::audit::Prune;
use crate::tools::experiment::{Record, Trial};
use crate::tools::page::html::{Cell, table};
use crate::trusted::number::text::{decimal_above, decimal_below};

const DIGITS: usize = 12;
/// The coordinates of a lost point that are shown. `results.json` has them all.
const SHOWN: usize = 6;

/// A status, with its bounds rounded outward.
pub fn answer(status: &str, lower: Option<f64>, upper: Option<f64>) -> String {
    let below = decimal_below(lower.unwrap_or(f64::NEG_INFINITY), DIGITS);
    let above = decimal_above(upper.unwrap_or(f64::INFINITY), DIGITS);
    if lower.or(upper).is_none() { status.to_owned() } else { format!("{status}, in [{below}, {above}]") }
}

fn setup(record: &Record) -> Vec<Cell> {
    vec![Cell::text(policy_of(record)), Cell::text(&record.stress)]
}

fn row(record: &Record, rest: impl IntoIterator<Item = Cell>) -> Vec<Cell> {
    [Cell::text(&record.model)].into_iter().chain(setup(record)).chain(rest).collect()
}

fn records(trials: &[Trial]) -> impl Iterator<Item = &Record> {
    trials.iter().map(|trial| &trial.record)
}

fn loss(value: Option<f64>) -> Cell {
    Cell::number(value, |loss| if loss > 1.0 { "> 1".into() } else { format!("≤ {loss:e}") })
}

fn seconds(value: f64) -> Cell {
    Cell::Number(format!("{value:.4}"), value)
}

pub fn answers(groups: &[Group]) -> String {
    let about = "An answer is wrong if it contradicts what the solver proves with its defaults and an honest oracle: \
        by any amount for a safe policy, and by more than the gap of 1e-6 for an unsafe one. The last three \
        columns are the audit of the unsafe prunes.";
    let headings = ["policy", "stress", "runs", "solved", "wrong", "prunes confirmed", "unconfirmed", "proved wrong"];
    let rows = groups.iter().map(|group| {
        let mut row = setup(group.first());
        row.extend([group.records.len(), group.solved().count()].map(Cell::count));
        row.push(Cell::Alarm(group.count(|record| record.wrong)));
        let [confirmed, unconfirmed] = [group.prunes(|audit| audit.confirmed), group.prunes(|audit| audit.unconfirmed)];
        let audit = [Cell::count(confirmed), Cell::count(unconfirmed), Cell::Alarm(group.prunes(|audit| audit.wrong))];
        row.extend(audit.map(|cell| if group.first().proved { Cell::text("") } else { cell }));
        row
    });
    table("Answers", about, &headings, rows)
}

pub fn costs(groups: &[Group]) -> String {
    let about = "Nodes and time are geometric means of the ratio to certified with no stress, over the models that \
        both solved. The loss is how far a node's certified bound falls short of the oracle's value, relative to \
        that value or to 1. The last columns count how often each rung of the ladder was needed.";
    let all = groups.iter().flat_map(|group| &group.records);
    let rungs: BTreeSet<&str> = all.flat_map(|record| record.costs.rungs.keys()).map(String::as_str).collect();
    let mut headings =
        vec!["policy", "stress", "nodes", "time", "time in proofs", "LPs measured", "median loss", "99% of losses"];
    headings.extend(&rungs);
    let rows = groups.iter().map(|group| {
        let (mut row, losses) = (setup(group.first()), group.losses());
        let ratios = Group::baseline(groups).and_then(|baseline| group.against(baseline));
        row.extend([ratios.map(|r| r.1), ratios.map(|r| r.2)].map(|ratio| Cell::number(ratio, |x| format!("{x:.2}"))));
        row.push(Cell::number(Some(group.proof_share()), |share| format!("{:.0}%", 100.0 * share)));
        row.extend([Cell::count(losses.nodes()), loss(losses.quantile(0.5)), loss(losses.quantile(0.99))]);
        let uses = |rung: &str| group.records.iter().filter_map(|record| record.costs.rungs.get(rung)).sum::<u64>();
        row.extend(rungs.iter().map(|rung| Cell::count(uses(rung))));
        row
    });
    table("Costs", about, &headings, rows)
}

pub fn failures(trials: &[Trial]) -> String {
    let rows = records(trials).filter(|record| record.is_error()).map(|record| row(record, [Cell::text(&record.note)]));
    table("No result", "These could not be read or run.", &["model", "policy", "stress", "why"], rows)
}

pub fn wrong_answers(trials: &[Trial]) -> String {
    let rows = records(trials).filter(|record| record.wrong).map(|record| {
        let said = answer(&record.status, record.lower, record.upper);
        let proved = answer(&record.reference_status, record.reference_lower, record.reference_upper);
        row(record, [said, proved].map(Cell::Text))
    });
    table(
        "Wrong answers",
        "What the policy said, and what is proved.",
        &["model", "policy", "stress", "said", "proved"],
        rows,
    )
}

pub fn mistakes(trials: &[Trial]) -> String {
    let about = "Each dropped a region that holds a point proved better than the policy believed possible, or took \
        a value that no point of the region has. The final answer may still be right by luck.";
    let headings = ["model", "policy", "stress", "pruned as", "believed", "proved", "the point that was lost"];
    let mistakes = records(trials)
        .flat_map(|record| record.audit.iter().flat_map(|audit| &audit.mistakes).map(move |m| (record, m)));
    let rows = mistakes.map(|(record, mistake)| {
        let why = match mistake.prune {
            Prune::Bound => "no better",
            Prune::Infeasible => "infeasible",
            Prune::Point if mistake.believed.is_none() => "unbounded",
            Prune::Point => "solved",
            Prune::OutsideBox => "outside the box",
        };
        let value = |value| Cell::number(value, |value| format!("{value:?}"));
        let point = mistake.lost_point.as_deref().map_or("none: the accepted value is out of reach".into(), spell);
        row(record, [Cell::text(why), value(mistake.believed), value(mistake.proved), Cell::Text(point)])
    });
    table("Wrong prunes", about, &headings, rows)
}

fn spell(point: &[(String, String)]) -> String {
    let short = |value: &str| if value.len() > 60 { "a long fraction".into() } else { value.to_owned() };
    let shown: Vec<_> = point.iter().take(SHOWN).map(|(name, value)| format!("{name} = {}", short(value))).collect();
    match point.len() {
        0 => "the origin".into(),
        1..=SHOWN => shown.join(", "),
        _ => shown.join(", ") + ", …",
    }
}

pub fn runs(trials: &[Trial]) -> String {
    let headings = ["model", "policy", "stress", "status", "lower", "upper", "wrong", "nodes", "seconds", "worst loss"];
    let rows = records(trials).map(|record| {
        let cells = [
            Cell::text(&record.status),
            Cell::number(record.lower, |lower| decimal_below(lower, DIGITS)),
            Cell::number(record.upper, |upper| decimal_above(upper, DIGITS)),
            Cell::Alarm(record.wrong.into()),
            Cell::count(record.nodes),
            seconds(record.seconds),
            loss(record.costs.loss.quantile(1.0)),
        ];
        row(record, cells)
    });
    table("Runs", "The bounds of float and guessed-box are believed, not proved.", &headings, rows)
}
