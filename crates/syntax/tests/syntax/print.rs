//! Prints a tree as OCaml with every compound node in parentheses, so its shape can be read off.

use milner_ast::*;

pub struct Printer<'a> {
    pub ast: &'a Ast,
    pub names: &'a Names,
}

fn literal(literal: Literal) -> String {
    let text = match literal {
        Literal::Int => "0",
        Literal::Int32 => "0l",
        Literal::Int64 => "0L",
        Literal::NativeInt => "0n",
        Literal::Float => "0.",
        Literal::Char => "'c'",
        Literal::String => "\"\"",
    };
    text.to_owned()
}

fn flag(on: bool, text: &str) -> &str {
    if on { text } else { "" }
}

impl Printer<'_> {
    fn join<T: Stored>(
        &self,
        list: &List<T>,
        between: &str,
        show: impl Fn(&T) -> String,
    ) -> String {
        self.ast[list].iter().map(show).collect::<Vec<_>>().join(between)
    }

    fn symbol(&self, symbol: Symbol) -> String {
        let text = self.names.text(symbol);
        let is_word = text.chars().all(|c| c.is_alphanumeric() || c == '_' || c == '\'');
        let infix = ["or", "mod", "land", "lor", "lxor", "lsl", "lsr", "asr"];
        match is_word && !infix.contains(&text) || matches!(text, "()" | "[]") {
            true => text.to_owned(),
            false => format!("( {text} )"),
        }
    }

    fn variable(&self, symbol: Symbol) -> String {
        let text = self.names.text(symbol);
        format!("'{}{text}", flag(text.contains('\''), " "))
    }

    fn text(&self, text: &Text) -> String {
        format!("\"{}\"", self.ast[text].escape_ascii())
    }

    fn path(&self, path: Id<Path>) -> String {
        match self.ast[path].kind {
            PathKind::Root(symbol) => self.symbol(symbol),
            PathKind::Dot(parent, symbol) => self.name(Name { module: parent.into(), symbol }),
            PathKind::Apply(f, argument) => format!("{}({})", self.path(f), self.path(argument)),
        }
    }

    fn name(&self, name: Name) -> String {
        let prefix = name.module.get().map_or(String::new(), |path| self.path(path) + ".");
        prefix + &self.symbol(name.symbol)
    }

    fn label(&self, label: Label, tilde: &str) -> String {
        match label {
            Label::Positional => String::new(),
            Label::Named(name) => format!("{tilde}{}:", self.symbol(name)),
            Label::Optional(name) => format!("?{}:", self.symbol(name)),
        }
    }

    fn operator(&self, operator: ExprId) -> &str {
        let ExprKind::Var(name) = self.ast[operator].kind else { panic!("not an operator") };
        self.names.text(name.symbol)
    }

    pub fn expr(&self, id: ExprId) -> String {
        let e = |id: &ExprId| self.expr(*id);
        let maybe = |before: &str, id: &Maybe<Expr>, after: &str| {
            id.get().map_or(String::new(), |id| format!("{before}{}{after}", e(&id)))
        };
        let inside = match &self.ast[id].kind {
            ExprKind::Var(name) => return self.name(*name),
            ExprKind::Literal(kind) => return literal(*kind),
            ExprKind::String(text) => return self.text(text),
            ExprKind::List(parts) => return format!("[{}]", self.join(parts, "; ", e)),
            ExprKind::Array(parts) => return format!("[|{}|]", self.join(parts, "; ", e)),
            ExprKind::Record(base, fields) => {
                let fields = self.join(fields, "; ", |f| self.name(f.name) + " = " + &e(&f.value));
                return format!("{{{}{fields}}}", maybe("", base, " with "));
            }
            ExprKind::Construct(name, argument) => match argument.get() {
                None => return self.name(*name),
                Some(argument) => format!("{} {}", self.name(*name), e(&argument)),
            },
            ExprKind::Apply(f, arguments) => self.head(*f) + " " + &self.join(arguments, " ", e),
            ExprKind::ApplyLabelled(f, arguments) => {
                let show = |a: &Argument| self.label(a.label, "~") + &e(&a.value);
                self.head(*f) + " " + &self.join(arguments, " ", show)
            }
            ExprKind::Infix(op, [a, b]) => format!("{} {} {}", e(a), self.operator(*op), e(b)),
            ExprKind::Fun(p, body) => format!("fun {} -> {}", self.pattern(*p), e(body)),
            ExprKind::FunLabelled(parameter, body) => {
                let Parameter { label, pattern, default } = self.ast[*parameter];
                let (label, pattern) = (self.label(label, "~"), self.pattern(pattern));
                format!("fun {label}({pattern}{}) -> {}", maybe(" = ", &default, ""), e(body))
            }
            ExprKind::Function(cases) => format!("function {}", self.cases(cases)),
            ExprKind::NewType(name, body) => {
                format!("fun (type {}) -> {}", self.symbol(*name), e(body))
            }
            ExprKind::Let(all, body) => format!("let {} in {}", self.bindings(all), e(body)),
            ExprKind::LetRec(all, body) => format!("let rec {} in {}", self.bindings(all), e(body)),
            ExprKind::LetOperator(all, body) => {
                let show = |b: &OperatorBinding| {
                    let (operator, pattern) = (self.operator(b.operator), self.pattern(b.pattern));
                    format!("{operator} {pattern} = {}", e(&b.value))
                };
                format!("{} in {}", self.join(all, " ", show), e(body))
            }
            ExprKind::Match(a, cases) => format!("match {} with {}", e(a), self.cases(cases)),
            ExprKind::Try(a, cases) => format!("try {} with {}", e(a), self.cases(cases)),
            ExprKind::If(c, a, b) => format!("if {} then {}{}", e(c), e(a), maybe(" else ", b, "")),
            ExprKind::Tuple(parts) => self.join(parts, ", ", e),
            ExprKind::Cons([a, b]) => format!("{} :: {}", e(a), e(b)),
            ExprKind::GetField(a, f) => format!("({}).{}", e(a), self.name(self.ast[*f].kind)),
            ExprKind::SetField(a, f, b) => {
                format!("({}).{} <- {}", e(a), self.name(self.ast[*f].kind), e(b))
            }
            ExprKind::Sequence(steps) => self.join(steps, "; ", e),
            ExprKind::While(c, body) => format!("while {} do {} done", e(c), e(body)),
            ExprKind::For(parts) => {
                let ForLoop { index, bounds: [a, b], body } = &self.ast[*parts];
                format!("for {} = {} to {} do {} done", self.pattern(*index), e(a), e(b), e(body))
            }
            ExprKind::Annotated(a, ty) => format!("{} : {}", e(a), self.ty(*ty)),
            ExprKind::Coerce(a, from, to) => {
                let from = from.get().map_or(String::new(), |ty| format!(" : {}", self.ty(ty)));
                format!("{}{from} :> {}", e(a), self.ty(*to))
            }
            ExprKind::Lazy(a) => format!("lazy {}", e(a)),
            ExprKind::Assert(a) => format!("assert {}", e(a)),
            ExprKind::Open(m, body) => format!("let open {} in {}", self.module(*m), e(body)),
            ExprKind::LetModule(name, m, body) => {
                format!("let module {} = {} in {}", self.symbol(*name), self.module(*m), e(body))
            }
            ExprKind::LetException(c, body) => {
                format!("let exception {} in {}", self.constructor(&self.ast[*c]), e(body))
            }
        };
        format!("({inside})")
    }

    /// The function of an application, which must not read as a constructor with an argument.
    fn head(&self, id: ExprId) -> String {
        match self.ast[id].kind {
            ExprKind::Construct(..) => format!("({})", self.expr(id)),
            _ => self.expr(id),
        }
    }

    fn cases(&self, cases: &List<Case>) -> String {
        self.join(cases, " | ", |case| {
            let guard =
                case.guard.get().map_or(String::new(), |g| format!(" when {}", self.expr(g)));
            format!("{}{guard} -> {}", self.pattern(case.pattern), self.expr(case.body))
        })
    }

    fn bindings(&self, bindings: &List<Binding>) -> String {
        self.join(bindings, " and ", |&Binding { pattern, mut value }| {
            let PatternKind::Annotated(variable, ty) = self.ast[pattern].kind else {
                return format!("{} = {}", self.pattern(pattern), self.expr(value));
            };
            let left = format!("{} : {}", self.pattern(variable), self.ty(ty));
            match &self.ast[ty].kind {
                TypeExprKind::Poly(..) => {}
                TypeExprKind::PolyAbstract(names, _) => {
                    for _ in 0..=names.len() {
                        value = match self.ast[value].kind {
                            ExprKind::NewType(_, inner) | ExprKind::Annotated(inner, _) => inner,
                            _ => panic!("the value does not bind the types"),
                        };
                    }
                }
                _ => return format!("({left}) = {}", self.expr(value)),
            }
            format!("{left} = {}", self.expr(value))
        })
    }

    fn pattern(&self, id: PatternId) -> String {
        let p = |id: &PatternId| self.pattern(*id);
        let inside = match &self.ast[id].kind {
            PatternKind::Any => return "_".to_owned(),
            PatternKind::Var(name) => return self.symbol(*name),
            PatternKind::Literal(kind) => return literal(*kind),
            PatternKind::List(parts) => return format!("[{}]", self.join(parts, "; ", p)),
            PatternKind::Array(parts) => return format!("[|{}|]", self.join(parts, "; ", p)),
            PatternKind::Record(fields) => {
                let fields = self.join(fields, "; ", |f| self.name(f.name) + " = " + &p(&f.value));
                return format!("{{{fields}}}");
            }
            PatternKind::Construct(name, argument) => match argument.get() {
                None => return self.name(*name),
                Some(argument) => format!("{} {}", self.name(*name), p(&argument)),
            },
            PatternKind::Alias(a, name) => format!("{} as {}", p(a), self.symbol(*name)),
            PatternKind::Tuple(parts) => self.join(parts, ", ", p),
            PatternKind::Cons([a, b]) => format!("{} :: {}", p(a), p(b)),
            PatternKind::Or(parts) => self.join(parts, " | ", p),
            PatternKind::Annotated(a, ty) => format!("{} : {}", p(a), self.ty(*ty)),
            PatternKind::Lazy(a) => format!("lazy {}", p(a)),
            PatternKind::Exception(a) => format!("exception {}", p(a)),
            PatternKind::Open(path, a) => format!("{}.({})", self.path(*path), p(a)),
        };
        format!("({inside})")
    }

    pub fn ty(&self, id: TypeExprId) -> String {
        let t = |id: &TypeExprId| self.ty(*id);
        match &self.ast[id].kind {
            TypeExprKind::Any => "_".to_owned(),
            TypeExprKind::Var(name) => self.variable(*name),
            TypeExprKind::Arrow(l, a, b) => format!("({}{} -> {})", self.label(*l, ""), t(a), t(b)),
            TypeExprKind::Tuple(parts) => format!("({})", self.join(parts, " * ", t)),
            TypeExprKind::Apply(name, all) if all.is_empty() => self.name(*name),
            TypeExprKind::Apply(name, all) => {
                format!("({}) {}", self.join(all, ", ", t), self.name(*name))
            }
            TypeExprKind::Alias(a, name) => format!("({} as {})", t(a), self.variable(*name)),
            TypeExprKind::Poly(all, body) => {
                format!("{}. {}", self.join(all, " ", |v| self.variable(v.kind)), t(body))
            }
            TypeExprKind::PolyAbstract(all, body) => {
                format!("type {}. {}", self.join(all, " ", |v| self.symbol(v.kind)), t(body))
            }
            TypeExprKind::Passed(a, Passing::Untagged) => format!("({} [@untagged])", t(a)),
            TypeExprKind::Passed(a, _) => format!("({} [@unboxed])", t(a)),
        }
    }

    fn fields(&self, fields: &List<FieldDeclaration>) -> String {
        let show = |f: &FieldDeclaration| {
            format!("{}{} : {}", flag(f.mutable, "mutable "), self.symbol(f.name), self.ty(f.ty))
        };
        format!("{{{}}}", self.join(fields, "; ", show))
    }

    fn constructor(&self, constructor: &ConstructorDeclaration) -> String {
        let name = self.symbol(constructor.name);
        match &constructor.payload {
            Payload::Tuple(all) if all.is_empty() => name,
            Payload::Tuple(all) => format!("{name} of {}", self.join(all, " * ", |t| self.ty(*t))),
            Payload::Record(fields) => format!("{name} of {}", self.fields(fields)),
            Payload::Rebind(other) => format!("{name} = {}", self.name(*other)),
        }
    }

    fn applied(&self, parameters: &List<TypeParameter>, name: Name) -> String {
        let show = |p: &TypeParameter| {
            let signs =
                [flag(p.covariant, "+"), flag(p.contravariant, "-"), flag(p.injective, "!")];
            let name =
                if p.name == Symbol::UNDERSCORE { "_".into() } else { self.variable(p.name) };
            signs.concat() + &name
        };
        match parameters.is_empty() {
            true => self.name(name),
            false => format!("({}) {}", self.join(parameters, ", ", show), self.name(name)),
        }
    }

    fn declaration(&self, declaration: &TypeDeclaration, name: Name, sign: &str) -> String {
        let mut parts = Vec::from_iter(declaration.manifest.get().map(|ty| self.ty(ty)));
        parts.extend(match &declaration.representation {
            Representation::Abstract => None,
            Representation::Variant(all) => {
                Some(format!("| {}", self.join(all, " | ", |c| self.constructor(c))))
            }
            Representation::Record(fields) => Some(self.fields(fields)),
            Representation::Extensible => Some("..".to_owned()),
        });
        if let Some(last) = parts.last_mut() {
            last.insert_str(0, flag(declaration.private, "private "));
        }
        [
            &self.applied(&declaration.parameters, name),
            flag(!parts.is_empty(), sign),
            &parts.join(" = "),
            flag(declaration.unboxed, " [@@unboxed]"),
            flag(declaration.immediate, " [@@immediate]"),
            flag(declaration.immediate64, " [@@immediate64]"),
        ]
        .concat()
    }

    pub fn item(&self, item: &Item) -> String {
        let types = |all: &List<TypeDeclaration>, sign| {
            self.join(all, " and ", |one| self.declaration(one, one.name.into(), sign))
        };
        let s = |symbol: &Symbol| self.symbol(*symbol);
        match &item.kind {
            ItemKind::Eval(e) => format!(";; {}", self.expr(*e)),
            ItemKind::Let(all) => format!("let {}", self.bindings(all)),
            ItemKind::LetRec(all) => format!("let rec {}", self.bindings(all)),
            ItemKind::Value(value) => self.value(&self.ast[*value]),
            ItemKind::Types(all) => format!("type {}", types(all, " = ")),
            ItemKind::TypesNonrec(all) => format!("type nonrec {}", types(all, " = ")),
            ItemKind::TypeSubstitutions(all) => format!("type {}", types(all, " := ")),
            ItemKind::Extension(extension) => {
                let TypeExtension { name, parameters, private, constructors } =
                    &self.ast[*extension];
                let all = self.join(constructors, " | ", |c| self.constructor(c));
                let head = self.applied(parameters, name.kind);
                format!("type {head} += {}{all}", flag(*private, "private "))
            }
            ItemKind::Exception(c) => format!("exception {}", self.constructor(&self.ast[*c])),
            ItemKind::Module(name, m) => format!("module {} = {}", s(name), self.module(*m)),
            ItemKind::ModuleDeclaration(name, ty) => match self.ast[*ty].kind {
                ModuleTypeKind::Alias(path) => format!("module {} = {}", s(name), self.path(path)),
                _ => format!("module {} : {}", s(name), self.module_type(*ty)),
            },
            ItemKind::ModuleSubstitution(name, p) => {
                format!("module {} := {}", s(name), self.path(*p))
            }
            ItemKind::ModuleType(name, ty) => match ty.get() {
                Some(ty) => format!("module type {} = {}", s(name), self.module_type(ty)),
                None => format!("module type {}", s(name)),
            },
            ItemKind::ModuleTypeSubstitution(name, ty) => {
                format!("module type {} := {}", s(name), self.module_type(*ty))
            }
            ItemKind::Open(m) => format!("open {}", self.module(*m)),
            ItemKind::Include(m) => format!("include {}", self.module(*m)),
            ItemKind::IncludeSignature(ty) => format!("include {}", self.module_type(*ty)),
        }
    }

    fn value(&self, value: &ValueDeclaration) -> String {
        let head = format!("{} : {}", self.symbol(value.name), self.ty(value.ty));
        if value.primitive.is_empty() {
            return format!("val {head}");
        }
        let marks = [
            flag(value.noalloc, " [@@noalloc]"),
            flag(value.passing == Passing::Unboxed, " [@@unboxed]"),
            flag(value.passing == Passing::Untagged, " [@@untagged]"),
        ];
        format!("external {head} = {}", self.join(&value.primitive, " ", |t| self.text(t)))
            + &marks.concat()
    }

    fn functor(&self, parameter: FunctorParameter, body: String) -> String {
        match parameter {
            FunctorParameter::Unit => format!("(functor () -> {body})"),
            FunctorParameter::Named(name, ty) => {
                format!("(functor ({} : {}) -> {body})", self.symbol(name), self.module_type(ty))
            }
        }
    }

    fn module(&self, id: ModuleExprId) -> String {
        match &self.ast[id].kind {
            ModuleExprKind::Path(path) => self.path(*path),
            ModuleExprKind::Structure(all) => {
                format!("struct {} end", self.join(all, " ", |i| self.item(i)))
            }
            ModuleExprKind::Functor(parameter, body) => {
                self.functor(*parameter, self.module(*body))
            }
            ModuleExprKind::Apply(f, a) => format!("({} ({}))", self.module(*f), self.module(*a)),
            ModuleExprKind::Ascribed(m, ty) => {
                format!("({} : {})", self.module(*m), self.module_type(*ty))
            }
        }
    }

    fn module_type(&self, id: ModuleTypeExprId) -> String {
        match &self.ast[id].kind {
            ModuleTypeKind::Name(name) => self.name(*name),
            ModuleTypeKind::Alias(path) => self.path(*path),
            ModuleTypeKind::Signature(all) => {
                format!("sig {} end", self.join(all, " ", |i| self.item(i)))
            }
            ModuleTypeKind::Functor(parameter, ty) => {
                self.functor(*parameter, self.module_type(*ty))
            }
            ModuleTypeKind::Of(m) => format!("(module type of {})", self.module(*m)),
            ModuleTypeKind::With(ty, all) => {
                let all = self.join(all, " and ", |c| self.constraint(c));
                format!("({} with {all})", self.module_type(*ty))
            }
        }
    }

    fn constraint(&self, constraint: &WithConstraint) -> String {
        let (name, sign) =
            (constraint.target.kind, if constraint.destructive { " := " } else { " = " });
        match constraint.replacement {
            Replacement::Type(ty) => {
                format!("type {}", self.declaration(&self.ast[ty], name, sign))
            }
            Replacement::Module(path) => {
                format!("module {}{sign}{}", self.name(name), self.path(path))
            }
            Replacement::ModuleType(ty) => {
                format!("module type {}{sign}{}", self.name(name), self.module_type(ty))
            }
        }
    }
}
