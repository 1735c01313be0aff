//! `results.csv`: the flat part of each record.

use super::{Audit, Record};

type Column = (&'static str, fn(&Record) -> String);

const COLUMNS: [Column; 23] = [
    ("model", |r| as_text(&r.model)),
    ("policy", |r| r.policy.clone()),
    ("guess", |r| number(r.guess)),
    ("stress", |r| r.stress.clone()),
    ("proved", |r| r.proved.to_string()),
    ("status", |r| r.status.clone()),
    ("lower", |r| number(r.lower)),
    ("upper", |r| number(r.upper)),
    ("wrong", |r| r.wrong.to_string()),
    ("verdict", |r| format!("{:?}", r.verdict).to_lowercase()),
    ("reference_status", |r| r.reference_status.clone()),
    ("reference_lower", |r| number(r.reference_lower)),
    ("reference_upper", |r| number(r.reference_upper)),
    ("nodes", |r| r.nodes.to_string()),
    ("seconds", |r| format!("{:.6}", r.seconds)),
    ("proof_seconds", |r| format!("{:.6}", r.costs.proof_seconds)),
    ("median_loss", |r| number(r.costs.loss.quantile(0.5))),
    ("worst_loss", |r| number(r.costs.loss.quantile(1.0))),
    ("rungs", |r| r.costs.rungs.iter().map(|(rung, count)| format!("{rung}: {count}")).collect::<Vec<_>>().join("; ")),
    ("prunes_confirmed", |r| prunes(r, |audit| audit.confirmed)),
    ("prunes_unconfirmed", |r| prunes(r, |audit| audit.unconfirmed)),
    ("prunes_wrong", |r| prunes(r, |audit| audit.wrong)),
    ("note", |r| as_text(&r.note)),
];

pub fn csv(records: &[&Record]) -> std::io::Result<Vec<u8>> {
    let mut writer = csv::Writer::from_writer(Vec::new());
    writer.write_record(COLUMNS.map(|column| column.0))?;
    records.iter().try_for_each(|record| writer.write_record(COLUMNS.map(|column| column.1(record))))?;
    writer.into_inner().map_err(csv::IntoInnerError::into_error)
}

fn number(value: Option<f64>) -> String {
    value.map_or_else(String::new, |value| format!("{value:?}"))
}

fn prunes(record: &Record, count: fn(&Audit) -> u64) -> String {
    record.audit.as_ref().map_or_else(String::new, |audit| count(audit).to_string())
}

/// A leading apostrophe keeps a spreadsheet from reading a formula, a number or a date.
pub fn as_text(text: &str) -> String {
    let is_formula = text.starts_with(|c: char| "=+-@".contains(c) || c.is_whitespace());
    let is_numeric = !text.is_empty() && text.chars().all(|c| c.is_ascii_digit() || "eE+-.,:/%".contains(c));
    if is_formula || is_numeric { format!("'{text}") } else { text.to_owned() }
}
