//! Random mixed-integer models: knapsack and packing rows, a fixed-charge flow, and a defined variable.
//! All data are whole tenths, so that the enumeration is exact in machine integers.

use std::fmt::Write;

use surebound::Rational;

/// How many of the integers switch a flow.
const FLOWS: usize = 3;

pub struct Case {
    pub text: String,
    /// Feasible points in tenths, with their objective in hundredths. Each feasible assignment of the
    /// integers is here, with its cheapest flow among others.
    points: Vec<(Vec<i64>, i64)>,
    maximize: bool,
}

fn dot(weights: &[i64], point: &[i64]) -> i64 {
    weights.iter().zip(point).map(|(weight, value)| weight * value).sum()
}

fn spell(tenths: &[i64]) -> String {
    let terms = tenths.iter().enumerate().filter(|term| *term.1 != 0);
    terms.fold("0".to_owned(), |text, (j, weight)| format!("{text} + ({weight}e-1)*x{j}"))
}

fn random_row(rng: &mut fastrand::Rng, count: usize) -> Vec<i64> {
    let kind = rng.u8(..5);
    let weight = |_| match kind {
        0 => 10 * i64::from(rng.usize(..count) < 3),
        1 => rng.i64(-40..=40) * i64::from(rng.usize(..count) < 3),
        2 => rng.i64(-30..=60),
        _ => rng.i64(5..=90),
    };
    (0..count).map(weight).collect()
}

impl Case {
    /// The variables are `count` integers, the flows, and one that an equation defines.
    pub fn random(seed: u64, count: usize) -> Self {
        let rng = &mut fastrand::Rng::with_seed(seed);
        let mut text = String::new();
        let mut points = vec![Vec::new()];
        for j in 0..count {
            let (lo, hi) = if j >= count - 2 { (rng.i64(-1..=0), rng.i64(1..=2)) } else { (0, 1) };
            writeln!(text, "var x{j} integer >= {lo}, <= {hi};").unwrap();
            points = points.iter().flat_map(|point| (lo..=hi).map(|x| [&point[..], &[10 * x]].concat())).collect();
        }
        (count..count + FLOWS).for_each(|j| writeln!(text, "var x{j} >= 0;").unwrap());
        let (defined, floor) = (count + FLOWS, rng.i64(-60..0));
        writeln!(text, "var x{defined} >= {floor}e-1;").unwrap();

        let anchor = points[rng.usize(..points.len())].clone();
        for row in 0..rng.usize(2..7) {
            let weights = random_row(rng, count);
            let is_equation = weights.iter().filter(|weight| **weight != 0).count() <= 3 && rng.u8(..3) == 0;
            let side = dot(&weights, &anchor) + if is_equation { 0 } else { 10 * rng.i64(0..9) };
            points.retain(|point| dot(&weights, point) == side || (!is_equation && dot(&weights, point) < side));
            writeln!(
                text,
                "subject to c{row}: {} {} {side}e-2;",
                spell(&weights),
                if is_equation { "=" } else { "<=" }
            )
            .unwrap();
        }
        let (capacities, demand): (Vec<i64>, _) = ((0..FLOWS).map(|_| rng.i64(20..90)).collect(), rng.i64(5..70));
        for (j, capacity) in capacities.iter().enumerate() {
            writeln!(text, "subject to open{j}: x{} <= {capacity}e-1*x{j};", count + j).unwrap();
        }
        writeln!(text, "subject to demand: {} = {demand}e-1;", spell(&[vec![0; count], vec![10; FLOWS]].concat()))
            .unwrap();
        let definition: Vec<i64> = (0..count).map(|_| rng.i64(-20..30) * i64::from(rng.bool())).collect();
        writeln!(text, "subject to definition: x{defined} = {};", spell(&definition)).unwrap();

        let costs: Vec<i64> =
            (0..=defined).map(|j| if j < FLOWS { rng.i64(0..90) } else { rng.i64(-90..20) }).collect();
        let (maximize, constant) = (rng.bool(), rng.i64(-500..500));
        let stated: Vec<i64> = costs.iter().map(|cost| if maximize { -cost } else { *cost }).collect();
        writeln!(
            text,
            "{} cost: {} + ({constant}e-2);",
            if maximize { "maximize" } else { "minimize" },
            spell(&stated)
        )
        .unwrap();

        let mut cheapest: Vec<usize> = (0..FLOWS).collect();
        cheapest.sort_by_key(|j| costs[count + j]);
        let completed = |integers: &Vec<i64>, order: &[usize]| {
            let (mut flows, mut left) = (vec![0; FLOWS], demand);
            for &j in order {
                flows[j] = left.min(capacities[j] * integers[j] / 10);
                left -= flows[j];
            }
            let point = [&integers[..], &flows, &[dot(&definition, integers) / 10]].concat();
            let value = dot(&stated, &point) + constant;
            (left == 0 && point[defined] >= floor).then_some((point, value))
        };
        let orders = [cheapest.clone(), cheapest.into_iter().rev().collect()];
        let points = points.iter().flat_map(|integers| orders.iter().filter_map(|order| completed(integers, order)));
        Self { text, points: points.collect(), maximize }
    }

    /// Feasible points with their objective.
    pub fn points(&self) -> impl Iterator<Item = (Vec<Rational>, Rational)> {
        self.points.iter().map(exactly)
    }

    pub fn best(&self) -> Option<(Vec<Rational>, Rational)> {
        self.points.iter().min_by_key(|point| if self.maximize { -point.1 } else { point.1 }).map(exactly)
    }
}

fn exactly((point, value): &(Vec<i64>, i64)) -> (Vec<Rational>, Rational) {
    let part = |whole: i64, parts: i64| Rational::from(whole) / Rational::from(parts);
    (point.iter().map(|tenths| part(*tenths, 10)).collect(), part(*value, 100))
}
