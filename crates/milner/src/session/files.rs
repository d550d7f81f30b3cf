//! The files that an input uses: finding them, parsing them, and locating their errors.

use std::hash::BuildHasher;
use std::io;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use milner_ast::{Ast, Span, Symbol};
use milner_infer::{Error, ErrorKind, FileId, Library, SharedNames, Unit};
use milner_syntax::{FileKind, Parser, SyntaxError, SyntaxErrorKind};
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::diagnostic::Locator;
use super::{Diagnostic, Limits, Options, Source, standard};

/// The input itself. The files that it loads are numbered from one.
pub(crate) const INPUT: FileId = 0;
/// Any module of the standard library, in which only a limit can be reached.
const STANDARD: FileId = FileId::MAX;

#[derive(Default)]
struct Files {
    folders: Vec<PathBuf>,
    limits: Limits,
    loaded: Vec<Source<'static>>,
    /// Where each module was last found, and a hash of the text that was there.
    versions: FxHashMap<Symbol, (PathBuf, u64)>,
}

impl Files {
    fn find(&self, module: &str) -> Option<PathBuf> {
        let mut lowercase = module.to_owned();
        lowercase.get_mut(..1)?.make_ascii_lowercase();
        let candidates = ["mli", "ml"]
            .map(|extension| [&lowercase, module].map(|stem| format!("{stem}.{extension}")));
        self.folders.iter().find_map(|folder| {
            let mut paths = candidates.as_flattened().iter().map(|file| folder.join(file));
            paths.find(|path| path.is_file())
        })
    }
}

/// The checker has one handle, as its library, and the session another.
#[derive(Clone)]
pub(super) struct SharedFiles {
    files: Arc<Mutex<Files>>,
    names: SharedNames,
    has_standard_library: bool,
}

pub(crate) fn syntax_error(file: FileId, error: SyntaxError) -> Error {
    let kind = match error.kind {
        SyntaxErrorKind::Invalid if error.at_end => ErrorKind::Incomplete,
        SyntaxErrorKind::Invalid => ErrorKind::Syntax,
        SyntaxErrorKind::Unsupported => ErrorKind::Unsupported,
        SyntaxErrorKind::TooDeep => ErrorKind::Limit,
    };
    let message = match kind {
        // The parser and the checker share this limit, so they report it alike.
        ErrorKind::Limit => "the limit on nesting was reached".to_owned(),
        _ => error.message,
    };
    Error::new(kind, file, error.span, message)
}

pub(super) fn unreadable(file: FileId, error: &io::Error) -> Error {
    let (kind, message) = match error.kind() {
        io::ErrorKind::FileTooLarge => {
            (ErrorKind::Limit, "the limit on source size was reached".to_owned())
        }
        _ => (ErrorKind::Unreadable, format!("cannot read the file: {error}")),
    };
    Error::new(kind, file, Span::default(), message)
}

pub(super) fn check_size(file: FileId, source: &Source, limits: &Limits) -> Result<(), Error> {
    match source.text().len() as u64 > limits.source_bytes.min(u32::MAX.into()) {
        true => Err(unreadable(file, &io::ErrorKind::FileTooLarge.into())),
        false => Ok(()),
    }
}

pub(super) fn parser<'a>(source: &'a Source, limits: &Limits) -> Parser<'a> {
    let kind = if source.is_interface() { FileKind::Interface } else { FileKind::Implementation };
    Parser::new(source.text(), kind, limits.stack_bytes)
}

/// The module that a file is.
pub(super) fn module_name(path: &Path) -> Option<String> {
    let mut name = path.file_stem()?.to_str()?.to_owned();
    name.get_mut(..1)?.make_ascii_uppercase();
    Some(name)
}

impl SharedFiles {
    pub fn new(names: SharedNames, has_standard_library: bool) -> Self {
        Self { files: Arc::default(), names, has_standard_library }
    }

    fn lock(&self) -> MutexGuard<'_, Files> {
        self.files.lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub fn start_input(&self, path: Option<&Path>, options: &Options) {
        let own = path.and_then(Path::parent).map(Path::to_owned);
        let folders = own.into_iter().chain(options.include.iter().cloned()).collect();
        let mut files = self.lock();
        (files.folders, files.limits, files.loaded) = (folders, options.limits, Vec::new());
    }

