//! Which rule to run on the box in hand, where to split it, and when to give it up. Boxes are taken breadth first.

use super::options::RootOptions;
use super::witness;
use crate::propose::branch::{Scales, halving_point};
use crate::trusted::ledger::{Isolation, Limit, Root};
use crate::trusted::number::Interval;
use crate::trusted::rules::roots::{Linearized, Precision, Step};
use crate::trusted::run::Stop;

/// The rules run again while they leave a range with less than this share of its width.
const WORTHWHILE: f64 = 0.8;
const MOST_ROUNDS: usize = 30;
/// A range this narrow for the scale of its variable is not split, though doubles go on toward 0.
const NARROWEST: f64 = 1e-40;
/// How many splits are spent on boxes that no split will decide. Until then one box in `SAMPLING` is tested for that.
const PATIENCE: u64 = 4000;
const SAMPLING: u64 = 16;
/// After that, a box is given up at this size, or at the larger one if the equations are not smooth on it.
const SMALL: f64 = 1e-9;
const SMALL_IF_ROUGH: f64 = 1e-3;
const NEWTON_STEPS: usize = 40;
/// The most ranges in all the boxes that wait.
const MOST_RANGES: usize = 30_000_000;

pub struct Search<'a> {
    books: Isolation,
    scales: Scales,
    options: &'a RootOptions,
    stop: &'a Stop,
    pub nodes: u64,
    /// About how many splits went into boxes that no split will decide.
    wasted: u64,
    /// How many isolated regions have had their look for a witness, and how many there are when they are next counted.
    witnessed: usize,
    next_count: usize,
    random: fastrand::Rng,
}

impl<'a> Search<'a> {
    pub fn new(books: Isolation, options: &'a RootOptions, stop: &'a Stop) -> Self {
        let (scales, random) = (Scales::new(books.system().bounds()), fastrand::Rng::with_seed(0));
        let next_count = options.root_limit.saturating_add(1);
        Self { books, scales, options, stop, nodes: 0, wasted: 0, witnessed: 0, next_count, random }
    }

    /// The counts of equations and of unknowns.
    pub fn shape(&self) -> (usize, usize) {
        (self.books.system().equation_count(), self.books.system().unknowns().len())
    }

    /// Returns the limit that stopped it, if one did.
    pub fn run(&mut self) -> Option<Limit> {
        while self.books.in_hand().is_some() {
            if let Some(limit) = self.limit() {
                return Some(limit);
            }
            self.nodes += 1;
            self.visit();
            for place in std::mem::replace(&mut self.witnessed, self.books.isolated().len())..self.witnessed {
                witness::look_for(&mut self.books, place, self.stop);
            }
        }
        None
    }

    pub fn conclude(&self) -> Vec<Root> {
        self.books.conclude(|variable, range| self.scales.reach(variable, range))
    }

    fn limit(&mut self) -> Option<Limit> {
        if self.books.isolated().len() >= self.next_count {
            let room = self.options.root_limit.checked_sub(self.books.count_distinct());
            let Some(room) = room else { return Some(Limit::Count) };
            self.next_count = self.books.isolated().len() + room.max(self.options.root_limit / 100) + 1;
        }
        [
            (self.stop.is_interrupted(), Limit::Interrupt),
            (self.stop.is_due(), Limit::Time),
            (self.options.node_limit.is_some_and(|limit| self.nodes >= limit), Limit::Nodes),
            (self.books.waiting() * (2 + self.books.problem().variables) > MOST_RANGES, Limit::Memory),
        ]
        .into_iter()
        .find_map(|(is_met, limit)| is_met.then_some(limit))
    }

    /// Contract, isolate, or else split or give up. `None` once the box is gone.
    fn visit(&mut self) -> Option<()> {
        let (form, looks_regular) = self.contract()?.map(|step| (step.form, step.looks_regular)).unzip();
        let ranges = self.books.in_hand()?.to_vec();
        let is_integer = |at: &usize| self.books.system().is_integer(*at);
        let open_integers = (0..ranges.len()).filter(|at| is_integer(at) && !ranges[*at].is_point());
        if let Some(integer) = open_integers.min_by(|a, b| ranges[*a].width().total_cmp(&ranges[*b].width())) {
            let range = ranges[integer];
            if !self.books.split(integer, halving_point(range).unwrap_or(range.lo())) {
                self.books.leave();
            }
            return Some(());
        }
        let split = self.choose(&ranges, form.as_ref());
        if (looks_regular == Some(true) || split.is_none()) && self.books.isolate(self.stop) {
            return None;
        }
        let is_split = split
            .is_some_and(|(at, value)| self.deserves_split(&ranges, form.is_some()) && self.books.split(at, value));
        if !is_split {
            self.books.leave();
        }
        Some(())
    }

