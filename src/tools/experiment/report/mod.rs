//! One self-contained HTML page for a study.

mod figures;
mod summary;
mod tables;
mod tally;

pub use self::summary::findings;
use self::tally::Group;
use super::{Plan, Policy, Trial};
use crate::tools::page::html::{self, Figure, escape, paragraph};

pub(super) struct Page {
    pub html: String,
    /// The name and SVG of each figure about the whole study.
    pub figures: Vec<(&'static str, String)>,
}

pub(super) fn of_study(plan: &Plan, trials: &[Trial]) -> Page {
    let groups = Group::all(trials);
    let mut body = paragraph(&summary::setting(plan, trials));
    let findings: String = findings(trials).iter().map(|line| format!("<li>{}</li>", escape(line))).collect();
    body += &format!("<h2>Summary</h2><ul id=\"summary\">{findings}</ul>");

    let figures = [
        ("wrong-answers", figures::wrong_answers(&groups)),
        ("profile-seconds", figures::profile(&groups, "time", |record| record.seconds)),
        ("profile-nodes", figures::profile(&groups, "nodes", |record| record.nodes.max(1) as f64)),
        ("loss-by-noise", figures::loss_by_noise(trials.iter())),
        ("loss-by-node", figures::loss_by_node(&groups)),
    ];
    body += &html::gallery(figures.iter().filter_map(|figure| figure.1.as_ref()));
    for table in [tables::answers, tables::costs] {
        body += &table(&groups);
    }
    for table in [tables::failures, tables::wrong_answers, tables::mistakes] {
        body += &table(trials);
    }

    body += "<h2>Each model</h2>";
    for runs in trials.chunk_by(|a, b| a.record.model == b.record.model) {
        let pictures = pictures_of(runs);
        let open = if runs.iter().any(|run| run.record.is_under(Policy::Certified) && run.pictures.tiles.len() > 20) {
            " open"
        } else {
            ""
        };
        if !pictures.is_empty() {
            let (name, pictures) = (escape(&runs[0].record.model), html::gallery(pictures.iter()));
            body += &format!("<details{open}><summary>{name}</summary>{pictures}</details>");
        }
    }
    body += &tables::runs(trials);
    let figures = figures.into_iter().filter_map(|(name, figure)| Some((name, figure?.svg))).collect();
    Page { html: html::page("Certified pruning: what it prevents and what it costs", &body), figures }
}

fn pictures_of(runs: &[Trial]) -> Vec<Figure> {
    figures::bounds_by_time(runs).into_iter().chain(runs.iter().filter_map(figures::boxes)).collect()
}
