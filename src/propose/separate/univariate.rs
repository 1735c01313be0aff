//! Rows under all the terms in one variable together, where their own envelopes add up to much less.
//!
//! The LP's multipliers weigh the terms. So what such a row cuts off is about what it adds to the bound.

use std::sync::Arc;

use crate::propose::context::NodeView;
use crate::propose::context::univariate::{arguments, floor, is_nonlinear};
use crate::propose::oracle::Relaxation;
use crate::trusted::model::Problem;
use crate::trusted::model::calculus::Univariate;
use crate::trusted::proof::{Fact, Reason};
use crate::trusted::rules::Domain;
use crate::trusted::run::profile;

const SAMPLES: u32 = 16;
/// How many of the points at which earlier rows were tight are sampled too.
const REMEMBERED: usize = 8;
/// A round must promise this share of the node's gap, and one row this share of that, over the number of functions.
const WORTHWHILE: f64 = 0.25;
const WORTHWHILE_ROW: f64 = 0.2;
/// The share of its gain that a row may lose in the proof.
const ACCURACY: f64 = 0.05;
/// A weight this far below the largest is left out, since the oracle would drop it.
const NEGLIGIBLE: f64 = 1e-8;
const LONGEST_PAUSE: u32 = 100;

#[derive(Default)]
pub struct Functions {
    /// From its first turn on: for each column its argument, and the groups.
    structure: Option<(Vec<Option<usize>>, Vec<Group>)>,
    /// How many chances it lets pass after a round with no row, and how many of those are left.
    pause: u32,
    wait: u32,
}

/// The columns that are functions of `argument`, by at least two nonlinear operations.
struct Group {
    argument: usize,
    columns: Vec<usize>,
    tight: Vec<f64>,
}

/// A line under a group's weighted terms, and by how much it seems to pass the oracle's point.
struct Line {
    group: usize,
    terms: Vec<(usize, f64)>,
    slope: f64,
    gain: f64,
}

fn structure(problem: &Problem) -> (Vec<Option<usize>>, Vec<Group>) {
    let (arguments, mut members) = (arguments(problem), vec![Vec::new(); problem.columns.len()]);
    for (column, argument) in arguments.iter().enumerate() {
        argument.filter(|argument| *argument != column).into_iter().for_each(|argument| members[argument].push(column));
    }
    let is_rich =
        |columns: &[usize]| columns.iter().filter(|own| problem.op(**own).is_some_and(is_nonlinear)).count() > 1;
    let rich = members.into_iter().enumerate().filter(|(_, columns)| is_rich(columns));
    (arguments, rich.map(|(argument, columns)| Group { argument, columns, tight: Vec::new() }).collect())
}

impl Functions {
    /// Rows that cut off the oracle's point, if they promise enough.
    pub fn separate(&mut self, node: &NodeView, domain: &Domain, lp: &Relaxation) -> Vec<Arc<Fact>> {
        let (problem, answer) = (node.problem(), lp.answer());
        let (arguments, groups) = self.structure.get_or_insert_with(|| structure(problem));
        if groups.is_empty() || self.wait > 0 {
            self.wait = self.wait.saturating_sub(1);
            return Vec::new();
        }
        let _step = profile::step("functions of one variable");
        let gap = node.incumbent.sufficient() - problem.offset.lo() - answer.objective;
        let needed = WORTHWHILE * if gap.is_finite() { gap } else { 0.1 * (1.0 + answer.objective.abs()) };
        let (prices, least_gain) = (prices(problem, arguments, lp), WORTHWHILE_ROW * needed / groups.len() as f64);
        let line = |(index, group): (usize, &Group)| group.line(index, domain, &prices, &answer.point, least_gain);
        let lines: Vec<Line> = groups.iter().enumerate().filter_map(line).collect();
        let mut rows = Vec::new();
        if needed > 0.0 && lines.iter().map(|line| line.gain).sum::<f64>() > needed {
            rows.extend(
                lines
                    .into_iter()
                    .filter_map(|line| groups[line.group].prove(domain, line, &answer.point))
                    .map(Arc::new),
            );
        }
        self.pause = if rows.is_empty() { (self.pause + 1 + self.pause / 4).min(LONGEST_PAUSE) } else { 0 };
        self.wait = self.pause / 4;
        rows
    }
}

