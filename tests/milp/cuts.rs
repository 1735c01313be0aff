//! Each cut is checked in rationals at each listed point.

use std::sync::Arc;

use surebound::propose::context::{Allowance, Propagator};
use surebound::propose::contract;
use surebound::propose::oracle::{Claim, Effort, OracleFactory, Relaxation};
use surebound::propose::separate::cuts::{self, Pool, Round};
use surebound::trusted::model::Problem;
use surebound::trusted::number::RationalExt;
use surebound::trusted::proof::{Fact, Reason, Split};
use surebound::trusted::rules::Domain;
use surebound::trusted::rules::cut::{Literal, by_knapsack, by_split, by_sum};
use surebound::trusted::run::Stop;

use crate::case::Case;
use crate::model;

fn root(case: &Case) -> (Domain, Vec<Arc<Fact>>) {
    let problem = Arc::new(Problem::new(&model(&case.text)));
    (Domain::new(problem.clone()).unwrap(), Fact::stated(&problem).map(Arc::new).collect())
}

#[track_caller]
fn assert_valid<'a>(case: &Case, cuts: impl IntoIterator<Item = &'a Fact>) {
    let points: Vec<_> = case.points().map(|point| point.0).collect();
    for cut in cuts {
        let row = cut.row().to_exact().unwrap();
        for point in &points {
            let in_scope = cut.scope().iter().all(|(column, range)| point[*column].enclose().is_subset(*range));
            assert!(
                !in_scope || row.sides.contains(&row.activity(point)),
                "{:?} cuts off {point:?}\n{}",
                cut.row(),
                case.text
            );
        }
    }
}

#[test]
fn rounds_of_each_family_keep_each_point() {
    let (stop, mut seen) = (Stop::default(), [0; 3]);
    for seed in 0..60 {
        let case = Case::random(seed, 7);
        let (mut domain, facts) = root(&case);
        let mut propagator = Propagator::new(domain.problem(), &facts);
        // Without probing, the flows keep their infinite bounds.
        let Ok(implications) =
            (seed % 3 > 0).then(|| contract::probe(&mut domain, &mut propagator, 1.0, &stop)).transpose()
        else {
            assert!(case.best().is_none(), "{}", case.text);
            continue;
        };
        let costs: Vec<f64> = domain.problem().exact.costs.iter().map(RationalExt::to_double).collect();
        let (mut lp, mut pool) = (Relaxation::new(OracleFactory::default().make_warm()), Pool::default());
        lp.load(&costs, domain.bounds(), facts);
        for _ in 0..4 {
            if lp.solve(domain.bounds(), Effort::default(), &stop).claim != Claim::Optimal {
                break;
            }
            let round = Round::new(&domain, &lp, implications.as_ref());
            let (scene, allowance, mut found) = (round.scene(false), &mut Allowance::new(&stop, 0.0, 0, 0), Vec::new());
            for mut separator in cuts::separators() {
                separator.separate(&scene, lp.oracle(), allowance, &mut found);
            }
            let found = round.violated(found);
            assert_valid(&case, found.iter().map(|cut| &**cut));
            for cut in &found {
                seen[usize::from(matches!(cut.reason(), Reason::Knapsack(_)))
                    + 2 * usize::from(*cut.reason() == Reason::Probing)] += 1;
            }
            pool.add(found);
            let chosen = pool.select(&domain, &lp.answer().point, 10);
            lp.add(chosen);
        }
    }
    assert!(seen.iter().all(|count| *count >= 10), "splits, covers and probing cuts: {seen:?}");
}

#[test]
fn the_rules_make_a_true_fact_of_any_guess() {
    let mut made = [0; 4];
    for seed in 0..60 {
        let (case, rng) = (Case::random(seed, 6), &mut fastrand::Rng::with_seed(seed));
        let (mut domain, facts) = root(&case);
        let mut propagator = Propagator::new(domain.problem(), &facts);
        let Ok(implications) = contract::probe(&mut domain, &mut propagator, 1.0, &Stop::default()) else { continue };
        // In a branch, each fact must name the bounds that it used.
        if let Some(branches) = domain.split(rng.usize(..6), 0.5).filter(|_| seed % 2 == 0) {
            domain.enter(&branches[rng.usize(..2)]).unwrap();
        }
        let count = domain.bounds().len();
        let guess = |rng: &mut fastrand::Rng| [f64::from(rng.i8(-3..4)), rng.f64() * 4.0 - 2.0, 0.0][rng.usize(..3)];
        let premises = |rng: &mut fastrand::Rng| -> Vec<_> {
            (0..rng.usize(..3)).map(|_| (facts[rng.usize(..facts.len())].clone(), -guess(rng).abs())).collect()
        };
        for _ in 0..10 {
            let wanted: Vec<_> = (0..count).map(|column| (column, guess(rng))).collect();
            let form = (0..2).map(|_| (rng.usize(..7), guess(rng))).collect();
            let split = Split {
                form,
                at: guess(rng),
                weights: [guess(rng), guess(rng).abs()],
                premises: [premises(rng), premises(rng)],
            };
            let row = &facts[rng.usize(..facts.len())];
            let profit = |entry: &(usize, f64)| (entry.0 < 4).then(|| (rng.u8(..4) > 0, rng.u16(..3)));
            let profits: Vec<_> = row.row().entries.iter().map(profit).collect();
            let literals: Vec<_> = (0..2).map(|_| Literal { column: rng.usize(..6), value: rng.bool() }).collect();
            let facts = [
                by_sum(&domain, premises(rng), &wanted),
                by_split(&domain, split, &wanted),
                by_knapsack(&domain, row, true, &profits, rng.u16(..4)),
                implications.clique(&domain, &literals).or(implications.implied_bound(
                    &domain,
                    rng.usize(..6),
                    rng.usize(..count),
                    rng.bool(),
                )),
            ];
            made.iter_mut().zip(&facts).for_each(|(count, fact)| *count += usize::from(fact.is_some()));
            assert_valid(&case, facts.iter().flatten());
        }
    }
    assert!(made.iter().all(|count| *count >= 20), "{made:?}");
}

#[test]
fn a_split_gives_the_textbook_rounding_cut() {
    // x − y ≤ 2.5 gives x − 2y ≤ 2.
    let problem = Arc::new(Problem::new(&model("var x integer >= 0, <= 9; var y >= 0; subject to c: x - y <= 2.5;")));
    let (domain, row) = (Domain::new(problem.clone()).unwrap(), Arc::new(Fact::stated(&problem).next().unwrap()));
    let split = Split { form: vec![(0, 1.0)], at: 2.0, weights: [1.0, 1.0], premises: [vec![], vec![(row, -2.0)]] };
    let cut = by_split(&domain, split.clone(), &[(0, -1.0), (1, 2.0)]).unwrap();
    assert_eq!((cut.row().entries.clone(), cut.row().sides.lo()), (vec![(0, -1.0), (1, 2.0)], -2.0));
    assert!(by_split(&domain, Split { form: vec![(1, 1.0)], ..split }, &[(0, -1.0)]).is_none(), "y is no integer");
}
