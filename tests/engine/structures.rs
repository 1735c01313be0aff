//! Structure that matters at size: products of 0-1 variables, on/off terms, cones, large quadratics and long systems.

use std::sync::Arc;

use fastrand::Rng;
use surebound::propose::presolve::reformulate::underestimate;
use surebound::trusted::model::Problem;
use surebound::trusted::number::{Interval, RationalExt, exact};
use surebound::trusted::proof::Fact;
use surebound::trusted::rules::Domain;
use surebound::trusted::rules::cone::Cone;
use surebound::trusted::rules::cut::{Products, by_corners, by_product, by_square};
use surebound::trusted::rules::identity::{Reformulation, Restated};
use surebound::trusted::run::Stop;
use surebound::{Outcome, Rational, Status};

use crate::{assert_encloses, model, number, options};

fn each(count: usize, text: impl FnMut(usize) -> String) -> String {
    (0..count).map(text).collect()
}

fn pairs(count: usize) -> impl Iterator<Item = (usize, usize)> {
    (0..count).flat_map(|j| (0..j).map(move |i| (i, j)))
}

#[track_caller]
fn solved_within(text: &str, nodes: u64) -> Outcome {
    let mut options = options();
    options.node_limit = Some(nodes);
    let outcome = model(text).solve(&options).unwrap();
    assert_eq!(outcome.status, Status::Optimal, "{:?} after {} nodes", (outcome.lower, outcome.upper), outcome.nodes);
    outcome
}

/// Solves with no heuristics while following `point`, and then with a certificate that is checked.
#[track_caller]
fn assert_keeps(text: &str, point: Vec<Interval>, optimum: &Rational) {
    let (model, mut watched, mut certified) = (model(text), options(), options());
    (watched.witness, watched.heuristics) = (Some(point), false);
    assert_encloses(&model.solve(&watched).unwrap(), optimum);
    let folder = tempfile::tempdir().unwrap();
    certified.certificate = Some(folder.path().join("proof"));
    assert_encloses(&model.solve(&certified).unwrap(), optimum);
    surebound::check(&model, folder.path().join("proof")).unwrap();
}

#[test]
fn binary_quadratics_agree_with_brute_force_in_few_nodes() {
    const COUNT: usize = 13;
    for seed in 0..8 {
        let mut random = Rng::with_seed(seed);
        let weights: Vec<_> =
            pairs(COUNT).map(|pair| (pair, random.i32(-9..=9) * i32::from(random.u8(..4) > 0))).collect();
        let (costs, fewest): (Vec<_>, _) = ((0..COUNT).map(|_| random.i32(-9..=9)).collect(), 2 * (seed as u32 % 4));
        let products: String = weights.iter().map(|((i, j), weight)| format!(" + {weight}*x{i}*x{j}")).collect();
        let text = each(COUNT, |i| format!("var x{i} binary;"))
            + &format!("minimize f: 0{}{products};", each(COUNT, |i| format!(" + {}*x{i}", costs[i])))
            + &format!("subject to c: 0{} >= {fewest};", each(COUNT, |i| format!(" + x{i}")));
        let value = |set: &u32| {
            let has = |i: usize| (set >> i & 1) as i32;
            (0..COUNT)
                .map(|i| costs[i] * has(i))
                .chain(weights.iter().map(|&((i, j), w)| w * has(i) * has(j)))
                .sum::<i32>()
        };
        let best = (0..1u32 << COUNT).filter(|set| set.count_ones() >= fewest).min_by_key(value).unwrap();
        let optimum = Rational::from(value(&best));
        assert_encloses(&solved_within(&text, 10), &optimum);
        assert_keeps(&text, (0..COUNT).map(|i| Interval::point(f64::from(best >> i & 1))).collect(), &optimum);
    }
}

#[test]
fn a_continuous_quadratic_with_cycles_has_a_certificate_and_a_deterministic_search() {
    let mut random = Rng::with_seed(3);
    let weights: Vec<_> = pairs(9).map(|pair| (pair, random.i32(-9..=9))).collect();
    let products: String = weights.iter().map(|((i, j), weight)| format!(" + {weight}*x{i}*x{j}")).collect();
    let text = each(9, |i| format!("var x{i} >= -1, <= 1;")) + &format!("minimize f: 0{products};");
    let at = |set: u32, i: usize| 2 * (set >> i & 1) as i32 - 1;
    let value = |set: &u32| weights.iter().map(|&((i, j), weight)| weight * at(*set, i) * at(*set, j)).sum::<i32>();
    let best = (0..1 << 9).min_by_key(value).unwrap();
    assert_keeps(&text, (0..9).map(|i| Interval::point(f64::from(at(best, i)))).collect(), &value(&best).into());
    let mut options = options();
    (options.deterministic, options.threads) = (true, 2);
    assert_encloses(&model(&text).solve(&options).unwrap(), &value(&best).into());
}

