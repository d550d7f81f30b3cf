//! The functions that the C example does not call, and misuse.
#![allow(
    unsafe_code,
    clippy::undocumented_unsafe_blocks,
    reason = "each pointer is null or a local"
)]

mod common;

use std::ffi::{CStr, CString};
use std::mem::MaybeUninit;
use std::ptr::{null, null_mut};

use common::{get, take};
use milner_capi::*;

#[test]
fn misuse_is_a_status_with_a_message() {
    let engine: *mut MilnerEngine = &mut MilnerEngine::default();
    let (ty, none) = (&mut MilnerType::default(), MilnerType::default());
    unsafe {
        let (a, arrow) =
            (get(|out| milner_variable(engine, out)), get(|out| milner_arrow(engine, out)));
        let check = |found, status, message: &CStr| {
            assert_eq!((found, CStr::from_ptr(milner_engine_error(engine))), (status, message));
        };
        use MilnerStatus::{BadArgument, BadId, NullPointer, SyntaxError};
        check(milner_variable(null_mut(), ty), NullPointer, c"");
        check(milner_parse(engine, null(), ty), NullPointer, c"a pointer is null");
        check(milner_tuple(engine, null(), 2, ty), NullPointer, c"a pointer is null");
        check(milner_rigid(engine, c"\xff".as_ptr(), ty), BadArgument, c"a string is not UTF-8");
        check(milner_set_notation(engine, arrow, 12), BadArgument, c"no such notation");
        check(milner_argument(engine, a, 0, ty), BadArgument, c"the type has no such argument");
        check(
            milner_parse(engine, c"t".as_ptr(), ty),
            SyntaxError,
            c"no constructor `t` is declared",
        );
        check(milner_unify(engine, a, none, 0), BadId, c"the id belongs to another engine");
        assert_eq!(milner_mismatch(engine, MaybeUninit::uninit().as_mut_ptr()), BadArgument);
        for bit in 0..96 {
            let mut damaged = a;
            damaged.bits[bit / 32] ^= 1 << (bit % 32);
            assert_eq!(milner_unify(engine, a, damaged, 0), BadId);
        }
        assert_eq!(*ty, none);
        assert_eq!(CStr::from_ptr(milner_status_message(99)), c"unknown status");
        milner_engine_free(null_mut());
        milner_graph_free(null_mut());
        milner_string_free(null_mut());
    }
}

#[test]
fn a_batch_gives_back_the_equation_that_closes_a_cycle() {
    let engine: *mut MilnerEngine = &mut MilnerEngine::default();
    unsafe {
        let [a, b] = [(); 2].map(|()| get(|out| milner_variable(engine, out)));
        let function = get(|out| milner_function(engine, a, a, out));
        let equations =
            [(a, 10), (function, 20)].map(|(right, tag)| MilnerEquation { left: b, right, tag });
        assert_eq!(milner_unify_all(engine, equations.as_ptr(), 2), MilnerStatus::TypeError);
        let mismatch = get(|out| milner_mismatch(engine, out));
        assert_eq!((mismatch.conflict, mismatch.equation.tag), (MilnerConflict::Cycle, 20));
        assert!(get(|out| milner_equal(engine, a, b, out)));
        let view = get(|out| milner_view(engine, function, out));
        assert_eq!((view.kind, view.argument_count), (MilnerKind::Apply, 2));
        let result = get(|out| milner_argument(engine, function, 1, out));
        assert_eq!(result, get(|out| milner_view(engine, b, out)).resolved);
    }
}

