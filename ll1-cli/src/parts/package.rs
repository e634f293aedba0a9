//! The Cargo package around a file.

use std::fs;
use std::path::{Path, PathBuf};

pub struct Package {
    folder: PathBuf,
    manifest: String,
}

impl Package {
    pub fn around(file: &Path) -> Option<Self> {
        let file = file.canonicalize().ok()?;
        let folder = file.ancestors().skip(1).find(|folder| folder.join("Cargo.toml").is_file())?;
        Some(Self {
            folder: folder.to_owned(),
            manifest: fs::read_to_string(folder.join("Cargo.toml")).ok()?,
        })
    }

    /// Its Rust files, in order. Those of a package inside it are not its own.
    pub fn files(&self) -> Vec<PathBuf> {
        let (mut files, mut folders) = (Vec::new(), vec![self.folder.clone()]);
        while let Some(folder) = folders.pop() {
            for entry in folder.read_dir().into_iter().flatten().flatten() {
                let (path, is_hidden) =
                    (entry.path(), entry.file_name().as_encoded_bytes().starts_with(b"."));
                if entry.file_type().is_ok_and(|it| it.is_dir()) {
                    let is_foreign =
                        ["Cargo.toml", "CACHEDIR.TAG"].iter().any(|mark| path.join(mark).exists());
                    folders.extend(
                        (!is_hidden && !is_foreign && path != self.folder.join("target")).then_some(path),
                    );
                } else if path.extension().is_some_and(|it| it == "rs") && path.is_file() {
                    files.push(path);
                }
            }
        }
        files.sort();
        files
    }

    /// The module that a file is by Cargo's conventions.
    pub fn module_of(&self, file: &Path) -> Vec<String> {
        let file = file.canonicalize().unwrap_or_default().with_extension("");
        let inside = file.strip_prefix(self.folder.join("src")).or(file.strip_prefix(&self.folder));
        let mut module =
            Vec::from_iter(inside.into_iter().flatten().map(|it| it.to_string_lossy().into_owned()));
        module.pop_if(|last| ["lib", "main", "mod"].contains(&last.as_str()));
        module
    }

    /// The version of a dependency that it asks for, or else that its workspace does.
    pub fn requirement(&self, name: &str) -> Option<String> {
        let above =
            self.folder.ancestors().skip(1).filter_map(|it| fs::read_to_string(it.join("Cargo.toml")).ok());
        [self.manifest.clone()].into_iter().chain(above).find_map(|manifest| {
            let mut is_in_table = false;
            manifest.lines().map(str::trim).find_map(|line| {
                if line.starts_with('[') {
                    is_in_table = line.ends_with(&format!("dependencies.{name}]"));
                }
                let is_its_own = is_in_table || line.split(['=', '.', ' ']).next() == Some(name);
                let mut parts = line.split('"').skip(1).step_by(2).filter(|_| is_its_own);
                parts
                    .find(|it| it.trim_start_matches(['^', '~', '=', '>', ' ']).starts_with(char::is_numeric))
                    .map(str::to_owned)
            })
        })
    }

    /// Whether its manifest lists a dependency of this name.
    pub fn depends_on(&self, name: &str) -> bool {
        let mut is_in_list = false;
        self.manifest.replace('-', "_").lines().map(str::trim).any(|line| {
            if line.starts_with('[') {
                is_in_list = line.ends_with("dependencies]");
                return line.ends_with(&format!("dependencies.{name}]"));
            }
            is_in_list && line.split(['=', '.', ' ']).next() == Some(name)
        })
    }
}
