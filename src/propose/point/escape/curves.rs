//! Guesses at curves: through a point that has run far out, toward a pole, and at random.

use fastrand::Rng;

use crate::propose::point::claim::simple_rational;
use crate::trusted::model::{Model, Problem, Restriction};
use crate::trusted::number::{Rational, RationalExt, exact};
use crate::trusted::rules::Path;

/// A point has run far out if some coordinate is larger than this.
const FAR: f64 = 1e4;

fn resting(point: &[Rational]) -> Vec<Path> {
    point.iter().map(|value| Path { base: value.clone(), ..Path::default() }).collect()
}

/// Curves on which each coordinate of a far `point` is a power of `s`, and the largest is the first, second or third.
pub fn through(problem: &Problem, point: &[Rational]) -> Vec<Vec<Path>> {
    let largest = point.iter().map(|value| value.to_double().abs()).fold(0.0, f64::max);
    let curve = |degree: i32| {
        let s = largest.powf(1.0 / f64::from(degree));
        let path = |(column, value): (usize, &Rational)| {
            let power = if value.is_zero() { 0.0 } else { value.to_double().abs().log(s).round().clamp(-8.0, 8.0) };
            let step = value.to_double() / s.powi(power as i32);
            let step = if problem.columns[column].integer {
                exact(step.round())
            } else {
                simple_rational(step, 1e-6).or(exact(step))
            };
            match step.filter(|_| power != 0.0) {
                Some(step) => Path { base: Rational::ZERO, step, power: power as i8 },
                None => Path { base: value.clone(), ..Path::default() },
            }
        };
        point.iter().enumerate().map(path).collect()
    };
    if largest > FAR && largest.is_finite() { (1..=3).map(curve).collect() } else { Vec::new() }
}

/// Curves on which one variable leaves `point` and brings a denominator, or the argument of a logarithm, to zero.
pub fn toward_poles<'a>(
    model: &'a Model,
    problem: &'a Problem,
    point: &'a [Rational],
    random: &mut Rng,
) -> impl Iterator<Item = Vec<Path>> + use<'a> {
    const TRIES: usize = 8;
    let poles: Vec<usize> = problem.ops.iter().filter_map(|op| op.pole()).collect();
    let mut pairs = Vec::new();
    for pole in (0..TRIES).filter_map(|_| random.choice(&poles)).copied().collect::<Vec<_>>() {
        let under =
            std::iter::successors(Some(pole), |column| random.choice(Vec::from_iter(problem.op(*column)?.arguments())));
        pairs.extend(under.last().filter(|column| *column < problem.variables).map(|variable| (pole, variable)));
    }
    pairs.sort_unstable();
    pairs.dedup();
    pairs.into_iter().flat_map(move |(pole, variable)| {
        let fixed = point.iter().enumerate().map(|(column, value)| (column != variable).then_some(value));
        let form =
            Restriction::new(model, problem, fixed).combine([(pole, &Rational::ONE)].into_iter(), Rational::ZERO);
        // A power of the variable is zero where the variable is.
        let root = match Vec::from_iter(form.terms())[..] {
            [(atom, weight)] if atom == variable => -form.constant() / weight,
            _ => Rational::ZERO,
        };
        [Rational::ONE, Rational::NEG_ONE].map(|step| {
            let mut paths = resting(point);
            paths[variable] = Path { base: root.clone(), step, power: -1 };
            paths
        })
    })
}

/// One, some or all of the variables leave `point`, outward if they can, and else toward a bound.
pub fn at_random(problem: &Problem, point: &[Rational], random: &mut Rng) -> Vec<Path> {
    let mut paths = resting(point);
    let (first, share) = (random.usize(..point.len().max(1)), [0.0, 0.5, 1.0][random.usize(..3)]);
    let is_straight = random.bool();
    for (column, path) in paths.iter_mut().enumerate() {
        if column != first && random.f64() >= share {
            continue;
        }
        let bounds = &problem.exact.bounds[column];
        let is_up = match (&bounds.lower, &bounds.upper) {
            (None, None) => random.bool(),
            (Some(_), Some(_)) => {
                let (end, step) = if random.bool() { (&bounds.lower, 1) } else { (&bounds.upper, -1) };
                path.base = end.clone().unwrap_or_default();
                if !problem.columns[column].integer && random.bool() {
                    (path.step, path.power) = (step.into(), -1);
                }
                continue;
            }
            (lower, _) => lower.is_some(),
        };
        let (size, power) =
            if is_straight { (1, 1) } else { ([1, 1, 2, 8][random.usize(..4)], [1, 1, 2, 3, -1][random.usize(..5)]) };
        (path.step, path.power) = (Rational::from(if is_up { size } else { -size }), power);
        if power < 0 {
            path.base = bounds.nearest(&Rational::ZERO);
        }
    }
    paths
}
