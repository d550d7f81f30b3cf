//! The types that the language itself refers to.

use milner_ast::{Label, Literal, Names, Symbol};
use milner_unify::{Constructor, Graph, Type};

use crate::modules::{Item, ItemKind, ModuleId, Modules, SignatureId};
use crate::types::{
    Form, Immediacy, Kind, Parameter, Run, TypeInfo, Types, Variance, Variant,
    applied_to_parameters,
};

#[derive(Debug)]
pub(crate) struct Builtins {
    /// Every environment starts by opening this.
    pub signature: SignatureId,
    /// What a functor's parameter is called when it needs a name and has none.
    pub parameter_name: Symbol,
    /// The arrow with no label.
    pub arrow: Constructor,
    pub list: Constructor,
    pub option: Constructor,
    pub array: Constructor,
    pub lazy: Constructor,
    pub format: Constructor,
    pub extensible_exn: Constructor,
    pub int: Type,
    pub char: Type,
    pub string: Type,
    pub float: Type,
    pub bool: Type,
    pub unit: Type,
    pub exn: Type,
    pub int32: Type,
    pub int64: Type,
    pub nativeint: Type,
}

struct Declarer<'a> {
    graph: &'a mut Graph,
    types: &'a mut Types,
    items: Vec<Item>,
}

impl Declarer<'_> {
    fn declare(&mut self, name: Symbol, variances: &[Variance]) -> Constructor {
        let unnamed = |&variance| Parameter { name: Symbol::UNDERSCORE, variance };
        let parameters = self.types.add_parameters(variances.iter().map(unnamed));
        let info = TypeInfo::new(Form::Named, name, ModuleId::PREDEFINED, parameters);
        let constructor = self.types.declare(self.graph, info, 0);
        self.items.push(Item::new(name, ItemKind::Type(constructor), Default::default()));
        constructor
    }

    fn constant(&mut self, name: Symbol, immediacy: Immediacy) -> (Constructor, Type) {
        let constructor = self.declare(name, &[]);
        self.types[constructor].immediacy = immediacy;
        (constructor, self.graph.frozen_apply(constructor, &[]))
    }

    fn set_variants(&mut self, ty: Constructor, variants: &[(Symbol, &[Type])]) {
        let (start, result) = (self.types.variants.len(), applied_to_parameters(self.graph, ty));
        for &(name, arguments) in variants {
            let arguments = self.types.add_arguments(arguments);
            let parameters = self.types[ty].parameters;
            let variant =
                Variant { name, ty, result, parameters, arguments, inline: None, private: false };
            self.types.variants.push(variant);
        }
        self.types[ty].kind = Kind::Variant(Run::since(start, &self.types.variants));
    }
}

impl Builtins {
    pub fn declare(
        graph: &mut Graph,
        types: &mut Types,
        modules: &mut Modules,
        names: &mut Names,
    ) -> Self {
        let arrow = types.arrow(graph, Label::Positional);
        let element = graph.parameter(0, 0);
        let mut declarer = Declarer { graph, types, items: Vec::new() };
        let [(_, int), (_, char), (bool_type, bool), (unit_type, unit)] =
            [Symbol::INT, Symbol::CHAR, Symbol::BOOL, Symbol::UNIT]
                .map(|name| declarer.constant(name, Immediacy::Always));
        let [string, float, int32, int64, nativeint, ..] = [
            Symbol::STRING,
            Symbol::FLOAT,
            Symbol::INT32,
            Symbol::INT64,
            Symbol::NATIVEINT,
            Symbol::BYTES,
            names.intern("floatarray"),
            names.intern("extension_constructor"),
        ]
        .map(|name| declarer.constant(name, Immediacy::Unknown).1);
        let (extensible_exn, exn) = declarer.constant(Symbol::EXN, Immediacy::Unknown);
        declarer.types[extensible_exn].kind = Kind::Extensible;
        let [list, option, lazy] = [Symbol::LIST, Symbol::OPTION, Symbol::LAZY_T]
            .map(|name| declarer.declare(name, &[Variance::COVARIANT]));
        let array = declarer.declare(Symbol::ARRAY, &[Variance::INVARIANT]);
        let format = declarer.declare(Symbol::FORMAT6, &[Variance::INVARIANT; 6]);

        let tail = applied_to_parameters(declarer.graph, list);
        declarer.set_variants(bool_type, &[(Symbol::FALSE, &[]), (Symbol::TRUE, &[])]);
        declarer.set_variants(unit_type, &[(Symbol::UNIT_VALUE, &[])]);
        declarer.set_variants(list, &[(Symbol::NIL, &[]), (Symbol::CONS, &[element, tail])]);
        declarer.set_variants(option, &[(Symbol::NONE, &[]), (Symbol::SOME, &[element])]);
        let signature = modules.add_signature(ModuleId::PREDEFINED, declarer.items, false);
        Self {
            signature,
            parameter_name: names.intern("Arg"),
            arrow,
            list,
            option,
            array,
            lazy,
            format,
            extensible_exn,
            int,
            char,
            string,
            float,
            bool,
            unit,
            exn,
            int32,
            int64,
            nativeint,
        }
    }

    #[inline(always)]
    pub fn literal(&self, literal: Literal) -> Type {
        match literal {
            Literal::Int => self.int,
            Literal::Int32 => self.int32,
            Literal::Int64 => self.int64,
            Literal::NativeInt => self.nativeint,
            Literal::Float => self.float,
            Literal::Char => self.char,
            Literal::String => self.string,
        }
    }
}
