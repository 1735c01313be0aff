//! Guesses symmetries from the order in which like items are declared, and tries each at one point in doubles.

use crate::trusted::model::Problem;
use crate::trusted::rules::reduction::Symmetry;
use crate::trusted::run::{Stop, profile};

/// The most variables of one item, such as the coordinates of a point.
const LARGEST_ITEM: usize = 4;
/// All tries together read at most this many columns and entries.
const MOST_WORK: usize = 300_000;

pub fn candidates(problem: &Problem, stop: &Stop) -> Vec<Symmetry> {
    let _step = profile::step("look for symmetry");
    let mut random = fastrand::Rng::with_seed(0);
    let mut draw = |column: usize| {
        let range = problem.columns[column].bounds;
        range.clamp(0.0)
            + if range.hi() > 0.0 { 1.0 } else { -1.0 } * range.width().min(1.0) * (0.1 + 0.3 * random.f64())
    };
    let point: Vec<f64> = (0..problem.variables).map(&mut draw).collect();
    let Some(values) = values_at(problem, point.clone()) else { return Vec::new() };
    let is_close =
        |other: Vec<f64>| values.iter().zip(other).all(|(a, b)| (a - b).abs() <= 1e-9 * (a.abs() + b.abs()) + 1e-12);
    let seems_to_hold = |symmetry: &Symmetry| values_at(problem, image(symmetry, &point)).is_some_and(is_close);
    let size = problem.columns.len() + problem.rows.iter().map(|row| 1 + row.entries.len()).sum::<usize>();
    let guesses = flips(problem).chain(swaps(problem)).take(MOST_WORK / size.max(1));
    guesses.take_while(|_| !stop.is_due()).filter(seems_to_hold).collect()
}

/// One variable, every second or third, or all of them.
fn flips(problem: &Problem) -> impl Iterator<Item = Symmetry> {
    let is_centred = |column: &usize| problem.columns[*column].bounds == -problem.columns[*column].bounds;
    let centred: Vec<usize> = (0..problem.variables).filter(is_centred).collect();
    let strides = (1..=3).flat_map(|stride| (0..stride).map(move |first| (first, stride)));
    let groups = strides.map(|(first, stride)| Vec::from_iter(centred.iter().copied().skip(first).step_by(stride)));
    let groups: Vec<_> = groups.filter(|group| group.len() > 1).collect();
    centred.into_iter().map(|column| vec![column]).chain(groups).map(Symmetry::Flip)
}

/// Two neighbouring items, declared one after the other (`x1 y1 x2 y2`), or one coordinate after the other (`x1 x2 y1 y2`).
fn swaps(problem: &Problem) -> impl Iterator<Item = Symmetry> {
    let count = problem.variables;
    let by_item = (1..=LARGEST_ITEM).flat_map(move |size| {
        (0..count).map(move |first| Vec::from_iter((first..first + size).map(|i| (i, i + size))))
    });
    let layouts = (2..=count / 2).flat_map(|items| (2..=LARGEST_ITEM).map(move |size| (items, size)));
    // Only the coordinates of the items, and a few more variables before or after them.
    let layouts = layouts.filter(move |(items, size)| (0..=LARGEST_ITEM).any(|others| items * size + others == count));
    let by_coordinate = layouts.flat_map(move |(items, size)| {
        (0..count - items * (size - 1) - 1)
            .map(move |first| Vec::from_iter((0..size).map(|k| (first + k * items, first + k * items + 1))))
    });
    let are_alike = move |&(i, j): &(usize, usize)| j < count && problem.columns[i] == problem.columns[j];
    by_item.chain(by_coordinate).filter(move |pairs| pairs.iter().all(are_alike)).map(Symmetry::Swap)
}

fn image(symmetry: &Symmetry, point: &[f64]) -> Vec<f64> {
    let mut image = point.to_vec();
    match symmetry {
        Symmetry::Swap(pairs) => pairs.iter().for_each(|&(i, j)| image.swap(i, j)),
        Symmetry::Flip(columns) => columns.iter().for_each(|&column| image[column] = -image[column]),
    }
    image
}

/// The objective, and then by how much each constraint is missed, in order of size.
fn values_at(problem: &Problem, mut point: Vec<f64>) -> Option<Vec<f64>> {
    point.resize(problem.columns.len(), 0.0);
    problem.complete(&mut point);
    let mut misses: Vec<f64> =
        problem.rows[..problem.constraints].iter().map(|row| row.violation(&point).max(-1e100)).collect();
    misses.sort_by(f64::total_cmp);
    misses.insert(0, problem.objective.activity(&point));
    misses.iter().all(|value| value.is_finite()).then_some(misses)
}
