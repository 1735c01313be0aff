//! Conflicts of random integer models, judged by enumeration.

use surebound::{Conflicting, Model, Rational, Status, constraint, sum};

use crate::solve;

const WIDTH: usize = 3;
/// Each variable lies in `0..=TOP`.
const TOP: i32 = 3;

/// `weights·x + product·x₀·x₁ ∈ lower..=upper`.
struct Row {
    weights: [i32; WIDTH],
    product: i32,
    lower: i32,
    upper: i32,
}

fn random_row(random: &mut fastrand::Rng, is_linear: bool) -> Row {
    let lower = random.i32(-6..8);
    let product = if is_linear { 0 } else { random.i32(-1..=1) };
    Row { weights: [(); WIDTH].map(|()| random.i32(-3..=3)), product, lower, upper: lower + random.i32(0..9) }
}

fn build(rows: &[Row]) -> Model {
    let mut model = Model::new();
    let x: Vec<_> = (0..WIDTH).map(|k| model.integer(k.to_string(), 0..=TOP).unwrap()).collect();
    for (index, row) in rows.iter().enumerate() {
        let mut body = sum(x.iter().zip(row.weights).map(|(x, weight)| weight * *x));
        if row.product != 0 {
            body += row.product * x[0] * x[1];
        }
        model.constrain(constraint!(row.lower <= body <= row.upper).named(index.to_string())).unwrap();
    }
    model.maximize(sum(&x)).unwrap();
    model
}

/// Whether some point of a wide box meets all `members`.
fn has_point(rows: &[Row], members: &[&Conflicting], reach: i32) -> bool {
    let members: Vec<_> =
        members.iter().map(|m| (m.name.parse::<usize>().unwrap(), m.is_bound, m.multiplier > Rational::ZERO)).collect();
    let is_met = |x: [i32; WIDTH]| {
        members.iter().all(|&(index, is_bound, is_lower)| match (is_bound, is_lower) {
            (true, true) => x[index] >= 0,
            (true, false) => x[index] <= TOP,
            (false, _) => {
                let Row { weights, product, lower, upper } = &rows[index];
                let value = weights.iter().zip(x).map(|(weight, x)| weight * x).sum::<i32>() + product * x[0] * x[1];
                (*lower..=*upper).contains(&value)
            }
        })
    };
    let span = || -reach..=reach;
    span().any(|a| span().any(|b| span().any(|c| is_met([a, b, c]))))
}

#[test]
fn each_conflict_has_no_point_and_each_needed_member_hides_one() {
    let (mut random, mut explained, mut irreducible) = (fastrand::Rng::with_seed(11), 0, 0);
    for round in 0..80 {
        let rows: Vec<_> = (0..5).map(|_| random_row(&mut random, round % 2 == 0)).collect();
        let outcome = solve(&build(&rows), |o| (o.explain, o.node_limit) = (true, Some(200)));
        if outcome.status != Status::Infeasible {
            continue;
        }
        let conflict: Vec<_> = outcome.conflict.iter().flatten().collect();
        assert!(!has_point(&rows, &conflict, 15), "round {round}: {conflict:?}");
        for (index, _) in conflict.iter().enumerate().filter(|(_, member)| member.is_needed) {
            let others = [&conflict[..index], &conflict[index + 1..]].concat();
            assert!([15, 120].iter().any(|reach| has_point(&rows, &others, *reach)), "round {round}: {others:?}");
        }
        explained += 1;
        irreducible += usize::from(outcome.irreducible == Some(true));
    }
    assert!(explained >= 50 && 4 * irreducible >= 3 * explained, "{irreducible} of {explained}");
}
