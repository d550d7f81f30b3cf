//! The type of every expression and binder, for hosts that ask. Nothing is freed or frozen while
//! a record is kept, so its types can be read once the input has ended.

use milner_ast::{Ast, ExprId, Label, PatternId, descend};
use milner_generalize::{Scheme, is_quantified};
use milner_unify::{Constructor, Graph, Limit, Shape, Type};
use rustc_hash::FxHashMap;

use crate::Checker;
use crate::core::Role;
use crate::error::Checked;
use crate::types::Form;

/// A type of a record takes about as much memory as this many nodes of the graph.
const NODES_PER_EXPANSION: u64 = 16;

#[derive(Debug, Default)]
pub(crate) struct Recorder {
    expressions: Vec<(ExprId, Type)>,
    /// By expression: its latest entry in `expressions`.
    latest: Vec<Option<Type>>,
    binders: Vec<(PatternId, Type)>,
    /// A use of a name, one of its quantified variables, and what that was instantiated at.
    instantiations: Vec<(ExprId, Type, Type)>,
    /// For the template of an annotation `'a. t`, the variables that its binder's type has.
    claims: FxHashMap<Type, Vec<Type>>,
    expands: bool,
}

fn index(id: ExprId) -> usize {
    id.into_raw().into_u32() as usize
}

impl Recorder {
    pub fn lengths(&self) -> [usize; 3] {
        [self.expressions.len(), self.binders.len(), self.instantiations.len()]
    }

    pub fn truncate(&mut self, [expressions, binders, instantiations]: [usize; 3]) {
        for (id, _) in self.expressions.drain(expressions..) {
            self.latest[index(id)] = None;
        }
        self.binders.truncate(binders);
        self.instantiations.truncate(instantiations);
    }

    #[cold]
    fn add_expression(&mut self, id: ExprId, ty: Type) {
        self.expressions.push((id, ty));
        self.latest.resize(self.latest.len().max(index(id) + 1), None);
        self.latest[index(id)] = Some(ty);
    }

    #[cold]
    pub fn add_claim(&mut self, scheme: Scheme, quantified: &[Type]) {
        self.claims.insert(scheme.body(), quantified.to_vec());
    }

    #[cold]
    pub fn add_binder(&mut self, id: PatternId, ty: Type) {
        self.binders.push((id, ty));
    }
}

/// A type constructor of a [`Record`].
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum RecordedConstructor {
    /// An arrow, with its label as written before the colon, or nothing. The parameter of an
    /// optional one is as written too, without its `option`.
    Arrow(String),
    /// A tuple of this many parts.
    Tuple(u32),
    /// A type with this path and arity.
    Named(String, u32),
}

/// A type of a [`Record`].
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum RecordedType {
    /// A variable that was not generalized.
    Variable,
    /// A variable that was.
    Quantified,
    /// A position in [`Record::constructors`], and earlier positions in [`Record::types`].
    Apply(u32, Box<[u32]>),
}

/// The types of an input, as a graph that keeps their sharing. Each `u32` beside an id is a
/// position in `types`.
#[derive(Clone, Debug, Default)]
pub struct Record {
    /// The constructors that the types use, each with its number in the checker.
    pub constructors: Vec<(u32, RecordedConstructor)>,
    /// Each type, after its arguments. No two are equal, but for variables.
    pub types: Vec<RecordedType>,
    /// For each type, the same without abbreviations if that was asked for, or else itself.
    pub expansions: Vec<u32>,
    /// The type of each expression.
    pub expressions: Vec<(ExprId, u32)>,
    /// The type of each pattern that is a variable or an `as`.
    pub binders: Vec<(PatternId, u32)>,
    /// For each use of a polymorphic name, together and in the order of first appearance in its
    /// type: a quantified variable, and what it was instantiated at.
    pub instantiations: Vec<(ExprId, u32, u32)>,
}

#[derive(Default)]
struct Export {
    record: Record,
    types: FxHashMap<Type, u32>,
    constructors: FxHashMap<Constructor, u32>,
    structures: FxHashMap<(u32, Box<[u32]>), u32>,
    /// How many more abbreviations may be expanded, if any are to be.
    expansions_left: Option<u64>,
}

