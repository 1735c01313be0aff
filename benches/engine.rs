//! The kernels that each node runs, and whole solves of the example models.

use std::hint::black_box;
use std::sync::Arc;

use criterion::{Criterion, criterion_group, criterion_main};
use surebound::propose::context::Propagator;
use surebound::trusted::model::Problem;
use surebound::trusted::number::{Dot, Interval};
use surebound::trusted::proof::Fact;
use surebound::trusted::rules::{Domain, lower_bound};
use surebound::{Model, Options};

fn instance(name: &str) -> Model {
    Model::read(format!("{}/instances/{name}", env!("CARGO_MANIFEST_DIR"))).expect("an example model").model
}

fn kernels(criterion: &mut Criterion) {
    let mut rng = fastrand::Rng::with_seed(0);
    let pairs: Vec<(f64, f64)> = (0..1024).map(|_| (rng.f64() - 0.5, rng.f64())).collect();
    criterion.bench_function("dot product of 1024 terms, error-bounded", |bencher| {
        bencher.iter(|| {
            let mut dot = Dot::default();
            black_box(&pairs).iter().for_each(|&(a, b)| dot.add(a, b));
            dot.enclose()
        });
    });
    criterion.bench_function("dot product of 1024 terms, in intervals", |bencher| {
        bencher.iter(|| black_box(&pairs).iter().map(|&(a, b)| Interval::point(a) * b).sum::<Interval>());
    });
    criterion.bench_function("exp of an interval", |bencher| bencher.iter(|| black_box(Interval::new(0.3, 1.7)).exp()));
}

fn node_steps(criterion: &mut Criterion) {
    for name in ["facility_location.lp", "six_hump_camel.mod"] {
        let problem = Arc::new(Problem::new(&instance(name)));
        let facts: Vec<_> = Fact::stated(&problem).map(Arc::new).collect();
        let mut domain = Domain::new(problem.clone()).expect("bounds that do not cross");
        let (mut propagator, root) = (Propagator::new(&problem, &facts), domain.mark());
        criterion.bench_function(&format!("propagate {name}"), |bencher| {
            bencher.iter(|| {
                domain.undo(root);
                propagator.contract_all(&mut domain)
            });
        });
        let multipliers: Vec<f64> = (0..facts.len()).map(|row| (row % 3) as f64 - 1.1).collect();
        criterion.bench_function(&format!("certify {name}"), |bencher| {
            bencher.iter(|| lower_bound(&facts, &domain, black_box(&multipliers)));
        });
    }
}

fn solves(criterion: &mut Criterion) {
    let mut options = Options::default();
    options.threads = 1;
    for name in ["facility_location.lp", "six_hump_camel.mod"] {
        let model = instance(name);
        criterion.bench_function(&format!("solve {name}"), |bencher| bencher.iter(|| model.solve(&options)));
    }
}

criterion_group!(benches, kernels, node_steps, solves);
criterion_main!(benches);
