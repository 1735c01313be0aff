//! A proved point for a region that holds at most one root, where Krawczyk's test could not show that it holds one: on
//! a bound, or with equations to spare.

use crate::propose::oracle::OracleFactory;
use crate::propose::point::prove_point;
use crate::trusted::ledger::Isolation;
use crate::trusted::model::{PointClaim, Range, Value};
use crate::trusted::number::{Interval, Rational, exact};
use crate::trusted::rules::ProvedPoint;
use crate::trusted::run::Stop;

pub fn look_for(books: &mut Isolation, place: usize, stop: &Stop) {
    let found = &books.isolated()[place];
    let Some(ranges) = found.ranges().filter(|_| !found.has_root()) else { return };
    let (model, problem) = (books.model(), books.problem());
    let rational = || {
        let values = ranges.iter().zip(&problem.exact.bounds).map(|(range, bounds)| simplest(*range, bounds));
        let values = values.map(|value| value.map(Value::Exact)).collect::<Option<_>>()?;
        ProvedPoint::from_claim(model, problem, PointClaim { values, equations: Vec::new() }, stop).ok()
    };
    let middle: Vec<f64> = ranges.iter().map(|range| range.mid()).collect();
    if let Some(point) = rational().or_else(|| prove_point(model, problem, &middle, &OracleFactory::default(), stop)) {
        books.confirm(place, &point);
    }
}

/// A bound that lies in `range`, or else the rational with the fewest digits in or next to it.
fn simplest(range: Interval, bounds: &Range) -> Option<Rational> {
    match bounds.lower.iter().chain(&bounds.upper).find(|end| Range::of(range).contains(end)) {
        Some(end) => Some(end.clone()),
        None if range.is_point() => exact(range.lo()),
        None if range.contains(0.0) => Some(Rational::ZERO),
        None => Some(Rational::simplest_in(exact(range.lo().next_down())?, exact(range.hi().next_up())?)),
    }
}
