//! `surebound solve`.

use std::fs;
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use clap::Args;

use super::settings::{Settings, nonnegative};
use super::{Failure, backstop, cluster, console, input, point_file, progress, signals, summary};
use crate::search::{Options, Outcome, SolveError};
use crate::trusted::format::Parsed;
use crate::{Model, tools};

#[derive(Args)]
pub struct Arguments {
    /// An .mps, .lp, .nl or .mod file, gzipped or not
    model: PathBuf,
    /// Print the result as one JSON object
    #[arg(long)]
    json: bool,
    /// List every optimal point: a box around each, or each optimal assignment of the integers
    #[arg(long)]
    all: bool,
    /// The most entries in that list [default: 1000]
    #[arg(long, value_name = "N", requires = "all")]
    all_limit: Option<usize>,
    /// Write the point to this file; the whole result if its name ends in .json
    #[arg(long, value_name = "FILE")]
    solution: Option<PathBuf>,
    /// Write a proof of the result for `surebound check`; gzipped if the name ends in .gz, VIPR if in .vipr
    #[arg(long, value_name = "FILE")]
    certificate: Option<PathBuf>,
    /// Write a page with the answer, the solution, the tight constraints and pictures of the search
    #[arg(long, value_name = "FILE.html")]
    report: Option<PathBuf>,
    /// Save the state of the search to this file, now and then and when it stops
    #[arg(long, value_name = "FILE")]
    checkpoint: Option<PathBuf>,
    /// Seconds between checkpoints [default: 60]
    #[arg(long, value_name = "S", requires = "checkpoint", value_parser = nonnegative, allow_negative_numbers = true)]
    checkpoint_every: Option<f64>,
    /// Go on from this checkpoint; add --checkpoint to keep saving
    #[arg(long, value_name = "FILE")]
    resume: Option<PathBuf>,
    /// Solve on the Dask cluster of this scheduler (needs the pip package)
    #[arg(long, value_name = "ADDRESS", conflicts_with_all = ["report", "witness"])]
    scheduler: Option<String>,
    /// Try the point in this file first; it need not be feasible
    #[arg(long, value_name = "FILE")]
    start: Option<PathBuf>,
    /// If the model is infeasible, name an irreducible set of constraints and bounds in conflict
    #[arg(long)]
    explain: bool,
    /// Report the time and count of each step
    #[arg(long)]
    stats: bool,
    /// Show no log
    #[arg(long, short)]
    pub quiet: bool,
    /// Fail if a step wrongly loses the point of this earlier --json output
    #[arg(long, value_name = "FILE", hide = true)]
    witness: Option<PathBuf>,
    #[command(flatten)]
    reading: input::Reading,
    #[command(flatten)]
    settings: Settings,
}

pub fn run(arguments: Arguments) -> Result<(), Failure> {
    run_and_report(&arguments, |parsed, outcome| {
        if arguments.json {
            console::print_json(outcome)
        } else {
            console::print(summary::describe(&parsed.model, outcome))
        }
    })
}

