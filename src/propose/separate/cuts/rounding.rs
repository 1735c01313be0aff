//! Complemented mixed-integer rounding (Marchand and Wolsey 2001) of a weighted sum of rows.
//!
//! With a variable for the value of each row, the sum is an identity `Σ aₖtₖ = b` in distances `tₖ ≥ 0` from
//! bounds. Rounding the integer terms' coefficients gives an integer `z` with `z + P − N = b` and `P, N ≥ 0`.
//! The cut follows from `z ≤ ⌊b⌋` and `N ≥ 0`, and also from `z ≥ ⌊b⌋ + 1` and `P ≥ 0`. Nothing here is
//! trusted: those multipliers go to [`by_split`].

use super::scatter::Scatter;
use super::scene::{NEGLIGIBLE, Scene};
use super::tidy;
use crate::trusted::number::Interval;
use crate::trusted::proof::{Fact, Split};
use crate::trusted::rules::cut::by_split;

/// A right-hand side nearer than this to an integer gives a weak and ill-scaled cut.
const LEAST_FRACTION: f64 = 0.01;
/// A row whose sides are this close, for its length, is an equation with a tolerance. The proof pays for its width.
const THIN: f64 = 4.0 * NEGLIGIBLE;
const MOST_DIVISORS: usize = 8;
const MOST_FLIPS: usize = 20;
/// How many of the integer terms that rest on a bound are looked at to estimate the length of a cut.
const SAMPLE: usize = 24;

#[derive(Clone, Copy)]
enum Source {
    Column(usize),
    Row(usize),
}

/// `coefficient·t`, where `t = sign·(source − anchor)`.
#[derive(Clone, Copy)]
struct Term {
    source: Source,
    coefficient: f64,
    sign: f64,
    anchor: f64,
    /// `t` at the point.
    distance: f64,
    /// The most that `t` can be.
    width: f64,
    /// The squared length of the source as a row.
    weight: f64,
}

impl Term {
    fn new(source: Source, coefficient: f64, value: f64, range: Interval, from_upper: bool) -> Self {
        let (sign, anchor) = if from_upper { (-1.0, range.hi()) } else { (1.0, range.lo()) };
        let (distance, width) = ((sign * (value - anchor)).max(0.0), range.hi() - range.lo());
        Self { source, coefficient: sign * coefficient, sign, anchor, distance, width, weight: 1.0 }
    }

    /// Measures from the other bound, and returns the change to the right-hand side.
    fn flip(&mut self) -> f64 {
        self.anchor += self.sign * self.width;
        self.distance = self.width - self.distance;
        (self.sign, self.coefficient) = (-self.sign, -self.coefficient);
        self.coefficient * self.width
    }
}

/// `Σ terms = side`.
#[derive(Default)]
struct Identity {
    /// The first `inside` are off their bounds, the furthest first.
    integers: Vec<Term>,
    inside: usize,
    continuous: Vec<Term>,
    /// Equations, whose distance is always zero, with their coefficients.
    equations: Vec<(usize, f64)>,
    side: f64,
    /// Of the continuous terms with a negative coefficient: minus their sum, and their squared length.
    shortfall: (f64, f64),
}

/// The integer that stands for `coefficient` in `z`, where the right-hand side has this `fraction`.
#[inline]
fn rounded(coefficient: f64, fraction: f64) -> f64 {
    let below = (coefficient + 1e-9).floor();
    if coefficient - below > fraction + 1e-9 { below + 1.0 } else { below }
}

impl Identity {
    /// About the distance by which the cut from `self / divisor` misses the point.
    fn efficacy(&self, divisor: f64) -> f64 {
        let scale = divisor.recip();
        let side = self.side * scale;
        let fraction = side - side.floor();
        if !(LEAST_FRACTION..=1.0 - LEAST_FRACTION).contains(&fraction) || side.abs() > 1e9 {
            return 0.0;
        }
        let stretch = (1.0 - fraction).recip();
        let mut excess = -side.floor() - self.shortfall.0 * scale * stretch;
        let mut length = self.shortfall.1 * (scale * stretch).powi(2);
        let in_cut = |term: &Term| {
            let scaled = term.coefficient * scale;
            let (below, rest) = ((scaled + 1e-9).floor(), scaled - (scaled + 1e-9).floor() - fraction);
            if rest > 0.0 { below + rest * stretch } else { below }
        };
        let (inside, resting) = self.integers.split_at(self.inside);
        for (term, coefficient) in inside.iter().map(|term| (term, in_cut(term))) {
            excess += coefficient * term.distance;
            length += coefficient * coefficient * term.weight;
        }
        if excess <= 10.0 * NEGLIGIBLE {
            return 0.0;
        }
        // A term that rests on its bound with a positive coefficient only strengthens the cut.
        let stride = 1 + resting.len() / SAMPLE;
        let sampled: f64 = resting.iter().step_by(stride).map(|term| in_cut(term).min(0.0).powi(2) * term.weight).sum();
        excess / (length + sampled * stride as f64).sqrt()
    }

