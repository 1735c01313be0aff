//! Supporting lines of a function of one argument: given any slope, an offset that is proved.

use super::{Elementary, Function};
use crate::trusted::number::Interval;

/// `sign·f(x) − slope·x`, where `sign` is 1 for a line under `f` and −1 for one over it.
#[derive(Clone, Copy, Debug)]
pub struct Tilted {
    pub function: Function,
    pub sign: f64,
    pub slope: f64,
}

/// How a function bends on an interval.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Curvature {
    Convex,
    Concave,
    Unknown,
}

impl Function {
    /// The curvature of `sign·f` on the part of `x` where `f` is defined. A line counts as concave.
    pub fn curvature(self, sign: f64, x: Interval) -> Curvature {
        let has_pole = match self {
            Self::WholePower(2) => return if sign > 0.0 { Curvature::Convex } else { Curvature::Concave },
            Self::WholePower(n) => n < 0 && x.lo() < 0.0 && x.hi() > 0.0,
            Self::Named(Elementary::Tan) => !x.avoids_tan_poles(),
            _ => false,
        };
        let second = self.second_derivative(x) * sign;
        match () {
            () if has_pole || second.is_empty() => Curvature::Unknown,
            () if second.hi() <= 0.0 => Curvature::Concave,
            () if second.lo() >= 0.0 => Curvature::Convex,
            () => Curvature::Unknown,
        }
    }

    /// Enclosures, in order, of the points where it may change curvature; `None` if `x` holds many.
    fn inflections(self, x: Interval) -> Option<Vec<Interval>> {
        let phase = match self {
            Self::Named(Elementary::Sin | Elementary::Tan) => 0.0,
            Self::Named(Elementary::Cos) => 0.5,
            _ => return Some(vec![Interval::ZERO]),
        };
        let turns = x.multiples_of_pi(phase);
        let count = if turns.is_empty() { 0.0 } else { turns.hi() - turns.lo() + 1.0 };
        (count <= 5.0).then(|| {
            (0..count as u8).map(|k| (Interval::point(turns.lo()) + (f64::from(k) + phase)) * Interval::PI).collect()
        })
    }
}

impl Tilted {
    /// A double ≤ its value at every point of `x` where `f` is defined, or at every integer there.
    /// `touch` is a guess at where the least value lies; any guess is sound.
    pub fn least(self, x: Interval, integer: bool, touch: f64) -> f64 {
        let x = self.function.defined_part(x);
        if integer && touch.abs() < 1e15 {
            let (left, right) = (Interval::at_most(touch.floor()), Interval::at_least(touch.floor() + 1.0));
            return self.least(x.intersect(left), false, touch).min(self.least(x.intersect(right), false, touch));
        }
        let curvature = self.function.curvature(self.sign, x);
        let inflections = (curvature == Curvature::Unknown).then(|| self.function.inflections(x)).flatten();
        let Some(inflections) = inflections else { return self.least_on_piece(x, curvature, touch) };
        // The pieces cover x whatever the inflections are, and each one's curvature is proved anew.
        let (mut least, mut from) = (f64::INFINITY, f64::NEG_INFINITY);
        for to in inflections.iter().flat_map(|at| [at.lo(), at.hi()]).chain([f64::INFINITY]) {
            let piece = x.intersect(Interval::new(from, to));
            if !piece.is_empty() {
                let curvature = self.function.curvature(self.sign, piece);
                let touch = if curvature == Curvature::Convex { self.lowest_point(piece, touch) } else { touch };
                least = least.min(self.least_on_piece(piece, curvature, touch));
            }
            from = from.max(to);
        }
        least
    }

    fn value(self, x: Interval) -> Interval {
        self.function.enclose(x) * self.sign - x * self.slope
    }

    fn derivative(self, x: Interval) -> Interval {
        let derivative = self.function.derivative(x) * self.sign - self.slope;
        if derivative.is_empty() { Interval::ENTIRE } else { derivative }
    }

    fn least_on_piece(self, x: Interval, curvature: Curvature, touch: f64) -> f64 {
        match curvature {
            _ if x.is_empty() || x.is_point() => self.value(x).lo(),
            Curvature::Convex => self.least_if_convex(x, touch),
            Curvature::Concave => self.least_if_concave(x),
            Curvature::Unknown => self.value(x).lo(),
        }
    }

    /// A convex function lies above its tangent at any point.
    fn least_if_convex(self, x: Interval, touch: f64) -> f64 {
        let at = x.clamp(touch);
        let value = self.value(Interval::point(at));
        if !at.is_finite() || value.is_empty() {
            return self.value(x).lo();
        }
        // It rises from any point where its slope points outward, so a far end can be left out.
        let step = (1.0 + at.abs()) / 1048576.0;
        let (mut lo, mut hi) = x.ends();
        if at - lo > 1e6 * step && self.derivative(Interval::point(at - step)).hi() <= 0.0 {
            lo = at - step;
        }
        if hi - at > 1e6 * step && self.derivative(Interval::point(at + step)).lo() >= 0.0 {
            hi = at + step;
        }
        (value + self.derivative(Interval::point(at)) * (Interval::new(lo, hi) - at)).lo()
    }

    /// A concave function has its infimum at an end.
    fn least_if_concave(self, x: Interval) -> f64 {
        // Where f is undefined at an end, its values just inside enclose its limit there.
        let at = |end: f64, inside: f64| match self.value(Interval::point(end)) {
            value if value.is_empty() => self.value(Interval::point(end).hull(Interval::point(inside))).lo(),
            value => value.lo(),
        };
        let (left, right) = (|| at(x.lo(), x.lo().next_up()), || at(x.hi(), x.hi().next_down()));
        match (x.lo().is_finite(), x.hi().is_finite()) {
            (true, true) => left().min(right()),
            (true, false) if self.derivative(x).lo() >= 0.0 => left(),
            (false, true) if self.derivative(x).hi() <= 0.0 => right(),
            _ => f64::NEG_INFINITY,
        }
    }

    /// About where it is least on a piece where it is convex. Intervals make this the same on every machine.
    fn lowest_point(self, x: Interval, guess: f64) -> f64 {
        if !x.is_bounded() {
            return guess;
        }
        let (mut lo, mut hi) = x.ends();
        for _ in 0..30 {
            let middle = lo.midpoint(hi);
            if self.derivative(Interval::point(middle)).mid() > 0.0 { hi = middle } else { lo = middle }
        }
        lo.midpoint(hi)
    }
}
