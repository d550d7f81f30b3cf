//! The work on each construct when it is very wide or very deep, and what happens at a limit.

use milner::{ErrorKind, Session, Verdict};

/// Each program's `«…»` is repeated, with `#` for the number of the copy.
const PROGRAMS: [&str; 16] = [
    "let f «~a# » = () let x = f «~a#:1 »",
    "let f «?(a# = 1) » () = () let x = f «~a#:1 » ()",
    "let f ?a x = x + 1 let g y = «let z# = List.map f [y] in » ()",
    "let x = Printf.sprintf \"«%d»\" «1 »",
    "let () = ignore (format_of_string \"«%{»«%}»\")",
    "let f = function «| #, x, y » -> x",
    "let f = function «(Some » _ «as x#) » -> 1",
    "«type t# = { x : int; y# : int } » «let f# (r : t#) = r.x, { x = 1; y# = 2 } »",
    "type t = A «and t# = A » «let x# : t# = A »",
    "type 'a t = { «f# : int; » v : 'a } «let g# r = { r with f# = 1 } »",
    "type t = { f : 'a. 'a list } let l = [«{ f = failwith \"\" }; »]",
    "let rec f x = x «and f# : 'a. 'a -> 'a = fun x -> f (); x »",
    "let ( let* ) = Option.bind let x = «let* x# = Some 1 in » None",
    "let rec x = 1 :: x «and x# = 1 :: x »",
    "let f «(type a#) (x# : a#) » = ()",
    "let f () = «let exception E# of int in » raise (E0 1)",
];

fn expand(program: &str, copies: usize) -> String {
    let expand_part = |(index, part): (usize, &str)| match index % 2 {
        0 => part.to_owned(),
        _ => (0..copies).map(|copy| part.replace('#', &copy.to_string())).collect(),
    };
    program.split(['«', '»']).enumerate().map(expand_part).collect()
}

fn steps(program: &str, copies: usize) -> u64 {
    let report = Session::new().check(expand(program, copies).as_str());
    assert!(report.is_well_typed(), "{program}: {report}");
    report.statistics().steps
}

#[test]
fn work_grows_near_linearly() {
    for program in PROGRAMS {
        let (small, large) = (steps(program, 1_000), steps(program, 10_000));
        assert!(small >= 1_000 && large < 15 * small, "{program}: {small} steps, then {large}");
    }
}

#[test]
fn running_out_of_work_is_never_taken_for_an_error() {
    for program in PROGRAMS {
        let (source, needed) = (expand(program, 1_000), steps(program, 1_000));
        for tenths in 1..8 {
            let mut session = Session::new();
            session.options_mut().limits.steps = needed * tenths / 10;
            let report = session.check(source.as_str());
            assert_eq!(report.verdict(), Verdict::Unknown, "{program}: {report}");
            assert_eq!(report.diagnostics()[0].kind(), ErrorKind::Limit);
        }
    }
}
