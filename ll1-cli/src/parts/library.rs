//! The parts that a grammar can use, and which of them a path means.
//!
//! Only the compiler resolves paths exactly. Here a path means the part whose module fits it best.

use super::package::Package;
use crate::diagnostic::Diagnostic;
use crate::reading::{MAX_GRAMMAR_SIZE, is_standard_input};
use crate::rust_file::RustFile;
use crate::source::SourceFile;
use ll1_codegen::{Diagnostics, Part};
use proc_macro2::Group;
use std::path::{Path, PathBuf};
use std::rc::Rc;

pub struct Library {
    pub parts: Vec<Entry>,
    renames: Vec<[String; 2]>,
    package: Option<Package>,
    /// The module of the grammar's own file.
    pub module: Vec<String>,
    /// The files that have been read.
    files: Vec<PathBuf>,
    has_read_package: bool,
}

pub struct Entry {
    /// Its modules, and then its name.
    pub path: Vec<String>,
    pub body: Group,
    pub file: Rc<SourceFile>,
    /// Whether `--with` names its file.
    pub is_given: bool,
}

/// Where a `use` stands.
pub struct Scope<'a> {
    pub module: &'a [String],
    pub file: &'a Rc<SourceFile>,
    pub is_given: bool,
}

impl Library {
    /// `file` has been read from `source`, at `path`. `given` are the files of `--with`.
    pub fn new(
        path: &Path,
        source: &Rc<SourceFile>,
        file: &RustFile,
        given: &[PathBuf],
    ) -> Result<Self, Diagnostic> {
        let package = Package::around(path).filter(|_| !is_standard_input(path));
        let module = package.as_ref().map(|package| package.module_of(path)).unwrap_or_default();
        let (parts, renames, files) = (Vec::new(), Vec::new(), Vec::from_iter(path.canonicalize()));
        let mut library =
            Self { parts, renames, package, module: module.clone(), files, has_read_package: false };
        library.add(file, source, &module, false);
        for path in given {
            let source = SourceFile::read(path, MAX_GRAMMAR_SIZE)?;
            if library.is_new(path) {
                let stem = || Vec::from_iter(path.file_stem().map(|it| it.to_string_lossy().into_owned()));
                let module = Package::around(path).map_or_else(stem, |package| package.module_of(path));
                library.add(&RustFile::read(&source)?, &source, &module, true);
            }
        }
        Ok(library)
    }

    fn is_new(&mut self, path: &Path) -> bool {
        let path = path.canonicalize().unwrap_or_else(|_| path.to_owned());
        let is_new = !self.files.contains(&path);
        self.files.push(path);
        is_new
    }

    fn add(&mut self, file: &RustFile, source: &Rc<SourceFile>, module: &[String], is_given: bool) {
        self.renames.extend_from_slice(&file.renames);
        for call in &file.rules {
            // Another crate may have a `rules!` too, so what cannot be read is no mistake here.
            for part in Part::all(call.tokens.clone(), &mut Diagnostics::default())
                .into_iter()
                .filter(|it| !it.is_off)
            {
                let path = [module, &call.module, &[part.name.to_string().replace("r#", "")]].concat();
                self.parts.push(Entry { path, body: part.body, file: Rc::clone(source), is_given });
            }
        }
    }

    /// A file that cannot be read holds no part.
    fn read_package(&mut self) {
        let (Some(package), false) = (&self.package, std::mem::replace(&mut self.has_read_package, true))
        else {
            return;
        };
        let here = std::env::current_dir().unwrap_or_default();
        for (module, path) in
            Vec::from_iter(package.files().into_iter().map(|it| (package.module_of(&it), it)))
        {
            let source = SourceFile::read(path.strip_prefix(&here).unwrap_or(&path), MAX_GRAMMAR_SIZE).ok();
            if let Some(source) = source.filter(|it| it.text.contains("rules") || it.text.contains("pub use"))
                && self.is_new(&path)
                && let Ok(file) = RustFile::read(&source)
            {
                self.add(&file, &source, &module, false);
            }
        }
    }

    /// The parts that fit `path` best. Those that are `open` count only where the path surely means them.
    pub fn find(&mut self, path: &[String], scope: &Scope<'_>, open: &[usize]) -> Vec<usize> {
        let exact = absolute(path, scope.module);
        if !self.parts.iter().any(|part| part.path == exact && Rc::ptr_eq(&part.file, scope.file)) {
            self.read_package();
        }
        let named =
            &path[path.iter().take_while(|it| ["crate", "self", "super"].contains(&it.as_str())).count()..];
        let Some(name) = named.last() else { return Vec::new() };
        let is_dependency = path.len() > 1 && self.package.as_ref().is_some_and(|it| it.depends_on(&path[0]));
        let rank = |(index, part): (usize, &Entry)| {
            let own_name = part.path.last()?;
            let is_renamed = self.renames.iter().any(|[old, new]| old == own_name && new == name);
            let is_exact =
                part.path == exact && (part.is_given == scope.is_given || named.len() < path.len());
            let shared = part.path.iter().rev().zip(named.iter().rev()).take_while(|(a, b)| a == b).count();
            let is_sure = is_exact || named.len() > 1 && shared == named.len();
            let is_candidate = (own_name == name || is_renamed)
                && (is_exact || part.is_given || !is_dependency)
                && (is_sure || !open.contains(&index));
            let near = part.path.iter().zip(scope.module).take_while(|(a, b)| a == b).count();
            let is_beside = Rc::ptr_eq(&part.file, scope.file);
            is_candidate.then_some(((is_exact, is_exact && is_beside, shared, part.is_given, near), index))
        };
        let ranked: Vec<_> = self.parts.iter().enumerate().filter_map(rank).collect();
        let best = ranked.iter().map(|&(rank, _)| rank).max();
        ranked.into_iter().filter(|&(rank, _)| Some(rank) == best).map(|(_, index)| index).collect()
    }
}

/// The path from the root of the crate, if no import is involved.
fn absolute(path: &[String], module: &[String]) -> Vec<String> {
    let mut whole = module.to_vec();
    for segment in path {
        match segment.as_str() {
            "crate" => whole.clear(),
            "super" => _ = whole.pop(),
            "self" => {}
            _ => whole.push(segment.clone()),
        }
    }
    whole
}
