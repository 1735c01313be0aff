//! `surebound lp bound` and `surebound lp verify`.

use std::fmt::Write;
use std::path::PathBuf;
use std::time::Duration;

use clap::{Args, Subcommand};
use serde::Serialize;

use super::console::DIGITS;
use super::settings::nonnegative;
use super::{Failure, console, input, signals};
use crate::linear::{self, Bound, BoundOptions, Form, Limits, Verification};
use crate::trusted::format::parse_multipliers;
use crate::trusted::number::Replacement;
use crate::trusted::number::round::add_up;
use crate::trusted::number::text::{decimal_above, decimal_below, printing_error};

#[derive(Args)]
pub struct Arguments {
    #[command(subcommand)]
    tool: Tool,
}

#[derive(Subcommand)]
enum Tool {
    /// Turn multipliers from any solver into a true bound on the optimum
    Bound {
        #[command(flatten)]
        common: Common,
        /// A number for each constraint in order, or `name value` lines; HiGHS is asked without it
        #[arg(long, value_name = "FILE")]
        multipliers: Option<PathBuf>,
        /// Insist on this form: standard-min, standard-max, bounded-standard, simple, bounded-simple, general,
        /// general-free or ranged
        #[arg(long, value_name = "F")]
        form: Option<Form>,
        /// Replace multipliers that meet an infinite bound by an exact optimal dual
        #[arg(long)]
        repair: bool,
    },
    /// Prove that a small ball holds an optimal primal-dual pair
    Verify(Common),
}

/// What the tools for linear programs all take.
#[derive(Args)]
pub struct Common {
    /// An .mps, .lp, .nl or .mod file, gzipped or not
    pub model: PathBuf,
    /// Print the result as one JSON object
    #[arg(long)]
    json: bool,
    /// Stop after this many seconds, with what is proved so far
    #[arg(long, value_name = "S", value_parser = nonnegative, allow_negative_numbers = true)]
    time_limit: Option<f64>,
    #[command(flatten)]
    pub reading: input::Reading,
}

impl Common {
    /// The limits, with signals watched from now on.
    pub fn limits(&self) -> Result<Limits, Failure> {
        let time_limit = self.time_limit.and_then(|seconds| Duration::try_from_secs_f64(seconds).ok());
        let limits = Limits { time_limit, ..Limits::default() };
        signals::watch(&limits.interrupt).map(|()| limits)
    }

    pub fn show<T: Serialize>(
        &self,
        result: &T,
        fractions: &[Replacement],
        describe: fn(&T) -> String,
    ) -> Result<(), Failure> {
        if self.json { console::print_json_with(result, fractions) } else { console::print(describe(result)) }
    }
}

pub fn run(arguments: Arguments) -> Result<(), Failure> {
    match arguments.tool {
        Tool::Bound { common, multipliers, form, repair } => {
            let model = common.reading.model(&common.model)?.model;
            let read = |path: PathBuf| input::read_values(&path, |text| parse_multipliers(text, &model));
            let multipliers = multipliers.map(read).transpose()?;
            let options = BoundOptions { multipliers, form, repair, limits: common.limits()? };
            common.show(&linear::bound(&model, &options)?, &model.fractions(), describe_bound)
        }
        Tool::Verify(common) => {
            let model = common.reading.model(&common.model)?.model;
            common.show(&linear::verify(&model, &common.limits()?)?, &model.fractions(), describe_verification)
        }
    }
}

/// The word that JSON has for `value`.
pub fn word(value: impl Serialize) -> String {
    serde_json::to_value(value).ok().and_then(|value| Some(value.as_str()?.to_owned())).unwrap_or_default()
}

/// Rows of cells in aligned columns.
pub fn table<const N: usize>(rows: impl IntoIterator<Item = [String; N]>) -> String {
    let rows: Vec<_> = rows.into_iter().collect();
    let widths: [usize; N] =
        std::array::from_fn(|at| rows.iter().map(|row| row[at].chars().count()).max().unwrap_or(0));
    rows.iter().fold(String::new(), |mut text, row| {
        // `format!` panics on a width past 65,535, which an exact value can reach.
        let padded = |(cell, width): (&String, usize)| cell.clone() + &" ".repeat(width + 2 - cell.chars().count());
        let line: String = row.iter().zip(widths).map(padded).collect();
        let _ = writeln!(text, "{}", line.trim_end());
        text
    })
}

fn describe_bound(bound: &Bound) -> String {
    let rows = [
        Some(("form", bound.form.to_string())),
        bound.lower.is_finite().then(|| ("optimum", format!(">= {}", decimal_below(bound.lower, DIGITS)))),
        bound.upper.is_finite().then(|| ("optimum", format!("<= {}", decimal_above(bound.upper, DIGITS)))),
        Some(("support", word(bound.support))),
        (!bound.columns.is_empty()).then(|| ("columns", bound.columns.join(", "))),
        Some(("note", bound.note.clone())),
    ];
    table(rows.into_iter().flatten().map(|(label, text)| [label.to_owned(), text]))
}

fn describe_verification(found: &Verification) -> String {
    // The ball that is printed lies about the printed decimals, not about the doubles.
    let shift = found.x.iter().chain(&found.y).copied().map(printing_error).fold(0.0, f64::max);
    let rows = [
        Some(("verified", found.method.map_or("no".to_owned(), |method| format!("yes, by {}", word(method))))),
        found.alpha_omega.map(|product| ("alpha omega", format!("<= {}", decimal_above(product, 3)))),
        found.verified.then(|| ("radius", decimal_above(add_up(found.radius, shift), 3))),
        found.verified.then(|| ("optimum", console::enclosure(found.lower, found.upper))),
        found.exact.as_ref().map(|pair| ("exactly", pair.value.clone())),
        found.note.clone().map(|note| ("note", note)),
    ];
    let mut text = table(rows.into_iter().flatten().map(|(label, text)| [label.to_owned(), text]));
    for (heading, names, centre) in
        [(["variable", "x"], &found.variables, &found.x), (["constraint", "y"], &found.constraints, &found.y)]
    {
        if !centre.is_empty() {
            let entries = names.iter().zip(centre).map(|(name, value)| [name.clone(), format!("{value:?}")]);
            text = text + "\n" + &table([heading.map(str::to_owned)].into_iter().chain(entries));
        }
    }
    text
}
