//! Each workload of the small language in `host/`, on each of its back ends.

use criterion::{Criterion, Throughput};
use milner_host::{CONTENDERS, workloads};

/// Small enough for the main thread's stack, and for a back end that is quadratic.
const SIZE: u32 = 2_000;

fn main() {
    let mut criterion = Criterion::default().sample_size(30).configure_from_args();
    for name in workloads::NAMES {
        let program = workloads::build(name, SIZE, 1).unwrap();
        let mut group = criterion.benchmark_group(name);
        group.throughput(Throughput::Elements(SIZE.into()));
        for contender in CONTENDERS {
            // The hand-written checker walks a type as a tree, which is exponential here.
            if (name, contender.name) != ("doubling", "hand") {
                group.bench_function(contender.name, |bencher| {
                    bencher.iter(|| contender.check(&program))
                });
            }
        }
        group.finish();
    }
    criterion.final_summary();
}
