//! `surebound audit`.

use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use clap::Args;
use serde::Serialize;

use super::settings::nonnegative;
use super::summary::{field, optimum, shortened};
use super::{Failure, console, input, point_file, progress, signals};
use crate::search::{Options, Outcome, Status};
use crate::tools::audit::{Answer, Audit, Feasibility, Quantity, Repaired, audit};
use crate::trusted::number::text::{decimal_above, decimal_below};

#[derive(Args)]
pub struct Arguments {
    /// An .mps, .lp, .nl or .mod file, gzipped or not
    model: PathBuf,
    /// A solution file of HiGHS, SCIP, Gurobi, CPLEX, CBC or AMPL, or a name and a value on each line
    solution: PathBuf,
    /// Print the result as one JSON object
    #[arg(long)]
    json: bool,
    /// Write the feasible point that is found near the answer to this file
    #[arg(long, value_name = "FILE")]
    repaired: Option<PathBuf>,
    /// Show no progress
    #[arg(long, short)]
    quiet: bool,
    #[command(flatten)]
    reading: input::Reading,
    #[command(flatten)]
    search: Search,
}

#[derive(Args)]
#[command(next_help_heading = "Distance from the optimum")]
struct Search {
    /// Solve the model too, within this many seconds in all, and bound how far the answer is from optimal
    #[arg(long, value_name = "S", value_parser = nonnegative, allow_negative_numbers = true)]
    time_limit: Option<f64>,
    /// Worker threads; 0 takes one for each core
    #[arg(long, value_name = "N", default_value_t = 0)]
    threads: usize,
    /// Relative gap at which the search ends
    #[arg(long, value_name = "G", default_value = "1e-6", value_parser = nonnegative, requires = "time_limit")]
    gap_rel: f64,
    /// Absolute gap at which the search ends
    #[arg(long, value_name = "G", default_value = "1e-6", value_parser = nonnegative, requires = "time_limit")]
    gap_abs: f64,
    /// Search until the distance is known exactly (linear models)
    #[arg(long, requires = "time_limit")]
    exact: bool,
}

impl Search {
    fn options(&self, spent: Duration) -> Options {
        let Self { time_limit, threads, gap_rel, gap_abs, exact } = *self;
        let left = |seconds| Duration::try_from_secs_f64(seconds).unwrap_or(Duration::MAX).saturating_sub(spent);
        Options { time_limit: time_limit.map(left), threads, gap_rel, gap_abs, exact, ..Options::default() }
    }
}

/// What the file says of itself, and then what is proved.
#[derive(Serialize)]
struct Report<'a> {
    #[serde(flatten)]
    audit: &'a Audit,
    solver: Option<&'a str>,
    stated_status: Option<&'a str>,
    stated_objective: Option<Quantity>,
}

pub fn run(arguments: Arguments) -> Result<(), Failure> {
    let began = Instant::now();
    if arguments.model == Path::new("-") && arguments.solution == arguments.model {
        return Err(Failure::input("only one of the model and the solution can be standard input"));
    }
    if let Some(path) = &arguments.repaired {
        input::check_output(path, &arguments.model)?;
        if path.canonicalize().is_ok_and(|path| arguments.solution.canonicalize().is_ok_and(|given| given == path)) {
            return Err(Failure::file(path, "it is the answer itself"));
        }
    }
    let model = arguments.reading.model(&arguments.model)?.model;
    let answer = Answer::read(&arguments.solution, &model)?;
    console::warn(&answer.warnings);

    let mut options = arguments.search.options(began.elapsed());
    signals::watch(&options.interrupt)?;
    let display = (!arguments.quiet).then(|| progress::show(&mut options));
    let audit = audit(&model, &answer, &options)?;
    drop(display);

    let stated_objective = answer.objective.clone().map(Quantity::from);
    let report =
        Report { audit: &audit, solver: answer.solver, stated_status: answer.status.as_deref(), stated_objective };
    // Both are tried, so that a failure of one does not lose the other.
    let shown = match arguments.json {
        true => console::print_json_with(&report, &model.fractions()),
        false => console::print(describe(&report, &answer)),
    };
    shown.and(arguments.repaired.map_or(Ok(()), |path| save(&path, &audit)))
}