impl Export {
    fn add(&mut self, ty: RecordedType) -> u32 {
        let position = self.record.types.len() as u32;
        self.record.types.push(ty);
        self.record.expansions.push(position);
        position
    }

    /// The position of a constructor applied to arguments, and whether it is new.
    fn structure(&mut self, constructor: u32, arguments: Box<[u32]>) -> (u32, bool) {
        let key = (constructor, arguments);
        if let Some(&known) = self.structures.get(&key) {
            return (known, false);
        }
        let position = self.add(RecordedType::Apply(constructor, key.1.clone()));
        self.structures.insert(key, position);
        (position, true)
    }
}

impl Checker {
    /// Keeps a record of the open input from here on. Its items must all be in one tree.
    pub fn start_record(&mut self) {
        self.recorder = Some(Box::default());
    }

    /// As [`Checker::start_record`], and fills in [`Record::expansions`].
    pub fn start_expanding_record(&mut self) {
        self.recorder = Some(Box::new(Recorder { expands: true, ..Recorder::default() }));
    }

    /// The record of the input that was just ended, unless it has an error.
    pub fn take_record(&mut self) -> Option<Record> {
        let recorder = self.recorder.take().filter(|_| self.errors.is_empty())?;
        self.step(|checker| {
            let most_expansions = checker.settings.budget.nodes / NODES_PER_EXPANSION;
            let expansions_left = recorder.expands.then_some(most_expansions);
            let export = &mut Export { expansions_left, ..Export::default() };
            for (id, ty) in recorder.expressions {
                let ty = checker.export(ty, export)?;
                export.record.expressions.push((id, ty));
            }
            for (id, ty) in recorder.binders {
                let ty = checker.export(ty, export)?;
                export.record.binders.push((id, ty));
            }
            for (id, variable, ty) in recorder.instantiations {
                let entry = (id, checker.export(variable, export)?, checker.export(ty, export)?);
                export.record.instantiations.push(entry);
            }
            Ok(std::mem::take(&mut export.record))
        })
    }

    fn export(&mut self, ty: Type, export: &mut Export) -> Checked<u32> {
        let ty = self.graph.find(ty);
        if let Some(&known) = export.types.get(&ty) {
            return Ok(known);
        }
        let position = match self.graph.shape(ty) {
            Shape::Apply(head) => {
                descend(self, |checker| checker.export_structure(ty, head, export))?
            }
            _ if ty.is_frozen() || is_quantified(&self.graph, ty) => {
                export.add(RecordedType::Quantified)
            }
            _ => export.add(RecordedType::Variable),
        };
        export.types.insert(ty, position);
        Ok(position)
    }

    fn export_structure(
        &mut self,
        ty: Type,
        head: Constructor,
        export: &mut Export,
    ) -> Checked<u32> {
        self.spend(1)?;
        let mut arguments: Vec<Type> = self.graph.arguments(ty).collect();
        if let Form::Arrow(Label::Optional(_)) = self.types[head].form {
            let option = self.expand(arguments[0])?;
            arguments[0] = self.graph.arguments(option).next().unwrap_or(option);
        }
        let arguments = arguments.into_iter().map(|argument| self.export(argument, export));
        let arguments: Box<[u32]> = arguments.collect::<Checked<_>>()?;
        let constructor = self.export_constructor(head, export);
        let expanded = arguments.iter().map(|&at| export.record.expansions[at as usize]).collect();
        let (position, is_new) = export.structure(constructor, arguments);
        let (true, Some(left)) = (is_new, export.expansions_left) else { return Ok(position) };
        export.record.expansions[position as usize] = if self.types[head].is_transparent() {
            let left = left.checked_sub(1).ok_or_else(|| self.limit_reached(Limit::Nodes))?;
            export.expansions_left = Some(left);
            let body = self.expand(ty)?;
            let body = self.export(body, export)?;
            export.record.expansions[body as usize]
        } else {
            export.structure(constructor, expanded).0
        };
        Ok(position)
    }

