//! The figures of the report. Each is absent if the runs give it nothing to show.

use std::collections::{BTreeMap, HashMap, HashSet};

use super::tally::{Group, is_solved};
use crate::search::policy::Ending;
use crate::tools::experiment::costs::LEAST_DECADE;
use crate::tools::experiment::{Policy, Record, Trial};
use crate::tools::page::chart::{
    self, Axis, BLUE, GREEN, GREY, Line, ORANGE, PALE, PALETTE, PURPLE, SKY, VERMILION, as_steps,
};
use crate::tools::page::html::Figure;

fn figure(svg: Option<String>, caption: impl Into<String>) -> Option<Figure> {
    Some(Figure { svg: svg?, caption: caption.into() })
}

fn coloured(lines: impl Iterator<Item = (String, Vec<(f64, f64)>)>) -> Vec<Line> {
    lines.zip(PALETTE.into_iter().cycle()).map(|((label, points), colour)| Line { label, colour, points }).collect()
}

fn all_points(lines: &[Line]) -> impl Iterator<Item = &(f64, f64)> {
    lines.iter().flat_map(|line| &line.points)
}

pub fn wrong_answers(groups: &[Group]) -> Option<Figure> {
    let bar = |label: String, records: Vec<&Record>| {
        let count = |test: fn(&Record) -> bool| records.iter().filter(|record| test(record)).count();
        let (wrong, solved, runs) = (count(|record| record.wrong), count(is_solved), records.len());
        let parts = [wrong, solved, runs - wrong - solved].map(|part| part as f64 / runs as f64);
        (runs > 0).then(|| (label, parts.to_vec(), format!("{wrong} wrong of {runs}")))
    };
    let (stressed, plain): (Vec<_>, Vec<_>) = groups.iter().partition(|group| group.first().is_stressed());
    let under_stress = [Policy::Certified, Policy::Float].map(|policy| {
        let records = stressed.iter().flat_map(|group| &group.records).filter(|record| record.is_under(policy));
        bar(format!("{policy}, under stress"), records.copied().collect())
    });
    let bars: Vec<_> =
        plain.iter().map(|group| bar(group.label(), group.records.clone())).chain(under_stress).flatten().collect();
    bars.first()?;
    let legend = [("wrong", VERMILION), ("solved", BLUE), ("left open", PALE)];
    figure(chart::bars("Answers by pruning policy", &legend, &bars), "The runs of each policy, by their final answer.")
}

/// The performance profile of Dolan and Moré.
pub fn profile(groups: &[Group], name: &str, cost: fn(&Record) -> f64) -> Option<Figure> {
    let plain: Vec<_> = groups.iter().filter(|group| !group.first().is_stressed()).collect();
    let models: HashSet<_> = plain.iter().flat_map(|group| &group.records).map(|record| &record.model).collect();
    let mut best: HashMap<&String, f64> = HashMap::new();
    for record in plain.iter().flat_map(|group| group.solved()) {
        best.entry(&record.model).and_modify(|best| *best = best.min(cost(record))).or_insert(cost(record));
    }
    let exponent = |record: &Record| (cost(record) / best[&record.model]).log10().max(0.0);
    let last = plain.iter().flat_map(|group| group.solved()).map(exponent).reduce(f64::max)?.ceil().max(1.0);
    let lines = coloured(plain.iter().map(|group| {
        let mut exponents: Vec<f64> = group.solved().map(exponent).chain([0.0]).collect();
        exponents.sort_by(f64::total_cmp);
        let share = |count: usize| count as f64 / models.len() as f64;
        let points = exponents.iter().enumerate().map(|(count, at)| (*at, share(count)));
        (group.label(), as_steps(points.chain([(last, share(exponents.len() - 1))])))
    }));
    let x = Axis::logarithmic(&format!("ratio to the best policy's {name}"), [0.0, last])?;
    let y = Axis::linear("share of the models", [0.0, 1.0])?;
    let caption = "The share of all models that each policy solved within a factor of the best. A wrong answer counts \
        as unsolved, and exact takes linear models only.";
    figure(chart::lines(&format!("Performance profile: {name}"), &x, &y, &lines), caption)
}

