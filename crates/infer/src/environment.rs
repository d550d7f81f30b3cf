//! The names in scope: for each namespace an array by symbol, of positions in a stack of bindings.
//!
//! Opening a module binds nothing. Each `open` gets a stamp above all earlier ones, and a
//! binding's stamp says that no open up to it overrides the binding. A lookup searches only the
//! newer opens, and leaves what it found as an *answer*: a binding that lasts as long as an open.

use milner_ast::Symbol;
use milner_generalize::Scheme;
use milner_unify::{Constructor, Type};
use rustc_hash::FxHashMap;

use crate::Checker;
use crate::error::Checked;
use crate::modules::{ModuleId, ModuleTypeId, SignatureId};

/// Up to this many opens are searched one by one.
const SEARCHED: usize = 8;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Namespace {
    Constructor,
    Field,
    Value,
    Type,
    Module,
    ModuleType,
    /// Only signatures tell these from other constructors.
    Extension,
}

impl Namespace {
    pub fn noun(self) -> &'static str {
        match self {
            Self::Constructor => "constructor",
            Self::Field => "record field",
            Self::Value => "value",
            Self::Type => "type",
            Self::Module => "module",
            Self::ModuleType => "module type",
            Self::Extension => "exception or extension constructor",
        }
    }
}

/// The values that have a typing rule of their own.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Special {
    None,
    Raise,
    /// `@@`
    Apply,
    /// `|>`
    ReverseApply,
    /// `ref`
    MakeReference,
    /// A variable whose type is an inline record.
    InlineRecord,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Entry {
    Unbound,
    /// Its definition had an error.
    Broken,
    Value(Scheme, Special),
    /// An index of `Types::variants` or of `Types::fields`.
    Member(u32),
    Type(Constructor),
    /// The `a` of `(type a)`.
    Rigid(Type),
    /// An abbreviation of the group being declared, by position.
    Pending(u32),
    Module(ModuleId),
    ModuleType(ModuleTypeId),
}

/// A name in a namespace.
#[derive(Clone, Copy, Debug)]
struct Key(u32);

impl Key {
    #[inline(always)]
    fn new(namespace: Namespace, name: Symbol) -> Self {
        Self((name.index() as u32) << 3 | namespace as u32)
    }
}

/// Twice a position among the direct bindings, or that plus one among the answers. Zero is a
/// binding to nothing.
type Link = u32;

#[derive(Clone, Copy, Debug)]
struct Binding {
    entry: Entry,
    stamp: u32,
    key: Key,
    shadowed: Link,
}

const _: () = assert!(size_of::<Binding>() == 24);

#[derive(Debug)]
struct Open {
    signature: SignatureId,
    /// The signature that has its names.
    root: SignatureId,
    stamp: u32,
    /// How many direct bindings there were before it.
    bindings: usize,
    /// The answers that end with it.
    answers: Vec<Link>,
    /// Whether an error left names out of this open or of an earlier one.
    incomplete: bool,
}

/// A state of the environment to return to.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Mark {
    bindings: usize,
    opens: usize,
}

/// Finds the latest of many opens that has a name, without asking each.
#[derive(Debug, Default)]
struct OpenIndex {
    /// How many of the opens are in `positions`.
    covered: usize,
    positions: FxHashMap<SignatureId, Vec<usize>>,
    /// The keys of `positions` that have each name.
    definers: FxHashMap<(Namespace, Symbol), Vec<SignatureId>>,
}

#[derive(Debug)]
pub(crate) struct Environment {
    latest: [Vec<Link>; 8],
    /// The direct bindings, as a stack, and the answers.
    bindings: [Vec<Binding>; 2],
    spare_answers: Vec<Link>,
    opens: Vec<Open>,
    /// The stamp of the latest open in force.
    stamp: u32,
    clock: u32,
    index: OpenIndex,
}

impl Default for Environment {
    fn default() -> Self {
        let nothing = Binding { entry: Entry::Unbound, stamp: 0, key: Key(0), shadowed: 0 };
        let (latest, spare_answers, opens, index) = Default::default();
        Self {
            latest,
            bindings: [vec![nothing], Vec::new()],
            spare_answers,
            opens,
            stamp: 0,
            clock: 0,
            index,
        }
    }
}

#[cold]
fn grow(links: &mut Vec<Link>, name: Symbol) {
    links.resize(name.index() + 256, 0);
}

impl Environment {
    #[inline(always)]
    fn link(&self, namespace: Namespace, name: Symbol) -> Link {
        self.latest[namespace as usize].get(name.index()).copied().unwrap_or(0)
    }