#[test]
fn a_pole_at_a_decimal_bound_stays_outside_the_box() {
    let text = each(6, |i| format!("var x{i} >= 0, <= 93.6;"))
        + &format!("minimize f: 0{};", each(6, |i| format!(" - 4/(x{i} - 93.6) - x{i}")));
    assert_encloses(&solved_within(&text, 1), &number("-537.6"));
}

#[test]
fn quadratic_facility_location_is_closed_by_perspective_cuts() {
    const SITES: usize = 7;
    const CLIENTS: usize = 12;
    let mut random = Rng::with_seed(1);
    let rents: Vec<i32> = (0..SITES).map(|_| random.i32(10..60)).collect();
    let rates: Vec<Vec<i32>> = (0..SITES).map(|_| (0..CLIENTS).map(|_| random.i32(2..50)).collect()).collect();
    let text = each(SITES, |i| format!("var z{i} binary;"))
        + &each(SITES, |i| each(CLIENTS, |j| format!("var x{i}_{j} >= 0;")))
        + "minimize f: 0"
        + &each(SITES, |i| {
            format!(" + {}*z{i}", rents[i]) + &each(CLIENTS, |j| format!(" + {}*x{i}_{j}^2", rates[i][j]))
        })
        + ";"
        + &each(SITES, |i| each(CLIENTS, |j| format!("subject to on{i}_{j}: x{i}_{j} <= z{i};")))
        + &each(CLIENTS, |j| format!("subject to d{j}: 0{} = 1;", each(SITES, |i| format!(" + x{i}_{j}"))));
    // Each client is shared out in inverse proportion to the rates.
    let ease = |set: u32, i: usize, j: usize| Rational::from(set >> i & 1) / Rational::from(rates[i][j]);
    let total = |set: u32, j: usize| (0..SITES).fold(Rational::ZERO, |sum, i| sum + ease(set, i, j));
    let value = |set: &u32| {
        let rent: i32 = (0..SITES).map(|i| rents[i] * (set >> i & 1) as i32).sum();
        (0..CLIENTS).fold(Rational::from(rent), |sum, j| sum + Rational::ONE / total(*set, j))
    };
    let best = (1..1u32 << SITES).min_by_key(value).unwrap();
    assert_encloses(&solved_within(&text, 10), &value(&best));
    let shares = (0..SITES).flat_map(|i| (0..CLIENTS).map(move |j| (i, j)));
    let point =
        (0..SITES).map(|i| Rational::from(best >> i & 1)).chain(shares.map(|(i, j)| ease(best, i, j) / total(best, j)));
    assert_keeps(&text, point.map(|value| value.enclose()).collect(), &value(&best));
}

#[test]
fn cones_are_closed_by_their_planes() {
    let points = each(9, |i| format!("var x{i} >= -9, <= 9;"));
    let (sum, squares) = (each(9, |i| format!(" + x{i}")), each(9, |i| format!(" + x{i}^2")));
    let plain =
        format!("{points} var t >= 0; minimize f: t; subject to c: 0{squares} <= t^2; subject to s: 0{sum} >= 6;");
    assert_encloses(&solved_within(&plain, 5), &number("2"));
    let rotated = format!(
        "{points} var u >= 0; var v >= 0; minimize f: u + 4*v; subject to c: 0{squares} <= u*v; subject to s: 0{sum} >= 6;"
    );
    assert_encloses(&solved_within(&rotated, 5), &number("8"));
}

/// `Σ xᵢ² + (Σ xᵢ)²`, multiplied out, less `dent` times the first square.
fn dense_quadratic(count: usize, dent: &str) -> String {
    let products: String = pairs(count).map(|(i, j)| format!(" + 2*x{i}*x{j}")).collect();
    each(count, |i| format!("var x{i} >= -5, <= 5;"))
        + &format!("minimize f: -{dent}*x0^2{}{products};", each(count, |i| format!(" + 2*x{i}^2 - 2*x{i}")))
}

#[test]
fn a_large_convex_quadratic_is_closed_at_the_root() {
    assert_encloses(&solved_within(&dense_quadratic(99, "0"), 1), &number("-0.99"));
}

#[test]
fn squares_that_do_not_lie_under_a_quadratic_are_refused() {
    let (convex, stop) = (model(&dense_quadratic(30, "0")), Stop::default());
    let is_taken = |stated: &surebound::Model| {
        let restated = Restated::confirm(stated, Reformulation::unchanged(stated), &stop);
        let relaxed = restated.relaxed(underestimate(&convex, &stop).unwrap(), &stop);
        Problem::new(&relaxed).columns.len() != Problem::new(stated).columns.len()
    };
    assert!(is_taken(&convex));
    assert!(!is_taken(&model(&dense_quadratic(30, "1e-9"))));
    assert!(!is_taken(&model(&dense_quadratic(30, "0").replace("minimize", "maximize"))));
    assert!(!is_taken(&model(&dense_quadratic(30, "0").replace("- 2*x7", "- 2.001*x7"))));
    assert!(underestimate(&model(&dense_quadratic(30, "1.5")), &stop).is_none());
}