    pub fn load(&self, path: &Path) -> Result<Unit, Error> {
        let mut files = self.lock();
        let (file, limits) = (files.loaded.len() as FileId + 1, files.limits);
        let (source, unit) = match Source::read(path, limits.source_bytes) {
            Ok(source) => {
                let unit = check_size(file, &source, &limits)
                    .and_then(|()| self.parse(file, &source, &limits));
                (source, unit)
            }
            Err(error) => {
                (Source::new(Source::name_for(path), &[][..]), Err(unreadable(file, &error)))
            }
        };
        files.loaded.push(source);
        unit
    }

    fn parse(&self, file: FileId, source: &Source, limits: &Limits) -> Result<Unit, Error> {
        let (mut parser, mut names) = (parser(source, limits), self.names.lock());
        let mut unit = Unit {
            file,
            is_interface: source.is_interface(),
            ast: Ast::default(),
            items: Vec::new(),
        };
        while let Some(item) = parser
            .next_item(&mut names, &mut unit.ast)
            .map_err(|error| syntax_error(file, error))?
        {
            unit.items.push(item);
        }
        Ok(unit)
    }

    pub fn diagnose(&self, input: &Source, errors: Vec<Error>) -> Vec<Diagnostic> {
        let mut files = self.lock();
        let source = |file: FileId| {
            file.checked_sub(1).and_then(|index| files.loaded.get(index as usize)).unwrap_or(input)
        };
        let (mut locator, mut aside) = (Locator::default(), Locator::default());
        let diagnose = |mut error: Error| {
            if error.file == STANDARD {
                (error.file, error.span) = (INPUT, Span::default());
            }
            let (kind, text) = (error.kind, source(error.file).text());
            let mut related = std::mem::take(&mut error.related);
            if matches!(kind, ErrorKind::Syntax | ErrorKind::Incomplete) {
                let opener = milner_syntax::unclosed_bracket(text, error.span.start);
                related.extend(opener.map(|span| (error.file, span, "this is not closed".into())));
            }
            let mut diagnostic = locator.diagnose(source(error.file), error);
            for (file, span, message) in related {
                diagnostic
                    .related
                    .push(aside.diagnose(source(file), Error::new(kind, file, span, message)));
            }
            diagnostic
        };
        let diagnostics = errors.into_iter().map(diagnose).collect();
        files.loaded.clear();
        diagnostics
    }
}

impl Library for SharedFiles {
    fn standard_names(&mut self) -> Option<Vec<Symbol>> {
        let mut names = self.names.lock();
        let mut all: Vec<&str> =
            standard::MODULES.iter().map(|module| module.0).chain(standard::LEFT_OUT).collect();
        all.sort_unstable();
        self.has_standard_library.then(|| all.iter().map(|name| names.intern(name)).collect())
    }

    fn is_left_out(&mut self, name: Symbol) -> bool {
        self.has_standard_library && standard::is_left_out(self.names.lock().text(name))
    }

    fn standard_unit(&mut self, name: Symbol) -> Result<Unit, Error> {
        let module = standard::MODULES
            .iter()
            .chain(standard::INTERNAL)
            .find(|module| module.0 == self.names.lock().text(name));
        let source =
            Source::new("", module.map_or(standard::STDLIB, |module| module.1)).interface();
        self.parse(STANDARD, &source, &Limits::default())
    }

    fn find_unit(&mut self, name: Symbol) -> Option<Result<Unit, Error>> {
        let module = self.names.lock().text(name).to_owned();
        let path = self.lock().find(&module)?;
        let (unit, mut files) = (self.load(&path), self.lock());
        let hash = FxBuildHasher.hash_one(files.loaded.last().map(Source::text));
        files.versions.insert(name, (path, hash));
        Some(unit)
    }

    fn has_changed(&mut self, name: Symbol) -> bool {
        let module = self.names.lock().text(name).to_owned();
        let files = self.lock();
        let now = files.find(&module).and_then(|path| {
            let source = Source::read(&path, files.limits.source_bytes).ok()?;
            Some((path, FxBuildHasher.hash_one(Some(source.text()))))
        });
        now.as_ref() != files.versions.get(&name)
    }
}