    #[inline(always)]
    fn binding(&self, link: Link) -> &Binding {
        &self.bindings[link as usize & 1][link as usize >> 1]
    }

    /// Makes a binding the latest of its name, and gives the one that was.
    #[inline(always)]
    fn set_link(&mut self, namespace: Namespace, name: Symbol, link: Link) -> Link {
        let links = &mut self.latest[namespace as usize];
        if name.index() >= links.len() {
            grow(links, name);
        }
        std::mem::replace(&mut links[name.index()], link)
    }

    #[inline(always)]
    fn restore(&mut self, Binding { key: Key(key), shadowed, .. }: Binding) {
        self.latest[key as usize & 7][key as usize >> 3] = shadowed;
    }

    #[inline(always)]
    pub fn bind(&mut self, namespace: Namespace, name: Symbol, entry: Entry) {
        let shadowed = self.set_link(namespace, name, 2 * self.bindings[0].len() as Link);
        self.bindings[0].push(Binding {
            entry,
            stamp: self.stamp,
            key: Key::new(namespace, name),
            shadowed,
        });
    }

    /// Binds a constructor or a field, by its index.
    pub fn bind_member(&mut self, namespace: Namespace, name: Symbol, index: u32) {
        self.bind(namespace, name, Entry::Member(index));
    }

    /// Keeps what a search found until the open at `position` ends.
    fn answer(&mut self, namespace: Namespace, name: Symbol, entry: Entry, position: usize) {
        let link = self.spare_answers.pop().unwrap_or(2 * self.bindings[1].len() as Link + 1);
        let shadowed = self.set_link(namespace, name, link);
        let answer = Binding { entry, stamp: self.stamp, key: Key::new(namespace, name), shadowed };
        match self.bindings[1].get_mut(link as usize >> 1) {
            Some(spare) => *spare = answer,
            None => self.bindings[1].push(answer),
        }
        self.opens[position].answers.push(link);
    }

    /// How many bindings there are, for [`Environment::unbind`].
    #[inline(always)]
    pub fn depth(&self) -> usize {
        self.bindings[0].len()
    }

    /// Undoes the bindings past `depth`, after which nothing was opened.
    #[inline(always)]
    pub fn unbind(&mut self, depth: usize) {
        while self.depth() > depth
            && let Some(binding) = self.bindings[0].pop()
        {
            self.restore(binding);
        }
    }

    pub fn mark(&self) -> Mark {
        Mark { bindings: self.depth(), opens: self.opens.len() }
    }

    pub fn unwind(&mut self, mark: Mark) {
        while self.opens.len() > mark.opens
            && let Some(open) = self.opens.pop()
        {
            self.unbind(open.bindings);
            for link in open.answers.into_iter().rev() {
                self.restore(*self.binding(link));
                self.spare_answers.push(link);
            }
            if self.index.covered > self.opens.len() {
                self.index.covered -= 1;
                self.index.positions.get_mut(&open.root).and_then(Vec::pop);
            }
        }
        self.stamp = self.opens.last().map_or(0, |open| open.stamp);
        self.unbind(mark.bindings.max(1));
    }

    /// What a name was last found or bound to be, whatever was opened since.
    pub fn latest(&self, namespace: Namespace, name: Symbol) -> Entry {
        self.binding(self.link(namespace, name)).entry
    }

    /// The names that were bound directly, the latest first.
    pub fn bound_names(&self, namespace: Namespace) -> impl Iterator<Item = Symbol> {
        let keys = self.bindings[0][1..].iter().rev().map(|binding| binding.key.0);
        keys.filter(move |key| key & 7 == namespace as u32).map(|key| Symbol::from_index(key >> 3))
    }

    /// The signatures that are open, the latest first.
    pub fn opened(&self) -> impl Iterator<Item = SignatureId> {
        self.opens.iter().rev().map(|open| open.signature)
    }

    pub fn times_open(&self, signature: SignatureId) -> usize {
        self.opens.iter().filter(|open| open.signature == signature).count()
    }

    /// Whether a name may be missing only because of an error.
    pub fn is_incomplete(&self) -> bool {
        self.opens.last().is_some_and(|open| open.incomplete)
    }
}