#[test]
fn a_point_is_proved_on_two_thousand_nonlinear_equations() {
    const COUNT: usize = 2000;
    let text = each(COUNT + 1, |i| format!("var x{i} >= 0.5, <= 3;"))
        + &format!("minimize f: x{COUNT}; subject to start: x0 = 1;")
        + &each(COUNT, |i| format!("subject to c{i}: x{0}^3 + x{0} - x{i} = 2;", i + 1));
    let outcome = solved_within(&text, 5);
    assert!((outcome.upper - 2f64.cbrt()).abs() < 1e-9, "{}", outcome.upper);
}

#[test]
fn equal_arguments_prove_an_equality_that_twin_pipes_make_redundant() {
    let text = each(8, |i| format!("var flow{i} >= 0.5, <= 2; var loss{i}; var twin{i}; var other{i};"))
        + &format!("minimize f: 0{};", each(8, |i| format!(" + loss{i}")))
        + &each(8, |i| {
            format!(
                "subject to a{i}: flow{i}^3 + flow{i} = 3.{i}; subject to b{i}: twin{i} = flow{i};
                subject to c{i}: loss{i} = atan(exp(flow{i})); subject to d{i}: other{i} = atan(exp(twin{i}));
                subject to e{i}: loss{i} = other{i};"
            )
        });
    solved_within(&text, 5);
    let mut options = options();
    (options.node_limit, options.nearby) = (Some(3), false);
    assert_eq!(
        model(&text.replace("twin3 = flow3", "twin3 = flow3 + 1e-30")).solve(&options).unwrap().upper,
        f64::INFINITY
    );
}

#[test]
fn a_column_that_can_grow_for_free_does_not_hide_the_bound() {
    let text = "var a >= 0.5, <= 4; var b >= 0.5, <= 4; var p; var q; var gap; var spare; var k integer, >= 0, <= 3;
        minimize f: a + 2*b + gap + 0.3*k;
        subject to area: 3/a <= b; subject to up: p - q <= gap; subject to down: q - p <= gap;
        subject to apart: p - q >= a - 1.5*k; subject to s1: p - q <= spare; subject to s2: a + b - 0.7*k <= spare;";
    // With k = 2 there is no gap to pay for, and a = √6.
    assert!((solved_within(text, 20).upper - (2.0 * 6f64.sqrt() + 0.6)).abs() < 1e-5);
}

#[test]
fn an_unbounded_set_or_indicator_with_no_big_m_has_a_ray() {
    for rest in ["SOS\n s1: S1:: x:1 y:2", " i: z = 0 -> x + y + z <= 2.5\n d: x <= 4\nBinary\n z"] {
        let text = format!("Minimize\n obj: x - 2 y\nSubject To\n c: x + y >= 1\n{rest}\nEnd\n");
        let model = surebound::Model::read_bytes(text.as_bytes(), "either.lp", None).unwrap().model;
        let outcome = model.solve(&options()).unwrap();
        let ray = outcome.ray.expect("a ray");
        assert!(outcome.status == Status::Unbounded && ray[0].1.is_zero() && ray[1].1.is_positive(), "{ray:?}");
    }
}

/// Whether `fact` holds, in rationals, at `variables`, which are those of a problem made of products and squares.
fn holds_at(fact: &Fact, problem: &Problem, variables: &[f64]) -> bool {
    let mut point = variables.to_vec();
    point.resize(problem.columns.len(), 0.0);
    // The values are multiples of ¼, so their products are exact.
    problem.complete(&mut point);
    let (row, point) = (fact.row().to_exact().unwrap(), Vec::from_iter(point.into_iter().filter_map(exact)));
    row.sides.contains(&row.activity(&point))
}

