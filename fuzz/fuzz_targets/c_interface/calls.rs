//! Each function that plain Hindley-Milner needs, and what must hold once it has succeeded.

use std::ffi::{CStr, CString, c_char};
use std::mem::MaybeUninit;
use std::ptr::null_mut;

use arbitrary::Arbitrary;
use milner_capi::*;

use crate::host::{Host, Kind, Life, Pick, take_picture};

/// Up to four items.
#[derive(Arbitrary, Clone, Copy, Debug)]
pub struct Few<T>([T; 4], u8);

impl<T> Few<T> {
    pub fn items(&self) -> &[T] {
        &self.0[..usize::from(self.1) % 5]
    }
}

/// A name or a type, often a wrong one, as a few of [`Text::PIECES`].
#[derive(Arbitrary, Clone, Copy, Debug)]
pub struct Text(Few<u8>);

impl Text {
    const PIECES: [&[u8]; 20] = [
        b"int",
        b"list",
        b"t",
        b" ",
        b"'a",
        b"'a list",
        b" -> 'b",
        b" * _",
        b"('a, 'b) t",
        b"(",
        b" as 'a",
        b"\xff",
        b"{x : 'a | 'r}",
        b"{y : int, x : _}",
        b"(x : _ | _)",
        b"('a. 'a -> 'b)",
        b"'a list => ",
        b" 'm",
        b"'a -> 'a",
        b"list a",
    ];

    const fn word(piece: u8) -> Self {
        Self(Few([piece; 4], 1))
    }

    pub fn to_c_string(self) -> CString {
        let piece = |&index| Self::PIECES[usize::from(index) % Self::PIECES.len()];
        CString::new(Vec::from_iter(self.0.items().iter().map(piece)).concat()).unwrap()
    }
}

#[derive(Arbitrary, Debug)]
pub enum Call {
    Declare(Text, u8),
    Constant(Text),
    Arrow,
    SetNotation(Pick, u8),
    SetCovariant(Pick, Few<u8>),
    Variable,
    Rigid(Text),
    Apply(Pick, Few<Pick>),
    Function(Pick, Pick),
    Tuple(Few<Pick>),
    Parse(Text),
    ParseScheme(Text),
    Unify(Pick, Pick),
    UnifyAll(Few<[Pick; 2]>),
    UnifyDeferred(Pick, Pick),
    CheckDeferred,
    Snapshot,
    Rollback(Pick),
    Commit(Pick),
    Enter,
    Leave(Pick),
    Generalize { scope: Pick, ty: Pick, restricted: bool },
    GeneralizeAll(Pick, Few<Pick>),
    Monomorphic(Pick),
    Keep(Pick),
    EndDefinition(Few<Pick>),
    Forget(Pick),
    Share { moves: bool },
    Instantiate(Pick),
    InstantiateListing { scheme: Pick, capacity: u8 },
    Match { scheme: Pick, ty: Pick, capacity: u8 },
    View(Pick),
    Argument(Pick, u8),
    Equal(Pick, Pick),
    Print(Pick),
    PrintAll(Few<Pick>),
    PrintScheme(Pick),
    Export(Few<Pick>),
    ExportScheme(Pick),
    SetLimits { nodes: u8, steps: u8, cancelled: bool },
    Reset,
}

impl Call {
    /// Gives the first random call something to work on.
    pub const PRELUDE: [Call; 4] = [
        Call::Constant(Text::word(0)),
        Call::Declare(Text::word(1), 1),
        Call::Variable,
        Call::Variable,
    ];
}

/// Reads and frees a string, if the call gave one.
unsafe fn take_string(string: *mut c_char) {
    // SAFETY: the caller has it from a call that prints, or it is null.
    unsafe {
        assert!(string.is_null() || CStr::from_ptr(string).to_str().is_ok());
        milner_string_free(string);
    }
}

impl Host {
    pub fn ty(&self, pick: Pick) -> MilnerType {
        MilnerType { bits: self.id(Kind::Type, pick) }
    }

    pub fn types(&self, picks: &Few<Pick>) -> Vec<MilnerType> {
        picks.items().iter().map(|&pick| self.ty(pick)).collect()
    }

    pub fn constructor(&self, pick: Pick) -> MilnerConstructor {
        MilnerConstructor { bits: self.id(Kind::Constructor, pick) }
    }