fn save(path: &Path, audit: &Audit) -> Result<(), Failure> {
    match &audit.repaired {
        Some(Repaired { objective, solution, .. }) => {
            point_file::write_lines(path, &format!("feasible, objective {objective}"), Some(solution))
        }
        None if audit.status == Feasibility::Feasible => {
            console::log(format_args!("note: the answer needs no repair, so {} is not written", path.display()));
            Ok(())
        }
        None => Err(Failure::other(format_args!("there is no repaired point, so {} is not written", path.display()))),
    }
}

fn describe(report: &Report, answer: &Answer) -> String {
    let audit = report.audit;
    let mut text = field("answer", stated(report));
    text += &field("verdict", [verdict(audit)]);
    text += &field("objective", audit.objective.iter().map(Quantity::to_string));
    text += &field("breaks", shortened(audit.violations.iter().map(ToString::to_string).collect()));
    text += &field("repaired", audit.repaired.iter().flat_map(|repaired| changes(repaired, answer)));
    text += &field("optimum", audit.optimum.iter().map(optimum_found));
    text += &field("gap", audit.gap.iter().map(gap));
    let of_search = audit.optimum.iter().flat_map(|outcome| &outcome.notes);
    text + &field("note", audit.notes.iter().chain(of_search).cloned())
}

fn stated(Report { solver, stated_status, stated_objective, .. }: &Report) -> Option<String> {
    let objective = stated_objective.as_ref().map(|objective| format!("objective {objective}"));
    let parts: Vec<&str> = [*solver, *stated_status, objective.as_deref()].into_iter().flatten().collect();
    (!parts.is_empty()).then(|| parts.join(", "))
}

fn verdict(audit: &Audit) -> String {
    let verdict = match audit.status {
        Feasibility::Feasible => "feasible",
        Feasibility::Infeasible => "not feasible",
        Feasibility::Undecided => "too close to tell",
    };
    match &audit.repaired {
        Some(repaired) => format!("{verdict}; a feasible point is within {}", decimal_above(repaired.distance, 3)),
        None => verdict.into(),
    }
}

/// The objective, and the coordinates that moved, the farthest first.
fn changes(repaired: &Repaired, answer: &Answer) -> Vec<String> {
    let pairs = repaired.solution.iter().zip(&answer.values);
    let mut moved: Vec<_> = pairs
        .filter(|(to, from)| to.exact.as_ref() != Some(from))
        .map(|(to, from)| (&to.name, Quantity::from(to), Quantity::from(from.clone())))
        .map(|(name, to, from)| ((&to - &from).value().abs(), name, to, from))
        .collect();
    moved.sort_by(|a, b| b.0.total_cmp(&a.0));
    let lines = moved.iter().map(|(_, name, to, from)| format!("{name} from {from} to {to}")).collect();
    [format!("objective {}", repaired.objective)].into_iter().chain(shortened(lines)).collect()
}

fn optimum_found(outcome: &Outcome) -> String {
    match outcome.status {
        Status::Infeasible | Status::Unbounded => format!("none: the model is {}", outcome.status),
        Status::Optimal => optimum(outcome),
        status => format!("{} ({status})", optimum(outcome)),
    }
}

fn gap(gap: &Quantity) -> String {
    let by = |size: Quantity| match size.exact {
        Some(_) => size.to_string(),
        None if size.upper.is_finite() => {
            format!("{} to {}", decimal_below(size.lower, 6), decimal_above(size.upper, 6))
        }
        None => format!("at least {}", decimal_below(size.lower, 6)),
    };
    match gap {
        _ if gap.is_positive() => format!("the answer is worse than the optimum by {}", by(gap.clone())),
        _ if (-gap.clone()).is_positive() => {
            format!("the answer is too good to be true: it beats the optimum by {}", by(-gap.clone()))
        }
        _ if gap.lower == gap.upper => "the answer has the optimal objective".into(),
        _ if gap.upper == f64::INFINITY => "no bound was proved; the optimum's bound is infinite".into(),
        _ => format!("the answer is worse than the optimum by at most {}", decimal_above(gap.upper, 6)),
    }
}
