//! Scratch folders, and runs of the command in them.

use std::io::Write;
use std::path::PathBuf;
use std::process::{Command, Stdio};
use std::sync::atomic::{AtomicUsize, Ordering};
use std::{env, fs, process};

pub const LL1: &str = env!("CARGO_BIN_EXE_ll1");
/// Where `Folder::cargo` builds.
pub const CRATES_TARGET: &str = concat!(env!("CARGO_TARGET_TMPDIR"), "/crates");

/// It is removed when dropped.
pub struct Folder(pub PathBuf);

#[derive(Debug)]
pub struct Run {
    pub code: i32,
    pub output: String,
    pub errors: String,
}

impl Folder {
    pub fn new() -> Self {
        static COUNT: AtomicUsize = AtomicUsize::new(0);
        let path = env::temp_dir().join(format!(
            "ll1-cli-{}-{}",
            process::id(),
            COUNT.fetch_add(1, Ordering::Relaxed)
        ));
        fs::create_dir_all(&path).unwrap();
        Self(path)
    }

    pub fn with(self, name: &str, content: impl AsRef<[u8]>) -> Self {
        let path = self.0.join(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, content).unwrap();
        self
    }

    pub fn run(&self, arguments: &[&str]) -> Run {
        self.run_on(arguments, "")
    }

    pub fn run_on(&self, arguments: &[&str], input: impl AsRef<[u8]>) -> Run {
        let mut command = Command::new(LL1);
        command
            .args(arguments)
            .current_dir(&self.0)
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .stderr(Stdio::piped());
        let mut child = command.spawn().unwrap();
        // A command that fails early does not read its input.
        _ = child.stdin.take().unwrap().write_all(input.as_ref());
        let finished = child.wait_with_output().unwrap();
        let [output, errors] =
            [finished.stdout, finished.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
        assert!(!errors.contains("panicked"), "{errors}");
        Run { code: finished.status.code().expect("no signal ends the command"), output, errors }
    }
}

/// For a folder that is a package with dependencies from the registry.
impl Folder {
    pub fn cargo(&self, arguments: &[&str]) -> String {
        let mut cargo = Command::new(env!("CARGO"));
        cargo.args(arguments).env("CARGO_TARGET_DIR", CRATES_TARGET);
        let finished = cargo.env("CARGO_PROFILE_DEV_DEBUG", "0").current_dir(&self.0).output().unwrap();
        let [output, errors] =
            [&finished.stdout, &finished.stderr].map(|bytes| String::from_utf8_lossy(bytes));
        assert!(finished.status.success(), "{output}{errors}");
        output.into_owned()
    }

    /// Where cargo has put the source of a dependency.
    pub fn package(&self, name: &str) -> PathBuf {
        let metadata: serde_json::Value =
            serde_json::from_str(&self.cargo(&["metadata", "--format-version=1"])).unwrap();
        let package = metadata["packages"].as_array().unwrap().iter().find(|it| it["name"] == name).unwrap();
        PathBuf::from(package["manifest_path"].as_str().unwrap()).with_file_name("")
    }
}

impl Drop for Folder {
    fn drop(&mut self) {
        _ = fs::remove_dir_all(&self.0);
    }
}

/// One grammar file in a folder of its own.
pub struct Grammar {
    pub folder: Folder,
    name: &'static str,
}

impl Grammar {
    pub fn new(name: &'static str, text: impl AsRef<[u8]>) -> Self {
        Self { folder: Folder::new().with(name, text), name }
    }

    pub fn beside(self, name: &str, text: &str) -> Self {
        Self { folder: self.folder.with(name, text), ..self }
    }

    pub fn import(&self) -> Run {
        self.folder.run(&["import", self.name])
    }

    #[track_caller]
    pub fn judges(&self, sentences: &[&str], others: &[&str]) -> &Self {
        for (inputs, code) in [(sentences, 0), (others, 1)] {
            for input in inputs {
                let run = self.folder.run_on(&["parse", self.name, "-"], input);
                assert_eq!(run.code, code, "{input:?}\n{}{}", run.errors, self.import().output);
            }
        }
        self
    }

    /// The text of the input, with brackets around each node that has several children.
    #[track_caller]
    pub fn brackets(&self, input: &str) -> String {
        fn show(node: &serde_json::Value) -> String {
            let Some(children) = node["children"].as_array() else {
                return node["text"].as_str().unwrap().to_owned();
            };
            let parts: Vec<String> =
                children.iter().filter(|child| child["kind"] != "skip").map(show).collect();
            if parts.len() > 1 { format!("[{}]", parts.join(" ")) } else { parts.concat() }
        }
        let run = self.folder.run_on(&["parse", "--json", self.name, "-"], input);
        assert_eq!(run.code, 0, "{run:?}");
        show(&serde_json::from_str::<serde_json::Value>(&run.output).unwrap()["tree"])
    }

    #[track_caller]
    pub fn is_refused(&self, parts: &[&str]) {
        let run = self.import();
        assert_eq!((run.code, &*run.output), (2, ""), "{}", run.errors);
        assert_holds(&run.errors, parts);
    }
}

#[track_caller]
pub fn assert_holds(text: &str, parts: &[&str]) {
    parts.iter().for_each(|part| assert!(text.contains(part), "`{part}` is not in:\n{text}"));
}

/// `LL1_SWEEP`, the factor for the tests on random grammars and texts.
pub fn sweep() -> usize {
    env::var("LL1_SWEEP").map_or(1, |factor| factor.parse().unwrap())
}
