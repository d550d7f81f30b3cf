//! A session that is given source text.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;

use milner::{EntryKind, ErrorKind, Limits, Report, Session, Source, Verdict};

#[track_caller]
fn signature(session: &mut Session, text: &str) -> String {
    session.check(text).into_result().unwrap_or_else(|report| panic!("{report}")).to_string()
}

fn kinds(report: &Report) -> Vec<ErrorKind> {
    report.diagnostics().iter().map(|diagnostic| diagnostic.kind()).collect()
}

/// Some 400 KB of definitions, with `middle` halfway.
fn large_program(middle: &str) -> String {
    let item = |n| format!("let function_{n} x y = List.map (fun z -> (x, z + {n})) y\n");
    let half = |start| String::from_iter((start..start + 3000).map(item));
    format!("{}{middle}\n{}", half(0), half(3000))
}

#[test]
fn definitions_are_kept() {
    let mut session = Session::new();
    signature(&mut session, "type 'a box = Box of 'a  exception Empty  let wrap x = Box x");
    signature(&mut session, "module M = struct let one = wrap 1 end  open List");
    let text = "let all = map wrap [M.one]  let fail () = raise Empty";
    assert_eq!(
        signature(&mut session, text),
        "val all : int box box list\nval fail : unit -> 'a\n"
    );
    signature(&mut session, "let wrap = true");
    assert_eq!(session.infer("wrap").unwrap(), "bool");
    assert_eq!(kinds(&Session::new().check("let _ = wrap")), [ErrorKind::Unbound]);
}

#[test]
fn a_failed_input_changes_nothing() {
    let mut session = Session::new();
    signature(&mut session, "type t = A  let x = A  let cell = ref []");
    let start = "type t = B  let x = B  module M = struct end  open List  let () = cell := [1]";
    for ending in ["let _ = 1 + true", "let _ = missing", "let (", "class c = object end"] {
        assert!(!session.check(&format!("{start} {ending}")).is_well_typed());
        assert_eq!(session.infer("[x; (A : t)], cell").unwrap(), "t list * '_weak1 list ref");
        for gone in ["B", "let open M in ()", "map"] {
            assert_eq!(kinds(&session.infer(gone).unwrap_err()), [ErrorKind::Unbound], "{gone}");
        }
    }
}

#[test]
fn only_a_kept_input_fixes_a_weak_variable() {
    let mut session = Session::new();
    assert_eq!(signature(&mut session, "let cell = ref []"), "val cell : '_weak1 list ref\n");
    assert_eq!(session.infer("cell := [1]; cell").unwrap(), "int list ref");
    assert_eq!(kinds(&session.check("type t = A  let () = cell := [A]")), [ErrorKind::Escape]);
    signature(&mut session, "let () = cell := [true]");
    assert_eq!(session.infer("cell").unwrap(), "bool list ref");
    assert!(session.infer("cell := [1]").is_err());
}

#[test]
fn a_shadowed_type_stays_distinct() {
    let mut session = Session::new();
    signature(&mut session, "type t = A  let old = A");
    signature(&mut session, "type t = A  let fresh = A");
    let report = session.infer("[fresh; old]").unwrap_err();
    let (found, expected) = report.diagnostics()[0].types().unwrap();
    assert_ne!(found, expected);
    assert_eq!(session.infer("match old with A -> (fresh : t)").unwrap(), "t");
}

#[test]
fn a_prelude_replaces_the_standard_library() {
    let prelude = "type nat  val zero : nat  module Nat : sig val succ : nat -> nat end";
    let mut session = Session::with_prelude(prelude).unwrap();
    assert_eq!(session.infer("Some [Nat.succ zero], 1").unwrap(), "nat list option * int");
    for absent in ["1 + 1", "List.map", "Stdlib.succ"] {
        assert_eq!(kinds(&session.infer(absent).unwrap_err()), [ErrorKind::Unbound], "{absent}");
    }
    let wrong = Session::with_prelude(Source::new("host.mli", "\nval zero : nat")).unwrap_err();
    assert!(wrong.to_string().starts_with("host.mli:2:12: "), "{wrong}");
    assert_eq!(kinds(&Session::with_prelude("let x = 1").unwrap_err()), [ErrorKind::Syntax]);
}

