//! Directed rounding without changing the rounding mode: round to nearest, find the sign of the
//! error exactly, and step only if it points the wrong way.
//!
//! Each `_down` result is ≤ the real result and each `_up` result is ≥ it. None is NaN: an
//! undefined case gives the infinity on the safe side. Zero times anything is zero.

/// Below this size the error of a product or quotient may itself underflow, so its sign is lost.
const TINY: f64 = 1e-290;

#[inline]
fn step_down(value: f64) -> f64 {
    if value.is_nan() { f64::NEG_INFINITY } else { value.next_down() }
}

/// A double ≤ `a + b`, by Knuth's TwoSum.
#[inline]
pub fn add_down(a: f64, b: f64) -> f64 {
    let sum = a + b;
    let from_b = sum - a;
    let error = (a - (sum - from_b)) + (b - from_b);
    if error >= 0.0 && error.is_finite() { sum } else { step_down(sum) }
}

/// A double ≥ `a + b`.
#[inline]
pub fn add_up(a: f64, b: f64) -> f64 {
    -add_down(-a, -b)
}

/// A double ≤ `a − b`.
#[inline]
pub fn sub_down(a: f64, b: f64) -> f64 {
    add_down(a, -b)
}

/// A double ≥ `a − b`.
#[inline]
pub fn sub_up(a: f64, b: f64) -> f64 {
    -add_down(-a, b)
}

/// A double ≤ `a · b`.
#[inline]
pub fn mul_down(a: f64, b: f64) -> f64 {
    let product = a * b;
    if product.abs() >= TINY {
        if a.mul_add(b, -product) >= 0.0 { product } else { product.next_down() }
    } else if a == 0.0 || b == 0.0 {
        0.0
    } else {
        step_down(product)
    }
}

/// A double ≥ `a · b`.
#[inline]
pub fn mul_up(a: f64, b: f64) -> f64 {
    -mul_down(-a, b)
}

/// A double ≤ `a / b`; −∞ if `b` is zero.
#[inline]
pub fn div_down(a: f64, b: f64) -> f64 {
    if b == 0.0 || b.is_nan() {
        return f64::NEG_INFINITY;
    }
    if a == 0.0 {
        return 0.0;
    }
    let quotient = a / b;
    let remainder = (-quotient).mul_add(b, a);
    let excess = if b > 0.0 { remainder } else { -remainder };
    if excess >= 0.0 && a.abs() >= TINY && quotient.abs() >= TINY { quotient } else { step_down(quotient) }
}

/// A double ≥ `a / b`; +∞ if `b` is zero.
#[inline]
pub fn div_up(a: f64, b: f64) -> f64 {
    -div_down(-a, b)
}

/// A double ≤ `a·x` for every `a` in `[a.0, a.1]` and `x` in `[x.0, x.1]`.
#[inline]
pub fn least_product(a: (f64, f64), x: (f64, f64)) -> f64 {
    let at = |x: f64| mul_down(if x >= 0.0 { a.0 } else { a.1 }, x);
    if a.0 >= 0.0 {
        at(x.0)
    } else if a.1 <= 0.0 {
        at(x.1)
    } else {
        at(x.0).min(at(x.1))
    }
}