#[test]
fn a_listing_gives_its_count_and_as_much_as_fits() {
    let engine: *mut MilnerEngine = &mut MilnerEngine::default();
    let (mut listed, mut count) = ([MilnerType::default(); 2], 0);
    unsafe {
        let scheme = get(|out| milner_parse_scheme(engine, c"'a -> 'b".as_ptr(), out));
        let room = listed.as_mut_ptr();
        let instance =
            get(|out| milner_instantiate_listing(engine, scheme, out, room, 1, &mut count));
        assert_eq!((count, *room.add(1)), (2, MilnerType::default()));
        assert!(get(|out| milner_match_scheme(engine, scheme, instance, out, room, 2, &mut count)));
        let types = [instance, *room.add(1)];
        let printed: [_; 2] =
            get(|out: *mut [_; 2]| milner_print_all(engine, types.as_ptr(), 2, out.cast()));
        assert_eq!(printed.map(take), ["'a -> 'b", "'b"]);
        assert!(!get(|out| milner_match_scheme(
            engine,
            scheme,
            *room,
            out,
            null_mut(),
            0,
            &mut count
        )));
    }
}

#[test]
fn restriction_follows_the_declared_variance() {
    let engine: *mut MilnerEngine = &mut MilnerEngine::default();
    unsafe {
        let map = get(|out| milner_declare(engine, c"map".as_ptr(), 2, out));
        assert_eq!(milner_set_covariant(engine, map, [0, 1].as_ptr(), 2), MilnerStatus::Ok);
        assert_eq!(milner_set_notation(engine, map, MilnerNotation::Call as u32), MilnerStatus::Ok);
        let scope = get(|out| milner_enter(engine, out));
        let ty = get(|out| milner_parse(engine, c"map(_, _)".as_ptr(), out));
        let scheme = get(|out| milner_generalize_restricted(engine, scope, ty, out));
        assert_eq!(take(get(|out| milner_print_scheme(engine, scheme, out))), "map('_weak1, 'a)");
        assert_eq!(milner_leave(engine, scope), MilnerStatus::BadId);
        assert_eq!(milner_keep(engine, scheme, &mut { scheme }), MilnerStatus::BadArgument);
    }
}

#[test]
fn a_flag_cancels_until_it_is_cleared() {
    let engine: *mut MilnerEngine = &mut MilnerEngine::default();
    let (cancel, ty) = (milner_cancel_new(), &mut MilnerType::default());
    unsafe {
        milner_engine_set_limits(engine, 0, 0, cancel);
        milner_cancel_set(cancel, true);
        assert_eq!(milner_variable(engine, ty), MilnerStatus::Limit);
        milner_cancel_set(cancel, false);
        milner_cancel_free(cancel);
        assert_eq!(milner_variable(engine, ty), MilnerStatus::Ok);
    }
}

#[test]
fn the_end_of_a_definition_keeps_its_schemes_until_they_are_forgotten() {
    let engine: *mut MilnerEngine = &mut MilnerEngine::default();
    unsafe {
        let print = |scheme| take(get(|out| milner_print_scheme(engine, scheme, out)));
        let weak = get(|out| milner_variable(engine, out));
        let scope = get(|out| milner_enter(engine, out));
        let ty = get(|out| milner_parse(engine, c"'a -> 'a".as_ptr(), out));
        let mut schemes = [
            get(|out| milner_generalize(engine, scope, ty, out)),
            get(|out| milner_monomorphic(engine, weak, out)),
        ];
        let both = schemes.as_mut_ptr();
        assert_eq!(milner_end_definition(engine, both, 2, null_mut()), MilnerStatus::NullPointer);
        assert_eq!(milner_end_definition(engine, both, 2, both), MilnerStatus::Ok);
        assert_eq!(schemes.map(print), ["'a -> 'a", "'_weak1"]);
        assert_eq!(milner_unify(engine, weak, weak, 0), MilnerStatus::BadId);

        let used = get(|out| milner_instantiate(engine, schemes[1], out));
        let int = get(|out| milner_constant(engine, c"int".as_ptr(), out));
        assert_eq!(milner_unify(engine, used, int, 0), MilnerStatus::Ok);
        assert_eq!(milner_end_definition(engine, null(), 0, null_mut()), MilnerStatus::Ok);
        assert_eq!(print(schemes[1]), "int");
        for scheme in schemes {
            assert_eq!(milner_forget(engine, scheme), MilnerStatus::Ok);
            assert_eq!(milner_forget(engine, scheme), MilnerStatus::BadId);
        }
    }
}

