//! What the language knows of each type constructor beyond what the graph does.

use std::ops::{Index, IndexMut, Range};

use milner_ast::{Label, Symbol};
use milner_unify::{Constructor, Graph, Level, Type};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::modules::{ModuleId, SubstitutionId};

/// Members are found by a scan up to this many, and by a table beyond.
const SCANNED: usize = 8;

/// How a type depends on one of its parameters: a set of the flags below.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct Variance(pub u8);

impl Variance {
    /// The parameter may occur at this sign, as it may in any abstract type.
    pub const POSITIVE: u8 = 1;
    pub const NEGATIVE: u8 = 2;
    /// The value restriction does not generalize a variable here.
    pub const WEAK: u8 = 4;
    pub const INJECTIVE: u8 = 8;
    /// The parameter is known to occur at this sign.
    const SURELY_POSITIVE: u8 = 16;
    const SURELY_NEGATIVE: u8 = 32;
    /// Only equal arguments are related, so even a phantom parameter under it is invariant.
    const RIGID: u8 = 64;
    const SIGNS: u8 = Self::POSITIVE | Self::NEGATIVE;
    const SURE_SIGNS: u8 = Self::SURELY_POSITIVE | Self::SURELY_NEGATIVE;
    pub const COVARIANT: Self = Self(Self::POSITIVE | Self::SURELY_POSITIVE | Self::INJECTIVE);
    pub const CONTRAVARIANT: Self =
        Self(Self::NEGATIVE | Self::SURELY_NEGATIVE | Self::WEAK | Self::INJECTIVE);
    pub const INVARIANT: Self = Self(Self::COVARIANT.0 | Self::CONTRAVARIANT.0 | Self::RIGID);

    /// Whether it has any of the flags.
    pub fn has(self, flags: u8) -> bool {
        self.0 & flags != 0
    }

    /// The variance of an argument at a parameter with variance `inner`, of a type at `self`.
    pub fn compose(self, inner: Self) -> Self {
        let both = |outer, own| self.has(outer) && inner.has(own);
        if both(Self::RIGID, Self::INJECTIVE) || both(Self::SURE_SIGNS, Self::RIGID) {
            return Self::INVARIANT;
        }
        let flag = |present: bool, flag: u8| if present { flag } else { 0 };
        let product = |plus: u8, minus: u8| {
            flag(both(plus, plus) || both(minus, minus), plus)
                | flag(both(plus, minus) || both(minus, plus), minus)
        };
        Self(
            product(Self::POSITIVE, Self::NEGATIVE)
                | product(Self::SURELY_POSITIVE, Self::SURELY_NEGATIVE)
                | flag(both(Self::WEAK, Self::SIGNS) || both(Self::SIGNS, Self::WEAK), Self::WEAK)
                | self.0 & inner.0 & Self::INJECTIVE,
        )
    }

    /// The variance of a variant or a record whose members have this one.
    pub fn nominal(self) -> Self {
        match self.0 & Self::SURE_SIGNS {
            Self::SURE_SIGNS => Self::INVARIANT,
            _ => Self(self.sealed().0 | Self::INJECTIVE),
        }
    }

    /// The value restriction cannot look into a type that is not an abbreviation, so it goes by
    /// the sign alone.
    pub fn sealed(self) -> Self {
        Self(self.0 & !Self::WEAK | if self.has(Self::NEGATIVE) { Self::WEAK } else { 0 })
    }
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Parameter {
    pub name: Symbol,
    pub variance: Variance,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Form {
    /// The parameter of an optional arrow is an `option`.
    Arrow(Label),
    Tuple,
    Named,
    /// The type of the `{ … }` that a constructor takes, which has no name of its own.
    InlineRecord,
}

/// Consecutive entries of one of the tables.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Run {
    pub start: u32,
    pub end: u32,
}

impl Run {
    /// The entries that were added to `table` since it had `start` of them.
    pub fn since<T>(start: usize, table: &[T]) -> Self {
        Self { start: start as u32, end: table.len() as u32 }
    }

    #[inline(always)]
    pub fn range(self) -> Range<usize> {
        self.start as usize..self.end as usize
    }

