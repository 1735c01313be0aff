//! `surebound enclose`.

use std::fs;
use std::path::PathBuf;
use std::time::Duration;

use clap::Args;

use super::lp::{Common, table, word};
use super::settings::nonnegative;
use super::{Failure, console, input};
use crate::tools::interval_lp::{EncloseOptions, Enclosure, Extent, IntervalProgram, enclose};
use crate::trusted::number::text::{decimal_above, decimal_below, parse_rational};
use crate::trusted::number::{Rational, RationalExt};

/// Significant digits of a printed side.
const DIGITS: usize = 8;

#[derive(Args)]
pub struct Arguments {
    #[command(flatten)]
    common: Common,
    /// Let every cost, coefficient and side stray by this share of its size, as 0.1% or 0.001
    #[arg(long, value_name = "SHARE", value_parser = share, allow_hyphen_values = true)]
    uncertainty: Option<Rational>,
    /// Run the published contractor alone, from the guess that variables and multipliers lie within ±SIZE; the
    /// result is conditional on that
    #[arg(long, value_name = "SIZE", allow_negative_numbers = true)]
    start_box: Option<f64>,
    /// Seconds for splitting into cases, and as many for solving scenarios
    #[arg(long, value_name = "S", default_value = "1", value_parser = nonnegative, allow_negative_numbers = true)]
    budget: f64,
    /// The most scenarios to solve for the inner estimate
    #[arg(long, value_name = "N", default_value_t = EncloseOptions::default().scenarios)]
    scenarios: usize,
    /// Worker threads; 0 takes one for each core
    #[arg(long, value_name = "N", default_value_t = 0)]
    threads: usize,
    /// Draw the iterates and the solved scenarios' optima
    #[arg(long, value_name = "FILE.svg")]
    plot: Option<PathBuf>,
    /// The two variables to draw; the first two without it
    #[arg(long, value_names = ["X", "Y"], num_args = 2, requires = "plot")]
    axes: Option<Vec<String>>,
}

fn share(text: &str) -> Result<Rational, &'static str> {
    let (number, whole) = text.strip_suffix('%').map_or((text, 1), |number| (number, 100));
    let share = parse_rational(number).ok().filter(|share| !share.is_negative());
    share.map(|share| share / Rational::from(whole)).ok_or("it must be a share such as 0.1% or 0.001, at least 0")
}

pub fn run(arguments: Arguments) -> Result<(), Failure> {
    let mut program = IntervalProgram::read_with(&arguments.common.model, &arguments.common.reading.options())?;
    console::warn(program.warnings());
    arguments.common.reading.list_fractions(&arguments.common.model, program.fractions());
    arguments.uncertainty.iter().try_for_each(|share| program.widen(share))?;
    let plot = arguments.plot.as_ref().map(|path| {
        input::check_output(path, &arguments.common.model)?;
        axes(&program, arguments.axes.as_deref()).map(|axes| (path, axes))
    });
    let plot = plot.transpose()?;
    let options = EncloseOptions {
        threads: arguments.threads,
        budget: Duration::try_from_secs_f64(arguments.budget).unwrap_or(Duration::MAX),
        scenarios: arguments.scenarios,
        start_box: arguments.start_box,
        limits: arguments.common.limits()?,
    };
    let enclosure = enclose(&program, &options)?;
    // Both are tried, so that a failure of one does not lose the other.
    let shown = arguments.common.show(&enclosure, program.fractions(), describe);
    let drawn = plot.map_or(Ok(()), |(path, [across, up])| {
        let svg = enclosure.plot(across, up).map_err(Failure::other)?;
        fs::write(path, svg).map_err(|cause| Failure::file(path, cause))
    });
    shown.and(drawn)
}

fn axes(program: &IntervalProgram, names: Option<&[String]>) -> Result<[usize; 2], Failure> {
    let place = |name: &String| {
        let unknown = || Failure::input(format_args!("--axes: the model has no variable `{name}`"));
        program.variables().position(|variable| variable == name).ok_or_else(unknown)
    };
    match names {
        Some([across, up]) => Ok([place(across)?, place(up)?]),
        Some(_) => Err(Failure::input("--axes takes two variables")),
        None if program.variables().len() < 2 => Err(Failure::input("--plot needs a model with two variables")),
        None => Ok([0, 1]),
    }
}

fn describe(found: &Enclosure) -> String {
    let outer = |lower, upper| format!("[{}, {}]", decimal_below(lower, DIGITS), decimal_above(upper, DIGITS));
    let inner = |lower: Option<f64>, upper: Option<f64>| match lower.zip(upper) {
        Some((lower, upper)) if upper - lower <= 1e-6 * upper.abs() => {
            format!("about {}", decimal_below(upper, DIGITS))
        }
        Some((lower, upper)) => format!("[{}, {}]", decimal_above(lower, DIGITS), decimal_below(upper, DIGITS)),
        None => String::new(),
    };
    let mut head = vec![
        ["status".to_owned(), word(found.status)],
        ["finite sides".to_owned(), format!("{} of {}", found.finite_sides, 2 * found.solution.len())],
    ];
    head.truncate(if found.solution.is_empty() { 1 } else { 2 });
    head.extend(found.notes.iter().map(|note| ["note".to_owned(), note.clone()]));
    if found.solution.is_empty() {
        return table(head);
    }
    let row = |x: &Extent| [x.name.clone(), outer(x.lower, x.upper), inner(x.inner_lower, x.inner_upper)];
    let first = [
        [String::new(), "enclosure".to_owned(), format!("reached in {} scenarios", found.scenarios)],
        ["optimal value".to_owned(), outer(found.lower, found.upper), inner(found.inner_lower, found.inner_upper)],
    ];
    table(head) + "\n" + &table(first.into_iter().chain(found.solution.iter().map(row)))
}
