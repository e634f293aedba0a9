//! `ll1 lsp`, through its pipes and through Neovim.

use crate::support::{Folder, LL1, assert_holds};
use lsp_server::{Message, Notification, Request, Response};
use serde_json::{Value, json};
use std::io::{BufReader, Write};
use std::process::{Child, ChildStdout, Command, Stdio};

const GRAMMAR: &str = r##"ll1::grammar! {
    #![views]
    skip r"\s+|(?s)/\*.*?\*/";
    token NAME = r"\p{L}+"; token NUM = "[0-9]+"; token STR = r#""[^"]*""#;
    File -> Item*;
    Item -> Function | Variable;
    Function -> "fn" NAME? ":" name:NAME "{" Item* "}";
    Variable -> "let" name:NAME "=" (NAME | NUM | STR) ";";
}"##;

const URI: &str = "file:///a.toy";

struct Editor {
    folder: Folder,
    server: Child,
    output: BufReader<ChildStdout>,
    notifications: Vec<Notification>,
}

impl Editor {
    fn open(grammar: &str, text: &str) -> Self {
        let (folder, mut command) = (Folder::new().with("toy.rs", grammar), Command::new(LL1));
        command.args(["lsp", "toy.rs"]).current_dir(&folder.0).stdin(Stdio::piped()).stdout(Stdio::piped());
        let mut server = command.spawn().unwrap();
        let output = BufReader::new(server.stdout.take().unwrap());
        let mut editor = Self { folder, server, output, notifications: Vec::new() };
        assert_eq!(
            editor.ask("initialize", json!({ "capabilities": {} }))["capabilities"]["positionEncoding"],
            "utf-16"
        );
        let file = json!({ "uri": URI, "languageId": "toy", "version": 1, "text": text });
        editor.tell("textDocument/didOpen", json!({ "textDocument": file }));
        editor
    }

    fn tell(&mut self, method: &str, parameters: Value) {
        let message = Message::from(Notification::new(method.into(), parameters));
        message.write(self.server.stdin.as_mut().unwrap()).unwrap();
    }

    /// The result, or else the error's message.
    fn ask(&mut self, method: &str, mut parameters: Value) -> Value {
        parameters["textDocument"] = json!({ "uri": URI });
        let message = Message::from(Request::new(1.into(), method.into(), parameters));
        message.write(self.server.stdin.as_mut().unwrap()).unwrap();
        loop {
            match Message::read(&mut self.output).unwrap().unwrap() {
                Message::Notification(notification) => self.notifications.push(notification),
                Message::Response(Response { response_result, .. }) => {
                    return response_result.unwrap_or_else(|error| error.message.into());
                }
                Message::Request(request) => panic!("{request:?}"),
            }
        }
    }

    fn change(&mut self, range: Value, text: &str) {
        let (file, changes) =
            (json!({ "uri": URI, "version": 2 }), json!([{ "range": range, "text": text }]));
        self.tell("textDocument/didChange", json!({ "textDocument": file, "contentChanges": changes }));
    }

    /// The parameters of the last such notification, once the server has read all that was sent.
    fn last(&mut self, method: &str) -> Value {
        assert_eq!(self.ask("nothing", json!({})), "this server has no `nothing`");
        self.notifications.iter().rfind(|it| it.method == method).unwrap().params.clone()
    }

    fn diagnostics(&mut self) -> Value {
        self.last("textDocument/publishDiagnostics")["diagnostics"].clone()
    }

    fn shown(&mut self) -> String {
        self.last("window/showMessage")["message"].as_str().unwrap().into()
    }

    fn close(mut self) {
        assert_eq!(self.ask("shutdown", json!({})), Value::Null);
        self.tell("exit", Value::Null);
        assert!(self.server.wait().unwrap().success());
    }
}

fn range([start_line, start, end_line, end]: [usize; 4]) -> Value {
    json!({ "start": { "line": start_line, "character": start }, "end": { "line": end_line, "character": end } })
}

fn each<'a>(list: &'a Value, key: &str) -> Vec<&'a Value> {
    list.as_array().unwrap().iter().map(|it| &it[key]).collect()
}

#[test]
fn errors_follow_the_edits_and_have_fixes() {
    let mut editor = Editor::open(GRAMMAR, "let a = \"\u{1F980}\";\rlet b = 1;");
    assert_eq!(editor.diagnostics(), json!([]));
    editor.change(range([0, 12, 0, 13]), "");
    let errors = editor.diagnostics();
    assert_eq!((&errors[0]["message"], &errors[0]["range"]), (&json!("missing `;`"), &range([0, 12, 0, 12])));
    let asked = json!({ "range": range([0, 0, 0, 0]), "context": { "diagnostics": [] } });
    let fix = &editor.ask("textDocument/codeAction", asked)[0];
    assert_eq!(fix["title"], "Insert `;`");
    assert_eq!(fix["edit"]["changes"][URI], json!([{ "range": range([0, 12, 0, 12]), "newText": ";" }]));
    editor.change(range([0, 12, 0, 12]), ";");
    assert_eq!(editor.diagnostics(), json!([]));
    editor.close();
}