    #[inline(always)]
    pub fn len(self) -> usize {
        (self.end - self.start) as usize
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Kind {
    Abstract,
    Variant(Run),
    Record(Run),
    Extensible,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Immediacy {
    Unknown,
    On64Bits,
    Always,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct TypeInfo {
    pub form: Form,
    pub name: Symbol,
    pub owner: ModuleId,
    pub parameters: Run,
    /// A template over the parameters. The graph has it too, unless the abbreviation is private.
    pub manifest: Option<Type>,
    /// While `copied_from` is set these are the original's members: right names, wrong types.
    pub kind: Kind,
    pub copied_from: Option<(Constructor, SubstitutionId)>,
    pub private: bool,
    pub unboxed: bool,
    /// A record stored as an array of floats.
    pub all_floats: bool,
    pub immediacy: Immediacy,
    /// What an attribute claims, which the definition may exceed.
    pub marked_immediacy: Immediacy,
    /// Out of scope, or shadowed in its own module: no signature may mention it.
    pub hidden: bool,
}

impl TypeInfo {
    pub fn new(form: Form, name: Symbol, owner: ModuleId, parameters: Run) -> Self {
        Self {
            form,
            name,
            owner,
            parameters,
            manifest: None,
            kind: Kind::Abstract,
            copied_from: None,
            private: false,
            unboxed: false,
            all_floats: false,
            immediacy: Immediacy::Unknown,
            marked_immediacy: Immediacy::Unknown,
            hidden: false,
        }
    }

    pub fn arity(&self) -> u32 {
        self.parameters.len() as u32
    }

    /// Whether the type is equal to its manifest, rather than only a subtype of it.
    pub fn is_transparent(&self) -> bool {
        self.manifest.is_some() && !(self.private && self.kind == Kind::Abstract)
    }
}

/// A constructor of values: of a variant, an exception or an extension.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Variant {
    pub name: Symbol,
    pub ty: Constructor,
    /// The type applied to its parameters.
    pub result: Type,
    /// The parameters' names, which an extension chooses itself.
    pub parameters: Run,
    /// Templates over the type's parameters, in [`Types::arguments`].
    pub arguments: Run,
    /// The type of the one argument, if that is an inline record.
    pub inline: Option<Constructor>,
    pub private: bool,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Field {
    pub name: Symbol,
    pub record: Constructor,
    /// The record type applied to its parameters.
    pub result: Type,
    /// A template over the record's parameters and then the field's own.
    pub ty: Type,
    /// How many variables the field quantifies itself.
    pub quantified: u32,
    pub mutable: bool,
}

#[derive(Debug, Default)]
pub(crate) struct Types {
    /// By [`Constructor::index`].
    infos: Vec<TypeInfo>,
    pub parameters: Vec<Parameter>,
    pub variants: Vec<Variant>,
    pub arguments: Vec<Type>,
    pub fields: Vec<Field>,
    /// The members of wide types, by type and name.
    members: FxHashMap<Constructor, FxHashMap<Symbol, u32>>,
    /// The position of the member that was last found in a wide type.
    last_position: u32,
    /// For each record, how many of its fields mention each parameter.
    pub parameter_uses: FxHashMap<Constructor, Box<[u32]>>,
    /// Pairs of constant types, of which the first is known to be a subtype of the second.
    pub subtypes: FxHashSet<(Type, Type)>,
    arrows: FxHashMap<Label, Constructor>,
    tuples: Vec<Option<Constructor>>,
    /// No type has an optional parameter while this is false.
    pub has_optional_arrow: bool,
}

impl Index<Constructor> for Types {
    type Output = TypeInfo;

    #[inline(always)]
    fn index(&self, constructor: Constructor) -> &TypeInfo {
        &self.infos[constructor.index()]
    }
}

impl IndexMut<Constructor> for Types {
    fn index_mut(&mut self, constructor: Constructor) -> &mut TypeInfo {
        &mut self.infos[constructor.index()]
    }
}

impl Types {
    pub fn declare(&mut self, graph: &mut Graph, info: TypeInfo, scope: Level) -> Constructor {
        self.infos.push(info);
        match info.manifest.filter(|_| info.is_transparent()) {
            Some(body) => graph.declare_alias(info.arity(), body),
            None => graph.declare_scoped(info.arity(), scope),
        }
    }

    /// How many constructors there are, which is the index of the next.
    pub fn count(&self) -> usize {
        self.infos.len()
    }

    pub fn add_parameters(&mut self, parameters: impl IntoIterator<Item = Parameter>) -> Run {
        let start = self.parameters.len();
        self.parameters.extend(parameters);
        Run::since(start, &self.parameters)
    }

    pub fn add_arguments(&mut self, arguments: &[Type]) -> Run {
        let start = self.arguments.len();
        self.arguments.extend_from_slice(arguments);
        Run::since(start, &self.arguments)
    }

    fn declare_structural(
        &mut self,
        graph: &mut Graph,
        form: Form,
        variances: impl Iterator<Item = Variance>,
    ) -> Constructor {
        let name = Symbol::UNDERSCORE;
        let parameters =
            self.add_parameters(variances.map(|variance| Parameter { name, variance }));
        self.declare(graph, TypeInfo::new(form, name, ModuleId::PREDEFINED, parameters), 0)
    }

    pub fn arrow(&mut self, graph: &mut Graph, label: Label) -> Constructor {
        if let Some(&arrow) = self.arrows.get(&label) {
            return arrow;
        }
        let variances = [Variance::CONTRAVARIANT, Variance::COVARIANT].into_iter();
        let arrow = self.declare_structural(graph, Form::Arrow(label), variances);
        self.has_optional_arrow |= matches!(label, Label::Optional(_));
        self.arrows.insert(label, arrow);
        arrow
    }

    #[inline(always)]
    pub fn tuple(&mut self, graph: &mut Graph, arity: usize) -> Constructor {
        match self.tuples.get(arity) {
            Some(&Some(tuple)) => tuple,
            _ => self.declare_tuple(graph, arity),
        }
    }

    #[cold]
    fn declare_tuple(&mut self, graph: &mut Graph, arity: usize) -> Constructor {
        let variances = std::iter::repeat_n(Variance::COVARIANT, arity);
        let tuple = self.declare_structural(graph, Form::Tuple, variances);
        self.tuples.resize(self.tuples.len().max(arity + 1), None);
        self.tuples[arity] = Some(tuple);
        tuple
    }

    #[inline(always)]
    pub fn variance(&self, constructor: Constructor, index: u32) -> Variance {
        self.parameters[(self[constructor].parameters.start + index) as usize].variance
    }

    #[inline(always)]
    pub fn is_covariant(&self, constructor: Constructor, index: u32) -> bool {
        !self.variance(constructor, index).has(Variance::WEAK)
    }

    /// The names of a type's constructors or fields.
    pub fn member_names(&self, kind: Kind) -> impl Iterator<Item = Symbol> + '_ {
        let (variants, fields) = match kind {
            Kind::Variant(run) => (run.range(), 0..0),
            Kind::Record(run) => (0..0, run.range()),
            _ => (0..0, 0..0),
        };
        let variants = self.variants[variants].iter().map(|variant| variant.name);
        variants.chain(self.fields[fields].iter().map(|field| field.name))
    }

    /// The position of a constructor or field among those of its type.
    pub fn member_position(&mut self, ty: Constructor, name: Symbol) -> Option<u32> {
        let kind = self[ty].kind;
        let (Kind::Variant(run) | Kind::Record(run)) = kind else { return None };
        if run.len() <= SCANNED {
            return self.member_names(kind).position(|other| other == name).map(|at| at as u32);
        }
        // Members tend to be written in the order of their declaration, and then need no table.
        let is_at = |&position: &u32| {
            let index = (run.start + position) as usize;
            index < run.end as usize
                && name
                    == if let Kind::Variant(_) = kind {
                        self.variants[index].name
                    } else {
                        self.fields[index].name
                    }
        };
        let guesses = [self.last_position, self.last_position + 1, 0];
        self.last_position = match guesses.into_iter().find(is_at) {
            Some(position) => position,
            None => self.wide_member_position(ty, kind, name)?,
        };
        Some(self.last_position)
    }

    fn wide_member_position(&mut self, ty: Constructor, kind: Kind, name: Symbol) -> Option<u32> {
        if !self.members.contains_key(&ty) {
            let table = self.member_names(kind).zip(0..).collect();
            self.members.insert(ty, table);
        }
        self.members[&ty].get(&name).copied()
    }
}

/// The constructor applied to its own parameters.
pub(crate) fn applied_to_parameters(graph: &mut Graph, constructor: Constructor) -> Type {
    let parameters: smallvec::SmallVec<[Type; 4]> =
        (0..graph.arity(constructor)).map(|number| graph.parameter(number, 0)).collect();
    graph.frozen_apply(constructor, &parameters)
}

/// The tag that gives a variable or a parameter this name.
pub(crate) fn tag_of(name: Symbol) -> u32 {
    name.index() as u32 + 1
}

/// The name that a tag stands for.
pub(crate) fn name_of(tag: u32) -> Option<Symbol> {
    tag.checked_sub(1).map(Symbol::from_index)
}
