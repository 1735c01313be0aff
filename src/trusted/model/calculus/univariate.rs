//! A weighted sum of columns that depend on one column alone, taken as one function of it.

use std::collections::BTreeSet;

use crate::trusted::model::{Op, Operations, Regularity};
use crate::trusted::number::Interval;

/// A function of more operations than this is not taken as one.
const MOST_OPERATIONS: usize = 1000;

/// The columns between the argument and the sum, numbered anew: the argument is 0, and the sum is the last.
#[derive(Clone, Debug)]
pub struct Univariate {
    ops: Vec<Op>,
}

/// For each column, an enclosure of its value and of its first two derivatives by the argument.
struct Jets {
    values: Vec<Interval>,
    first: Vec<Interval>,
    second: Vec<Interval>,
}

impl Univariate {
    /// `None` unless the `terms` read no variable but by way of `argument`.
    pub fn new(operations: Operations, argument: usize, terms: &[(usize, f64)]) -> Option<Self> {
        let (mut between, mut waiting) = (BTreeSet::new(), Vec::from_iter(terms.iter().map(|term| term.0)));
        while let Some(column) = waiting.pop() {
            if column != argument && between.insert(column) {
                waiting.extend(operations.of(column).filter(|_| between.len() <= MOST_OPERATIONS)?.arguments());
            }
        }
        let between = Vec::from_iter(between);
        let place = |column: usize| between.binary_search(&column).map_or(0, |index| index + 1);
        let sum = Op::Sum(terms.iter().map(|&(x, weight)| (x, Interval::point(weight))).collect(), Interval::ZERO);
        let ops = between.iter().filter_map(|column| operations.of(*column)).chain([&sum]);
        Some(Self { ops: ops.map(|op| op.renumbered(place)).collect() })
    }

    /// About its value; not finite where it is undefined. `room` is for the work.
    pub fn estimate(&self, x: f64, room: &mut Vec<f64>) -> f64 {
        room.clear();
        room.push(x);
        self.ops.iter().for_each(|op| room.push(op.estimate(room)));
        room[self.ops.len()]
    }

    /// A double ≤ its value at each point of `range` where it is defined. `pieces` has a centre for the first piece,
    /// and then a start and a centre for each further one. They cover the range, whatever the numbers are.
    pub fn least(&self, range: Interval, pieces: &[f64]) -> f64 {
        if pieces.len().is_multiple_of(2) || pieces.iter().any(|number| !number.is_finite()) {
            return f64::NEG_INFINITY;
        }
        let (mut least, mut from) = (f64::INFINITY, f64::NEG_INFINITY);
        for piece in pieces.chunks(2) {
            let to = piece.get(1).copied().unwrap_or(f64::INFINITY);
            least = least.min(self.least_on_piece(range.intersect(Interval::new(from, to)), piece[0]));
            from = to;
        }
        least
    }

    /// The same for one piece: the best of plain intervals and, where it is smooth, of `f(c) + f′(piece)·d` and
    /// `f(c) + f′(c)·d + f″(piece)·d²/2`, where `c` is the point of the piece nearest to `centre`, and `d = x − c`.
    pub fn least_on_piece(&self, piece: Interval, centre: f64) -> f64 {
        let (values, is_smooth) = self.enclose(piece);
        if values.iter().any(|value| value.is_empty()) {
            return f64::INFINITY;
        }
        let (plain, centre) = (values[self.ops.len()].lo(), Interval::point(piece.clamp(centre)));
        if !is_smooth || !centre.is_point() {
            return plain;
        }
        let [_, slopes, bends] = self.jets(values).last();
        let [value, slope, _] = self.jets(self.enclose(centre).0).last();
        if [slopes, bends, value, slope].iter().any(|part| part.is_empty()) {
            return plain;
        }
        let steps = piece - centre;
        let fall = least_of_parabola(slope.lo(), bends.lo(), steps.hi());
        let fall = fall.min(least_of_parabola(-slope.hi(), bends.lo(), -steps.lo()));
        plain.max((value + slopes * steps).lo()).max((value + Interval::at_least(fall)).lo())
    }

    /// Each column wherever it is defined, and whether all are smooth.
    fn enclose(&self, x: Interval) -> (Vec<Interval>, bool) {
        let (mut values, mut is_smooth) = (Vec::with_capacity(self.ops.len() + 1), true);
        values.push(x);
        for op in &self.ops {
            is_smooth &= op.regularity(&values) == Regularity::Smooth;
            values.push(op.enclose(&values));
        }
        (values, is_smooth)
    }

    /// The chain rule, on `values` where everything is smooth.
    fn jets(&self, values: Vec<Interval>) -> Jets {
        let (x, mut first, mut second) = (&values, vec![Interval::ONE], vec![Interval::ZERO]);
        for (op, value) in self.ops.iter().zip(&x[1..]) {
            let (mut slope, mut bend) = (Interval::ZERO, Interval::ZERO);
            op.partials(x, |argument, partial| {
                slope += partial * first[argument];
                bend += partial * second[argument];
            });
            second.push(match *op {
                Op::Sum(..) | Op::Min(..) | Op::Max(..) => bend,
                Op::Apply(function, a) => bend + function.second_derivative(x[a]) * first[a].sqr(),
                Op::Product(a, b) => bend + first[a] * first[b] * 2.0,
                Op::Quotient(_, b) => bend - slope * first[b] / x[b] * 2.0,
                // With u = b·log a, it is exp(u)·(u″ + u′²). The part of u″ with a″ and b″ is in `bend`.
                Op::Power(a, b) => {
                    let growth = first[a] / x[a];
                    let rise = first[b] * x[a].ln() + x[b] * growth;
                    bend + *value * (rise.sqr() + first[b] * growth * 2.0 - x[b] * growth.sqr())
                }
            });
            first.push(slope);
        }
        Jets { values, first, second }
    }
}

impl Jets {
    fn last(&self) -> [Interval; 3] {
        [&self.values, &self.first, &self.second].map(|list| list[list.len() - 1])
    }
}

/// A double ≤ `slope·d + bend·d²/2` for each `d` from 0 to `reach`.
fn least_of_parabola(slope: f64, bend: f64, reach: f64) -> f64 {
    let (slope, bend, steps) = (Interval::point(slope), Interval::point(bend), Interval::new(0.0, reach));
    let at_vertex = if bend.lo() > 0.0 { (-slope.sqr() / bend * 0.5).lo() } else { f64::NEG_INFINITY };
    (steps * (slope + bend * steps * 0.5)).lo().max(at_vertex)
}
