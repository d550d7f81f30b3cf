//! Each function for rows, predicates, quantifiers, kinds, origins, styles and import.

use std::ffi::{CStr, c_char};
use std::ptr::null_mut;

use arbitrary::Arbitrary;
use milner_capi::*;

use crate::calls::{Few, Text};
use crate::host::{Host, Kind, Life, Pick, items, take_picture};

#[derive(Arbitrary, Debug)]
pub enum Feature {
    DeclareRows {
        notation: u8,
        labels: u8,
    },
    EmptyRow,
    Row {
        labels: u8,
        fields: Few<(u8, Pick)>,
        tail: Pick,
    },
    Fields(Pick),
    Constrain(Pick),
    NextWoken,
    TakeYoung(Pick),
    TakePending,
    GeneralizeQualified {
        scope: Pick,
        context: Few<Pick>,
        ty: Pick,
    },
    InstantiateQualified(Pick),
    MatchInstance(Pick, Pick),
    Forall(Few<Pick>, Pick),
    SchemeType(Pick),
    Open {
        ty: Pick,
        is_rigid: bool,
    },
    Subsume(Pick, Pick),
    DeclareAlias(Text, Few<Pick>, Pick),
    Expand(Pick),
    Partial(Pick, Few<Pick>),
    Application(Pick, Pick),
    ErrorType,
    AllowCycles(Option<Pick>),
    TrackOrigins,
    Explain,
    SetStyle {
        preset: u8,
        notations: Option<[u8; 2]>,
        sigil: Option<u8>,
        names: Few<u8>,
    },
    /// Stores a scheme, perhaps changes one digit of the text, and imports it.
    Import {
        scheme: Pick,
        damage: Option<(u8, u8)>,
        link: Option<(u8, Pick)>,
    },
}

impl Feature {
    /// Lets the parser read braces.
    pub const RECORDS: Self =
        Self::DeclareRows { notation: MilnerNotation::Braces as u8, labels: 0 };
}

fn name(choice: u8) -> *const c_char {
    [c"x", c"y", c"z", c"x", c"y", c"a", c"", c"\xff"][usize::from(choice % 8)].as_ptr()
}

/// What a call may give. Each is zero or null until one does.
#[derive(Default, PartialEq)]
struct Results {
    ty: MilnerType,
    constructor: MilnerConstructor,
    scheme: MilnerScheme,
    woken: MilnerPredicate,
    row: *mut MilnerRow,
    instance: *mut MilnerInstance,
    predicates: *mut MilnerPredicates,
    explanation: *mut MilnerExplanation,
}

impl Results {
    /// Reads every array and string, frees them, and gives the types that they had.
    unsafe fn into_types(self) -> Vec<MilnerType> {
        let mut types = vec![self.ty, self.woken.ty];
        // SAFETY: each pointer is null or a result of the call, and is not used again.
        unsafe {
            if let Some(row) = self.row.as_ref() {
                let fields = items(row.fields, row.field_count);
                assert!(fields.is_sorted_by_key(|field| CStr::from_ptr(field.label)));
                types.extend(fields.iter().map(|field| field.ty).chain([row.tail]));
            }
            if let Some(instance) = self.instance.as_ref() {
                types.extend(items(instance.arguments, instance.argument_count));
                types.extend(items(instance.context, instance.context_count));
                types.push(instance.ty);
            }
            if let Some(taken) = self.predicates.as_ref() {
                types.extend(items(taken.items, taken.count).iter().map(|it| it.ty));
            }
            if let Some(why) = self.explanation.as_ref() {
                for step in items(why.path, why.step_count) {
                    assert_ne!(step.label.is_null(), step.constructor == Default::default());
                }
            }
            [
                self.row.cast(),
                self.instance.cast(),
                self.predicates.cast(),
                self.explanation.cast(),
            ]
            .into_iter()
            .for_each(|result| milner_result_free(result));
        }
        types
    }
}

