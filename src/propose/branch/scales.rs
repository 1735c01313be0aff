//! How large a range is for its variable, and where to halve it, for searches that want small boxes.

use crate::trusted::number::Interval;

/// Ranges this near to each other, for their scale, count as touching.
const TOUCHING: f64 = 1e-6;
/// So do those that are no further apart than they are wide, up to this.
const NEIGHBOURING: f64 = 1e-3;
/// Off the middle, since round numbers are often roots.
const SHARE_BELOW: f64 = 0.492_187_5;

/// The width of each variable's stated bounds.
pub struct Scales(Vec<f64>);

impl Scales {
    pub fn new(bounds: impl IntoIterator<Item = Interval>) -> Self {
        Self(bounds.into_iter().map(Interval::width).collect())
    }

    /// The size of the values in `range`, but at least 1, unless the variable's bounds are nearer together than that.
    fn of(&self, variable: usize, range: Interval) -> f64 {
        range.clamp(0.0).abs().max(1.0).min(self.0[variable]).max(f64::MIN_POSITIVE)
    }

    pub fn relative_width(&self, variable: usize, range: Interval) -> f64 {
        range.width() / self.of(variable, range)
    }

    /// The largest relative width among `variables`.
    pub fn size(&self, variables: &[usize], ranges: &[Interval]) -> f64 {
        variables.iter().map(|at| self.relative_width(*at, ranges[*at])).fold(0.0, f64::max)
    }

    /// `range` and what counts as next to it. Contraction leaves gaps between the boxes around one point.
    pub fn reach(&self, variable: usize, range: Interval) -> Interval {
        let scale = self.of(variable, range);
        range + Interval::UNIT * (range.width().min(NEIGHBOURING * scale) + TOUCHING * scale)
    }

    /// The `variables` that can be halved, the widest first. Unbounded ones take turns, the least far out first.
    pub fn widest_first(&self, variables: &[usize], ranges: &[Interval]) -> Vec<usize> {
        let mut order: Vec<usize> =
            variables.iter().copied().filter(|at| halving_point(ranges[*at]).is_some()).collect();
        let key = |at: &usize| (self.relative_width(*at, ranges[*at]), -ranges[*at].clamp(0.0).abs());
        order.sort_by(|a, b| key(b).0.total_cmp(&key(a).0).then(key(b).1.total_cmp(&key(a).1)));
        order
    }
}

/// A point inside `range`, if doubles have one. Toward an infinite end the steps grow, at first geometrically.
pub fn halving_point(range: Interval) -> Option<f64> {
    let outward = |end: f64| if end < 1.0 { 1.5 } else { (end * 8.0).max(end * end / 1e6).min(f64::MAX) };
    let at = match (range.lo().is_finite(), range.hi().is_finite()) {
        (true, true) => range.lo() * (1.0 - SHARE_BELOW) + range.hi() * SHARE_BELOW,
        (true, false) => outward(range.lo()),
        (false, _) => -outward(-range.hi()),
    };
    (range.lo() < at && at < range.hi()).then_some(at)
}