    /// `None` if the box is dropped. Otherwise the last Newton step, if there was one.
    fn contract(&mut self) -> Option<Option<Step>> {
        let mut step = None;
        for _ in 0..MOST_ROUNDS {
            self.books.propagate().then_some(())?;
            let before = self.books.in_hand()?.to_vec();
            self.books.propagate().then_some(())?;
            step = self.books.newton_step()?;
            let has_shrunk = |(after, before): (&Interval, &Interval)| after.width() < WORTHWHILE * before.width();
            if self.stop.is_due() || !self.books.in_hand()?.iter().zip(&before).any(has_shrunk) {
                break;
            }
        }
        Some(step)
    }

    /// The unknown with the largest share in the spread of the equations, among those that are not far narrower than
    /// the widest.
    fn choose(&self, ranges: &[Interval], form: Option<&Linearized>) -> Option<(usize, f64)> {
        let unknowns = self.books.system().unknowns();
        let width = |at: usize| self.scales.relative_width(at, ranges[at]);
        let mut candidates = self.scales.widest_first(unknowns, ranges);
        let widest = width(*candidates.first()?);
        candidates.retain(|at| width(*at) > NARROWEST && width(*at) >= 1e-4 * widest);
        let mut shares = vec![0.0; ranges.len()];
        for slopes in form.iter().flat_map(|form| &form.jacobian) {
            let spreads =
                || slopes.iter().zip(unknowns).map(|(slope, at)| (*at, slope.magnitude() * ranges[*at].width()));
            let total: f64 = spreads().map(|(_, spread)| spread).sum();
            spreads().filter(|_| total.is_normal()).for_each(|(at, spread)| shares[at] += spread / total);
        }
        let chosen = candidates.into_iter().rev().max_by(|a, b| shares[*a].total_cmp(&shares[*b]))?;
        Some((chosen, halving_point(ranges[chosen])?))
    }

    fn deserves_split(&mut self, ranges: &[Interval], is_smooth: bool) -> bool {
        let is_patient = self.wasted < PATIENCE;
        if is_patient && self.random.u64(..SAMPLING) > 0 {
            return true;
        }
        let size = self.scales.size(self.books.system().unknowns(), ranges);
        let is_hopeless = size <= if is_smooth { SMALL } else { SMALL_IF_ROUGH }
            || self.root_near(ranges).is_some_and(|root| !self.books.isolate_near(&root, self.stop));
        self.wasted += if is_hopeless { SAMPLING } else { 0 };
        is_patient || !is_hopeless
    }

    /// Where Newton's method in doubles ends, if that is at a root in or next to `ranges`.
    fn root_near(&self, ranges: &[Interval]) -> Option<Vec<Interval>> {
        let (system, mut point) = (self.books.system(), ranges.to_vec());
        for at in system.unknowns() {
            point[*at] =
                Interval::point(if ranges[*at].is_bounded() { ranges[*at].mid() } else { ranges[*at].clamp(0.0) });
        }
        for _ in 0..NEWTON_STEPS {
            let form = system.linearize(&point, Precision::Doubles)?;
            if form.residuals.iter().all(|residual| residual.contains(0.0)) {
                return Some(point);
            }
            let steps: Vec<f64> = form.preconditioned()?.residuals.iter().map(|step| step.mid()).collect();
            // A least-squares step is zero far from any root, too.
            let explains = |(slopes, residual): (&Vec<Interval>, &Interval)| {
                let change: f64 = slopes.iter().zip(&steps).map(|(slope, step)| (slope.mid() * step).abs()).sum();
                residual.contains(0.0) || change >= 0.5 * residual.mid().abs()
            };
            let mut has_converged = form.jacobian.iter().zip(&form.residuals).all(explains);
            for (at, step) in system.unknowns().iter().zip(&steps) {
                let (range, value) = (ranges[*at], point[*at].mid() - step);
                let slack = range.width().min(1.0 + value.abs()) + 1e-14 * value.abs();
                (range + Interval::UNIT * slack).contains(value).then_some(())?;
                has_converged &= step.abs() <= 1e-6 * slack + 1e-15 * value.abs();
                point[*at] = Interval::point(value);
            }
            if has_converged {
                return Some(point);
            }
        }
        None
    }
}
