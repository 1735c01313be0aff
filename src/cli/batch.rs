//! `surebound batch`: a folder of models to a table or CSV.

use std::fs::{self, File};
use std::io::Write;
use std::path::{Path, PathBuf};
use std::sync::atomic::Ordering;

use clap::Args;

use super::console::{self, DIGITS};
use super::settings::Settings;
use super::{Failure, input, signals, solve};
use crate::search::{Options, Outcome};
use crate::tools::experiment::as_text;
use crate::trusted::format::Format;
use crate::trusted::number::text::{decimal_above, decimal_below};

const HEADINGS: [&str; 8] = ["model", "status", "lower", "upper", "nodes", "seconds", "exact", "note"];

#[derive(Args)]
pub struct Arguments {
    /// Folders of .mps, .lp, .nl and .mod files, or single models; the limits apply to each model
    #[arg(value_name = "DIR", required = true)]
    paths: Vec<PathBuf>,
    /// Write CSV to this file as well, or with no file print it in place of the table
    #[arg(long, value_name = "FILE")]
    csv: Option<Option<PathBuf>>,
    /// Show no progress
    #[arg(long, short)]
    quiet: bool,
    #[command(flatten)]
    reading: input::Reading,
    #[command(flatten)]
    settings: Settings,
}

type Line = [String; HEADINGS.len()];

pub fn run(arguments: Arguments) -> Result<(), Failure> {
    let models = arguments.paths.iter().map(|path| models_in(path)).collect::<Result<Vec<_>, _>>()?.concat();
    let name = |path: &Path| match path.file_name() {
        Some(name) if arguments.paths.len() == 1 => name.to_string_lossy().into_owned(),
        _ => path.display().to_string(),
    };
    let width = models.iter().map(|path| name(path).chars().count()).fold(HEADINGS[0].len(), usize::max);
    let mut sheet = Sheet::open(&arguments, width)?;
    sheet.add(&HEADINGS.map(String::from))?;

    let options = arguments.settings.options();
    signals::watch(&options.interrupt)?;
    let mut failures = 0;
    for (done, path) in models.iter().enumerate() {
        if options.interrupt.load(Ordering::Relaxed) {
            console::log(format_args!(
                "interrupted: {} of {} models were not tried",
                models.len() - done,
                models.len()
            ));
            break;
        }
        let result = solve_one(path, &options, &arguments);
        failures += usize::from(result.is_err());
        sheet.add(&line(name(path), result))?;
    }
    match failures {
        0 => Ok(()),
        _ => Err(Failure::input(format_args!("{failures} of {} models gave no result", models.len()))),
    }
}

fn solve_one(path: &Path, options: &Options, arguments: &Arguments) -> Result<Outcome, Failure> {
    let parsed = arguments.reading.model(path)?;
    solve::solve(&parsed.model, Options { start: solve::suggested_start(&parsed), ..options.clone() }, arguments.quiet)
}

pub fn models_in(path: &Path) -> Result<Vec<PathBuf>, Failure> {
    if path.is_file() {
        return Ok(vec![path.into()]);
    }
    let entries = fs::read_dir(path).and_then(|entries| entries.map(|entry| Ok(entry?.path())).collect());
    let mut models: Vec<PathBuf> = entries.map_err(|cause| Failure::file(path, cause))?;
    models.retain(|path| is_model(path));
    models.sort();
    if models.is_empty() { Err(Failure::file(path, "it holds no .mps, .lp, .nl or .mod file")) } else { Ok(models) }
}

fn is_model(path: &Path) -> bool {
    Format::of_path(path).is_some() && !path.is_dir()
}

fn line(name: String, result: Result<Outcome, Failure>) -> Line {
    let none = String::new;
    match result {
        Err(failure) => [name, "error".into(), none(), none(), none(), none(), none(), failure.into_message()],
        Ok(outcome) => [
            name,
            outcome.status.to_string(),
            decimal_below(outcome.lower, DIGITS),
            decimal_above(outcome.upper, DIGITS),
            outcome.nodes.to_string(),
            format!("{:.3}", outcome.seconds),
            outcome.exact.map_or_else(none, |exact| exact.to_string()),
            outcome.notes.join("; "),
        ],
    }
}

/// Each line is written as soon as it is known, so a run that is cut short keeps what it has.
struct Sheet<'a> {
    file: Option<(&'a Path, File)>,
    /// The width of the first column, if standard output gets a table.
    table: Option<usize>,
}

impl<'a> Sheet<'a> {
    fn open(arguments: &'a Arguments, width: usize) -> Result<Self, Failure> {
        let file = match &arguments.csv {
            Some(Some(path)) if is_model(path) => return Err(Failure::file(path, "CSV would overwrite a model")),
            Some(Some(path)) => Some((&**path, File::create(path).map_err(|cause| Failure::file(path, cause))?)),
            _ => None,
        };
        Ok(Self { file, table: (arguments.csv != Some(None)).then_some(width) })
    }

    fn add(&mut self, line: &Line) -> Result<(), Failure> {
        let [name, status, lower, upper, nodes, seconds, exact, note] = line;
        let mut writer = csv::Writer::from_writer(Vec::new());
        writer.write_record([&as_text(name), status, lower, upper, nodes, seconds, exact, &as_text(note)])?;
        let record = writer.into_inner()?;
        if let Some((path, file)) = &mut self.file {
            file.write_all(&record).map_err(|cause| Failure::file(path, cause))?;
        }
        let Some(width) = self.table else { return console::print(record) };
        let text = format!("{name:width$}  {status:10} {lower:>22} {upper:>22} {nodes:>9} {seconds:>9}  {note}");
        console::print(format!("{}\n", text.trim_end()))
    }
}
