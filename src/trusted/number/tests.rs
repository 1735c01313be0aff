use super::round::*;
use super::*;

/// Doubles of every size, with the edge cases over-represented.
fn any_double(rng: &mut fastrand::Rng) -> f64 {
    let size = match rng.u8(..8) {
        0 => [0.0, 1.0, f64::MAX, f64::MIN_POSITIVE, 5e-324, 2f64.powi(53)][rng.usize(..6)],
        1 => f64::from(rng.u8(..20)),
        2 | 3 => f64::from_bits(rng.u64(..f64::MAX.to_bits())),
        _ => rng.f64() * 10f64.powi(rng.i32(-5..6)),
    };
    if rng.bool() { size } else { -size }
}

fn assert_between(lo: f64, truth: &Rational, hi: f64, case: impl std::fmt::Debug) {
    assert!(lo == f64::NEG_INFINITY || exact(lo).unwrap() <= *truth, "{case:?}: {lo} is too high");
    assert!(hi == f64::INFINITY || exact(hi).unwrap() >= *truth, "{case:?}: {hi} is too low");
}

#[test]
fn directed_operations_bracket_the_exact_result() {
    let mut rng = fastrand::Rng::with_seed(1);
    for _ in 0..20_000 {
        let (a, b) = (any_double(&mut rng), any_double(&mut rng));
        let (p, q) = (exact(a).unwrap(), exact(b).unwrap());
        assert_between(add_down(a, b), &(&p + &q), add_up(a, b), (a, '+', b));
        assert_between(sub_down(a, b), &(&p - &q), sub_up(a, b), (a, '-', b));
        assert_between(mul_down(a, b), &(&p * &q), mul_up(a, b), (a, '*', b));
        if b != 0.0 {
            let quotient = &p / &q;
            assert_between(div_down(a, b), &quotient, div_up(a, b), (a, '/', b));
            assert_between(quotient.enclose().lo(), &quotient, quotient.enclose().hi(), (a, "over", b));
        }
        let cube = Interval::point(a).powi(3);
        assert_between(cube.lo(), &(&p * &p * &p), cube.hi(), (a, "cubed"));
    }
}

#[test]
fn exact_operations_lose_nothing() {
    assert_eq!([add_down(1.0, 2.0), mul_up(3.0, 4.0), div_down(1.0, 4.0)], [3.0, 12.0, 0.25]);
    assert_eq!(mul_down(0.0, f64::INFINITY), 0.0);
    assert_eq!(add_down(f64::INFINITY, f64::NEG_INFINITY), f64::NEG_INFINITY);
}

#[test]
fn a_dot_product_encloses_the_sum_with_rounded_factors() {
    let mut rng = fastrand::Rng::with_seed(2);
    for _ in 0..2_000 {
        let (mut dot, mut truth, terms) = (Dot::default(), Rational::ZERO, rng.usize(1..12));
        for _ in 0..terms {
            let meant = Rational::from(rng.i32(..)) / Rational::from(rng.u32(1..));
            let factor = any_double(&mut rng);
            dot.add(meant.to_double(), factor);
            truth += meant * exact(factor).unwrap();
        }
        assert_between(dot.enclose().lo(), &truth, dot.enclose().hi(), dot);
    }
}

#[test]
fn decimals_are_read_and_written_exactly() {
    for (text, value) in [("0.1", "1/10"), ("-1.5D2", "-150"), ("+.5e-1", "1/20"), ("12.", "12")] {
        let number = parse_decimal(text).unwrap();
        assert_eq!(number.to_string(), value);
        assert_eq!(parse_decimal(&number.to_decimal().unwrap()), Ok(number));
    }
    for text in ["", ".", "1,5", "1e", "--1", "1_0", "inf", "nan", "0x10"] {
        assert_eq!(parse_decimal(text), Err(LiteralError::Malformed), "{text}");
    }
    assert_eq!(parse_decimal("1e999999999"), Err(LiteralError::ExponentTooLarge));
    assert_eq!((Rational::ONE / Rational::from(3)).to_decimal(), None);
}

#[test]
fn numbers_past_the_range_of_doubles_are_enclosed() {
    assert_eq!(parse_decimal("1e400").unwrap().enclose(), Interval::at_least(f64::MAX));
    assert_eq!(parse_decimal("-1e-400").unwrap().enclose(), Interval::new(-5e-324, 0.0));
}

#[test]
fn the_default_mode_overrides_the_host_and_gives_it_back() {
    let probe = || {
        let (one, tiny) = std::hint::black_box((1.0, f64::MIN_POSITIVE));
        std::hint::black_box((one + tiny, tiny / 2.0))
    };
    let _host = DefaultFloatMode::hostile();
    let inside = {
        let _guard = DefaultFloatMode::enter();
        probe()
    };
    let after = probe();
    assert_eq!((inside.0, inside.1.to_bits()), (1.0, 1 << 51));
    assert_eq!((after.0, after.1.to_bits()), (1.0 + f64::EPSILON, 0));
}
