//! The columns that are functions of one other column, and the search for a line under such a function.

use crate::trusted::model::calculus::Univariate;
use crate::trusted::model::{Op, Problem};
use crate::trusted::number::Interval;
use crate::trusted::proof::Fact;
use crate::trusted::rules::Domain;
use crate::trusted::rules::envelope::under_function;

const MOST_PIECES: usize = 80;

/// For each column, the earliest one that it is a function of: itself if it is a variable, or combines two such. A
/// constant has none.
pub fn arguments(problem: &Problem) -> Vec<Option<usize>> {
    let mut arguments: Vec<Option<usize>> = (0..problem.variables).map(Some).collect();
    for (column, op) in problem.definitions() {
        let shared = op.arguments().filter_map(|own| arguments[own]).reduce(|a, b| if a == b { a } else { column });
        arguments.push(shared);
    }
    arguments
}

pub fn is_nonlinear(op: &Op) -> bool {
    !matches!(op, Op::Sum(..))
}

/// A row that is proved for the terms of a function.
pub struct Floor {
    pub fact: Fact,
    /// About where the terms are least.
    pub lowest: f64,
}

struct Piece {
    range: Interval,
    least: f64,
}

/// Bisects the range of `argument` until the least of `terms` is known within `tolerance`. They are in rising order.
pub fn floor(domain: &Domain, argument: usize, terms: Vec<(usize, f64)>, tolerance: f64) -> Option<Floor> {
    let (function, mut room) = (Univariate::new(domain.problem().operations(), argument, &terms)?, Vec::new());
    let piece = |range: Interval| Piece { range, least: function.least_on_piece(range, range.mid()) };
    let whole = domain.bounds()[argument];
    let (mut pieces, mut best) = (vec![piece(whole)], (f64::INFINITY, whole.mid()));
    let mut try_point = |x: f64| {
        let value = function.estimate(x, &mut room);
        best = if value < best.0 { (value, x) } else { best };
        best.0
    };
    try_point(whole.lo());
    try_point(whole.hi());
    while pieces.len() < MOST_PIECES {
        let worst = (0..pieces.len()).min_by(|a, b| pieces[*a].least.total_cmp(&pieces[*b].least))?;
        let ((lo, hi), middle) = (pieces[worst].range.ends(), pieces[worst].range.mid());
        if pieces[worst].least >= try_point(middle) - tolerance || !(lo < middle && middle < hi) {
            break;
        }
        pieces.splice(worst..=worst, [Interval::new(lo, middle), Interval::new(middle, hi)].map(piece));
    }
    let numbers = pieces.iter().flat_map(|piece| [piece.range.lo(), piece.range.mid()]).skip(1).collect();
    Some(Floor { fact: under_function(domain, argument, terms, numbers)?, lowest: best.1 })
}