#[test]
fn rows_in_products_hold_whatever_is_proposed() {
    let mut made = [0; 3];
    for seed in 0..150 {
        let mut random = Rng::with_seed(seed);
        let ends: Vec<_> = (0..4).map(|_| (random.i32(-2..2), random.i32(1..4), random.bool())).collect();
        let kind = |i: usize| if ends[i].2 { "integer," } else { "" };
        let upper =
            |i: usize| if seed % 5 == 0 && i == 3 { String::new() } else { format!(", <= {}", ends[i].0 + ends[i].1) };
        let terms = pairs(4).chain((0..4).map(|i| (i, i))).filter(|_| random.u8(..4) > 0);
        let text = each(4, |i| format!("var x{i} {} >= {}{};", kind(i), ends[i].0, upper(i)))
            + &format!("minimize f: x0*x1{};", String::from_iter(terms.map(|(i, j)| format!(" + x{i}*x{j}"))))
            + "subject to c: -1.3 <= 0.1*x0 + 0.7*x1 - x2 + x3/3 <= 1.7;";
        let problem = Arc::new(Problem::new(&model(&text)));
        let (mut domain, products) = (Domain::new(problem.clone()).unwrap(), Products::new(&problem));
        problem.definitions().for_each(|(column, _)| domain.narrow_forward(column).unwrap());
        let stated = Fact::stated(&problem).next().unwrap();
        let mut any = || [1.0, -1.0, 2.0, 0.5, -1.5, 0.1, 1e-9, 1e200, f64::NAN, 1.0, -1.0][random.usize(..11)];
        let guess: Vec<f64> = (0..problem.columns.len()).map(|_| any()).collect();
        let (form, is_set) =
            (vec![(0, any()), (1, any()), (seed as usize % 4, any())], |bit: u64| seed >> bit & 1 == 1);
        let entries = (0..problem.columns.len()).map(|column| (column, any().clamp(-3.0, 3.0)));
        let is_square = |column: usize| (0..4).any(|i| products.column(i, i) == Some(column));
        let entries = entries.filter(|entry| entry.1.is_finite() && (seed % 7 == 0 || !is_square(entry.0))).collect();
        let facts = [
            by_square(&domain, &products, (&form, any()), &guess),
            by_product(&domain, &products, (&stated, is_set(0)), (seed as usize / 4 % 4, is_set(1)), &guess),
            by_corners(&domain, &[0, 1, 2, 3], entries),
        ];
        made.iter_mut().zip(&facts).for_each(|(count, fact)| *count += usize::from(fact.is_some()));
        for _ in 0..60 {
            let mut value = |&(lo, width, whole): &(i32, i32, bool)| {
                f64::from(lo)
                    + if whole { f64::from(random.i32(0..=width)) } else { f64::from(random.i32(0..=4 * width)) / 4.0 }
            };
            let point: Vec<f64> = ends.iter().map(&mut value).collect();
            let is_feasible = problem.exact.rows[0]
                .sides
                .contains(&problem.exact.rows[0].activity(&Vec::from_iter(point.iter().filter_map(|x| exact(*x)))));
            for fact in facts.iter().flatten().filter(|_| is_feasible) {
                assert!(holds_at(fact, &problem, &point), "{:?} cuts off {point:?} in {text}", fact.row());
            }
        }
    }
    assert!(made.iter().all(|count| *count >= 30), "{made:?}");
}

#[test]
fn planes_of_a_cone_hold_whatever_is_proposed() {
    let cone_of = |bounds: &str, row: &str| {
        let text = format!("var x; var y; var u {bounds}; var v >= 0; minimize f: x + y + u + v; subject to c: {row};");
        let problem = Arc::new(Problem::new(&model(&text)));
        let domain = Domain::new(problem.clone()).unwrap();
        [true, false].into_iter().find_map(|upper| Cone::of(&domain, 0, upper)).map(|cone| (cone, problem))
    };
    for row in ["x^2 <= u^2 + 1", "x^2 - y^2 <= u^2", "x^2 + y <= u^2", "u^2 <= u*v", "x^2 <= u^2 + v^2"] {
        assert!(cone_of(">= 0", row).is_none(), "{row}");
    }
    assert!(cone_of(">= -1", "x^2 + y^2 <= u^2").is_none());
    let mut random = Rng::with_seed(0);
    for (row, is_rotated) in [("x^2 + 3*y^2 + 1 <= 2*u^2", false), ("2*u*v - 1 >= x^2 + 3*y^2", true)] {
        let (cone, problem) = cone_of(">= 0", row).unwrap();
        let mut tested = 0;
        for _ in 0..3000 {
            let [x, y, u, v] = [-8, -8, 0, 0].map(|least| f64::from(random.i32(least..=12)) / 4.0);
            // The plane that touches at the point, or one far from that.
            let [a, b, c, ratio] = [x, 3.0 * y, 1.0, (v / u).sqrt()]
                .map(|own| own * [1.0, 1.0, 1.0, -0.3, 1e-170, f64::NAN][random.usize(..6)]);
            let is_feasible = x * x + 3.0 * y * y + 1.0 <= 2.0 * u * if is_rotated { v } else { u };
            if let Some(plane) = cone.plane(&[a, b], c, ratio).filter(|_| is_feasible) {
                assert!(holds_at(&plane, &problem, &[x, y, u, v]), "{:?} cuts off {:?}", plane.row(), [x, y, u, v]);
                tested += 1;
            }
        }
        assert!(tested > 200, "{tested}");
    }
}