    fn export_constructor(&mut self, constructor: Constructor, export: &mut Export) -> u32 {
        *export.constructors.entry(constructor).or_insert_with(|| {
            let info = self.types[constructor];
            let label = |prefix, name| format!("{prefix}{}", self.names.lock().text(name));
            let recorded = match info.form {
                Form::Arrow(Label::Positional) => RecordedConstructor::Arrow(String::new()),
                Form::Arrow(Label::Named(name)) => RecordedConstructor::Arrow(label("", name)),
                Form::Arrow(Label::Optional(name)) => RecordedConstructor::Arrow(label("?", name)),
                Form::Tuple => RecordedConstructor::Tuple(info.arity()),
                _ => RecordedConstructor::Named(self.constructor_path(constructor), info.arity()),
            };
            export.record.constructors.push((constructor.index() as u32, recorded));
            export.record.constructors.len() as u32 - 1
        })
    }

    #[inline]
    pub(crate) fn record_expression(&mut self, id: ExprId, ty: Type) {
        if let Some(recorder) = &mut self.recorder {
            recorder.add_expression(id, ty);
        }
    }

    /// The type that was just recorded for an expression.
    fn recorded_type(&mut self, id: ExprId) -> Type {
        let found = self.recorder.as_ref().and_then(|recorder| *recorder.latest.get(index(id))?);
        found.unwrap_or_else(|| self.graph.variable())
    }

    /// Records the tuple that a constructor takes apart, which no rule gave a type.
    #[cold]
    pub(crate) fn record_tuple(&mut self, id: ExprId, parts: &[ExprId]) {
        let types: Vec<Type> = parts.iter().map(|&part| self.recorded_type(part)).collect();
        let tuple = self.types.tuple(&mut self.graph, types.len());
        let ty = self.graph.apply(tuple, &types);
        self.record_expression(id, ty);
    }

    /// The type of an application of `raise`, which is also what `raise` is instantiated at.
    #[cold]
    pub(crate) fn record_raise(&mut self, raise: Type, expected: Option<Type>) -> Checked<Type> {
        let arrow = self.expand(raise)?;
        let result = self.graph.argument(arrow, 1);
        if let Some(expected) = expected {
            self.unify(result, expected, self.context.item, Role::Expression)?;
        }
        Ok(result)
    }

    /// Records the `|>` or `@@` of an application of `function` that was typed without it.
    #[cold]
    pub(crate) fn record_operator(
        &mut self,
        ast: &Ast,
        operator: ExprId,
        operands: &[ExprId],
        function: ExprId,
        result: Type,
    ) -> Checked {
        let (arrow, applied) = (self.builtin.arrow, self.recorded_type(function));
        let applied = self.expand(applied)?;
        // With labels, the function's type need not be one that the operator takes.
        let parameter = match self.graph.pair(applied, arrow) {
            Some([parameter, _]) => parameter,
            None => self.recorded_type(operands[usize::from(operands[0] == function)]),
        };
        let (taken, mut ty) = (self.graph.apply(arrow, &[parameter, result]), result);
        for &operand in operands.iter().rev() {
            ty =
                self.graph.apply(arrow, &[if operand == function { taken } else { parameter }, ty]);
        }
        self.check(ast, operator, ty)
    }

    /// Instantiates the scheme of a variable, and records what for.
    #[inline]
    pub(crate) fn instantiate_and_record(&mut self, id: ExprId, scheme: Scheme) -> Checked<Type> {
        let Some(recorder) = &mut self.recorder else { return self.instantiate(scheme) };
        let leaf = |graph: &mut Graph, ty: Type| {
            if !ty.is_template() && !is_quantified(graph, ty) {
                return Some(ty);
            }
            (!matches!(graph.shape(ty), Shape::Apply(_))).then(|| {
                let variable = graph.variable();
                let own = match (graph.shape(ty), recorder.claims.get(&scheme.body())) {
                    (Shape::Parameter(number), Some(own)) => own.get(number as usize).copied(),
                    _ => None,
                };
                recorder.instantiations.push((id, own.unwrap_or(ty), variable));
                variable
            })
        };
        let instance = self.graph.rewrite(scheme.body(), leaf, Graph::apply_like);
        self.lift(instance)
    }
}