/// The reduced cost of each column, without the rows that only tie a function to its argument.
pub(super) fn prices(problem: &Problem, arguments: &[Option<usize>], lp: &Relaxation) -> Vec<f64> {
    let mut prices = vec![0.0; problem.columns.len()];
    problem.objective.entries.iter().for_each(|&(column, cost)| prices[column] = cost);
    let is_function = |column: usize| arguments[column] != Some(column);
    for (fact, multiplier) in lp.facts().iter().zip(&lp.answer().multipliers).filter(|pair| *pair.1 != 0.0) {
        let is_inner = match *fact.reason() {
            Reason::Envelope { column, .. } => is_function(column),
            Reason::Stated(row) if row >= problem.constraints => {
                fact.row().entries.last().is_some_and(|defined| is_function(defined.0))
            }
            ref reason => matches!(reason, Reason::Function { .. }),
        };
        if !is_inner {
            fact.row().entries.iter().for_each(|&(column, value)| prices[column] -= multiplier * value);
        }
    }
    prices
}

impl Group {
    /// The line that seems highest at the oracle's `point`, if it passes that by more than `least_gain`.
    fn line(&self, index: usize, domain: &Domain, prices: &[f64], point: &[f64], least_gain: f64) -> Option<Line> {
        let range = Some(domain.bounds()[self.argument]).filter(|range| range.is_bounded() && !range.is_point())?;
        let largest = self.columns.iter().map(|column| prices[*column].abs()).fold(0.0, f64::max);
        let terms = self.columns.iter().map(|&column| (column, prices[column]));
        let terms: Vec<_> = terms.filter(|term| term.1.abs() > NEGLIGIBLE * largest).collect();
        let relaxed: f64 = terms.iter().map(|&(column, weight)| weight * point[column]).sum();
        terms.first()?;
        let (function, mut room) = (Univariate::new(domain.problem().operations(), self.argument, &terms)?, Vec::new());
        let mut value = |x: f64| function.estimate(x, &mut room);
        let (at, step) = (range.clamp(point[self.argument]), 1e-6 * range.width());
        if value(at) - relaxed <= least_gain {
            return None;
        }
        let even = (0..=SAMPLES).map(|k| range.lo() + range.width() * f64::from(k) / f64::from(SAMPLES));
        let places = even.chain([at - step, at + step]).chain(self.tight.iter().copied()).map(|x| range.clamp(x));
        let mut samples: Vec<(f64, f64)> =
            places.map(|x| (x, value(x))).filter(|sample| sample.1.is_finite()).collect();
        samples.sort_by(|a, b| a.0.total_cmp(&b.0));
        samples.dedup_by_key(|sample| sample.0);
        let ((x, y), slope) = edge_of_lower_hull(samples, at)?;
        let gain = y + slope * (at - x) - relaxed;
        (gain > least_gain && slope.abs() < largest / NEGLIGIBLE).then_some(Line { group: index, terms, slope, gain })
    }

    /// The row of `line`, if it does cut off the `point`.
    fn prove(&mut self, domain: &Domain, Line { terms, slope, gain, .. }: Line, point: &[f64]) -> Option<Fact> {
        let largest = terms.iter().map(|term| term.1.abs()).fold(0.0, f64::max);
        let tilt = (slope.abs() > NEGLIGIBLE * largest).then_some((self.argument, -slope));
        let terms = tilt.into_iter().chain(terms).map(|(column, weight)| (column, weight / largest)).collect();
        let found = floor(domain, self.argument, terms, ACCURACY * gain / largest)?;
        self.tight.insert(0, found.lowest);
        self.tight.truncate(REMEMBERED);
        (found.fact.row().violation(point) > (ACCURACY * gain / largest).max(1e-9)).then_some(found.fact)
    }
}

/// A point and the slope of the edge over `at`, for samples from left to right.
fn edge_of_lower_hull(samples: Vec<(f64, f64)>, at: f64) -> Option<((f64, f64), f64)> {
    let slope = |from: (f64, f64), to: (f64, f64)| (to.1 - from.1) / (to.0 - from.0);
    let mut hull: Vec<(f64, f64)> = Vec::new();
    for sample in samples {
        while matches!(hull[..], [.., before, last] if slope(before, last) >= slope(last, sample)) {
            hull.pop();
        }
        hull.push(sample);
    }
    let right = hull.partition_point(|vertex| vertex.0 < at).max(1).min(hull.len().checked_sub(1)?);
    let left = *hull.get(right.checked_sub(1)?)?;
    Some((left, slope(left, hull[right])))
}