pub fn loss_by_noise<'a>(trials: impl Iterator<Item = &'a Trial>) -> Option<Figure> {
    let mut levels: BTreeMap<i32, Vec<f64>> = BTreeMap::new();
    for trial in trials.filter(|trial| trial.record.is_under(Policy::Certified)) {
        for &(exponent, loss) in &trial.pictures.loss_by_noise {
            levels.entry(exponent).or_default().push(loss.unwrap_or(f64::INFINITY));
        }
    }
    let (models, infinite) =
        levels.values().next().map(|all| (all.len(), all.iter().filter(|x| x.is_infinite()).count()))?;
    for losses in levels.values_mut() {
        losses.retain(|loss| loss.is_finite());
        losses.sort_by(f64::total_cmp);
    }
    let quantiles = [("median", 0.5), ("upper quartile", 0.75), ("lower quartile", 0.25)];
    let lines = coloured(quantiles.into_iter().take(if models > 1 { 3 } else { 1 }).map(|(label, share)| {
        let point = |(exponent, losses): (&i32, &Vec<f64>)| {
            let loss = losses.get((share * losses.len() as f64) as usize)?;
            Some((f64::from(*exponent), loss.log10().max(LEAST_DECADE.into())))
        };
        (label.to_owned(), levels.iter().filter_map(point).collect())
    }));
    let x = Axis::logarithmic("noise on the multipliers", all_points(&lines).map(|point| point.0))?;
    let y = Axis::logarithmic("relative loss of the bound", all_points(&lines).map(|point| point.1))?;
    let caption = format!(
        "What the bound from the first LP's multipliers alone loses under noise. It stays true at every size. Left \
        out is a bound that an unbounded column makes infinite: {infinite} of {models} at the least noise."
    );
    figure(chart::lines("Bound loss against noise", &x, &y, &lines), caption)
}

pub fn loss_by_node(groups: &[Group]) -> Option<Figure> {
    let certified =
        groups.iter().filter(|group| group.first().is_under(Policy::Certified) && group.losses().nodes() > 0);
    let forms = certified.filter(|group| !group.first().is_stressed() || group.first().stress.starts_with("form="));
    let lines = coloured(forms.map(|group| {
        let label = group.first().stress.strip_prefix("form=").unwrap_or("as stated").to_owned();
        (label, group.losses().shares().map(|(exponent, share)| (exponent.into(), share)).collect())
    }));
    let x = Axis::logarithmic("relative loss of the bound", all_points(&lines).map(|point| point.0))?;
    let y = Axis::linear("share of the LPs that lose no more", [0.0, 1.0])?;
    let caption = "The distance from the oracle's value down to the certified bound, over all nodes. The bounded \
        forms are run on linear models only.";
    figure(chart::lines("What a certified bound gives up", &x, &y, &lines), caption)
}

pub fn bounds_by_time(runs: &[Trial]) -> Option<Figure> {
    let proved = runs.iter().filter(|run| run.record.proved && !run.pictures.bounds.is_empty());
    let sides = proved.zip([BLUE, GREEN, GREY]).flat_map(|(run, colour)| {
        [0, 1].map(|side| {
            let points =
                run.pictures.bounds.iter().filter_map(|at| Some((at.seconds.max(1e-6).log10(), at.ends[side]?)));
            Line { label: run.record.policy.clone(), colour, points: as_steps(points) }
        })
    });
    let lines: Vec<_> = sides.collect();
    let (x, y) = chart::axes_of_bounds(&lines)?;
    let caption = "The proved lower and upper bound, from when each is finite. One out of view runs along the edge.";
    figure(chart::lines("Bounds against time", &x, &y, &lines), caption)
}

pub fn boxes(Trial { record, pictures }: &Trial) -> Option<Figure> {
    let names = pictures.axes.as_ref().filter(|_| record.is_under(Policy::Certified) || record.nodes > 1)?;
    let [x, y] =
        [0, 1].map(|axis| Axis::linear(&names[axis], pictures.tiles.iter().flat_map(|tile| tile.ranges[axis])));
    let is_open = ["limit", "unresolved"].contains(&record.status.as_str()) || pictures.is_cut_short;
    let style = |ending| match ending {
        Ending::Intervals => ("intervals", PALE),
        Ending::LpBound => ("LP bound", BLUE),
        Ending::LpInfeasible => ("LP infeasible", GREEN),
        Ending::Unproved => ("on trust", VERMILION),
        Ending::Open if is_open => ("open, or parent's bound", ORANGE),
        Ending::Open => ("parent's bound", SKY),
        Ending::Parked => ("unresolved", PURPLE),
    };
    let mut legend: Vec<_> = pictures.tiles.iter().map(|tile| style(tile.ending)).collect();
    legend.sort_by_key(|entry| entry.0);
    legend.dedup();
    let tiles = pictures.tiles.iter().map(|tile| (tile.ranges, style(tile.ending).1));
    let title = format!("The boxes of {}", record.policy);
    let extent = if pictures.is_cut_short { "The first boxes of the tree" } else { "The tree of boxes" };
    figure(chart::rectangles(&title, [&x?, &y?], &legend, tiles), format!("{extent}, coloured by what pruned each."))
}