impl Checker {
    pub(crate) fn open(&mut self, signature: SignatureId) {
        let root = self.modules[signature].root;
        let incomplete = self.modules[root].incomplete || self.env.is_incomplete();
        let env = &mut self.env;
        env.clock += 1;
        env.stamp = env.clock;
        let (stamp, bindings) = (env.stamp, env.depth());
        env.opens.push(Open { signature, root, stamp, bindings, answers: Vec::new(), incomplete });
    }

    /// What a name with no module in front stands for.
    #[inline(always)]
    pub(crate) fn entry(&mut self, namespace: Namespace, name: Symbol) -> Checked<Entry> {
        match self.env.binding(self.env.link(namespace, name)) {
            binding if binding.stamp >= self.env.stamp => Ok(binding.entry),
            _ => self.search_opens(namespace, name),
        }
    }

    #[inline(never)]
    fn search_opens(&mut self, namespace: Namespace, name: Symbol) -> Checked<Entry> {
        let link = self.env.link(namespace, name);
        let known = *self.env.binding(link);
        let first = self.env.opens.partition_point(|open| open.stamp <= known.stamp);
        let mut end = self.env.opens.len();
        while let Some(position) = self.latest_open_with(namespace, name, first, end)? {
            let found = self.entry_in(self.env.opens[position].signature, namespace, name)?;
            if found != Entry::Unbound {
                self.env.answer(namespace, name, found, position);
                return Ok(found);
            }
            end = position;
        }
        // A direct binding keeps its own stamp, which orders it among the opens.
        match link & 1 {
            1 => self.env.bindings[1][link as usize >> 1].stamp = self.env.stamp,
            _ => self.env.answer(namespace, name, known.entry, first),
        }
        Ok(known.entry)
    }

    /// The position of the latest open in `first..end` whose root has the name.
    fn latest_open_with(
        &mut self,
        namespace: Namespace,
        name: Symbol,
        first: usize,
        end: usize,
    ) -> Checked<Option<usize>> {
        let near = first.max(end.saturating_sub(SEARCHED));
        for position in (near..end).rev() {
            if self.place(self.env.opens[position].root, namespace, name).is_some() {
                return Ok(Some(position));
            }
        }
        if near == first {
            return Ok(None);
        }
        self.cover_opens();
        let index = &self.env.index;
        let definers = index.definers.get(&(namespace, name)).map_or(&[][..], Vec::as_slice);
        let steps = definers.len().min(near - first);
        let found = if definers.len() < near - first {
            let latest = |root| {
                let positions: &Vec<usize> = &index.positions[root];
                positions[..positions.partition_point(|&at| at < near)].last().copied()
            };
            definers.iter().filter_map(latest).max().filter(|&at| at >= first)
        } else {
            (first..near).rev().find(|&position| {
                self.place(self.env.opens[position].root, namespace, name).is_some()
            })
        };
        self.spend(found.map_or(steps, |at| steps.min(near - at)))?;
        Ok(found)
    }

    fn cover_opens(&mut self) {
        for position in self.env.index.covered..self.env.opens.len() {
            let root = self.env.opens[position].root;
            let OpenIndex { positions, definers, .. } = &mut self.env.index;
            let register = || {
                self.modules.for_each_name(root, &self.types, |key, _| {
                    definers.entry(key).or_default().push(root);
                });
                Vec::new()
            };
            positions.entry(root).or_insert_with(register).push(position);
        }
        self.env.index.covered = self.env.opens.len();
    }

    /// The latest constructor or field of this name in scope, shadowed or not, that is `wanted`.
    pub(crate) fn find_member_in_scope(
        &mut self,
        namespace: Namespace,
        name: Symbol,
        wanted: &mut dyn FnMut(&mut Self, u32) -> Checked<bool>,
    ) -> Checked<Option<u32>> {
        let (mut link, mut end) = (self.env.link(namespace, name), self.env.opens.len());
        loop {
            self.spend(1)?;
            let Binding { entry, stamp, shadowed, .. } = *self.env.binding(link);
            let is_answer = std::mem::replace(&mut link, shadowed) & 1 == 1;
            if is_answer {
                continue;
            }
            let first = self.env.opens.partition_point(|open| open.stamp <= stamp).min(end);
            while let Some(position) = self.latest_open_with(namespace, name, first, end)? {
                let signature = self.env.opens[position].signature;
                if let Some(found) = self.find_member_in(signature, namespace, name, wanted)? {
                    return Ok(Some(found));
                }
                end = position;
            }
            end = first;
            match entry {
                Entry::Member(member) if wanted(self, member)? => return Ok(Some(member)),
                Entry::Unbound => return Ok(None),
                _ => {}
            }
        }
    }
}
