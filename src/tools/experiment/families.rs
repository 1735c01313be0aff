//! Seeded generators of small models that are hard for doubles. Each has an optimum in closed form.

use std::fmt::Write;

use fastrand::Rng;

use crate::trusted::number::{Integer, Rational};

#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
pub enum Family {
    /// The best column has a cost and a coefficient below any tolerance
    Tiny,
    /// Fixed charges whose switches leak within the integrality tolerance
    BigM,
    /// A recurrence that multiplies each rounding error
    Chain,
    /// Two nearly parallel lines that meet far away
    Far,
}

/// A model in the LP format.
pub struct Generated {
    pub file_name: String,
    pub text: String,
    pub optimum: Rational,
}

impl Family {
    /// Member `index` of the family. It does not depend on how many others are made.
    pub fn generate(self, seed: u64, index: u32) -> Generated {
        let mut rng = Rng::with_seed(Rng::with_seed(seed).u64(..) ^ (u64::from(index) << 2 | self as u64));
        let (name, (body, optimum)) = match self {
            Self::Tiny => ("tiny", tiny(&mut rng)),
            Self::BigM => ("big_m", big_m(&mut rng)),
            Self::Chain => ("chain", chain(&mut rng)),
            Self::Far => ("far", far(&mut rng)),
        };
        let text = format!("\\ optimum: {optimum}\nMinimize\n{body}End\n");
        Generated { file_name: format!("{name}_{seed}_{index}.lp"), text, optimum }
    }
}

/// A unit of the budget earns 1 through `y`, and `gain` through `x`.
fn tiny(rng: &mut Rng) -> (String, Rational) {
    let (digits, gain, budget) = (rng.u32(8..=18), rng.i64(2..=9), rng.i64(1..=99));
    let body = format!(" cost: - y - {gain}e-{digits} x\nSubject To\n budget: y + 1e-{digits} x <= {budget}\n");
    (body, (-gain * budget).into())
}

/// With no capacities, one site serves all the demand.
fn big_m(rng: &mut Rng) -> (String, Rational) {
    let (digits, demand) = (rng.u32(5..=12), rng.i64(1..=20));
    let sites: Vec<_> = (0..rng.usize(3..=8)).map(|_| (rng.i64(10..=99), rng.i64(1..=9))).collect();
    let [mut cost, mut supply, mut links, mut switches] = [const { String::new() }; 4];
    for (i, (fixed, unit)) in sites.iter().enumerate() {
        _ = write!(cost, " + {fixed} open{i} + {unit} x{i}");
        _ = write!(supply, " + x{i}");
        _ = writeln!(links, " link{i}: x{i} - 1e{digits} open{i} <= 0");
        _ = write!(switches, " open{i}");
    }
    let optimum = sites.iter().fold(i64::MAX, |least, (fixed, unit)| least.min(fixed + unit * demand));
    (format!(" cost:{cost}\nSubject To\n demand:{supply} >= {demand}\n{links}Binary\n{switches}\n"), optimum.into())
}

/// `xᵢ₊₁ − 1/q ≥ rate·(xᵢ − 1/q)` and `x₀ ≥ 1/q`, so the last is least when all are `1/q`.
fn chain(rng: &mut Rng) -> (String, Rational) {
    let (length, rate, q) = (rng.u32(12..=30), rng.u32(5..=12), [3u32, 7, 11, 13][rng.usize(..4)]);
    let mut body = format!(" cost: x{length}\nSubject To\n start: {q} x0 >= 1\n");
    for i in 0..length {
        _ = writeln!(body, " link{i}: {q} x{} - {} x{i} >= -{}", i + 1, q * rate, rate - 1);
    }
    (body, Rational::from_parts(Integer::ONE, q.into()))
}

/// `(1 + δ)x − width ≤ y ≤ x` leaves `x ≤ width/δ`.
fn far(rng: &mut Rng) -> (String, Rational) {
    let (digits, width) = (rng.usize(4..=14), rng.i64(1..=9));
    let slope = format!("1.{}1", "0".repeat(digits - 1));
    let body = format!(" cost: - x\nSubject To\n above: {slope} x - y <= {width}\n below: y - x <= 0\n");
    (body, (-width * 10i64.pow(digits as u32)).into())
}