impl Host {
    /// The stored form of a scheme, read back after any damage.
    unsafe fn reread(
        &self,
        engine: *mut MilnerEngine,
        scheme: MilnerScheme,
        damage: Option<(u8, u8)>,
    ) -> Result<*mut MilnerGraph, MilnerStatus> {
        let (mut graph, mut reread, mut json) = (null_mut(), null_mut(), null_mut());
        // SAFETY: the engine is null or live, and each result is used only once it is written.
        unsafe {
            let status = milner_export_scheme(engine, scheme, &mut graph);
            if status != MilnerStatus::Ok {
                return Err(status);
            }
            assert_eq!(milner_graph_to_json(graph, &mut json), MilnerStatus::Ok);
            let (picture, mut text) =
                (take_picture(graph), CStr::from_ptr(json).to_bytes().to_vec());
            milner_string_free(json);
            let digits = Vec::from_iter((0..text.len()).filter(|&at| text[at].is_ascii_digit()));
            if let Some((place, digit)) = damage {
                text[digits[usize::from(place) % digits.len()]] = b'0' + digit % 10;
            } else {
                let status =
                    milner_graph_from_json(engine, text.as_ptr().cast(), text.len(), &mut graph);
                assert_eq!(status, MilnerStatus::Ok, "a stored graph cannot be read");
                assert_eq!(take_picture(graph), picture, "storing changes a graph");
            }
            let start = self.array(&text[..]).cast();
            match milner_graph_from_json(engine, start, text.len(), self.out(&mut reread)) {
                MilnerStatus::Ok => Ok(reread),
                status => Err(status),
            }
        }
    }

