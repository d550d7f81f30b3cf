//! Source text in; signatures and errors out, with a prelude of the host's own.

use milner::{ErrorKind, Report, Session, Source, Verdict};

/// All that the scripts of a drawing program may use.
const PRELUDE: &str = "
    type shape
    val circle : float -> shape
    val beside : shape -> shape -> shape
    module List : sig val fold : ('a -> 'b -> 'a) -> 'a -> 'b list -> 'a end
";

fn main() -> Result<(), Report> {
    let mut session = Session::with_prelude(PRELUDE)?;

    // Each input sees the definitions of those before it.
    let library = "let twice f x = f x x  let row = List.fold beside (circle 0.)";
    let signature = session.check(Source::new("library.draw", library)).into_result()?;
    print!("{signature}");
    let row = signature.entries().find(|entry| entry.name() == "row");
    assert_eq!(row.and_then(|row| row.value_type()).as_deref(), Some("shape list -> shape"));
    assert_eq!(session.infer("twice beside")?, "shape -> shape");

    // Errors are data, and one input may have several.
    let script = "let dot = circle 1.\nlet big = circle 10\nlet _ = print_string";
    let report = session.check(Source::new("script.draw", script));
    assert_eq!(report.verdict(), Verdict::IllTyped);
    for error in report.diagnostics() {
        println!("{error}\n    {}", error.excerpt().text);
    }
    let [mismatch, unbound] = report.diagnostics() else { panic!("two errors were expected") };
    assert_eq!((&script[mismatch.span()], mismatch.types()), ("10", Some(("int", "float"))));
    assert_eq!((unbound.kind(), unbound.start().line), (ErrorKind::Unbound, 3));

    // The input failed, so even its first line defined nothing.
    assert!(session.infer("dot").is_err());
    Ok(())
}

#[test]
fn answers_are_as_expected() -> Result<(), Report> {
    main()
}
