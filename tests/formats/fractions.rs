//! Rounded numbers that are read as the short fractions that they stand for.

use surebound::trusted::number::text::parse_rational;
use surebound::trusted::number::{Replacements, exact, parse_decimal};
use surebound::{Floats, Format, Model, Rational, ReadOptions};

use crate::{meaning, nl};

fn literal(text: &str) -> Rational {
    Replacements::default().read_literal(text, parse_decimal(text).unwrap())
}

fn double(value: f64) -> Rational {
    Replacements::default().read_double(exact(value).unwrap())
}

fn unrounded(file: impl AsRef<[u8]>) -> Model {
    Model::read_bytes_with(file.as_ref(), "test", None, &ReadOptions::default().fractions(true)).unwrap().model
}

fn changes(model: &Model) -> Vec<String> {
    model.fractions().iter().map(ToString::to_string).collect()
}

#[test]
fn a_rounded_literal_is_its_fraction() {
    for (text, expected) in [
        ("0.333333333", "1/3"),
        ("-.6667", "-2/3"),
        ("33.3333", "100/3"),
        ("0.142857", "1/7"),
        ("8.333333D-2", "1/12"),
        ("+16666667e-8", "1/6"),
        ("0.90000000000000002", "9/10"),
        ("0.30000000000000004", "3/10"),
        ("0.99999999999999989", "1"),
        ("1.2345677999999999", "1.2345678"),
        ("9.9999999999999995e-08", "1e-7"),
        ("0.1000000000000000055511151231257827021181583404541015625", "1/10"),
    ] {
        assert_eq!(literal(text), parse_rational(expected).unwrap(), "{text}");
    }
}

#[test]
fn ordinary_data_are_left_alone() {
    let short = ["0.33", "0.333", "1.07", "3.14159", "1234.5678", "2.71828", "0.1429", "1e-9", "0.000001", "0.999999"];
    let not_rounded_fractions = ["0.666666", "0.33330000", "3.1415926535897931", "1.4142135623730951"];
    let extreme = ["0", "-0.0", "100000000000000001", "1e30", "3.333333333e-400", "4.9e-324", "4503599627370495.5"];
    for text in short.into_iter().chain(not_rounded_fractions).chain(extreme) {
        assert_eq!(literal(text), parse_decimal(text).unwrap(), "{text}");
    }
}

#[test]
fn chance_matches_are_rare() {
    let changed = |text: String| literal(&text) != parse_decimal(&text).unwrap();
    assert_eq!((0..1000).filter(|digits| changed(format!("7.{digits:03}"))).count(), 0);
    assert_eq!((0..10_000).filter(|digits| changed(format!("7.{digits:04}"))).count(), 2);
    let mut random = fastrand::Rng::with_seed(1);
    for places in [6, 9, 12, 16] {
        let count = (0..10_000).filter(|_| changed(format!("{:.places$}", random.f64() * 10.0))).count();
        assert!(count <= 4, "{count} with {places} places");
    }
}

#[test]
fn every_small_fraction_is_recovered_from_its_double_and_from_twelve_places() {
    let mut random = fastrand::Rng::with_seed(2);
    for _ in 0..2000 {
        let (top, bottom) = (random.i32(-9999..9999), random.i32(1..1000));
        let (fraction, value) = (Rational::from(top) / Rational::from(bottom), f64::from(top) / f64::from(bottom));
        assert_eq!(double(value), fraction);
        assert_eq!(literal(&format!("{value:.12}")), fraction);
    }
    assert_eq!(double(0.333_333_333), parse_decimal("0.333333333").unwrap());
    for value in [std::f64::consts::PI, 1.0 / 3.0 + 1e-15, f64::MAX, 5e-324] {
        assert_eq!(double(value), exact(value).unwrap());
    }
}

#[test]
fn each_format_reads_coefficients_sides_and_bounds() {
    for file in [
        "ROWS\n G c0\nCOLUMNS\n v0 c0 -0.333333333\nRHS\n R c0 -0.142857\nBOUNDS\n UP B v0 0.90000000000000002\nENDATA",
        "min\nst\n c0: - 0.333333333 v0 >= -0.142857\nbounds\n v0 <= 0.90000000000000002\nend",
        "var v0 >= 0, <= 0.90000000000000002; minimize f: 0; c0: -0.333333333*v0 >= -0.142857;",
        "g3 1 1 0\n 1 1 0\n 0 0\n 0 0\n 0 0 0\n 0 0\n 0 0 0 0 0\n 1 0\n 0 0\n 0 0 0 0 0\nC0\nn0\nx1\n0 0.6666667\n\
         b\n0 0 0.90000000000000002\nr\n2 -0.142857\nJ0 1\n0 -0.333333333\n",
    ] {
        let model = unrounded(file);
        let expected = meaning("var v0 >= 0, <= 9/10; minimize obj: 0; c0: -v0/3 >= -1/7;");
        assert_eq!(meaning(model.export(Format::Mod).unwrap().text), expected);
        assert_eq!(changes(&model), ["0.142857 as 1/7", "0.333333333 as 1/3", "0.90000000000000002 as 9/10"]);
        assert!(crate::read(file).model.fractions().is_empty());
    }
}

#[test]
fn a_double_in_a_binary_file_is_read_within_a_few_ulps() {
    let mut file = nl::binary(false);
    let at = file.windows(8).position(|bytes| bytes == 0.25f64.to_le_bytes()).unwrap();
    file[at..at + 8].copy_from_slice(&(1.0f64 - 2.0 / 3.0).to_le_bytes());
    let model = unrounded(file);
    assert_eq!(changes(&model), ["0.33333333333333337 as 1/3"]);
    assert!(model.export(Format::Mod).unwrap().text.contains("integer, >= 1/3"));
}

#[test]
fn the_builder_reads_floats_as_fractions() {
    let mut model = Model::new();
    model.set_floats(Floats::Fractions);
    let x = model.continuous("x", 0.5..=0.1 + 0.7).unwrap();
    model.minimize(-1.0 / 3.0 * x).unwrap();
    let expected = meaning("var x >= 1/2, <= 4/5; minimize obj: -x/3;");
    assert_eq!(meaning(model.export(Format::Mod).unwrap().text), expected);
    assert_eq!(changes(&model), ["0.3333333333333333 as 1/3", "0.7999999999999999 as 4/5"]);
}
