//! Raw bytes through the source parser and the whole checker.
#![no_main]

use libfuzzer_sys::fuzz_target;
use milner::{ErrorKind, Report, Session, Source, Verdict};
use milner_fuzz::{assert_presentable, assert_printable, limited_session, parse};
use milner_syntax::FileKind;

fn reached_a_limit(report: &Report) -> bool {
    report.diagnostics().iter().any(|diagnostic| diagnostic.kind() == ErrorKind::Limit)
}

fn check(session: &mut Session, source: Source, kind: FileKind) {
    let report = session.check(source.clone());
    assert_presentable(&report, source.text());
    if let Err(error) = parse(source.text(), kind) {
        assert_printable(&error.message);
        assert!(!report.is_well_typed(), "accepted in spite of {error:?}");
    }
    // An input that has an error changes nothing, so it has the same errors a second time. Work
    // is the exception: the first time pays for loading the standard modules.
    if !report.is_well_typed() && !reached_a_limit(&report) {
        let again = session.check(source);
        assert!(
            reached_a_limit(&again) || again.to_string() == report.to_string(),
            "{report}\n{again}"
        );
    }
}

fuzz_target!(|bytes: &[u8]| {
    let (mut session, source) = (limited_session(), Source::new("input", bytes));
    match session.infer(source.clone()) {
        Ok(ty) => assert_printable(&ty),
        Err(report) => assert_presentable(&report, source.text()),
    }
    check(&mut session, source.clone(), FileKind::Implementation);
    check(&mut session, source.interface(), FileKind::Interface);
    let report = session.check("let it = (fun x -> x) (fun y -> y) 0");
    assert_eq!(report.verdict(), Verdict::WellTyped, "the session is spoilt: {report}");
});