    /// The best divisor that it finds, with the terms complemented to suit it.
    fn choose_divisor(&mut self) -> Option<f64> {
        self.inside = 0;
        for k in 0..self.integers.len() {
            if self.integers[k].distance > NEGLIGIBLE {
                self.integers.swap(k, self.inside);
                self.inside += 1;
            }
        }
        self.integers[..self.inside].sort_unstable_by(|a, b| b.distance.total_cmp(&a.distance));
        let mut divisors: Vec<f64> = Vec::new();
        for size in self.integers[..self.inside].iter().map(|term| term.coefficient.abs()) {
            let is_new = divisors.iter().all(|known| (known - size).abs() > 1e-6 * size);
            divisors.extend((is_new && size > 1e-6 && divisors.len() < MOST_DIVISORS).then_some(size));
        }
        let largest = divisors.iter().copied().reduce(f64::max)?;
        let best_of = |best: (f64, f64), divisor: f64| {
            let efficacy = self.efficacy(divisor);
            if efficacy > best.0 * (1.0 + 1e-6) { (efficacy, divisor) } else { best }
        };
        let first = divisors.into_iter().chain([1.0, largest + 1.0]).fold((0.0, 0.0), best_of);
        if first.0 == 0.0 {
            return None;
        }
        let (mut best, divisor) = [2.0, 4.0, 8.0].into_iter().map(|parts| first.1 / parts).fold(first, best_of);
        for k in 0..self.inside.min(MOST_FLIPS) {
            let (term, side) = (self.integers[k], self.side);
            if term.width.is_finite() {
                self.side += self.integers[k].flip();
                match self.efficacy(divisor) {
                    better if better > best * (1.0 + 1e-6) => best = better,
                    _ => (self.integers[k], self.side) = (term, side),
                }
            }
        }
        Some(divisor)
    }
}

/// Rounds sums of the rows of one scene.
pub struct Rounding<'a> {
    scene: &'a Scene<'a>,
    columns: Scatter,
    rows: Scatter,
    identity: Identity,
}

impl<'a> Rounding<'a> {
    pub fn new(scene: &'a Scene<'a>) -> Self {
        let (columns, rows) = (Scatter::new(scene.point.len()), Scatter::new(scene.rows.len()));
        Self { scene, columns, rows, identity: Identity::default() }
    }

    /// Adds to `cuts` what it finds from the rows under `weights`, whose sum is `sum`, taken with each
    /// of `signs`. Returns whether it found any.
    pub fn separate(
        &mut self,
        weights: &[(usize, f64)],
        sum: &[(usize, f64)],
        signs: &[f64],
        cuts: &mut Vec<Fact>,
    ) -> bool {
        if !sum.iter().any(|entry| self.scene.is_unsettled(entry.0)) {
            return false;
        }
        let before = cuts.len();
        for &sign in signs {
            let cut = self.shift(weights, sum, sign).and_then(|()| self.identity.choose_divisor());
            cuts.extend(cut.and_then(|divisor| self.prove(divisor)));
        }
        cuts.len() > before
    }

