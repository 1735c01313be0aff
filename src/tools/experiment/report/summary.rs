//! What a study found, in plain words.

use super::tally::Group;
use crate::tools::experiment::{Plan, Policy, Trial};

/// The most models that a sentence names.
const NAMED: usize = 4;

fn counted(count: impl ToString, noun: &str) -> String {
    let count = count.to_string();
    format!("{count} {noun}{}", if count == "1" { "" } else { "s" })
}

pub fn setting(plan: &Plan, trials: &[Trial]) -> String {
    let seconds = plan.limits.time_limit.map_or("any time".into(), |limit| format!("{} s", limit.as_secs_f64()));
    let nodes = plan.limits.node_limit.map_or("any count of nodes".into(), |limit| counted(limit, "node"));
    let threads = if plan.limits.threads == 0 { "every core".into() } else { counted(plan.limits.threads, "thread") };
    format!(
        "{} on {}, by surebound {} with seed {}. Each had {seconds}, {nodes} and {threads}, and no presolve.{}",
        counted(trials.len(), "run"),
        counted(plan.sources.len(), "model"),
        env!("CARGO_PKG_VERSION"),
        plan.seed,
        if plan.is_interrupted() { " The study was interrupted: run the same command again to finish it." } else { "" },
    )
}

/// One sentence for each finding.
pub fn findings(trials: &[Trial]) -> Vec<String> {
    let groups = Group::all(trials);
    let (stressed, plain): (Vec<_>, Vec<_>) = groups.iter().partition(|group| group.first().is_stressed());
    let mut lines: Vec<_> = plain.iter().map(|group| answers(group)).collect();
    for policy in [Policy::Certified, Policy::Float] {
        let own: Vec<_> = stressed.iter().filter(|group| group.first().is_under(policy)).collect();
        let runs = counted(own.iter().map(|group| group.records.len()).sum::<usize>(), "run");
        let wrong: u64 = own.iter().map(|group| group.count(|record| record.wrong)).sum();
        lines.extend((!own.is_empty()).then(|| format!("Under stress, {policy} was wrong in {wrong} of {runs}.")));
    }
    if let Some(float) = plain.iter().find(|group| group.first().is_under(Policy::Float)) {
        lines.push(format!(
            "Of the prunes by float with no stress, the audit confirmed {}, left {} unconfirmed and proved {} wrong.",
            float.prunes(|audit| audit.confirmed),
            float.prunes(|audit| audit.unconfirmed),
            float.prunes(|audit| audit.wrong),
        ));
        if let Some((models, nodes, time)) = Group::baseline(&groups).and_then(|certified| certified.against(float)) {
            lines.push(format!(
                "On the {} that both solved, certified took {nodes:.2} times the nodes of float and {time:.2} times \
                its time, in the geometric mean.",
                counted(models, "model"),
            ));
        }
    }
    let errors = trials.iter().filter(|trial| trial.record.is_error()).count();
    lines.extend((errors > 0).then(|| format!("{errors} of the models or runs gave no result.")));
    lines
}

fn answers(group: &Group) -> String {
    let wrong: Vec<_> = group.records.iter().filter(|record| record.wrong).map(|record| &*record.model).collect();
    let mistakes = match wrong.len() {
        0 => "was never wrong".to_owned(),
        count @ 1..=NAMED => format!("was wrong on {count}: {}", wrong.join(", ")),
        count => format!("was wrong on {count}, among them {}", wrong[..NAMED].join(", ")),
    };
    let (solved, models) = (group.solved().count(), counted(group.records.len(), "model"));
    format!("{} solved {solved} of {models} and {mistakes}.", group.label())
}
