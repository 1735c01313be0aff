//! Choosing values for the integers of a nonlinear problem.

use fastrand::Rng;

use super::assignments::Assignments;
use super::turn::Turn;
use crate::propose::context::Propagator;
use crate::propose::point::integer::fix;
use crate::propose::point::repair::promise;

/// How often a dive solves the continuous relaxation while it fixes integers.
const STAGES: usize = 3;
/// The ticks that fixing one integer is charged.
const FIXING: f64 = 0.2;
/// The most neighbours that one try looks at.
const NEIGHBOURS: usize = 20;

/// Fixes the integers one by one, the nearest to whole first, and propagates after each. Half the dives steer by
/// the continuous relaxation, which they solve again as they go. One that `strays` rounds a little at random.
pub fn dive(
    turn: &mut Turn,
    propagator: &mut Propagator,
    random: &mut Rng,
    mut point: Vec<f64>,
    strays: bool,
) -> Option<Vec<f64>> {
    let stages = if random.bool() && turn.local.is_quick(turn.allowance.stop) { STAGES } else { 0 };
    let jitter = if strays { 0.6 * random.f64() } else { 0.0 };
    let mut random = random.fork();
    let (mut domain, mut open) = (turn.domain.unrecorded(), turn.node.integers.to_vec());
    for stages_left in (0..=stages).rev() {
        if stages > 0 {
            point = turn.solve_locally(&point, &domain.bounds()[..point.len()])?;
        }
        let distance = |column: &usize| (point[*column] - point[*column].round()).abs();
        open.retain(|column| !domain.bounds()[*column].is_point());
        open.sort_by(|a, b| distance(b).total_cmp(&distance(a)));
        let fractional = open.iter().filter(|column| distance(column) > 1e-4).count();
        for column in open.split_off(fractional * stages_left / (stages_left + 1)).into_iter().rev() {
            turn.allowance.spend(FIXING);
            let range = domain.bounds()[column];
            let wish = range.clamp(point[column]);
            let first = range.clamp((wish + jitter * (random.f64() - 0.5)).round());
            let step = if wish >= first { 1.0 } else { -1.0 };
            let holds = |value: &f64| fix(&mut domain, propagator, column, *value, turn.allowance.stop);
            point[column] = [first, first + step, first - step].into_iter().find(holds)?;
        }
        if open.is_empty() {
            break;
        }
    }
    turn.solve_fixed(&point, Some(&domain))
}

/// A better point whose integers differ from those of `best` by a step in one, or opposite steps in two.
pub fn try_neighbours(turn: &mut Turn, tried: &mut Assignments, random: &mut Rng, best: &[f64]) -> Option<Vec<f64>> {
    let (node, integers) = (turn.node, turn.node.integers);
    for _ in 0..NEIGHBOURS {
        let mut point = best.to_vec();
        let mut step = if random.bool() { 1.0 } else { -1.0 };
        for _ in 0..random.usize(1..=2) {
            let can_move = |&column: &usize| node.instance.plain().columns[column].bounds.contains(best[column] + step);
            let draws = std::iter::repeat_with(|| integers[random.usize(..integers.len())]);
            if let Some(column) = draws.take(20).find(can_move) {
                point[column] = best[column] + step;
            }
            step = -step;
        }
        if tried.is_fresh(integers, &point) {
            let found = turn.solve_fixed(&point, None).filter(|point| promise(node, point).is_some());
            if found.is_some() || turn.allowance.left() <= 0.0 {
                return found;
            }
        }
    }
    None
}