    pub fn scheme(&self, pick: Pick) -> MilnerScheme {
        MilnerScheme { bits: self.id(Kind::Scheme, pick) }
    }

    pub fn scope(&self, pick: Pick) -> MilnerScope {
        MilnerScope { bits: self.id(Kind::Scope, pick) }
    }

    pub fn out<T>(&self, result: &mut T) -> *mut T {
        self.pointer(&raw mut *result)
    }

    fn are_equal(&self, left: MilnerType, right: MilnerType) -> bool {
        let mut equal = false;
        // SAFETY: the engine is live.
        let status = unsafe { milner_equal(self.engine, left, right, &mut equal) };
        assert!(status == MilnerStatus::Ok || self.may_have_deferred);
        equal || status != MilnerStatus::Ok
    }

    /// The equations that were solved have equal sides, and the one that is blamed has not.
    fn assert_solved(&self, status: MilnerStatus, equations: &[MilnerEquation]) {
        let solved = match status {
            _ if self.may_have_deferred || self.unifies_unequal_types => 0,
            MilnerStatus::Ok => equations.len(),
            MilnerStatus::TypeError => {
                let mut mismatch = MaybeUninit::uninit();
                // SAFETY: the engine is live, and the result is read only once written.
                let blamed = unsafe {
                    assert_eq!(
                        milner_mismatch(self.engine, mismatch.as_mut_ptr()),
                        MilnerStatus::Ok
                    );
                    mismatch.assume_init().equation
                };
                let given = equations[blamed.tag as usize];
                assert_eq!((blamed.left, blamed.right), (given.left, given.right));
                assert!(!self.are_equal(given.left, given.right), "equal types do not unify");
                blamed.tag as usize
            }
            _ => 0,
        };
        for equation in &equations[..solved] {
            assert!(self.are_equal(equation.left, equation.right), "unified types differ");
        }
    }

    fn assert_instance(&self, scheme: MilnerScheme, ty: MilnerType) {
        let (mut matches, mut count) = (false, 0);
        // SAFETY: the engine is live, and no room is offered for arguments.
        let status = unsafe {
            milner_match_scheme(self.engine, scheme, ty, &mut matches, null_mut(), 0, &mut count)
        };
        let is_exact = status == MilnerStatus::Ok && !self.unifies_unequal_types;
        assert!(!is_exact || matches, "an instance does not match its scheme");
    }

