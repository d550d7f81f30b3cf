//! Checking source text.

mod annotate;
mod diagnostic;
mod files;
mod options;
mod pipeline;
mod report;
mod signature;
mod source;
mod standard;

use std::io;
use std::path::Path;

use milner_ast::{Ast, Item, ItemKind, on_own_stack};
use milner_infer::{Checker, Error, SharedNames, Unit};

pub use self::diagnostic::{Diagnostic, Excerpt, Position};
pub(crate) use self::files::INPUT;
use self::files::SharedFiles;
pub use self::options::{Limits, Options};
pub use self::report::{Report, Statistics, Verdict};
pub use self::signature::{Entry, Signature};
pub use self::source::Source;

/// Checks one input after another, each with the definitions of those before it. An input that
/// has an error changes nothing.
///
/// The work is done on a stack of milner's own, so the caller's may be small, or a coroutine's.
///
/// ```
/// let mut session = milner::Session::new();
/// let report = session.check("let twice f x = f (f x)");
/// assert_eq!(report.signature().unwrap().text(), "val twice : ('a -> 'a) -> 'a -> 'a\n");
///
/// let report = session.check("let wrong = twice 1");
/// assert_eq!(report.diagnostics()[0].types(), Some(("int", "'a -> 'a")));
///
/// assert_eq!(session.infer("twice succ")?, "int -> int");
/// # Ok::<(), milner::Report>(())
/// ```
pub struct Session {
    /// Boxed, since it has kilobytes and a session is moved about on the caller's stack.
    pub(crate) checker: Box<Checker>,
    pub(crate) names: SharedNames,
    files: SharedFiles,
    options: Options,
}

impl std::fmt::Debug for Session {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        formatter.debug_struct("Session").field("options", &self.options).finish_non_exhaustive()
    }
}

impl Default for Session {
    fn default() -> Self {
        Self::new()
    }
}

impl Session {
    /// A session with OCaml's standard library and the default [`Options`].
    pub fn new() -> Self {
        on_own_stack(|| Self::start(true))
    }

