//! A host's memory follows what it still holds.

use std::hint::black_box;

use dhat::{HeapStats, Profiler};
use milner_engine::Engine;
use milner_host::{Contender, Program, workloads};

#[global_allocator]
static ALLOCATOR: dhat::Alloc = dhat::Alloc;

fn measure(work: impl FnOnce()) -> HeapStats {
    let _profiler = Profiler::builder().testing().build();
    work();
    let stats = HeapStats::get();
    assert!(stats.total_blocks > 0, "the allocator is not being counted");
    stats
}

fn definitions(length: u32, seed: u64) -> Program {
    workloads::build("definitions", length, seed).unwrap()
}

fn further_definitions_allocate_next_to_nothing(host: Contender) {
    const WARM: u32 = 2_000;
    const FURTHER: u32 = 8_000;
    let [warm, all] = [WARM, WARM + FURTHER].map(|length| {
        let program = definitions(length, 1);
        measure(|| host.check(&program)).total_blocks
    });
    let further = all - warm;
    println!("{further} allocations for {FURTHER} further definitions");
    // What is left is the doubling of tables that grow with the program.
    assert!(further < u64::from(FURTHER) / 100, "{further} allocations");
}

/// Checks so many different versions of a file, in turn and over again.
fn checking_again_keeps_the_peak_flat(host: Contender, different: u64) {
    const FEW: usize = 10;
    const MANY: usize = 100;
    let programs = Vec::from_iter((0..different).map(|seed| definitions(500, seed)));
    let versions = Vec::from_iter(programs.iter().cycle().take(MANY));
    let [few, many] =
        [FEW, MANY].map(|count| measure(|| host.check_versions(&versions[..count])).max_bytes);
    println!("{different} versions: a peak of {few} bytes in {FEW} checks, {many} in {MANY}");
    // One table may still double.
    assert!(many < few * 3 / 2, "the peak grew from {few} to {many} bytes");
}

fn an_engine_copies_nothing_of_its_prelude() {
    const SCHEMES: usize = 5_000;
    let mut first = Engine::new();
    let schemes = Vec::from_iter((0..SCHEMES).map(|number| {
        first.declare(&format!("t{number}"), 1);
        first.parse_scheme(&format!("('a -> 'b) -> 'a t{number} -> 'b t{number}")).unwrap()
    }));
    let prelude = first.share();
    let stats = measure(|| {
        let mut engine = prelude.engine();
        black_box(engine.instantiate(schemes[SCHEMES - 1]).unwrap());
    });
    println!("{} bytes for an engine on a prelude of {SCHEMES} schemes", stats.total_bytes);
    assert!(stats.total_bytes < 4 << 10, "{} bytes", stats.total_bytes);
}

/// One test, because `dhat` counts the allocations of every thread.
#[test]
fn memory_follows_what_the_host_holds() {
    let host = Contender::named("engine-end").unwrap();
    further_definitions_allocate_next_to_nothing(host);
    checking_again_keeps_the_peak_flat(host, 1);
    // Equal schemes are kept once, so only a file that changes shows that they are freed.
    checking_again_keeps_the_peak_flat(host, 100);
    an_engine_copies_nothing_of_its_prelude();
}