#[test]
fn errors_are_data_and_none_follows_from_another() {
    let text = "let a = 1 + \"é\"\nlet b = a a\nlet c = (\"é\", missing)";
    let report = Session::new().check(Source::new("main.ml", text));
    let [mismatch, unbound] = report.diagnostics() else { panic!("{report}") };
    assert_eq!((report.verdict(), mismatch.file()), (Verdict::IllTyped, "main.ml"));
    assert_eq!((&text[mismatch.span()], mismatch.types()), ("\"é\"", Some(("string", "int"))));
    assert_eq!((unbound.start().line, unbound.start().column, unbound.end().column), (3, 15, 22));
    let excerpt = unbound.excerpt();
    assert_eq!(&excerpt.text[excerpt.highlight.clone()], "missing");
    assert!(report.signature().is_none());
}

#[test]
fn options_choose_what_the_signature_has() {
    let mut session = Session::new();
    session.options_mut().expression_types = true;
    let answer = session.check("type t = A;; [A]").into_result().unwrap();
    let entries = Vec::from_iter(answer.entries().map(|entry| (entry.kind(), entry.text())));
    assert_eq!(entries, [(EntryKind::Type, "type t = A"), (EntryKind::Expression, "- : t list")]);
    session.options_mut().signature = false;
    assert!(session.check("let x = A").signature().is_none());
    assert_eq!(session.infer("x").unwrap(), "t");
}

/// The program passes by default, has no verdict under the limit, and leaves the session usable.
#[track_caller]
fn assert_limited(text: &str, named: &str, lower: impl FnOnce(&mut Limits)) {
    let mut session = Session::new();
    lower(&mut session.options_mut().limits);
    let report = session.check(text);
    assert_eq!((report.verdict(), kinds(&report)), (Verdict::Unknown, vec![ErrorKind::Limit]));
    assert!(report.to_string().contains(named), "{report}");
    assert_eq!(session.infer("1 + 1").unwrap(), "int");
    session.options_mut().limits = Limits::default();
    assert!(session.check(text).is_well_typed());
}

/// Each definition's type is twice as large as the last, even as a graph.
fn doubling(count: usize) -> String {
    let step = |n| format!("let f{n} x = f{0} (f{0} x)\n", n - 1);
    format!("let f0 x = [x]\n{}", String::from_iter((1..=count).map(step)))
}

#[test]
fn each_limit_gives_no_verdict_and_is_named() {
    assert_limited("let eleven = 11", "source size", |limits| limits.source_bytes = 14);
    assert_limited(&doubling(15), "type nodes", |limits| limits.type_nodes = 20_000);
    assert_limited(&doubling(15), "work", |limits| limits.steps = 20_000);
    let nested = format!("let x = {}1{}", "succ (".repeat(200_000), ")".repeat(200_000));
    assert_limited(&nested, "nest", |limits| limits.stack_bytes = 0);
}

#[test]
fn the_limit_on_work_is_for_each_input() {
    let mut session = Session::new();
    let steps = session.check(&doubling(12)).statistics().steps;
    session.options_mut().limits.steps = steps * 2;
    assert!((0..5).all(|_| session.check(&doubling(12)).is_well_typed()));
}

#[test]
fn checking_stops_at_the_limit_on_errors() {
    let (mut session, text) = (Session::new(), "let _ = missing\n".repeat(5));
    let report = session.check(&text);
    assert_eq!((report.diagnostics().len(), report.is_truncated()), (5, false));
    session.options_mut().limits.errors = 2;
    let report = session.check(&text);
    assert_eq!((report.diagnostics().len(), report.is_truncated()), (2, true));
    assert_eq!(report.verdict(), Verdict::IllTyped);
}