    /// Writes `sign` times the sum as an identity in distances from bounds.
    fn shift(&mut self, weights: &[(usize, f64)], sum: &[(usize, f64)], sign: f64) -> Option<()> {
        let Self { scene, columns, rows, identity } = self;
        let bounds = scene.domain.bounds();
        columns.clear();
        rows.clear();
        rows.add_scaled(weights, sign);
        identity.integers.clear();
        identity.continuous.clear();
        identity.equations.clear();
        identity.side = 0.0;
        for (column, coefficient) in sum.iter().map(|entry| (entry.0, sign * entry.1)) {
            if scene.is_integer(column) || bounds[column].is_point() {
                columns.add(column, coefficient);
                continue;
            }
            let (upper, variable) = nearest_bound(scene, column, coefficient);
            if let Some(bound) = scene.variable_bounds[column][usize::from(upper)].filter(|_| variable) {
                let weight = -coefficient / bound.coefficient;
                rows.add(bound.row, weight);
                let others = scene.rows[bound.row].fact.row().entries.iter().filter(|entry| entry.0 != column);
                others.for_each(|&(other, value)| columns.add(other, weight * value));
            } else {
                let term = Term::new(Source::Column(column), coefficient, scene.point[column], bounds[column], upper);
                identity.side -= coefficient * term.anchor;
                identity.continuous.push(term);
            }
        }
        for (column, coefficient) in columns.entries() {
            let [below, above] = scene.plain_distances(column);
            let upper = above < below - NEGLIGIBLE || (above < below + NEGLIGIBLE && coefficient < 0.0);
            let term = Term::new(Source::Column(column), coefficient, scene.point[column], bounds[column], upper);
            identity.side -= coefficient * term.anchor;
            identity.integers.extend((term.width > 0.0).then_some(term));
        }
        for (index, weight) in rows.entries() {
            let row = &scene.rows[index];
            let sides = row.fact.row().sides;
            let upper = sides.hi() - row.activity < row.activity - sides.lo();
            let term = Term::new(Source::Row(index), -weight, row.activity, sides, upper);
            let term = Term { weight: row.norm * row.norm, ..term };
            identity.side += weight * term.anchor;
            if term.width <= (1e-12 * term.anchor.abs()).max(THIN * row.norm) && term.width.is_finite() {
                identity.equations.push((index, -weight));
            } else if row.integer && term.anchor.fract() == 0.0 && term.coefficient < 0.0 {
                identity.integers.push(Term { width: f64::INFINITY, ..term });
            } else {
                identity.continuous.push(term);
            }
        }
        identity.shortfall =
            identity.continuous.iter().filter(|term| term.coefficient < 0.0).fold((0.0, 0.0), |sum, term| {
                (sum.0 - term.coefficient * term.distance, sum.1 + term.coefficient.powi(2) * term.weight)
            });
        identity.side.is_finite().then_some(())
    }

    fn prove(&mut self, divisor: f64) -> Option<Fact> {
        let Self { scene, columns, identity, .. } = self;
        let add = |columns: &mut Scatter, source: Source, factor: f64| match source {
            Source::Column(column) => columns.add(column, factor),
            Source::Row(row) => columns.add_scaled(&scene.rows[row].fact.row().entries, factor),
        };
        let side = identity.side / divisor;
        let fraction = side - side.floor();
        let whole = |term: &Term| rounded(term.coefficient / divisor, fraction);

        columns.clear();
        let mut at = side.floor();
        for term in identity.integers.iter().filter(|term| whole(term) != 0.0) {
            add(columns, term.source, whole(term) * term.sign);
            at += whole(term) * term.sign * term.anchor;
        }
        let form = columns.take();

        columns.add_scaled(&form, fraction - 1.0);
        let mut least = (fraction - 1.0) * at;
        let mut premises =
            [Vec::new(), identity.equations.iter().map(|&(row, value)| (row, value / divisor)).collect()];
        let remainders = identity.integers.iter().map(|term| (term, term.coefficient / divisor - whole(term)));
        for (term, remainder) in
            remainders.chain(identity.continuous.iter().map(|term| (term, term.coefficient / divisor)))
        {
            let multiplier = remainder.abs() * term.sign;
            if remainder < 0.0 {
                add(columns, term.source, multiplier);
                least += multiplier * term.anchor;
            }
            if let Source::Row(row) = term.source {
                premises[usize::from(remainder > 0.0)].push((row, multiplier));
            }
        }
        let (wanted, scale) = tidy::cut(scene, columns.take(), least)?;
        let premises = premises.map(|weights: Vec<(usize, f64)>| {
            weights.into_iter().map(|(row, weight)| (scene.rows[row].fact.clone(), weight * scale)).collect()
        });
        let weights = [(1.0 - fraction) * scale, fraction * scale];
        by_split(scene.domain, Split { form, at, weights, premises }, &wanted)
    }
}

/// Whether to measure a continuous column from an upper bound, and whether from a variable one.
fn nearest_bound(scene: &Scene, column: usize, coefficient: f64) -> (bool, bool) {
    let (plain, [below, above]) = (scene.plain_distances(column), scene.distances(column));
    let is_nearest =
        |end: usize| scene.variable_bounds[column][end].is_some_and(|bound| bound.distance <= plain[end] + NEGLIGIBLE);
    if below < above - NEGLIGIBLE {
        (false, is_nearest(0) && (coefficient > 0.0 || plain[0] > below + NEGLIGIBLE))
    } else if above < below - NEGLIGIBLE {
        (true, is_nearest(1) && (coefficient < 0.0 || plain[1] > above + NEGLIGIBLE))
    } else if is_nearest(0) || is_nearest(1) {
        (!is_nearest(0), true)
    } else {
        (coefficient < 0.0, false)
    }
}
