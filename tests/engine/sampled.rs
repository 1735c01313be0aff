//! Random models with no bounds, in the witness mode. No rule may lose a sampled point, and no bound may pass it.

use surebound::Status;
use surebound::trusted::model::Problem;
use surebound::trusted::number::Interval;
use surebound::trusted::rules::Domain;

use crate::{model, options};

pub fn any_term(rng: &mut fastrand::Rng, depth: u32) -> String {
    if depth == 0 {
        return ["x", "y", "x", "y", "(x - y)", "(1 - x)", "(0.3*y + 2)"][rng.usize(..7)].to_owned();
    }
    let (a, b) = (any_term(rng, depth - 1), any_term(rng, depth / 2));
    match rng.u8(..14) {
        0 | 1 => format!("({a}*{b})"),
        2 => format!("({a}/{b})"),
        3 | 4 => format!("({a} + {}*{b})", rng.i8(-3..=3)),
        5 | 6 => format!("({a}^({}))", ["2", "3", "4", "-1", "-2", "0.5", "1.5", "-0.3"][rng.usize(..8)]),
        7 => format!("({a}*log({a}))"),
        8 => format!("max({a}, {b})"),
        9 => format!("sqrt({a}^2 + 3*{b}^2 + {})", rng.u8(..2)),
        _ => format!("{}({a})", ["exp", "exp", "log", "abs", "atan", "sin", "log10"][rng.usize(..7)]),
    }
}

/// The objective at `point`, if that is proved to be defined there.
pub fn value_at(problem: &Problem, point: &[Interval]) -> Option<Interval> {
    let mut columns = point.to_vec();
    for op in &problem.ops {
        (op.regularity(&columns) != surebound::trusted::model::Regularity::Partial)
            .then(|| columns.push(op.enclose(&columns)))?;
    }
    let is_inside = point.iter().zip(&problem.columns).all(|(x, column)| x.is_subset(column.bounds));
    Some(problem.objective.enclose(&columns) + problem.offset).filter(|value| is_inside && value.is_bounded())
}

/// Follows the best of some samples. Returns whether there was one.
fn follow_best_sample(text: &str, nodes: u64, rng: &mut fastrand::Rng) -> bool {
    let stated = model(text);
    let problem = Problem::new(&stated);
    let mut coordinate = || Interval::point((rng.f64() - 0.4) * 10f64.powi([0, 0, 1, 1, -6, 3, 9][rng.usize(..7)]));
    let points = (0..200).map(|_| Vec::from_iter((0..problem.variables).map(|_| coordinate())));
    let valued = points.filter_map(|point| Some((value_at(&problem, &point)?.hi(), point)));
    let Some((value, point)) = valued.min_by(|a, b| a.0.total_cmp(&b.0)) else { return false };
    for witness in [Some(point), None] {
        let mut brief = options();
        (brief.node_limit, brief.heuristics, brief.witness) = (Some(nodes), witness.is_none() || rng.bool(), witness);
        let outcome = stated.solve(&brief).unwrap_or_else(|error| panic!("{text}: {error}"));
        assert!(outcome.status != Status::Infeasible && outcome.lower <= value, "{text}: {value} is below {outcome:?}");
    }
    true
}

#[test]
fn the_rules_for_tails_keep_each_sample() {
    let (mut rng, mut followed) = (fastrand::Rng::with_seed(1), 0);
    for _ in 0..200 {
        let [x, y] = [(); 2].map(|()| ["", ">= 0", "<= 1", ">= 0, <= 1", ">= -1, <= 1"][rng.usize(..5)]);
        let terms = [2, 2, 1].map(|depth| any_term(&mut rng, depth));
        let text = format!("var x {x}; var y {y}; minimize f: {}^2 + {} - {};", terms[0], terms[1], terms[2]);
        followed += usize::from(follow_best_sample(&text, 12, &mut rng));
    }
    assert!(followed > 150, "{followed}");
}

#[test]
fn the_rules_for_fits_keep_each_sample() {
    let (mut rng, mut followed) = (fastrand::Rng::with_seed(2), 0);
    for _ in 0..20 {
        let shapes = ["x*exp(-y*T) + z", "x*T/(y + T) + z", "x*T^y + z", "x*sin(y*T + z)", "sqrt((x - T)^2 + y^2)*z"];
        let (shape, bounds) = (shapes[rng.usize(..5)], ["", ">= -3, <= 5", ">= 0, <= 2"][rng.usize(..3)]);
        let square =
            |t: u8| format!("{}*({} - {})^2", rng.u8(1..4), shape.replace('T', &t.to_string()), rng.i8(-5..20));
        let squares: Vec<_> = (1..7).map(square).collect();
        let text =
            format!("var x {bounds}; var y {bounds}; var z {bounds}; minimize f: {} + x/7;", squares.join(" + "));
        followed += usize::from(follow_best_sample(&text, 2, &mut rng));
    }
    assert_eq!(followed, 20);
}

#[test]
fn a_tangent_plane_is_drawn_only_where_the_objective_is_convex() {
    let (mut rng, mut narrowed) = (fastrand::Rng::with_seed(3), 0);
    for _ in 0..3000 {
        let (centre, radius) = ([(); 2].map(|()| rng.f64() * 4.0 - 1.0), [1.0, 0.2, 0.02][rng.usize(..3)]);
        let [x, y] = centre.map(|centre| format!(">= {}, <= {}", centre - radius, centre + radius));
        let terms = [2, 2].map(|depth| any_term(&mut rng, depth));
        let text = format!("var x {x}; var y {y}; minimize f: {}^2 + {} + x^2 + y^2;", terms[0], terms[1]);
        let problem = std::sync::Arc::new(Problem::new(&model(&text)));
        let mut sample = |reach: f64| centre.map(|centre| centre + reach * radius * (2.0 * rng.f64() - 1.0));
        let (kept, touch) = (sample(0.99), sample(2.0));
        let Some(value) = value_at(&problem, &kept.map(Interval::point)) else { continue };
        let mut domain = Domain::new(problem).unwrap();
        domain.assume_cutoff(value.hi());
        let start = domain.mark();
        assert!(domain.narrow_by_convexity(&[0, 1], &touch).is_ok(), "{text}");
        assert!(domain.bounds().iter().zip(kept).all(|(range, value)| range.contains(value)), "{text}");
        narrowed += usize::from(domain.mark() != start);
    }
    assert!(narrowed > 200, "{narrowed}");
}