#[test]
fn it_tells_the_structure_of_a_file() {
    let mut editor =
        Editor::open(GRAMMAR, "fn int: main {\n  let max = 1; /* a\nb */\n}\nfn: f { let s = m\"\"; }");
    let position = json!({ "line": 4, "character": 17 });
    assert_eq!(
        each(&editor.ask("textDocument/completion", json!({ "position": position })), "label"),
        ["main", "max"]
    );
    editor.change(range([4, 16, 4, 17]), "");
    let position = json!({ "line": 1, "character": 3 });
    assert_eq!(
        each(&editor.ask("textDocument/completion", json!({ "position": position })), "label"),
        ["let"]
    );

    let symbols = editor.ask("textDocument/documentSymbol", json!({}));
    assert_eq!(
        (each(&symbols, "name"), each(&symbols[0]["children"], "name")),
        (vec![&json!("main"), &json!("f")], vec![&json!("max")])
    );
    let folds =
        json!([{ "startLine": 0, "endLine": 3 }, { "startLine": 1, "endLine": 2, "kind": "comment" }]);
    assert_eq!(editor.ask("textDocument/foldingRange", json!({})), folds);
    let selection = &editor.ask("textDocument/selectionRange", json!({ "positions": [position] }))[0];
    assert_eq!(
        [&selection["range"], &selection["parent"]["range"]],
        [&range([1, 2, 1, 5]), &range([1, 2, 1, 14])]
    );

    let data: Vec<u32> =
        serde_json::from_value(editor.ask("textDocument/semanticTokens/full", json!({}))["data"].take())
            .unwrap();
    let tokens = Vec::from_iter(data.chunks(5).map(|it| &it[..4]));
    let (keyword, comment, string, number, operator) = (0, 1, 2, 3, 4);
    let expected = [
        [0, 0, 2, keyword],
        [0, 6, 1, operator],
        [1, 2, 3, keyword],
        [0, 8, 1, operator],
        [0, 2, 1, number],
        [0, 3, 4, comment],
        [1, 0, 4, comment],
    ];
    assert_eq!(
        (&tokens[..7], tokens[11]),
        (&expected.each_ref().map(|it| &it[..])[..], &[0, 2, 2, string][..])
    );
    editor.close();
}

#[test]
fn it_outlives_bad_requests_and_deep_files() {
    let mut editor = Editor::open(GRAMMAR, &("fn: f {".repeat(5000) + &"}".repeat(5000)));
    assert_eq!(
        editor.ask("textDocument/documentSymbol", json!({})).to_string().matches("Function").count(),
        5000
    );
    assert_holds(editor.ask("textDocument/completion", json!({})).as_str().unwrap(), &["position"]);
    editor.change(range([0, 5, 0, 2]), "");
    assert_holds(&editor.shown(), &["ends before it starts"]);
    editor.server.stdin.as_mut().unwrap().write_all(b"Content-Length: 3\r\n\r\n{]}").unwrap();
    assert_holds(&editor.shown(), &["A message cannot be read"]);
    editor.tell("textDocument/didClose", json!({ "textDocument": { "uri": URI } }));
    assert_eq!(editor.ask("textDocument/foldingRange", json!({})), "`file:///a.toy` is not open");
    editor.close();
}

#[test]
fn the_outline_knows_alternatives_by_their_numbers_in_the_tree() {
    let grammar = r#"ll1::grammar! {
        #![views] token ID = "[a-z]+";
        File -> Item*;
        Item -> error | "fn" name:ID ID;
    }"#;
    let copied = r#"ll1::grammar! {
        token ID = "[a-z]+";
        File -> (Item | Copy)*;
        Item -> "let" ID name:ID;
        #[node(Item)] Copy -> "fn" name:ID ID;
    }"#;
    for grammar in [grammar, copied] {
        let mut editor = Editor::open(grammar, "fn a b");
        assert_eq!(each(&editor.ask("textDocument/documentSymbol", json!({})), "name"), [&json!("a")]);
        editor.close();
    }
}

#[test]
fn it_follows_a_grammar_that_changes_and_breaks() {
    let mut editor = Editor::open("ll1::grammar! { S -> T; }", "b");
    assert_holds(&editor.shown(), &["nothing is parsed", "toy.rs:1:22", "`T`"]);
    editor.change(range([0, 0, 0, 1]), "a b");
    for (rule, errors) in [(r#""a""#, 1), (r#""a" "b""#, 0), (r#""a" | "a" "c""#, 0)] {
        std::fs::write(editor.folder.0.join("toy.rs"), format!("ll1::grammar! {{ S -> {rule}; }}")).unwrap();
        assert_eq!(editor.diagnostics().as_array().unwrap().len(), errors, "{rule}");
    }
    assert_holds(&editor.shown(), &["its last good version stays"]);
    editor.close();
}

#[test]
#[ignore = "needs Neovim 0.11 or later, as `nvim` or in `LL1_NEOVIM`"]
fn neovim_shows_and_mends_an_error() {
    let manual =
        std::fs::read_to_string(concat!(env!("CARGO_MANIFEST_DIR"), "/../docs/guide-editors.md")).unwrap();
    let setup = manual.split("```lua\n").nth(1).unwrap().split("```").next().unwrap();
    let setup = setup.replace(r#""ll1""#, &format!("{LL1:?}")).replace("/path/to/", "");
    let folder =
        Folder::new().with("toy.rs", GRAMMAR).with("a.toy", "fn: f {\n  let é = \"\u{1F980}\";\n}\n");
    let folder = folder.with("test.lua", setup + include_str!("neovim.lua"));
    let mut command = Command::new(std::env::var("LL1_NEOVIM").unwrap_or("nvim".into()));
    command.args(["--headless", "--clean", "-n", "-l", "test.lua"]).current_dir(&folder.0);
    let run = command.env("XDG_STATE_HOME", &folder.0).output().unwrap();
    assert!(run.status.success(), "{}", String::from_utf8_lossy(&run.stderr));
}