#[test]
fn a_definition_that_fails_to_end_keeps_nothing() {
    let engine: *mut MilnerEngine = &mut MilnerEngine::default();
    let large = CString::new("'a -> ".repeat(10_000) + "'a").unwrap();
    unsafe {
        let held = get(|out| milner_parse_scheme(engine, c"'a -> 'a".as_ptr(), out));
        let given = [c"'a -> 'a", &large].map(|text| {
            let scope = get(|out| milner_enter(engine, out));
            let ty = get(|out| milner_parse(engine, text.as_ptr(), out));
            get(|out| milner_generalize(engine, scope, ty, out))
        });
        let mut kept = [MilnerScheme::default(); 2];
        milner_engine_set_limits(engine, 0, 1000, null());
        let status = milner_end_definition(engine, given.as_ptr(), 2, kept.as_mut_ptr());
        assert_eq!((status, kept), (MilnerStatus::Limit, Default::default()));
        assert_eq!(milner_forget(engine, held), MilnerStatus::Ok);
        assert_eq!(milner_forget(engine, held), MilnerStatus::BadId);
    }
}

#[test]
fn a_deferred_check_blames_the_equation_that_closes_a_cycle() {
    let engine: *mut MilnerEngine = &mut MilnerEngine::default();
    unsafe {
        let [a, b] = [(); 2].map(|()| get(|out| milner_variable(engine, out)));
        let function = get(|out| milner_function(engine, b, b, out));
        for (tag, left, right) in [(1, a, function), (2, b, a), (3, a, a)] {
            assert_eq!(milner_unify_deferred(engine, left, right, tag), MilnerStatus::Ok);
        }
        assert_eq!(milner_print(engine, a, &mut null_mut()), MilnerStatus::BadArgument);
        assert_eq!(milner_check_deferred(engine), MilnerStatus::TypeError);
        let mismatch = get(|out| milner_mismatch(engine, out));
        assert_eq!((mismatch.conflict, mismatch.equation.tag), (MilnerConflict::Cycle, 2));
        assert_eq!(take(get(|out| milner_print(engine, a, out))), "'a -> 'a");
        assert_eq!(milner_check_deferred(engine), MilnerStatus::Ok);
    }
}

#[test]
fn threads_make_engines_from_one_prelude_which_they_outlive() {
    let first = milner_engine_new();
    unsafe {
        let list = get(|out| milner_declare(first, c"list".as_ptr(), 1, out));
        let scheme = get(|out| milner_parse_scheme(first, c"'a list".as_ptr(), out));
        assert_eq!(milner_share(first, null_mut()), MilnerStatus::NullPointer);
        let prelude = get(|out| milner_share(first, out));
        milner_engine_free(first);
        let shared = &*prelude;
        let engines = std::thread::scope(|scope| {
            let new = || Box::from_raw(milner_prelude_engine(shared));
            [(); 4].map(|()| scope.spawn(new)).map(|thread| thread.join().unwrap())
        });
        milner_prelude_free(prelude);
        for engine in engines.map(Box::into_raw) {
            assert_eq!(milner_forget(engine, scheme), MilnerStatus::Ok);
            let ty = get(|out| milner_instantiate(engine, scheme, out));
            assert_eq!(take(get(|out| milner_print(engine, ty, out))), "'a list");
            let status = milner_set_notation(engine, list, MilnerNotation::Call as u32);
            assert_eq!(status, MilnerStatus::BadArgument);
            milner_engine_free(engine);
        }
        assert!(milner_prelude_engine(null()).is_null());
        milner_prelude_free(null_mut());
    }
}
