//! Numbers as text: bounds rounded outward, and rationals with no digit lost.

use serde::{Deserialize, Deserializer, Serialize, Serializer, de};

use super::{Integer, LiteralError, MAX_DIGITS, Natural, Rational, RationalExt, exact, parse_decimal};

/// A decimal ≤ `value`, of at most `digits` (1 to 18) significant digits.
pub fn decimal_below(value: f64, digits: usize) -> String {
    directed(value, digits, -1)
}

/// A decimal ≥ `value`, of at most `digits` (1 to 18) significant digits.
pub fn decimal_above(value: f64, digits: usize) -> String {
    directed(value, digits, 1)
}

/// Rounds to nearest, compares in rationals, and moves the last digit by `step` if it fell on the wrong side.
fn directed(value: f64, digits: usize, step: i64) -> String {
    let Some(target) = exact(value) else { return value.to_string() };
    let nearest = format!("{value:.0$e}", digits - 1);
    let (mantissa, exponent) = nearest.split_once('e').expect("the format has an exponent");
    let mantissa: i64 = mantissa.replace('.', "").parse().expect("18 digits fit");
    let exponent: i64 = exponent.parse().expect("the exponent is an integer");
    let wrong_side = parse_decimal(&nearest).expect("it is a decimal").cmp(&target) as i64 == -step;
    spell(mantissa + step * i64::from(wrong_side), exponent + 1 - digits as i64)
}

/// A double ≥ the distance from `value` to the decimal that `{value:?}` prints; +∞ if it is not finite.
pub fn printing_error(value: f64) -> f64 {
    let pair = exact(value).zip(parse_decimal(&format!("{value:?}")).ok());
    pair.map_or(f64::INFINITY, |(double, printed)| (double - printed).magnitude().enclose().hi())
}

/// `mantissa · 10^shift`, with an exponent only if it is very large or small.
fn spell(mantissa: i64, shift: i64) -> String {
    let all = mantissa.unsigned_abs().to_string();
    let digits = all.trim_end_matches('0');
    let before_point = all.len() as i64 + shift;
    let size = match before_point {
        _ if mantissa == 0 => all,
        -4..=0 => format!("0.{}{digits}", "0".repeat(-before_point as usize)),
        1..=16 if digits.len() as i64 <= before_point => format!("{digits:0<0$}", before_point as usize),
        1..=16 => format!("{}.{}", &digits[..before_point as usize], &digits[before_point as usize..]),
        _ if digits.len() == 1 => format!("{digits}e{}", before_point - 1),
        _ => format!("{}.{}e{}", &digits[..1], &digits[1..], before_point - 1),
    };
    if mantissa < 0 { format!("-{size}") } else { size }
}

/// `value` as a decimal if that is exact and not much longer than the fraction, else as the fraction.
pub fn spell_exactly(value: &Rational) -> String {
    let fraction = value.to_string();
    readable_decimal(value).filter(|decimal| decimal.len() <= fraction.len() + 4).unwrap_or(fraction)
}

/// A positive `size` as in `1e-9` where that is exact, and else in full. So it is never shown as smaller than it is.
pub fn spell_size(size: &Rational) -> String {
    let short = format!("{:e}", size.to_double());
    if parse_rational(&short).is_ok_and(|shown| shown == *size) { short } else { spell_exactly(size) }
}

/// `value` as an exact decimal, if it has one that is short enough for [`parse_rational`] to read back.
pub fn readable_decimal(value: &Rational) -> Option<String> {
    value.to_decimal().filter(|decimal| decimal.len() <= MAX_DIGITS)
}

/// The rational that `-10/21` or a decimal literal spells.
pub fn parse_rational(text: &str) -> Result<Rational, LiteralError> {
    let is_natural = |part: &str| !part.is_empty() && part.bytes().all(|byte| byte.is_ascii_digit());
    let (top, bottom) = text.split_once('/').unwrap_or((text, "1"));
    if !is_natural(top.strip_prefix('-').unwrap_or(top)) || !is_natural(bottom) {
        return parse_decimal(text);
    }
    match (top.parse::<Integer>(), bottom.parse::<Natural>()) {
        (Ok(top), Ok(bottom)) if !bottom.is_zero() => Ok(Rational::from_parts(top, bottom)),
        _ => Err(LiteralError::Malformed),
    }
}

/// A rational that `serde` writes as the string `"10/21"`.
#[derive(Clone, Debug, PartialEq)]
pub struct Fraction(pub Rational);

impl Serialize for Fraction {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_str(&self.0)
    }
}

impl<'de> Deserialize<'de> for Fraction {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let text = String::deserialize(deserializer)?;
        parse_rational(&text).map(Self).map_err(|why| de::Error::custom(format!("bad number {text:?}: {why}")))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn printed_bounds_enclose_the_double() {
        let mut random = fastrand::Rng::with_seed(1);
        let edges = [0.1, 1e23, 0.999_999_999_999_999_9, f64::MAX, 5e-324, -1e15, 1e16, 1e-5];
        for value in (0..500).map(|_| f64::from_bits(random.u64(..))).chain(edges).filter(|value| value.is_finite()) {
            for digits in [1, 3, 15, 17] {
                let [below, above] = [decimal_below, decimal_above].map(|print| parse_decimal(&print(value, digits)));
                assert!((below.unwrap()..=above.unwrap()).contains(&exact(value).unwrap()), "{value:e} {digits}");
            }
        }
    }

    #[test]
    fn bounds_are_short_where_they_can_be() {
        assert_eq!([decimal_below(0.1, 6), decimal_above(0.1, 6)], ["0.1", "0.100001"]);
        assert_eq!([decimal_below(-9700.0, 15), decimal_above(-0.0, 15)], ["-9700", "0"]);
        assert_eq!([decimal_below(f64::NEG_INFINITY, 15), decimal_above(1e20, 15)], ["-inf", "1e20"]);
    }

    #[test]
    fn fractions_are_read_strictly() {
        assert_eq!(parse_rational("-2/8"), parse_decimal("-0.25"));
        for bad in ["1/0", "1/", "/2", "1/-2", "1_0/3", "1.5/2", ""] {
            assert!(parse_rational(bad).is_err(), "{bad}");
        }
    }
}