    /// A session with the host's own prelude, an interface, in place of the standard library.
    /// The predefined types (`int`, `bool`, `list`, `option` and so on) remain.
    ///
    /// ```
    /// let mut session = milner::Session::with_prelude("type nat  val zero : nat")?;
    /// assert_eq!(session.infer("[zero]")?, "nat list");
    /// assert!(session.infer("1 + 1").is_err());
    /// # Ok::<(), milner::Report>(())
    /// ```
    pub fn with_prelude<'a>(prelude: impl Into<Source<'a>>) -> Result<Self, Report> {
        let prelude = prelude.into().interface();
        on_own_stack(|| {
            let mut session = Self::start(false);
            session.check(prelude).into_result().map(|_| session)
        })
    }

    fn start(has_standard_library: bool) -> Self {
        let (names, options) = (SharedNames::default(), Options::default());
        let files = SharedFiles::new(names.clone(), has_standard_library);
        let checker = Checker::new(names.clone(), Box::new(files.clone()), options.settings());
        Self { checker: Box::new(checker), names, files, options }
    }

    /// The options that inputs are checked with.
    pub fn options(&self) -> &Options {
        &self.options
    }

    /// The options, to change for the inputs that follow.
    ///
    /// ```
    /// let mut session = milner::Session::new();
    /// session.options_mut().let_polymorphism = false;
    /// assert!(session.infer("let id x = x in id 1, id true").is_err());
    /// ```
    pub fn options_mut(&mut self) -> &mut Options {
        &mut self.options
    }

    /// Checks definitions, and keeps them if they have no error. The source is text, or a
    /// [`Source`] to give it a name or make it an interface.
    pub fn check<'a>(&mut self, source: impl Into<Source<'a>>) -> Report {
        self.check_source(&source.into(), None)
    }

    /// Checks a file: an interface if its name ends in `.mli`, and otherwise an implementation,
    /// which must match the `.mli` beside it if there is one. Modules that it uses are looked
    /// for in its folder and then in [`Options::include`], as `.mli` or else `.ml`. Each input
    /// reads again those that the session has used, and checks again any that changed.
    pub fn check_file(&mut self, path: impl AsRef<Path>) -> Report {
        let path = path.as_ref();
        match Source::read(path, self.options.limits.source_bytes) {
            Ok(source) => self.check_source(&source, Some(path)),
            Err(error) => self.unreadable(&Source::name_for(path), &error),
        }
    }

    /// Checks an implementation from a stream, of which it reads no more than
    /// [`Limits::source_bytes`] and one byte.
    ///
    /// ```
    /// let report = milner::Session::new().check_reader("pipe", &b"let x = y"[..]);
    /// assert!(report.to_string().starts_with("pipe:1:9: "));
    /// ```
    pub fn check_reader(&mut self, name: &str, reader: impl io::Read) -> Report {
        match Source::read_from(name, reader, 0, self.options.limits.source_bytes) {
            Ok(source) => self.check_source(&source, None),
            Err(error) => self.unreadable(name, &error),
        }
    }

    fn unreadable(&mut self, name: &str, error: &io::Error) -> Report {
        let source = Source::new(name, "");
        self.begin(&source, None);
        self.checker.report(files::unreadable(INPUT, error));
        self.close(&source, false)
    }

    fn check_source(&mut self, source: &Source, path: Option<&Path>) -> Report {
        on_own_stack(|| self.check_here(source, path))
    }

    fn check_here(&mut self, source: &Source, path: Option<&Path>) -> Report {
        let mut items = 0;
        if self.begin(source, path) {
            items = pipeline::check_all(&mut self.checker, &self.names, source, &self.options);
        }
        let interface =
            path.filter(|_| !source.is_interface()).and_then(|path| self.interface_of(path));
        self.checker.end(interface);
        let signature = if self.options.signature { self.checker.print_signature() } else { None };
        let mut report = self.close(source, true);
        report.set_outcome(signature.map(Signature::new), items);
        report
    }

    fn interface_of(&mut self, path: &Path) -> Option<Result<Unit, Error>> {
        let interface = path.with_extension("mli");
        let exists =
            path.extension().is_some_and(|extension| extension == "ml") && interface.is_file();
        exists.then(|| self.files.load(&interface))
    }

    /// The principal type of an expression, on one line. The session does not change.
    ///
    /// ```
    /// let mut session = milner::Session::new();
    /// assert_eq!(session.infer("fun f -> fun x -> f (f x)")?, "('a -> 'a) -> 'a -> 'a");
    /// # Ok::<(), milner::Report>(())
    /// ```
    pub fn infer<'a>(&mut self, expression: impl Into<Source<'a>>) -> Result<String, Report> {
        let source = expression.into();
        on_own_stack(|| self.infer_here(&source))
    }

    fn infer_here(&mut self, source: &Source) -> Result<String, Report> {
        let mut ast = Ast::default();
        if let Some(item) = self.begin_expression(source, &mut ast) {
            self.checker.check_items(&ast, &[item]);
        }
        self.checker.end(None);
        let signature = self.checker.print_signature().map(Signature::new);
        self.close(source, false).into_result()?;
        Ok(signature
            .iter()
            .flat_map(Signature::entries)
            .filter_map(|entry| entry.value_type())
            .collect())
    }

    /// Opens an input that is one expression, and gives that as an item unless it is wrong.
    pub(crate) fn begin_expression(&mut self, source: &Source, ast: &mut Ast) -> Option<Item> {
        self.begin(source, None).then_some(())?;
        self.checker.settings_mut().keep_results = true;
        let stack = self.options.limits.stack_bytes;
        let parsed =
            milner_syntax::parse_expression(source.text(), stack, &mut self.names.lock(), ast);
        let root =
            parsed.map_err(|error| self.checker.report(files::syntax_error(INPUT, error))).ok()?;
        Some(Item { kind: ItemKind::Eval(root), span: ast[root].span })
    }

    /// Opens an input. Returns false, having reported it, if the input is too large to read.
    pub(crate) fn begin(&mut self, source: &Source, path: Option<&Path>) -> bool {
        *self.checker.settings_mut() = self.options.settings();
        self.files.start_input(path, &self.options);
        let name = path.and_then(files::module_name).map(|name| self.names.lock().intern(&name));
        self.checker.begin(INPUT, name, source.is_interface());
        let error = files::check_size(INPUT, source, &self.options.limits).err();
        error.map(|error| self.checker.report(error)).is_none()
    }

    /// Closes the open input, keeping its definitions if asked and it has no error.
    pub(crate) fn close(&mut self, source: &Source, keep: bool) -> Report {
        let (steps, type_nodes) = self.checker.usage();
        let errors = self.checker.close(keep);
        let is_truncated = errors.len() >= self.options.limits.errors.max(1);
        let statistics = Statistics { bytes: source.text().len(), items: 0, type_nodes, steps };
        Report::new(self.files.diagnose(source, errors), is_truncated, statistics)
    }
}
