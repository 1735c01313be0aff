//! Seeded random LPs.

use fastrand::Rng;
use surebound::propose::oracle::exact::{self, Verdict};
use surebound::propose::oracle::{Basis, Fault, Faulty, OracleFactory, Position};
use surebound::trusted::model::{LinearProgram, LinearRow, Range};
use surebound::trusted::number::{Rational, parse_decimal};
use surebound::trusted::run::Stop;

use crate::naive::{Truth, eliminate, verified};

/// Small and often tied; if `wild`, now and then off by less than a double can see, or huge, or tiny.
pub fn number(random: &mut Rng, wild: bool) -> Rational {
    let plain = Rational::from(random.i32(-4..=4)) / Rational::from(random.u32(1..=3));
    let power = |exponent: i32| parse_decimal(&format!("1e{exponent}")).unwrap();
    match random.u32(..12) {
        0 if wild => plain + power(-random.i32(8..40)),
        1 if wild => plain * power(random.i32(-30..30)),
        2 if wild && random.u32(..8) == 0 => plain * power(random.i32(-400..400)),
        _ => plain,
    }
}

/// A range that mostly contains `near`.
fn range(random: &mut Rng, near: &Rational, wild: bool) -> Range {
    let mut end = |sign: i32| {
        let gap = number(random, wild);
        let gap = if gap < Rational::ZERO && random.u32(..12) > 0 { Rational::ZERO } else { gap };
        (random.u32(..5) < 3).then(|| near + gap * Rational::from(sign))
    };
    Range { lower: end(-1), upper: end(1) }
}

pub fn program(random: &mut Rng, columns: usize, rows: usize, wild: bool) -> LinearProgram {
    let inside: Vec<_> = (0..columns).map(|_| number(random, wild)).collect();
    let row = |random: &mut Rng| {
        let mut row = LinearRow::default();
        for column in 0..columns {
            if random.usize(..columns) < 4 {
                row.entries.push((column, number(random, wild)));
            }
        }
        row.entries.retain(|entry| !entry.1.is_zero());
        LinearRow { sides: range(random, &row.activity(&inside), wild), ..row }
    };
    LinearProgram {
        costs: (0..columns).map(|_| number(random, wild)).collect(),
        offset: number(random, wild),
        bounds: inside.iter().map(|value| range(random, value, wild)).collect(),
        rows: (0..rows).map(|_| row(random)).collect(),
    }
}

fn any_basis(random: &mut Rng, lp: &LinearProgram) -> Basis {
    let all = [Position::Lower, Position::Basic, Position::Upper, Position::Zero];
    let mut some = |count: usize| (0..count + random.usize(..2)).map(|_| all[random.usize(..4)]).collect();
    Basis { columns: some(lp.bounds.len()), rows: some(lp.rows.len()) }
}

#[test]
fn small_programs_agree_with_elimination() {
    let mut seen = [0; 3];
    for seed in 0..1500 {
        let random = &mut Rng::with_seed(seed);
        let (columns, rows) = (random.usize(0..=3), random.usize(0..=4));
        let lp = program(random, columns, rows, seed % 2 == 0);
        let start = random.bool().then(|| any_basis(random, &lp));
        let truth = verified(&lp, &exact::solve(&lp, start.as_ref(), &OracleFactory::default(), &Stop::default()));
        assert_eq!(truth, eliminate(&lp), "seed {seed}");
        seen[usize::from(truth == Truth::Infeasible) + 2 * usize::from(truth == Truth::Unbounded)] += 1;
    }
    assert!(seen.iter().all(|count| *count > 100), "{seen:?}");
}

#[test]
fn larger_programs_come_with_proofs_and_an_optimal_start_needs_no_oracle() {
    let forbidden = OracleFactory::new(|| panic!("the start is optimal"));
    let mut optimal = 0;
    for seed in 0..120 {
        let lp = program(&mut Rng::with_seed(seed), 12, 16, seed % 2 == 0);
        let verdict = exact::solve(&lp, None, &OracleFactory::default(), &Stop::default());
        let truth = verified(&lp, &verdict);
        if let Verdict::Optimal { basis, .. } = &verdict {
            assert_eq!(verified(&lp, &exact::solve(&lp, Some(basis), &forbidden, &Stop::default())), truth);
            optimal += 1;
        }
    }
    assert!(optimal > 10, "{optimal}");
}

#[test]
fn a_lying_oracle_changes_nothing() {
    let faults = [
        Fault::FlippedSigns,
        Fault::NotFinite,
        Fault::FalseInfeasible,
        Fault::FalseUnbounded,
        Fault::FalsePoint,
        Fault::EarlyStop(1),
        Fault::LooseTolerance(0.1),
    ];
    for (seed, fault) in (0..280).zip(faults.iter().cycle()) {
        let lp = program(&mut Rng::with_seed(seed), 6, 7, seed % 2 == 0);
        let [honest, lied_to] = [OracleFactory::default(), Faulty::factory(*fault, 1.0, seed)]
            .map(|oracle| verified(&lp, &exact::solve(&lp, None, &oracle, &Stop::default())));
        assert_eq!(honest, lied_to, "seed {seed}");
    }
}
