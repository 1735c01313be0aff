//! Simple rationals near doubles. Singular and overdetermined systems often have no other roots.

use crate::trusted::number::Rational;

/// A fraction within `tolerance` of `value`, relative to its size or 1, that is too simple to be so near by chance.
pub fn simple_rational(value: f64, tolerance: f64) -> Option<Rational> {
    if value.is_nan() || value.abs() > 1e12 {
        return None;
    }
    let reach = tolerance * value.abs().max(1.0);
    let largest = (0.05 / reach.sqrt()).clamp(4.0, 1e6);
    let fraction = |top: f64, bottom: f64| {
        ((top / bottom - value).abs() <= reach)
            .then(|| Rational::from_parts((top as i64).into(), (bottom as u64).into()))
    };
    // The convergents of its continued fraction.
    let (mut previous, mut current, mut rest) = ((1.0, 0.0), (value.round(), 1f64), value - value.round());
    while current.1.abs() <= largest {
        if let Some(near) = fraction(current.0 * current.1.signum(), current.1.abs()) {
            return Some(near);
        }
        let term = rest.recip().round();
        rest = rest.recip() - term;
        (previous, current) = (current, (term * current.0 + previous.0, term * current.1 + previous.1));
    }
    let mut scales = (2..=9).map(|places| 10f64.powi(places)).take_while(|scale| scale * reach < 1e-2);
    scales.find_map(|scale| fraction((value * scale).round(), scale))
}