    /// The engine must be live.
    pub unsafe fn perform_feature(&mut self, feature: &Feature) -> MilnerStatus {
        let (engine, mut got) = (self.pointer(self.engine), Results::default());
        // SAFETY: each pointer is null, or is to a local that has room for the count given.
        let status = unsafe {
            match *feature {
                Feature::DeclareRows { notation, labels } => {
                    let (name, out) =
                        (self.pointer(c"record".as_ptr()), self.out(&mut got.constructor));
                    milner_declare_rows(
                        engine,
                        name,
                        u32::from(notation % 13),
                        u32::from(labels % 3),
                        out,
                    )
                }
                Feature::EmptyRow => milner_empty_row(engine, self.out(&mut got.ty)),
                Feature::Row { labels, fields, tail } => {
                    let field = |&(label, ty)| MilnerField {
                        label: self.pointer(name(label)),
                        ty: self.ty(ty),
                    };
                    let fields = &Vec::from_iter(fields.items().iter().map(field))[..];
                    let (labels, out) = (u32::from(labels % 2), self.out(&mut got.ty));
                    milner_row(engine, labels, self.array(fields), fields.len(), self.ty(tail), out)
                }
                Feature::Fields(row) => milner_fields(engine, self.ty(row), self.out(&mut got.row)),
                Feature::Constrain(predicate) => milner_constrain(engine, self.ty(predicate), 1),
                Feature::NextWoken => {
                    milner_next_woken(engine, self.out(&mut false), self.out(&mut got.woken))
                }
                Feature::TakeYoung(scope) => {
                    milner_take_young(engine, self.scope(scope), self.out(&mut got.predicates))
                }
                Feature::TakePending => milner_take_pending(engine, self.out(&mut got.predicates)),
                Feature::GeneralizeQualified { scope, context, ty } => {
                    let (scope, context, ty) =
                        (self.scope(scope), &self.types(&context)[..], self.ty(ty));
                    let (given, out) = (self.array(context), self.out(&mut got.scheme));
                    milner_generalize_qualified(
                        engine,
                        scope,
                        given,
                        context.len(),
                        self.pointer(&ty),
                        1,
                        out,
                    )
                }
                Feature::InstantiateQualified(scheme) => milner_instantiate_qualified(
                    engine,
                    self.scheme(scheme),
                    self.out(&mut got.instance),
                ),
                Feature::MatchInstance(scheme, ty) => {
                    let out = self.out(&mut got.instance);
                    milner_match_instance(engine, self.scheme(scheme), self.ty(ty), out)
                }
                Feature::Forall(variables, body) => {
                    let (bound, out) = (&self.types(&variables)[..], self.out(&mut got.ty));
                    milner_forall(engine, self.array(bound), bound.len(), self.ty(body), out)
                }
                Feature::SchemeType(scheme) => {
                    milner_scheme_type(engine, self.scheme(scheme), self.out(&mut got.ty))
                }
                Feature::Open { ty, is_rigid } => {
                    let open = if is_rigid { milner_skolemize } else { milner_open };
                    open(engine, self.ty(ty), self.out(&mut got.instance))
                }
                Feature::Subsume(found, expected) => {
                    milner_subsume(engine, self.ty(found), self.ty(expected), 2)
                }
                Feature::DeclareAlias(name, parameters, body) => {
                    let (name, all, body) =
                        (name.to_c_string(), &self.types(&parameters)[..], self.ty(body));
                    let (name, out) = (self.pointer(name.as_ptr()), self.out(&mut got.constructor));
                    milner_declare_alias(engine, name, self.array(all), all.len(), body, out)
                }
                Feature::Expand(ty) => milner_expand(engine, self.ty(ty), self.out(&mut got.ty)),
                Feature::Partial(which, parts) => {
                    let (parts, out) = (&self.types(&parts)[..], self.out(&mut got.ty));
                    milner_partial(
                        engine,
                        self.constructor(which),
                        self.array(parts),
                        parts.len(),
                        out,
                    )
                }
                Feature::Application(function, argument) => {
                    let out = self.out(&mut got.ty);
                    milner_application(engine, self.ty(function), self.ty(argument), out)
                }
                Feature::ErrorType => milner_error_type(engine, self.out(&mut got.ty)),
                Feature::AllowCycles(None) => milner_allow_cycles(engine),
                Feature::AllowCycles(Some(which)) => {
                    milner_allow_cycles_under(engine, self.constructor(which))
                }
                Feature::TrackOrigins => milner_track_origins(engine),
                Feature::Explain => {
                    // The types of the latest mismatch may be gone.
                    self.uses_doubtful_id();
                    milner_explain(engine, self.out(&mut got.explanation))
                }
                Feature::SetStyle { preset, notations, sigil, names } => {
                    let preset = milner_style_new(u32::from(preset % 4));
                    let (mut style, names) =
                        (*preset, Vec::from_iter(names.items().iter().map(|&it| name(it))));
                    if let Some(notations) = notations {
                        [style.application, style.tuples] = notations.map(|it| u32::from(it % 13));
                        (style.variables, style.variable_count) =
                            (self.array(&names[..]), names.len());
                    }
                    (style.sigil, style.higher_kinds) =
                        (sigil.map_or(style.sigil, u32::from), true);
                    let status = milner_set_style(engine, self.pointer(&style));
                    milner_result_free(preset.cast());
                    status
                }
                Feature::Import { scheme, damage, link } => {
                    match self.reread(engine, self.scheme(scheme), damage) {
                        Ok(graph) => {
                            let to_link = |(number, which)| MilnerLink {
                                number: u32::from(number % 8),
                                constructor: self.constructor(which),
                            };
                            let (links, out) =
                                (&Vec::from_iter(link.map(to_link))[..], self.out(&mut got.scheme));
                            let status = milner_import(
                                engine,
                                self.pointer(graph),
                                self.array(links),
                                links.len(),
                                out,
                                1,
                            );
                            take_picture(graph);
                            status
                        }
                        Err(status) => status,
                    }
                }
            }
        };
        if status != MilnerStatus::Ok {
            assert!(got == Results::default(), "a failure has a result");
            return status;
        }
        self.unifies_unequal_types |=
            matches!(feature, Feature::DeclareAlias(..) | Feature::ErrorType);
        let is_kept = matches!(feature, Feature::Import { .. });
        self.hold(Kind::Scheme, got.scheme.bits, if is_kept { Life::Valid } else { Life::Invalid });
        self.hold(Kind::Constructor, got.constructor.bits, Life::Valid);
        // SAFETY: the call wrote them.
        for ty in unsafe { got.into_types() } {
            self.hold(Kind::Type, ty.bits, Life::Unknown);
        }
        status
    }
}
