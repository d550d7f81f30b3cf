//! Once its arenas are warm, the checker allocates next to nothing for an item.

use milner::Session;
use milner_gen::{Feature, Options, Shape};

#[global_allocator]
static ALLOCATOR: dhat::Alloc = dhat::Alloc;

fn allocations(definitions: u64) -> u64 {
    let options = Options::new(definitions).features(&[Feature::Core]);
    let mut text = Vec::new();
    Shape::named("mixed").unwrap().write(&options, &mut text).unwrap();
    let mut session = Session::new();
    session.options_mut().signature = false;

    let _profiler = dhat::Profiler::builder().testing().build();
    let report = session.check(milner::Source::new("mixed.ml", &text));
    assert!(report.is_well_typed(), "{report}");
    dhat::HeapStats::get().total_blocks
}

#[test]
fn further_items_allocate_next_to_nothing() {
    const WARM: u64 = 2_000;
    const FURTHER: u64 = 8_000;
    let (warm, all) = (allocations(WARM), allocations(WARM + FURTHER));
    assert!(warm > 0, "the allocator is not being counted");
    // What is left is the doubling of tables that grow with the program.
    assert!(all - warm < FURTHER / 100, "{} allocations for {FURTHER} items", all - warm);
}