    /// The engine and the flag must be live.
    pub unsafe fn perform(&mut self, call: &Call) -> MilnerStatus {
        let engine = self.pointer(self.engine);
        let (mut ty, mut scheme) = (MilnerType::default(), MilnerScheme::default());
        let (mut constructor, mut scope) = (MilnerConstructor::default(), MilnerScope::default());
        let (mut snapshot, mut schemes) = (MilnerSnapshot::default(), Vec::new());
        let (mut listed, mut count, mut flag) = ([MilnerType::default(); 4], 0, false);
        let (mut strings, mut graph, mut prelude) = ([null_mut(); 4], null_mut(), null_mut());
        let text = match *call {
            Call::Declare(text, _) | Call::Constant(text) | Call::Rigid(text) => text.to_c_string(),
            Call::Parse(text) | Call::ParseScheme(text) => text.to_c_string(),
            _ => CString::default(),
        };
        let text = || self.pointer(text.as_ptr());
        // SAFETY: each pointer is null, or is to a local that has room for the count given.
        let status = unsafe {
            match *call {
                Call::Declare(_, arity) => {
                    let arity = if arity == u8::MAX { u32::MAX } else { u32::from(arity % 5) };
                    milner_declare(engine, text(), arity, self.out(&mut constructor))
                }
                Call::Constant(_) => milner_constant(engine, text(), self.out(&mut ty)),
                Call::Arrow => milner_arrow(engine, self.out(&mut constructor)),
                Call::SetNotation(which, notation) => {
                    milner_set_notation(engine, self.constructor(which), u32::from(notation % 13))
                }
                Call::SetCovariant(which, flags) => {
                    let (which, flags) = (self.constructor(which), flags.items());
                    milner_set_covariant(engine, which, self.array(flags), flags.len())
                }
                Call::Variable => milner_variable(engine, self.out(&mut ty)),
                Call::Rigid(_) => milner_rigid(engine, text(), self.out(&mut ty)),
                Call::Apply(which, parts) => {
                    let (which, parts) = (self.constructor(which), &self.types(&parts)[..]);
                    milner_apply(engine, which, self.array(parts), parts.len(), self.out(&mut ty))
                }
                Call::Function(parameter, result) => {
                    milner_function(engine, self.ty(parameter), self.ty(result), self.out(&mut ty))
                }
                Call::Tuple(parts) => {
                    let parts = &self.types(&parts)[..];
                    milner_tuple(engine, self.array(parts), parts.len(), self.out(&mut ty))
                }
                Call::Parse(_) => milner_parse(engine, text(), self.out(&mut ty)),
                Call::ParseScheme(_) => milner_parse_scheme(engine, text(), self.out(&mut scheme)),
                Call::Unify(left, right) => {
                    let (left, right) = (self.ty(left), self.ty(right));
                    let status = milner_unify(engine, left, right, 0);
                    self.assert_solved(status, &[MilnerEquation { left, right, tag: 0 }]);
                    status
                }
                Call::UnifyAll(pairs) => {
                    let equation = |(tag, &[left, right]): (u64, &[Pick; 2])| MilnerEquation {
                        left: self.ty(left),
                        right: self.ty(right),
                        tag,
                    };
                    let all = &Vec::from_iter((0..).zip(pairs.items()).map(equation))[..];
                    let status = milner_unify_all(engine, self.array(all), all.len());
                    self.assert_solved(status, all);
                    status
                }
                Call::UnifyDeferred(left, right) => {
                    self.may_have_deferred = true;
                    milner_unify_deferred(engine, self.ty(left), self.ty(right), 0)
                }
                Call::CheckDeferred => milner_check_deferred(engine),
                Call::Snapshot => milner_snapshot(engine, self.out(&mut snapshot)),
                Call::Rollback(which) => {
                    snapshot.bits = self.id(Kind::Snapshot, which);
                    milner_rollback(engine, snapshot)
                }
                Call::Commit(which) => {
                    snapshot.bits = self.id(Kind::Snapshot, which);
                    milner_commit(engine, snapshot)
                }
                Call::Enter => milner_enter(engine, self.out(&mut scope)),
                Call::Leave(which) => milner_leave(engine, self.scope(which)),
                Call::Generalize { scope, ty, restricted } => {
                    let generalize =
                        if restricted { milner_generalize_restricted } else { milner_generalize };
                    generalize(engine, self.scope(scope), self.ty(ty), self.out(&mut scheme))
                }
                Call::GeneralizeAll(which, types) => {
                    let (which, types) = (self.scope(which), &self.types(&types)[..]);
                    schemes.resize(types.len(), scheme);
                    let (given, out) = (self.array(types), self.array(&raw mut schemes[..]));
                    milner_generalize_all(engine, which, given, types.len(), out)
                }
                Call::Monomorphic(body) => {
                    milner_monomorphic(engine, self.ty(body), self.out(&mut scheme))
                }
                Call::Keep(which) => milner_keep(engine, self.scheme(which), self.out(&mut scheme)),
                Call::EndDefinition(picks) => {
                    let given =
                        &Vec::from_iter(picks.items().iter().map(|&it| self.scheme(it)))[..];
                    schemes.resize(given.len(), scheme);
                    milner_end_definition(
                        engine,
                        self.array(given),
                        given.len(),
                        self.array(&raw mut schemes[..]),
                    )
                }
                Call::Forget(which) => {
                    let which = self.scheme(which);
                    self.doubt(which.bits);
                    milner_forget(engine, which)
                }
                Call::Share { .. } => milner_share(engine, self.out(&mut prelude)),
                Call::Instantiate(which) => {
                    let which = self.scheme(which);
                    let status = milner_instantiate(engine, which, self.out(&mut ty));
                    if status == MilnerStatus::Ok {
                        self.assert_instance(which, ty);
                    }
                    status
                }
                Call::InstantiateListing { scheme, capacity } => {
                    let (which, room) = (self.scheme(scheme), usize::from(capacity % 4));
                    let (out, count) = (self.out(&mut ty), self.out(&mut count));
                    let list = self.array(&raw mut listed[..room]);
                    let status = milner_instantiate_listing(engine, which, out, list, room, count);
                    assert_eq!(listed[room], MilnerType::default(), "an array overflows");
                    status
                }
                Call::Match { scheme, ty, capacity } => {
                    let (which, ty) = (self.scheme(scheme), self.ty(ty));
                    let (out, count) = (self.out(&mut flag), self.out(&mut count));
                    let room = usize::from(capacity % 4);
                    let list = self.array(&raw mut listed[..room]);
                    let status = milner_match_scheme(engine, which, ty, out, list, room, count);
                    assert_eq!(listed[room], MilnerType::default(), "an array overflows");
                    status
                }
                Call::View(which) => {
                    let (which, mut view) = (self.ty(which), MaybeUninit::<MilnerView>::uninit());
                    let status = milner_view(engine, which, self.pointer(view.as_mut_ptr()));
                    if status == MilnerStatus::Ok {
                        let view = view.assume_init();
                        assert!(self.are_equal(which, view.resolved));
                        (ty, constructor) = (view.resolved, view.constructor);
                    }
                    status
                }
                Call::Argument(which, index) => {
                    milner_argument(engine, self.ty(which), u32::from(index % 4), self.out(&mut ty))
                }
                Call::Equal(left, right) => {
                    milner_equal(engine, self.ty(left), self.ty(right), self.out(&mut flag))
                }
                Call::Print(which) => {
                    milner_print(engine, self.ty(which), self.out(&mut strings[0]))
                }
                Call::PrintAll(types) => {
                    let types = &self.types(&types)[..];
                    let out = self.array(&raw mut strings[..types.len()]);
                    milner_print_all(engine, self.array(types), types.len(), out)
                }
                Call::PrintScheme(which) => {
                    milner_print_scheme(engine, self.scheme(which), self.out(&mut strings[0]))
                }
                Call::Export(types) => {
                    let types = &self.types(&types)[..];
                    milner_export(engine, self.array(types), types.len(), self.out(&mut graph))
                }
                Call::ExportScheme(which) => {
                    milner_export_scheme(engine, self.scheme(which), self.out(&mut graph))
                }
                Call::SetLimits { nodes, steps, cancelled } => {
                    assert_eq!(milner_cancel_set(self.cancel, cancelled), MilnerStatus::Ok);
                    milner_engine_set_limits(engine, nodes.into(), steps.into(), self.cancel)
                }
                Call::Reset => milner_engine_reset(engine),
            }
        };
        if status != MilnerStatus::Ok {
            assert_eq!((ty, scheme, constructor), Default::default(), "a failure has a result");
            assert!(graph.is_null() && strings == [null_mut(); 4], "a failure has a result");
            return status;
        }
        // SAFETY: each is null or a result of the call, and is not used again.
        unsafe {
            strings.into_iter().for_each(|string| take_string(string));
            if !graph.is_null() {
                take_picture(graph);
            }
            if matches!(call, Call::Share { moves: true }) {
                milner_engine_free(self.engine);
                self.engine = milner_prelude_engine(prelude);
            }
            milner_prelude_free(prelude);
        }
        if matches!(call, Call::Reset | Call::EndDefinition(_) | Call::Share { moves: true }) {
            self.was_reset();
        }
        let after_rollback = match call {
            Call::Constant(_) | Call::Keep(_) | Call::ParseScheme(_) => Life::Valid,
            Call::Variable | Call::Rigid(_) | Call::Function(..) => Life::Invalid,
            Call::Generalize { .. } | Call::GeneralizeAll(..) => Life::Invalid,
            _ => Life::Unknown,
        };
        self.hold(Kind::Constructor, constructor.bits, Life::Valid);
        self.hold(Kind::Scope, scope.bits, Life::Invalid);
        for ty in listed.into_iter().chain([ty]) {
            self.hold(Kind::Type, ty.bits, after_rollback);
        }
        for scheme in schemes.into_iter().chain([scheme]) {
            self.hold(Kind::Scheme, scheme.bits, after_rollback);
        }
        match call {
            Call::Snapshot => self.opened_snapshot(snapshot.bits),
            Call::Rollback(_) => self.closed_snapshot(snapshot.bits, true),
            Call::Commit(_) => self.closed_snapshot(snapshot.bits, false),
            Call::CheckDeferred => self.may_have_deferred = false,
            _ => {}
        }
        status
    }
}