#[test]
fn another_thread_can_cancel() {
    // A hundred thousand copies of a type of 65,536 nodes: minutes of work in little memory.
    let endless = doubling(16) + &"let _ = f16\n".repeat(100_000);
    let (mut session, cancel) = (Session::new(), Arc::new(AtomicBool::new(false)));
    session.options_mut().cancel = Some(cancel.clone());
    session.options_mut().limits.steps = u64::MAX;
    let report = std::thread::scope(|scope| {
        scope.spawn(|| {
            std::thread::sleep(Duration::from_millis(50));
            cancel.store(true, Ordering::Relaxed);
        });
        session.check(&endless)
    });
    assert_eq!((report.verdict(), kinds(&report)), (Verdict::Unknown, vec![ErrorKind::Cancelled]));
    cancel.store(false, Ordering::Relaxed);
    assert_eq!(kinds(&session.infer("f0").unwrap_err()), [ErrorKind::Unbound]);
    assert_eq!(signature(&mut session, "let x = 1"), "val x : int\n");
}

#[test]
fn a_session_moves_between_threads() {
    let mut session = Session::new();
    signature(&mut session, "let pair x = (x, x)");
    let moved = std::thread::Builder::new().stack_size(256 << 10).spawn(move || {
        let nested = format!("let y = pair {}1{}", "(succ ".repeat(50_000), ")".repeat(50_000));
        (session.check(&nested), session)
    });
    let (report, mut session) = moved.unwrap().join().unwrap();
    assert!(report.is_well_typed());
    assert_eq!(session.infer("y").unwrap(), "int * int");
}

#[test]
fn two_threads_give_the_results_of_one() {
    for middle in ["", "let _ = 1 + true  let _ = missing", "let ) = 1", "class c = object end"] {
        let [one, two] = [1, 2].map(|threads| {
            let mut session = Session::new();
            session.options_mut().threads = threads;
            let report = session.check(&large_program(middle));
            assert_eq!(report.is_well_typed(), middle.is_empty());
            let text = report.signature().map(ToString::to_string);
            (report.to_string(), text, session.infer("function_5999").ok())
        });
        assert!(one == two, "with `{middle}`");
    }
}

/// A thread inherits the name of the one that starts it, which tells it from other tests'.
#[test]
#[cfg(target_os = "linux")]
fn no_thread_is_started_unless_asked() {
    fn threads_named(name: &str) -> usize {
        let tasks = std::fs::read_dir("/proc/self/task").unwrap().flatten();
        let names = tasks.filter_map(|task| std::fs::read_to_string(task.path().join("comm")).ok());
        names.filter(|found| found.trim_end() == name).count()
    }
    /// Whether a second thread is seen within so many checks.
    fn starts_a_thread(threads: Option<usize>, checks: usize) -> bool {
        let (name, seen) = (format!("asked {threads:?}"), AtomicBool::new(false));
        let check = || {
            for _ in (0..checks).take_while(|_| !seen.load(Ordering::Relaxed)) {
                let mut session = Session::new();
                session.options_mut().threads = threads.unwrap_or(session.options().threads);
                assert!(session.check(&large_program("")).is_well_typed());
            }
        };
        std::thread::scope(|scope| {
            let named = std::thread::Builder::new().name(name.clone());
            let checking = named.spawn_scoped(scope, check).unwrap();
            while !checking.is_finished() {
                seen.fetch_or(threads_named(&name) > 1, Ordering::Relaxed);
            }
        });
        seen.into_inner()
    }
    assert!(starts_a_thread(Some(2), 1000));
    assert!(!starts_a_thread(None, 5));
}

/// The failure leaves a lowering of levels waiting, for a node that the next item reuses.
#[test]
fn a_failed_item_does_not_weaken_the_next() {
    let wrong =
        "let wrong = fun f -> let a = f (failwith \"\") (f (snd f)) and b x = x in (f, a, b, 0)";
    let right = "let right = fun x -> let a _ = ref x and b y = y in (x, a, b, x)";
    let uses = "let uses = right 1, right true";
    let mut session = Session::new();
    assert_eq!(session.check(&format!("{wrong}\n{right}\n{uses}")).diagnostics().len(), 1);
    assert!(!session.check(wrong).is_well_typed());
    assert!(session.check(&format!("{right}\n{uses}")).is_well_typed());
}

