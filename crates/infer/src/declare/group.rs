//! Types that are declared together.
//!
//! The graph needs an abbreviation's body to declare it, so abbreviations are translated on
//! demand, depth first: meeting one that is in progress is a cycle.

use milner_ast::{Ast, List, Representation, Symbol, TypeDeclaration, TypeParameter, descend};
use milner_unify::{Constructor, Level};
use smallvec::SmallVec;

use super::type_expression::Variables;
use crate::environment::{Entry, Namespace};
use crate::error::Checked;
use crate::modules::ModuleId;
use crate::types::{Form, Immediacy, Kind, Parameter, Run, TypeInfo};
use crate::{Checker, ErrorKind};

#[derive(Clone, Copy, Debug)]
enum Progress {
    Waiting,
    Started,
    Declared(Constructor),
}

#[derive(Debug)]
pub(crate) struct Group {
    declarations: List<TypeDeclaration>,
    progress: SmallVec<[Progress; 2]>,
    owner: ModuleId,
    scope: Level,
}

impl Checker {
    /// Declares the types, and binds no name.
    pub(crate) fn declare_types(
        &mut self,
        ast: &Ast,
        list: &List<TypeDeclaration>,
        recursive: bool,
        owner: ModuleId,
    ) -> Checked<SmallVec<[Constructor; 4]>> {
        let (declarations, scope, depth) = (&ast[list], self.next_scope()?, self.env.depth());
        let first = self.types.count();
        let mut progress = SmallVec::with_capacity(declarations.len());
        for (position, declaration) in (0..).zip(declarations) {
            let (state, entry) = match declaration.manifest.get() {
                Some(_) => (Progress::Waiting, Entry::Pending(position)),
                None => {
                    let info = self.type_head(ast, declaration, owner)?;
                    let constructor = self.types.declare(&mut self.graph, info, scope);
                    (Progress::Declared(constructor), Entry::Type(constructor))
                }
            };
            progress.push(state);
            if recursive {
                self.env.bind(Namespace::Type, declaration.name, entry);
            }
        }
        self.context.group = Some(Group { declarations: list.clone(), progress, owner, scope });
        let constructors = (0..declarations.len()).map(|position| self.abbreviation(ast, position));
        let constructors = constructors.collect::<Checked<SmallVec<_>>>()?;
        for (declaration, &constructor) in declarations.iter().zip(&constructors) {
            self.representation(ast, declaration, constructor, scope)?;
            self.types[constructor].all_floats = self.is_float_record(constructor, first)?;
        }
        self.env.unbind(depth);
        self.infer_variances(ast, declarations, &constructors)?;
        for (declaration, &constructor) in declarations.iter().zip(&constructors) {
            self.check_reexport(constructor, declaration.span)?;
        }
        self.infer_immediacies(declarations, &constructors)?;
        Ok(constructors)
    }

    /// The constructor at a position of the group, declared now if it was not yet.
    pub(super) fn abbreviation(&mut self, ast: &Ast, position: usize) -> Checked<Constructor> {
        let group = self.context.group.as_mut().expect("a pending type has a group");
        let (declaration, owner, scope) =
            (&ast[&group.declarations][position], group.owner, group.scope);
        match group.progress[position] {
            Progress::Declared(constructor) => return Ok(constructor),
            Progress::Waiting => group.progress[position] = Progress::Started,
            Progress::Started => {
                let message =
                    format!("the abbreviation `{}` is cyclic", self.text(declaration.name));
                return Err(self.fail(ErrorKind::Cycle, declaration.span, message));
            }
        }
        let info = descend(self, |checker| checker.type_head(ast, declaration, owner));
        let declared = info.map(|info| self.types.declare(&mut self.graph, info, scope));
        if let Some(group) = &mut self.context.group {
            group.progress[position] =
                declared.as_ref().map_or(Progress::Waiting, |&ty| Progress::Declared(ty));
        }
        declared
    }

    /// The number of parameters of the type at a position of the group.
    pub(super) fn pending_arity(&self, ast: &Ast, position: usize) -> Option<usize> {
        let group = self.context.group.as_ref()?;
        Some(ast[&ast[&group.declarations][position].parameters].len())
    }

    /// All of a declaration but its members and its variance.
    pub(crate) fn type_head(
        &mut self,
        ast: &Ast,
        declaration: &TypeDeclaration,
        owner: ModuleId,
    ) -> Checked<TypeInfo> {
        let mut variables = self.type_parameters(&ast[&declaration.parameters])?;
        let manifest =
            declaration.manifest.get().map(|body| self.template(ast, body, &mut variables));
        let immediacy = match (declaration.immediate, declaration.immediate64) {
            (true, _) => Immediacy::Always,
            (false, true) => Immediacy::On64Bits,
            (false, false) => Immediacy::Unknown,
        };
        Ok(TypeInfo {
            manifest: manifest.transpose()?,
            kind: match declaration.representation {
                Representation::Abstract => Kind::Abstract,
                Representation::Variant(_) => Kind::Variant(Run::default()),
                Representation::Record(_) => Kind::Record(Run::default()),
                Representation::Extensible => Kind::Extensible,
            },
            private: declaration.private,
            unboxed: declaration.unboxed,
            immediacy,
            marked_immediacy: immediacy,
            ..TypeInfo::new(
                Form::Named,
                declaration.name,
                owner,
                self.name_parameters(&ast[&declaration.parameters]),
            )
        })
    }

    pub(super) fn name_parameters(&mut self, parameters: &[TypeParameter]) -> Run {
        let named = |parameter: &TypeParameter| Parameter {
            name: parameter.name,
            variance: Default::default(),
        };
        self.types.add_parameters(parameters.iter().map(named))
    }

    pub(super) fn type_parameters(&mut self, parameters: &[TypeParameter]) -> Checked<Variables> {
        let mut variables = Variables::default();
        variables.declared = parameters.len() as u32;
        for (number, parameter) in (0..).zip(parameters) {
            let ty = Some(self.graph.parameter(number, 0));
            if parameter.name != Symbol::UNDERSCORE
                && variables.by_name.insert(parameter.name, ty).is_some()
            {
                return Err(self.invalid_name(
                    parameter.span,
                    "the type parameter `'{}` is repeated",
                    parameter.name,
                ));
            }
        }
        Ok(variables)
    }
}
