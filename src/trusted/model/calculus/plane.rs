//! A linear function with uncertain coefficients, and the box that is left where it is not positive.

use crate::trusted::number::Interval;

/// `value + Σ slopeₖ·(xₖ − centreₖ)`, with a number from each interval. Those may depend on `x`.
#[derive(Clone, Debug)]
pub struct Plane {
    pub value: Interval,
    pub slopes: Vec<Interval>,
}

impl Plane {
    pub fn zero(size: usize) -> Self {
        Self { value: Interval::ZERO, slopes: vec![Interval::ZERO; size] }
    }

    pub fn negated(&self) -> Self {
        Self { value: -self.value, slopes: self.slopes.iter().map(|slope| -*slope).collect() }
    }

    /// Shrinks `ranges`, and keeps each `x` at which it can be at most `most`. False only if there is none.
    /// Each term is at most `most` less the least of the others.
    pub fn narrow(&self, most: f64, centres: &[f64], ranges: &mut [Interval]) -> bool {
        if self.value.is_empty() || self.slopes.iter().any(|slope| slope.is_empty()) || !most.is_finite() {
            return true;
        }
        let step = |k: usize, range: Interval| range - Interval::point(centres[k]);
        let terms: Vec<Interval> = (0..ranges.len()).map(|k| self.slopes[k] * step(k, ranges[k])).collect();
        let mut later = vec![self.value - most; terms.len() + 1];
        for k in (0..terms.len()).rev() {
            later[k] = later[k + 1] + terms[k];
        }
        let mut earlier = Interval::ZERO;
        for (k, range) in ranges.iter_mut().enumerate() {
            let room = Interval::at_most(-(earlier + later[k + 1]).lo());
            *range = range.intersect(step(k, *range).mul_rev(self.slopes[k], room) + Interval::point(centres[k]));
            earlier += terms[k];
        }
        later[0].lo() <= 0.0 && ranges.iter().all(|range| !range.is_empty())
    }
}
