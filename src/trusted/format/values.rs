//! Files that give a number to each variable or constraint: points and multipliers.

use rustc_hash::FxHashMap;
use serde::Deserialize;

use super::error::Quoted;
use super::limits::Allowance;
use crate::trusted::model::Model;
use crate::trusted::number::text::parse_rational;
use crate::trusted::number::{Interval, Rational, RationalExt};

/// The version of the JSON result.
const RESULT_FORMAT: u32 = 1;

/// The part of a JSON result that holds its point.
#[derive(Deserialize)]
struct StoredResult {
    format: u32,
    solution: Option<Vec<StoredCoordinate>>,
}

#[derive(Deserialize)]
struct StoredCoordinate {
    name: String,
    /// An end past the range of doubles is `null`.
    lower: Option<f64>,
    upper: Option<f64>,
}

/// The point in a JSON result or in `name value` lines, in the order of `model`. A variable left out is 0.
pub fn parse_point(text: &str, model: &Model) -> Result<Vec<Interval>, String> {
    let entries = if text.trim_start().starts_with('{') { point_from_json(text) } else { point_from_lines(text) }?;
    let names = || model.variables.iter().map(|variable| variable.name.as_str());
    if names().eq(entries.iter().map(|(name, _)| name.as_str())) {
        return Ok(entries.into_iter().map(|(_, value)| value).collect());
    }
    let index: FxHashMap<&str, usize> = names().zip(0..).collect();
    let mut point = vec![Interval::ZERO; model.variables.len()];
    for (name, value) in entries {
        let unknown = || format!("the model has no variable {}", Quoted(&name));
        point[*index.get(name.as_str()).ok_or_else(unknown)?] = value;
    }
    Ok(point)
}

fn point_from_json(text: &str) -> Result<Vec<(String, Interval)>, String> {
    let result: StoredResult = serde_json::from_str(text).map_err(|cause| cause.to_string())?;
    if result.format != RESULT_FORMAT {
        return Err(format!("format {} is not known; this version reads {RESULT_FORMAT}", result.format));
    }
    let entry = |StoredCoordinate { name, lower, upper }| {
        let (lower, upper) = (lower.unwrap_or(f64::NEG_INFINITY), upper.unwrap_or(f64::INFINITY));
        if lower > upper {
            return Err(format!("the ends of {} cross", Quoted(&name)));
        }
        Ok((name, Interval::new(lower, upper)))
    };
    result.solution.ok_or("it holds no point")?.into_iter().map(entry).collect()
}

fn point_from_lines(text: &str) -> Result<Vec<(String, Interval)>, String> {
    let mut numbers = Numbers::for_file(text);
    let entry = |(line, at): (&str, usize)| {
        let (name, value) = name_and_value(line).ok_or_else(|| no_pair(at))?;
        Ok((name.to_owned(), numbers.parse(value, at)?.enclose()))
    };
    entry_lines(text, " # ").filter(|(line, _)| !line.starts_with("=obj=")).map(entry).collect()
}

/// Bare numbers, perhaps as a JSON array, or `name value` lines in which a constraint left out gets zero.
pub fn parse_multipliers(text: &str, model: &Model) -> Result<Vec<Rational>, String> {
    let mut numbers = Numbers::for_file(text);
    let lines = || entry_lines(text, " #");
    let rows: FxHashMap<&str, usize> = model.constraints.iter().map(|row| row.name.as_str()).zip(0..).collect();
    let is_name = |word: &str| word.starts_with(char::is_alphabetic) || rows.contains_key(word);
    let has_names = lines().next().and_then(|(line, _)| name_and_value(line)).is_some_and(|(name, _)| is_name(name));
    if !has_names {
        let words = lines().flat_map(|(line, at)| line.split([' ', '\t', ',', '[', ']']).map(move |word| (word, at)));
        return words.filter(|(word, _)| !word.is_empty()).map(|(word, at)| numbers.parse(word, at)).collect();
    }
    let mut multipliers = vec![None; model.constraints.len()];
    for (line, at) in lines() {
        let (name, value) = name_and_value(line).ok_or_else(|| no_pair(at))?;
        let row = rows.get(name).ok_or_else(|| format!("line {at}: the model has no constraint {}", Quoted(name)))?;
        if multipliers[*row].replace(numbers.parse(value, at)?).is_some() {
            return Err(format!("line {at}: {} is given twice", Quoted(name)));
        }
    }
    Ok(multipliers.into_iter().map(Option::unwrap_or_default).collect())
}

/// Each line that is neither blank nor a comment, up to any `comment_mark`, with its number.
fn entry_lines<'a>(text: &'a str, comment_mark: &'a str) -> impl Iterator<Item = (&'a str, usize)> {
    let lines = text.lines().map(move |line| line.split_once(comment_mark).map_or(line, |(entry, _)| entry).trim());
    lines.zip(1..).filter(|(line, _)| !line.is_empty() && !line.starts_with('#'))
}

/// The value is the last word, since a name may hold blanks.
fn name_and_value(line: &str) -> Option<(&str, &str)> {
    line.rsplit_once([' ', '\t']).map(|(name, value)| (name.trim_end(), value))
}

fn no_pair(line: usize) -> String {
    format!("line {line}: expected a name and a value")
}

/// Reads the numbers of one file, within the limits for its size.
struct Numbers(Allowance);

impl Numbers {
    fn for_file(text: &str) -> Self {
        Self(Allowance::for_file(text.len()))
    }

    fn parse(&mut self, word: &str, line: usize) -> Result<Rational, String> {
        let kept = self.0.reduce_fraction(word).and_then(|()| {
            let value = parse_rational(word).map_err(|why| format!("{}: {why}", Quoted(word)))?;
            self.0.keep(value)
        });
        kept.map_err(|fault| format!("line {line}: {}", fault.into_cause()))
    }
}
