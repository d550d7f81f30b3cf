//! Parsing and the whole check, on generated programs, in bytes of source per second.

use std::hint::black_box;

use criterion::{Criterion, Throughput};
use milner::Session;
use milner_ast::{Ast, Names};
use milner_gen::{Feature, Options, Shape};
use milner_syntax::{FileKind, Parser};

fn programs() -> [(&'static str, String); 4] {
    let program = |shape, options| {
        let mut text = Vec::new();
        Shape::named(shape).unwrap().write(&options, &mut text).unwrap();
        String::from_utf8(text).unwrap()
    };
    [
        ("core", program("mixed", Options::new(2_000).features(&[Feature::Core]))),
        ("mixed", program("mixed", Options::new(2_000))),
        ("modules", program("modules", Options::new(10_000))),
        ("let-chain", program("let-chain", Options::new(20_000))),
    ]
}

fn parse(text: &str) {
    let (mut names, mut ast) = (Names::default(), Ast::default());
    let mut parser = Parser::new(text.as_bytes(), FileKind::Implementation, 1 << 30);
    while let Some(item) = parser.next_item(&mut names, &mut ast).unwrap() {
        black_box(item);
        ast.clear();
    }
}

fn check(text: &str, signature: bool) {
    let mut session = Session::new();
    session.options_mut().signature = signature;
    assert!(black_box(session.check(text)).is_well_typed());
}

fn main() {
    let mut criterion = Criterion::default().sample_size(30).configure_from_args();
    for (name, text) in programs() {
        let mut group = criterion.benchmark_group(name);
        group.throughput(Throughput::Bytes(text.len() as u64));
        group.bench_function("parse", |bencher| bencher.iter(|| parse(&text)));
        group.bench_function("check", |bencher| bencher.iter(|| check(&text, false)));
        group.bench_function("check and print", |bencher| bencher.iter(|| check(&text, true)));
        group.finish();
    }
    criterion.bench_function("start a session", |bencher| bencher.iter(Session::new));
    criterion.final_summary();
}
