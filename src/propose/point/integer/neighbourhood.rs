//! Small boxes that are likely to hold good points.

use super::{NEARLY_INTEGER, is_fractional};
use crate::trusted::number::Interval;

/// The roundings of an LP point (RENS; Berthold 2014).
pub fn around_point(bounds: &[Interval], integers: &[usize], point: &[f64]) -> Vec<Interval> {
    let mut bounds = bounds.to_vec();
    for &column in integers {
        let value = bounds[column].clamp(point[column]);
        bounds[column] = if is_fractional(value) {
            Interval::new(value.floor(), value.ceil())
        } else {
            Interval::point(value.round())
        };
    }
    bounds
}

/// Fixes the integers on which an LP point agrees with the `best` known one (RINS; Danna, Rothberg and Le Pape 2005).
pub fn between_points(bounds: &[Interval], integers: &[usize], point: &[f64], best: &[f64]) -> Vec<Interval> {
    let mut bounds = bounds.to_vec();
    for &column in integers.iter().filter(|column| (point[**column] - best[**column]).abs() <= NEARLY_INTEGER) {
        bounds[column] = Interval::point(bounds[column].clamp(best[column].round()));
    }
    bounds
}
