//! `surebound experiment`: the search under several pruning policies, with an audit and a report.

use std::collections::HashSet;
use std::io::{self, IsTerminal};
use std::path::PathBuf;
use std::time::Duration;

use clap::builder::PossibleValuesParser;
use clap::{Args, ValueEnum};
use indicatif::{ProgressBar, ProgressStyle};

use super::input::{Reading, positive};
use super::settings::nonnegative;
use super::{Failure, batch, console, signals};
use crate::search::Options;
use crate::tools::experiment::{Event, Family, Plan, Policy, Source, Stress, Trial, report};

/// What one word of `--stress` stands for. Under its own name, clap would take it for a list of lists.
type Stresses = Vec<Stress>;

#[derive(Args)]
pub struct Arguments {
    /// Models, or folders of .mps, .lp, .nl and .mod files
    #[arg(value_name = "MODEL_OR_DIR", required_unless_present = "generate")]
    paths: Vec<PathBuf>,
    /// The folder for results.csv, results.json and report.html; runs that it holds are not made again
    #[arg(long, value_name = "DIR")]
    out: PathBuf,
    /// What to prune with
    #[arg(long, value_name = "LIST", value_delimiter = ',', default_values = Policy::NAMES,
        value_parser = PossibleValuesParser::new(Policy::NAMES))]
    policy: Vec<String>,
    /// The bounds that guessed-box invents
    #[arg(long, value_name = "LIST", value_delimiter = ',', default_value = "2,1e3,1e6", value_parser = positive)]
    guess: Vec<f64>,
    /// Further runs: all, noise, tolerance, early-stop, false-infeasible, rescale or form, each with an optional =SIZE
    #[arg(long, value_name = "LIST", value_delimiter = ',', default_value = "none", value_parser = Stress::parse)]
    stress: Vec<Stresses>,
    /// Add this many generated models of each hard family
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u32).range(1..=100_000))]
    generate: Option<u32>,
    /// Generate only these families
    #[arg(long, value_name = "LIST", value_delimiter = ',', requires = "generate")]
    family: Vec<Family>,
    /// The seed of the faults, rescalings and generators
    #[arg(long, value_name = "N", default_value_t = 1)]
    seed: u64,
    /// Stop each run after this many seconds
    #[arg(long, value_name = "S", default_value = "10", value_parser = nonnegative, allow_negative_numbers = true)]
    time_limit: f64,
    /// Stop each run after this many nodes
    #[arg(long, value_name = "N", default_value_t = 10_000)]
    node_limit: u64,
    /// Worker threads of each run; only with 1 do results repeat
    #[arg(long, value_name = "N", default_value_t = 1)]
    threads: usize,
    /// Show no progress
    #[arg(long, short)]
    quiet: bool,
    #[command(flatten)]
    reading: Reading,
}

pub fn run(arguments: Arguments) -> Result<(), Failure> {
    let plan = arguments.plan()?;
    signals::watch(&plan.limits.interrupt)?;
    let trials = run_with_progress(&plan, &arguments.reading, arguments.quiet)?;
    let findings = report::findings(&trials).join("\n");
    console::print(format!("{findings}\nThe report is {}\n", plan.folder.join("report.html").display()))?;

    let mut records = trials.iter().map(|trial| &trial.record);
    if let Some(record) = records.clone().find(|record| record.proved && record.wrong) {
        let (policy, model) = (&record.policy, &record.model);
        Err(Failure::other(format_args!("{policy} was wrong on {model}, which is a fault in surebound")))
    } else if plan.is_interrupted() {
        Err(Failure::other("interrupted; run the same command again to resume"))
    } else if records.all(|record| record.is_error()) {
        Err(Failure::input("no model gave a result"))
    } else {
        Ok(())
    }
}

impl Arguments {
    fn plan(&self) -> Result<Plan, Failure> {
        let (time_limit, node_limit) = (Duration::try_from_secs_f64(self.time_limit).ok(), Some(self.node_limit));
        let mut plan = Plan {
            folder: self.out.clone(),
            sources: self.sources()?,
            policies: self.policy.iter().flat_map(|name| Policy::named(name, &self.guess)).collect(),
            stresses: self.stress.concat(),
            seed: self.seed,
            reading: self.reading.options(),
            limits: Options { threads: self.threads, time_limit, node_limit, ..Options::default() },
        };
        for family in
            Family::value_variants().iter().filter(|family| self.family.is_empty() || self.family.contains(family))
        {
            plan.generate(*family, self.generate.unwrap_or(0))?;
        }
        Ok(plan)
    }

    /// A model goes by its file's name, unless two share one. A missing file is left for the study to report.
    fn sources(&self) -> Result<Vec<Source>, Failure> {
        let listed =
            self.paths.iter().map(|path| if path.is_dir() { batch::models_in(path) } else { Ok(vec![path.clone()]) });
        let (mut paths, mut seen) = (listed.collect::<Result<Vec<_>, _>>()?.concat(), HashSet::new());
        paths.retain(|path| seen.insert(path.clone()));
        let source = |path: &PathBuf| {
            let is_unique = paths.iter().filter(|other| other.file_name() == path.file_name()).count() == 1;
            let name = path.file_name().filter(|_| is_unique).unwrap_or(path.as_os_str());
            Source { name: name.to_string_lossy().into_owned(), path: path.clone(), optimum: None }
        };
        Ok(paths.iter().map(source).collect())
    }
}

/// A bar on a terminal, and a line for each model anywhere else.
fn run_with_progress(plan: &Plan, reading: &Reading, quiet: bool) -> Result<Vec<Trial>, Failure> {
    let (runs, is_live) = ((plan.sources.len() * plan.setups().len()) as u64, !quiet && io::stderr().is_terminal());
    let bar = if is_live { ProgressBar::new(runs) } else { ProgressBar::hidden() };
    bar.set_style(
        ProgressStyle::with_template("{bar:30} {pos}/{len} {elapsed} {wide_msg}").expect("the template is valid"),
    );
    let (mut recalled, mut last_model) = (0, String::new());
    let trials = plan.run(|event| {
        match event {
            Event::Started(record) => {
                bar.set_message(format!("{}: {}, stress {}", record.model, record.policy, record.stress));
                if !quiet && !is_live && last_model != record.model {
                    console::log(format_args!("run {} of {runs}: {}", bar.position() + 1, record.model));
                    last_model.clone_from(&record.model);
                }
            }
            Event::Read(path, fractions) => return bar.suspend(|| reading.list_fractions(path, fractions)),
            Event::Recalled => recalled += 1,
            Event::Skipped => {}
            Event::Failed(why) => return bar.suspend(|| console::log(format_args!("warning: {why}"))),
        }
        bar.inc(1);
    });
    bar.finish_and_clear();
    if recalled > 0 && !quiet {
        console::log(format_args!("resumed: {recalled} runs were done already"));
    }
    Ok(trials?)
}