/// Does what `arguments` ask, and leaves it to `report` to show the result.
pub fn run_and_report(
    arguments: &Arguments,
    report: impl Fn(&Parsed, &Outcome) -> Result<(), Failure> + Sync,
) -> Result<(), Failure> {
    let began = Instant::now();
    let outputs = [&arguments.solution, &arguments.certificate, &arguments.report, &arguments.checkpoint];
    let outputs: Vec<_> = outputs.into_iter().flatten().collect();
    let places: Vec<_> = outputs.iter().map(|path| resolve(path)).collect();
    let [resumed, saved] = [&arguments.resume, &arguments.checkpoint].map(|path| path.as_deref().map(resolve));
    for (index, (path, place)) in outputs.iter().zip(&places).enumerate() {
        input::check_output(path, &arguments.model)?;
        let replaces_resumed = resumed.as_ref() == Some(place) && saved != resumed;
        if places[..index].contains(place) || replaces_resumed {
            return Err(Failure::input(
                "the solution, the certificate, the report and the checkpoint need a file each",
            ));
        }
    }
    let parsed = arguments.reading.model(&arguments.model)?;
    let mut options = arguments.options(&parsed)?;
    options.time_limit = options.time_limit.map(|limit| limit.saturating_sub(began.elapsed()));
    signals::watch(&options.interrupt)?;
    // All are tried, so that a full disk or a closed pipe does not lose the others.
    let finish = |outcome: &Outcome, drawn: Result<(), Failure>| {
        // A result from a cluster or from the backstop does not list them yet.
        let outcome = &outcome.clone().with_fractions(parsed.model.fractions());
        let saved = arguments.solution.as_ref().map_or(Ok(()), |path| point_file::write(path, outcome));
        saved.and(drawn).and(report(&parsed, outcome))
    };
    let display = (!arguments.quiet).then(|| progress::show_log(&parsed.model, &mut options));
    if let Some(path) = &arguments.report {
        let name = arguments.model.display().to_string();
        let (outcome, page) = tools::report::solve(&name, &parsed.model, &options).map_err(failure_of)?;
        display.iter().for_each(|display| display.finish(&outcome));
        return finish(&outcome, fs::write(path, page).map_err(|cause| Failure::file(path, cause)));
    }
    let show = |outcome: &Outcome| {
        display.iter().for_each(|display| display.finish(outcome));
        finish(outcome, Ok(()))
    };
    let outcome = backstop::guard(options, parsed.model.sense, show, |options| match &arguments.scheduler {
        None => parsed.model.solve(options),
        Some(address) => cluster::solve(&parsed.model, options, address),
    });
    show(&outcome.map_err(failure_of)?)
}

impl Arguments {
    fn options(&self, parsed: &Parsed) -> Result<Options, Failure> {
        let read = |path: &Option<PathBuf>| path.as_ref().map(|path| point_file::read(path, &parsed.model)).transpose();
        let start = read(&self.start)?.map(|point| point.iter().map(|value| value.mid()).collect());
        let settings = self.settings.options();
        let pause = |seconds| Duration::try_from_secs_f64(seconds).unwrap_or(Duration::MAX);
        Ok(Options {
            checkpoint: self.checkpoint.clone(),
            checkpoint_every: self.checkpoint_every.map_or(settings.checkpoint_every, pause),
            resume: self.resume.clone(),
            all: self.all,
            all_limit: self.all_limit.unwrap_or(settings.all_limit),
            explain: self.explain,
            stats: self.stats,
            certificate: self.certificate.clone(),
            start: start.or_else(|| suggested_start(parsed)),
            witness: read(&self.witness)?,
            ..settings
        })
    }
}

/// The starting values in the model's file, if it has any, with 0 for the rest.
pub fn suggested_start(parsed: &Parsed) -> Option<Vec<f64>> {
    (!parsed.start.is_empty()).then(|| {
        let mut point = vec![0.0; parsed.model.variables.len()];
        parsed.start.iter().filter(|(_, value)| value.is_finite()).for_each(|&(index, value)| point[index] = value);
        point
    })
}

/// Solves, and shows progress unless `quiet`.
pub fn solve(model: &Model, mut options: Options, quiet: bool) -> Result<Outcome, Failure> {
    let _display = (!quiet).then(|| progress::show(&mut options));
    model.solve(&options).map_err(failure_of)
}

fn failure_of(error: SolveError) -> Failure {
    match error {
        SolveError::InvalidOption(_) => Failure::input(error),
        _ => Failure::other(error),
    }
}

/// One name for all the ways to spell the path of a file, which need not exist yet.
fn resolve(path: &Path) -> PathBuf {
    let in_folder = || Some(fs::canonicalize(std::path::absolute(path).ok()?.parent()?).ok()?.join(path.file_name()?));
    // Standard output and standard error may be one terminal, which loses nothing.
    let known = if path.exists() { fs::canonicalize(path).ok().filter(|path| path.is_file()) } else { in_folder() };
    known.unwrap_or_else(|| path.to_owned())
}
