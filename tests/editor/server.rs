//! A small client for rust-analyzer, on a crate of one file.

use serde_json::{Value, json};
use std::io::{BufRead, BufReader, Read, Write};
use std::path::{Path, PathBuf};
use std::process::{Child, ChildStdout, Command, Stdio};
use std::sync::mpsc::{self, Receiver};
use std::time::Duration;
use std::{env, fs, thread};

/// The first answer waits for a build of the macro.
const PATIENCE: Duration = Duration::from_secs(900);

pub struct Server {
    process: Child,
    messages: Receiver<Value>,
    uri: String,
    text: String,
    next_id: u64,
}

/// Writes a crate that uses this repository's `ll1`, and gives its folder.
pub fn write_crate(name: &str, source: &str) -> PathBuf {
    let (root, folder) = (env!("CARGO_MANIFEST_DIR"), Path::new(env!("CARGO_TARGET_TMPDIR")).join(name));
    let manifest = format!(
        "[package]\nname = {name:?}\nedition = \"2024\"\n[dependencies]\nll1 = {{ path = {root:?} }}\n[workspace]\n"
    );
    fs::create_dir_all(folder.join("src")).unwrap();
    fs::write(folder.join("Cargo.toml"), manifest).unwrap();
    fs::copy(Path::new(root).join("Cargo.lock"), folder.join("Cargo.lock")).unwrap();
    fs::write(folder.join("src/lib.rs"), source).unwrap();
    folder
}

/// Where such crates are built.
pub fn target() -> PathBuf {
    Path::new(env!("CARGO_TARGET_TMPDIR")).join("editor-target")
}

impl Server {
    /// Starts the `rust-analyzer` of the toolchain in `LL1_EDITOR_TOOLCHAIN`, or else the one on the path.
    pub fn start(source: &str) -> Self {
        let folder = write_crate("edited", source);
        let toolchain = env::var_os("LL1_EDITOR_TOOLCHAIN").map(|prefix| Path::new(&prefix).join("bin"));
        let path = env::var_os("PATH").unwrap_or_default();
        let mut command = Command::new("rust-analyzer");
        if toolchain.is_some() {
            command.env_remove("CARGO").env_remove("RUSTC").env_remove("LD_LIBRARY_PATH");
        }
        command.env("PATH", env::join_paths(toolchain.into_iter().chain(env::split_paths(&path))).unwrap());
        command
            .env("CARGO_TARGET_DIR", target())
            .current_dir(&folder)
            .stdin(Stdio::piped())
            .stdout(Stdio::piped());
        let mut process = command.spawn().expect("rust-analyzer and rust-src are installed");
        let (sender, messages) = mpsc::channel();
        let mut output = BufReader::new(process.stdout.take().unwrap());
        thread::spawn(move || while read_message(&mut output).is_some_and(|it| sender.send(it).is_ok()) {});

        let root = format!("file://{}", folder.display());
        let mut server =
            Self { process, messages, uri: format!("{root}/src/lib.rs"), text: source.into(), next_id: 0 };
        // A client that does not ask for diagnostics gets them after each edit. The next edit cancels that work at
        // any point, which at times fails an assertion in the server's cache.
        let capabilities = json!({
            "experimental": { "serverStatusNotification": true },
            "textDocument": { "hover": { "contentFormat": ["markdown"] }, "diagnostic": {} },
        });
        let options = json!({ "checkOnSave": false, "cachePriming": { "enable": false } });
        server.request(
            "initialize",
            json!({ "rootUri": root, "capabilities": capabilities, "initializationOptions": options }),
        );
        server.notify("initialized", json!({}));
        let document = json!({ "uri": server.uri, "languageId": "rust", "version": 0, "text": source });
        server.notify("textDocument/didOpen", json!({ "textDocument": document }));
        let status = server
            .wait_for(|it| it["method"] == "experimental/serverStatus" && it["params"]["quiescent"] == true);
        assert_eq!(status["params"]["health"], "ok", "{status}");
        server
    }

    /// Replaces the file's text.
    pub fn edit(&mut self, text: &str) {
        self.next_id += 1;
        self.text = text.into();
        let document = json!({ "uri": self.uri, "version": self.next_id });
        self.notify(
            "textDocument/didChange",
            json!({ "textDocument": document, "contentChanges": [{ "text": text }] }),
        );
    }

    /// Asks about a byte offset of the file, which is ASCII.
    pub fn ask(&mut self, method: &str, offset: usize, mut parameters: Value) -> Value {
        let before = &self.text[..offset];
        let column = offset - before.rfind('\n').map_or(0, |end| end + 1);
        parameters["textDocument"] = json!({ "uri": self.uri });
        parameters["position"] = json!({ "line": before.matches('\n').count(), "character": column });
        self.request(&format!("textDocument/{method}"), parameters)
    }

    /// The bytes of a range in an answer.
    pub fn bytes(&self, range: &Value) -> std::ops::Range<usize> {
        let offset = |position: &Value| {
            let [line, column] = ["line", "character"].map(|key| position[key].as_u64().unwrap() as usize);
            self.text.split_inclusive('\n').take(line).map(str::len).sum::<usize>() + column
        };
        offset(&range["start"])..offset(&range["end"])
    }

    fn request(&mut self, method: &str, parameters: Value) -> Value {
        const CONTENT_MODIFIED: i64 = -32801;
        loop {
            self.next_id += 1;
            let id = self.next_id;
            self.send(json!({ "jsonrpc": "2.0", "id": id, "method": method, "params": parameters }));
            let mut answer = self.wait_for(|it| it["id"] == id && it["method"].is_null());
            if answer["error"]["code"] != CONTENT_MODIFIED {
                return if answer["error"].is_null() { answer["result"].take() } else { answer };
            }
        }
    }

    fn notify(&mut self, method: &str, parameters: Value) {
        self.send(json!({ "jsonrpc": "2.0", "method": method, "params": parameters }));
    }

    fn send(&mut self, message: Value) {
        let message = message.to_string();
        write!(self.process.stdin.as_mut().unwrap(), "Content-Length: {}\r\n\r\n{message}", message.len())
            .unwrap();
    }

    fn wait_for(&self, is_it: impl Fn(&Value) -> bool) -> Value {
        let mut messages =
            std::iter::repeat_with(|| self.messages.recv_timeout(PATIENCE).expect("the server answers"));
        messages.find(is_it).unwrap()
    }
}

impl Drop for Server {
    fn drop(&mut self) {
        _ = self.process.kill();
        _ = self.process.wait();
    }
}

fn read_message(output: &mut BufReader<ChildStdout>) -> Option<Value> {
    let mut length = 0;
    for line in output.lines().map_while(Result::ok).take_while(|line| !line.is_empty()) {
        length =
            line.strip_prefix("Content-Length: ").and_then(|digits| digits.parse().ok()).unwrap_or(length);
    }
    let mut body = vec![0; length];
    output.read_exact(&mut body).ok()?;
    serde_json::from_slice(&body).ok()
}
