//! Kind inference, in an engine of its own: a kind is a type made of `Type`, `Constraint` and `->`.

use std::collections::HashMap;

use milner_engine::{Engine, Style, Type};

use crate::checker::Checked;
use crate::syntax::{Signature, TypeExpr, Variant, is_variable};

type Kind = Type;

pub struct Kinds<'a> {
    engine: Engine,
    ty: Kind,
    constraint: Kind,
    /// Those of constructors and classes.
    known: HashMap<&'a str, Kind>,
    /// Those of the variables of one signature.
    variables: HashMap<&'a str, Kind>,
}

impl<'a> Kinds<'a> {
    pub fn new() -> Self {
        let mut engine = Engine::new();
        engine.set_style(Style::haskell());
        let (ty, constraint) = (engine.constant("Type"), engine.constant("Constraint"));
        let arrow = engine.parse("Type -> Type -> Type").expect("both constants are declared");
        let known = HashMap::from([("Int", ty), ("->", arrow)]);
        Self { engine, ty, constraint, known, variables: HashMap::new() }
    }

    pub fn signature(&mut self, signature: &Signature<'a>) -> Checked<()> {
        self.variables.clear();
        self.qualified(signature, self.ty)
    }

    pub fn instance(&mut self, head: &Signature<'a>) -> Checked<()> {
        self.variables.clear();
        self.qualified(head, self.constraint)
    }

    pub fn data(&mut self, head: &TypeExpr<'a>, variants: &[Variant<'a>]) -> Checked<()> {
        self.declare(head, self.ty, |this| {
            variants.iter().flat_map(|it| &it.1).try_for_each(|field| this.check(field, this.ty))
        })
    }

    pub fn class(
        &mut self,
        head: &Signature<'a>,
        methods: &[(&str, Signature<'a>)],
    ) -> Checked<()> {
        self.declare(&head.body, self.constraint, |this| {
            this.qualified(head, this.constraint)?;
            let shared = this.variables.clone();
            methods.iter().try_for_each(|(_, signature)| {
                this.variables.clone_from(&shared);
                this.qualified(signature, this.ty)
            })
        })
    }

    /// Infers the kind of a new name from its uses. What they leave open is `Type`.
    fn declare(
        &mut self,
        head: &TypeExpr<'a>,
        result: Kind,
        check_uses: impl FnOnce(&mut Self) -> Checked<()>,
    ) -> Checked<()> {
        if self.known.contains_key(head.head) {
            return Err(format!("{} is declared twice", head.head).into());
        }
        let kind = self.engine.variable()?;
        self.known.insert(head.head, kind);
        self.variables.clear();
        if let Err(error) = self.check(head, result).and_then(|()| check_uses(self)) {
            self.known.remove(head.head);
            return Err(error);
        }
        let open = self.engine.variables(kind)?;
        Ok(open.into_iter().try_for_each(|unknown| self.engine.unify(unknown, self.ty))?)
    }

    fn qualified(&mut self, signature: &Signature<'a>, kind: Kind) -> Checked<()> {
        signature.context.iter().try_for_each(|it| self.check(it, self.constraint))?;
        self.check(&signature.body, kind)
    }

    fn check(&mut self, TypeExpr { head, arguments }: &TypeExpr<'a>, result: Kind) -> Checked<()> {
        let found = match self.known.get(head) {
            Some(&kind) => kind,
            None if is_variable(head) => {
                *self.variables.entry(head).or_insert(self.engine.variable()?)
            }
            None => return Err(format!("unknown type or class {head}").into()),
        };
        let kinds = arguments.iter().map(|_| self.engine.variable());
        let kinds = kinds.collect::<Result<Vec<_>, _>>()?;
        let used =
            kinds.iter().try_rfold(result, |rest, &kind| self.engine.function(kind, rest))?;
        if self.engine.unify(found, used).is_err() {
            let kinds = self.engine.print_all(&[found, used])?;
            return Err(format!("{head} has the kind {}, not {}", kinds[0], kinds[1]).into());
        }
        arguments.iter().zip(kinds).try_for_each(|(argument, kind)| self.check(argument, kind))
    }
}
