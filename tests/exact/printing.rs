//! Exact numbers as text, however long they are.

use surebound::Rational;
use surebound::trusted::number::text::{parse_rational, printing_error, spell_exactly};
use surebound::trusted::number::{Natural, RationalExt};

#[test]
fn a_decimal_of_any_length_is_printed_and_read_back() {
    for places in [3, 15_000, 70_000] {
        let value = Rational::from_parts((-3).into(), Natural::from(10u8).pow(places));
        assert!(value.to_decimal() == Some(format!("-0.{}3", "0".repeat(places - 1))), "{places}");
        assert!(parse_rational(&spell_exactly(&value)) == Ok(value), "{places}");
    }
}

#[test]
fn the_shortest_decimal_of_a_double_is_not_that_double() {
    assert_eq!([0.5, 2f64.powi(60), f64::INFINITY].map(printing_error), [0.0, 24.0, f64::INFINITY]);
    assert!((5.55e-18..5.56e-18).contains(&printing_error(0.1)));
}
