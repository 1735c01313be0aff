//! Building models: a million nonzeros, and sums whose time for each term must not grow with their length.

use criterion::{BenchmarkId, Criterion, Throughput, criterion_group, criterion_main};
use surebound::{Expr, Model, Var, sum};

fn with_variables(count: usize) -> (Model, Vec<Var>) {
    let mut model = Model::new();
    let variables = (0..count).map(|_| model.continuous("", 0..=1).unwrap()).collect();
    (model, variables)
}

fn million_nonzeros(criterion: &mut Criterion) {
    criterion.bench_function("million nonzeros", |bencher| {
        bencher.iter_with_large_drop(|| {
            let (mut model, variables) = with_variables(100_000);
            let mut random = fastrand::Rng::with_seed(1);
            for _ in 0..10_000 {
                let row = sum((0..100).map(|_| random.f64() * variables[random.usize(..variables.len())]));
                model.constrain(row.leq(1)).unwrap();
            }
            model
        });
    });
}

fn sums(criterion: &mut Criterion) {
    let mut group = criterion.benchmark_group("sum");
    type Step = fn(Expr, &Var) -> Expr;
    let ways: [(&str, Step); 3] = [
        ("in place", |total, x| total + 2 * x),
        ("by reference", |total, x| &total + 2 * x),
        ("from the right", |total, x| x - total),
    ];
    for count in [1_000, 10_000, 100_000, 1_000_000] {
        let (mut model, variables) = with_variables(count);
        group.throughput(Throughput::Elements(count as u64));
        for (name, step) in ways {
            group.bench_function(BenchmarkId::new(name, count), |bencher| {
                bencher.iter(|| model.minimize(variables.iter().fold(Expr::default(), step)).unwrap());
            });
        }
    }
}

criterion_group!(name = benches; config = Criterion::default().sample_size(10); targets = million_nonzeros, sums);
criterion_main!(benches);
