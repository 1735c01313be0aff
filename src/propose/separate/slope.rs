//! The choice of slope for a supporting line. A poor choice gives a weak row, never a false one.

use crate::trusted::model::{Curvature, Function, Tilted};
use crate::trusted::number::Interval;

const SAMPLES: u32 = 32;

/// About the slope of the convex envelope of `sign·f` over `range` at `at`, and where it touches.
pub fn choose(function: Function, sign: f64, range: Interval, integer: bool, at: f64) -> Option<(f64, f64)> {
    let value = |x: f64| sign * function.estimate(x);
    let tangent = |x: f64| sign * function.estimate_derivatives(x).0;
    let (lo, hi) = range.ends();
    let at = match range.clamp(at) {
        f64::INFINITY => lo.max(0.0) * 4.0 + 4.0,
        f64::NEG_INFINITY => hi.min(0.0) * 4.0 - 4.0,
        at => at,
    };
    // A function may be undefined or vertical at an end.
    let inward = |x: f64, share: f64| {
        let reach = share * (hi - lo).min(1.0 + x.abs());
        if x == hi { x - reach } else { x + reach }
    };
    let chosen = match function.curvature(sign, range) {
        _ if range.is_point() => return None,
        Curvature::Convex if integer && at.abs() < 1e9 => {
            let k = at.floor().min(hi - 1.0);
            (value(k + 1.0) - value(k), k)
        }
        Curvature::Convex => {
            let at = if tangent(at).abs() < 1e9 && value(at).is_finite() { at } else { inward(at, 1e-3) };
            (tangent(at), at)
        }
        Curvature::Concave if range.is_bounded() => {
            let end = |x: f64| if value(x).is_nan() { value(inward(x, 1e-18)) } else { value(x) };
            ((end(hi) - end(lo)) / (hi - lo), at)
        }
        Curvature::Concave => {
            let slopes = function.derivative(range) * sign;
            (if hi.is_infinite() { slopes.lo() } else { slopes.hi() }, at)
        }
        Curvature::Unknown => {
            let offset = value(at) - tangent(at) * at;
            let least = Tilted { function, sign, slope: tangent(at) }.least(range, false, at);
            let tangent_holds = least >= offset - 1e-9 * (1.0 + offset.abs());
            (if tangent_holds || !range.is_bounded() { tangent(at) } else { sampled_slope(value, range, at) }, at)
        }
    };
    chosen.0.is_finite().then_some(chosen)
}

/// The slope at `at` of the lower hull of samples.
fn sampled_slope(value: impl Fn(f64) -> f64, range: Interval, at: f64) -> f64 {
    let slope = |a: (f64, f64), b: (f64, f64)| (b.1 - a.1) / (b.0 - a.0);
    let mut hull: Vec<(f64, f64)> = Vec::new();
    for step in 0..=SAMPLES {
        let x = range.lo() + (range.hi() - range.lo()) * f64::from(step) / f64::from(SAMPLES);
        let point = (x, value(x));
        while matches!(hull[..], [.., a, b] if slope(a, b) >= slope(b, point)) {
            hull.pop();
        }
        hull.push(point);
    }
    let right = hull.partition_point(|point| point.0 < at).clamp(1, hull.len() - 1);
    slope(hull[right - 1], hull[right])
}
