//! The LP writer.

use super::flat::{Column, Flat, Row};
use super::polynomial::Polynomial;
use super::text::{decimal, put, wrapped};
use crate::trusted::format::error::Fault;
use crate::trusted::model::{Range, Sense};
use crate::trusted::number::{Rational, RationalExt};

pub(super) fn write(flat: &Flat) -> Result<String, Fault> {
    let mut text = String::new();
    if !flat.name.is_empty() {
        put!(text, "\\ {}", flat.name);
    }
    let objective = objective(flat).map_err(|fault| format!("the objective: {}", fault.into_cause()))?;
    put!(text, "{}\n {objective}\nSubject To", if flat.sense == Sense::Maximize { "Maximize" } else { "Minimize" });
    for row in &flat.rows {
        put!(text, " {}", constraint(row, &flat.columns).map_err(|fault| fault.about("the constraint", &row.name))?);
    }
    put!(text, "Bounds");
    for Column { name, bounds, .. } in &flat.columns {
        match (&bounds.lower, &bounds.upper) {
            (None, None) => put!(text, " {name} free"),
            (Some(lower), None) if lower.is_zero() => {}
            (Some(lower), None) => put!(text, " {name} >= {}", decimal(lower)?),
            (None, Some(upper)) => put!(text, " -inf <= {name} <= {}", decimal(upper)?),
            (Some(lower), Some(upper)) if lower == upper => put!(text, " {name} = {}", decimal(lower)?),
            (Some(lower), Some(upper)) => put!(text, " {} <= {name} <= {}", decimal(lower)?, decimal(upper)?),
        }
    }
    let list = |belongs: fn(&&Column) -> bool| wrapped(flat.columns.iter().filter(belongs).map(|c| c.name.clone()));
    for (keyword, names) in [("General", list(|c| c.integer)), ("Semi-continuous", list(|c| c.semicontinuous))] {
        if !names.is_empty() {
            put!(text, "{keyword}\n {names}");
        }
    }
    if !flat.sets.is_empty() {
        put!(text, "SOS");
    }
    for set in &flat.sets {
        let mut pieces = vec![format!("{}: S{}::", set.name, set.kind.width())];
        for (column, weight) in set.members {
            pieces.push(format!("{}:{}", flat.columns[*column].name, decimal(weight)?));
        }
        put!(text, " {}", wrapped(pieces));
    }
    put!(text, "End");
    Ok(text)
}

fn objective(flat: &Flat) -> Result<String, Fault> {
    let mut body = flat.objective.clone();
    if !mentions_columns_in_order(flat) {
        body.linear = (0..flat.columns.len()).map(|column| (column, Rational::ZERO)).collect();
        flat.objective.linear.iter().for_each(|(column, cost)| body.linear[*column].1 = cost.clone());
    }
    body.quadratic.iter_mut().for_each(|(_, weight)| *weight *= Rational::from(2));
    let mut pieces = vec![format!("{}:", flat.objective_name)];
    pieces.extend(terms(&body, &flat.columns, "] / 2")?);
    if !body.constant.is_zero() {
        pieces.push(format!("{} {}", sign(&body.constant), decimal(&body.constant.magnitude())?));
    }
    Ok(wrapped(pieces))
}

/// Whether a reader, which numbers variables as it meets them, would find them all and in order.
fn mentions_columns_in_order(flat: &Flat) -> bool {
    let rows = flat.rows.iter().map(|row| (row.indicator, &row.body));
    let mut mentions = std::iter::once((None, &flat.objective)).chain(rows).flat_map(|(indicator, body)| {
        let pairs = body.quadratic.iter().flat_map(|((a, b), _)| [*a, *b]);
        indicator.map(|(switch, _)| switch).into_iter().chain(body.linear.iter().map(|term| term.0)).chain(pairs)
    });
    mentions.try_fold(0, |met, column| (column <= met).then(|| met.max(column + 1))) == Some(flat.columns.len())
}

fn constraint(row: &Row, columns: &[Column]) -> Result<String, Fault> {
    let mut pieces = vec![format!("{}:", row.name)];
    pieces.extend(row.indicator.map(|(switch, when)| format!("{} = {} ->", columns[switch].name, u8::from(when))));
    match terms(&row.body, columns, "]")? {
        none if none.is_empty() => pieces.extend(columns.first().map(|column| format!("0 {}", column.name))),
        terms => pieces.extend(terms),
    }
    pieces.push(match &row.sides {
        Range { lower: None, upper: None } => ">= -inf".to_owned(),
        Range { lower: None, upper: Some(upper) } => format!("<= {}", decimal(upper)?),
        Range { lower: Some(lower), upper: None } => format!(">= {}", decimal(lower)?),
        Range { lower: Some(side), upper: Some(_) } => format!("= {}", decimal(side)?),
    });
    Ok(wrapped(pieces))
}

/// The terms but the constant. `closing` ends the quadratic part.
fn terms(body: &Polynomial, columns: &[Column], closing: &str) -> Result<Vec<String>, Fault> {
    let mut pieces: Vec<_> = body.linear.iter().map(|(a, weight)| term(weight, &columns[*a].name)).collect();
    if !body.quadratic.is_empty() {
        pieces.push(Ok("+ [".to_owned()));
        pieces.extend(body.quadratic.iter().map(|((a, b), weight)| match (&columns[*a].name, &columns[*b].name) {
            (first, _) if a == b => term(weight, &format!("{first} ^2")),
            (first, second) => term(weight, &format!("{first} * {second}")),
        }));
        pieces.push(Ok(closing.to_owned()));
    }
    pieces.into_iter().collect()
}

fn term(weight: &Rational, factors: &str) -> Result<String, Fault> {
    Ok(match weight.magnitude() {
        size if size.is_one() => format!("{} {factors}", sign(weight)),
        size => format!("{} {} {factors}", sign(weight), decimal(&size)?),
    })
}

fn sign(value: &Rational) -> char {
    if value.is_negative() { '-' } else { '+' }
}
