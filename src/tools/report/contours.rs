//! Contour lines of a function that is known on a grid, by marching squares.

use crate::tools::page::chart::Segment;

/// Points on each side of a grid.
const SIDE: usize = 81;

pub struct Grid {
    ranges: [(f64, f64); 2],
}

impl Grid {
    pub fn over(ranges: [(f64, f64); 2]) -> Self {
        Self { ranges }
    }

    fn point(&self, index: usize) -> (f64, f64) {
        let along = |(lo, hi): (f64, f64), step: usize| lo + (hi - lo) * step as f64 / (SIDE - 1) as f64;
        (along(self.ranges[0], index % SIDE), along(self.ranges[1], index / SIDE))
    }

    /// Row by row.
    pub fn points(&self) -> impl Iterator<Item = (f64, f64)> {
        (0..SIDE * SIDE).map(|index| self.point(index))
    }

    /// Where `values`, one for each point, cross `level`. A cell with a corner that has no value is left out.
    pub fn contour(&self, values: &[f64], level: f64) -> Vec<Segment> {
        let cells = (0..SIDE * (SIDE - 1)).filter(|index| index % SIDE < SIDE - 1);
        let corners = cells.map(|first| [first, first + 1, first + SIDE + 1, first + SIDE]);
        let crossing = |a: usize, b: usize| {
            let (share, from, to) = ((level - values[a]) / (values[b] - values[a]), self.point(a), self.point(b));
            ((values[a] < level) != (values[b] < level))
                .then_some((from.0 + share * (to.0 - from.0), from.1 + share * (to.1 - from.1)))
        };
        let mut segments = Vec::new();
        for cell in corners.filter(|cell| cell.iter().all(|corner| values[*corner].is_finite())) {
            let crossings: Vec<_> = (0..4).filter_map(|edge| crossing(cell[edge], cell[(edge + 1) % 4])).collect();
            segments.extend(crossings.chunks_exact(2).map(|ends| [ends[0], ends[1]]));
        }
        segments
    }

    /// A rectangle, by two corners, for each run of marked points in a row.
    pub fn runs(&self, is_marked: &[bool]) -> Vec<Segment> {
        let half = self.ranges.map(|(lo, hi)| (hi - lo) / (2 * (SIDE - 1)) as f64);
        let indices: Vec<usize> = (0..SIDE * SIDE).filter(|index| is_marked[*index]).collect();
        let rectangle = |run: &[usize]| {
            let (first, last) = (self.point(run[0]), self.point(run[run.len() - 1]));
            [(first.0 - half[0], first.1 - half[1]), (last.0 + half[0], last.1 + half[1])]
        };
        indices.chunk_by(|a, b| a + 1 == *b && b % SIDE > 0).map(rectangle).collect()
    }
}

/// Levels that part the finite `values` into shares of a like size, and more of them near the least.
pub fn levels(values: &[f64]) -> Vec<f64> {
    let mut sorted: Vec<f64> = values.iter().copied().filter(|value| value.is_finite()).collect();
    sorted.sort_by(f64::total_cmp);
    let shares = [0.005, 0.02, 0.05, 0.1, 0.17, 0.25, 0.35, 0.47, 0.6, 0.75, 0.9];
    let mut levels: Vec<f64> =
        shares.iter().filter_map(|share| sorted.get((share * sorted.len() as f64) as usize).copied()).collect();
    levels.dedup();
    levels
}