/// The message of a program's first error, and the text and the message of each related place.
fn explained(program: &str) -> (String, Vec<(&str, String)>) {
    let report = Session::new().check(program);
    let error = &report.diagnostics()[0];
    let related = error.related().iter().map(|it| (&program[it.span()], it.message().to_owned()));
    (error.message().to_owned(), related.collect())
}

#[test]
fn a_signature_mismatch_points_at_the_item_on_both_sides() {
    let (_, related) = explained(
        "module M : sig module N : sig type t = int end end =
           struct module N = struct type t = bool end end",
    );
    let sides = [("t = bool", "`t` is defined here"), ("t = int", "`t` is required here")];
    assert_eq!(related.len(), 2);
    for ((text, message), (item, expected)) in related.into_iter().zip(sides) {
        assert!(text.ends_with(item) && message == expected, "{text}: {message}");
    }
    // The standard library's text cannot be shown.
    let (_, related) = explained("module M : sig val map : int end = List");
    assert_eq!(related.len(), 1);
}

#[test]
fn every_missing_item_or_field_is_named() {
    let (items, _) =
        explained("module M : sig type t val a : t val b : int end = struct let b = 1 end");
    assert!(items.ends_with("the type `t` and the value `a` are required but not provided"));
    let (fields, _) =
        explained("type t = { a : int; b : int; c : int; d : int } let r = { b = 1 }");
    assert_eq!(fields, "this record lacks the fields `a`, `c` and `d`");
}

#[test]
fn an_unclosed_bracket_points_at_its_opener() {
    for (program, openers) in [
        ("let x = [(1, 2); 3\nlet y = 4", &["["][..]),
        ("let x = begin [1; (2] end", &["("]),
        ("module M = struct let x = (1)", &["struct"]),
        ("let x = (1 +) (", &[]),
    ] {
        let found: Vec<&str> = explained(program).1.into_iter().map(|place| place.0).collect();
        assert_eq!(found, openers, "{program}");
    }
}

#[test]
fn a_misspelt_field_of_a_known_record_gets_a_hint() {
    let (message, _) = explained("type t = { width : int } let f (r : t) = r.widht");
    assert!(message.ends_with("did you mean `width`?"), "{message}");
}

#[test]
fn a_file_is_checked_again_when_it_or_the_search_path_changes() {
    let [first, second] = [(); 2].map(|()| tempfile::tempdir().unwrap());
    let write = |folder: &tempfile::TempDir, name, text| {
        std::fs::write(folder.path().join(name), text).unwrap()
    };
    write(&first, "base.ml", "let v = 1");
    write(&first, "user.ml", "let v = [Base.v]");
    write(&first, "other.ml", "type t = T let f T = ()");
    write(&second, "base.ml", "let v = ()");
    let mut session = Session::new();
    session.options_mut().include = vec![first.path().into()];
    assert!(session.check("let t = Other.T").is_well_typed());
    assert_eq!(session.infer("User.v").unwrap(), "int list");

    write(&first, "base.ml", "let v = 'a'");
    assert_eq!(session.infer("User.v").unwrap(), "char list");
    session.options_mut().include.insert(0, second.path().into());
    assert_eq!(session.infer("User.v").unwrap(), "unit list");
    // A file that has not changed keeps its types.
    assert_eq!(session.infer("Other.f t").unwrap(), "unit");
}

#[cfg(unix)]
#[test]
fn a_path_that_is_not_utf8_shows_its_bytes() {
    use std::os::unix::ffi::OsStrExt;

    let report = Session::new().check_file(std::ffi::OsStr::from_bytes(b"caf\xe9.ml"));
    assert_eq!(report.diagnostics()[0].file(), "caf\\xe9.ml");
}
