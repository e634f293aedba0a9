//! A grammar in rust-analyzer and in rustdoc.
//!
//! `LL1_EDITOR_TOOLCHAIN=<prefix> cargo test --test editor -- --ignored` takes the server, and the compiler
//! that goes with it, from `<prefix>/bin`.

mod server;

use serde_json::{Value, json};
use server::Server;
use std::collections::BTreeSet;
use std::fmt::Debug;
use std::process::Command;

const SAMPLE: &str = include_str!("sample.rs");

/// One server answers every question, and each wrong answer is listed.
struct Session {
    server: Server,
    failures: Vec<String>,
}

/// The offset of the `@` in a piece of the sample.
fn at(place: &str) -> usize {
    SAMPLE.find(&place.replace('@', "")).unwrap_or_else(|| panic!("no {place}")) + place.find('@').unwrap()
}

/// Where a name stands in the sample as a whole word, outside comments.
fn occurrences(name: &str) -> BTreeSet<usize> {
    let is_letter = |letter: char| letter.is_alphanumeric() || letter == '_';
    let is_code = |&start: &usize| {
        let (before, after) = (&SAMPLE[..start], &SAMPLE[start + name.len()..]);
        !before.ends_with(is_letter)
            && !after.starts_with(is_letter)
            && !before.rsplit('\n').next().unwrap().contains("//")
    };
    SAMPLE.match_indices(name).map(|(start, _)| start).filter(is_code).collect()
}

impl Session {
    fn check(&mut self, holds: bool, question: &str, answer: impl Debug) {
        self.failures.extend((!holds).then(|| format!("{question}: {answer:?}")));
    }

    fn starts(&self, places: &Value) -> BTreeSet<usize> {
        places
            .as_array()
            .into_iter()
            .flatten()
            .map(|place| self.server.bytes(&place["range"]).start)
            .collect()
    }

    fn hover(&mut self, offset: usize) -> String {
        self.server.ask("hover", offset, json!({}))["contents"]["value"]
            .as_str()
            .unwrap_or_default()
            .to_owned()
    }

    /// From each place where a name stands: its definition, its references, a rename, and its docs.
    fn navigate(&mut self, name: &str, definition: &str, docs: &str) {
        let all = occurrences(name);
        for &offset in &all {
            let question = |what| format!("{what} of {name} at {offset}");
            if offset != at(definition) {
                let answer = self.server.ask("definition", offset, json!({}));
                self.check(self.starts(&answer) == [at(definition)].into(), &question("definition"), answer);
            }
            let answer =
                self.server.ask("references", offset, json!({ "context": { "includeDeclaration": true } }));
            self.check(self.starts(&answer) == all, &question("references"), (self.starts(&answer), &all));
            let answer = self.server.ask("rename", offset, json!({ "newName": "Renamed" }));
            let edits = answer["documentChanges"][0]["edits"].clone();
            let is_once = edits.as_array().is_some_and(|edits| edits.len() == all.len());
            self.check(is_once && self.starts(&edits) == all, &question("rename"), answer);
            let hover = self.hover(offset);
            self.check(hover.contains(docs) && !hover.contains("__"), &question("hover"), hover);
        }
    }

    /// Completes at the `@` of `typed`, which stands in place of a piece of the sample.
    fn complete(&mut self, piece: &str, typed: &str, wanted: &[&str], unwanted: &[&str]) {
        assert!(SAMPLE.contains(piece), "no {piece}");
        let text = SAMPLE.replacen(piece, typed, 1);
        self.server.edit(&text.replace('@', ""));
        let answer = self.server.ask("completion", text.find('@').unwrap(), json!({}));
        let items = answer["items"].as_array().into_iter().flatten();
        let offered: BTreeSet<&str> = items.filter_map(|item| item["filterText"].as_str()).collect();
        let holds =
            wanted.iter().all(|it| offered.contains(it)) && !unwanted.iter().any(|it| offered.contains(it));
        self.check(holds, &format!("completion of {typed}"), offered.iter().take(40).collect::<Vec<_>>());
    }
}

#[test]
#[ignore = "needs rust-analyzer and rust-src"]
fn rust_analyzer_knows_the_grammar() {
    let mut session = Session { server: Server::start(SAMPLE), failures: Vec::new() };
    session.navigate("NUM", "token @NUM", "A whole number.");
    session.navigate("Sum", "pub @Sum", "Terms that are added.");
    session.navigate("Program", "@Program", "All the lines.");
    session.navigate("term", "@term: i64", "One operand.");
    session.navigate("Comma", "@Comma<Item>", "Items with commas");
    session.navigate("Item", "Comma<@Item>", "A parameter of `Comma`.");
    session.navigate("Inner", "@Inner ->", "The rule `Inner`.");
    session.navigate("first", "@first:", "first: i64");
    session.navigate("names", "context @names", "&mut Names");

    for (place, definition) in [
        ("all:@Stmt*", "@Stmt -> "),
        ("\"drop\" @Operand", "@Operand -> "),
        ("\"print\" @Operand", "@Operand -> "),
        ("amount:@DIGITS", "token @DIGITS"),
        ("library::@base", "pub @base"),
        ("last.@amount", "@amount:"),
        ("script.@all", "@all:Stmt"),
        ("ast::@Script", "@Script ->"),
        ("Stmt::@Dropped", "=> @Dropped"),
    ] {
        let answer = session.server.ask("definition", at(place), json!({}));
        session.check(session.starts(&answer).contains(&at(definition)), place, answer);
    }

    for (place, wanted) in [
        ("last.@amount", "amount: u8"),
        ("script.@all", "pub all: Vec<Stmt"),
        ("ast::@Stmt", "One command."),
        ("@parse(\"1\"", "Result<Vec<i64>, ll1::Error>"),
        ("@parse(\"1\"", "names: &mut Names"),
        ("@parse_recovering(", "(Option<Vec<i64>>, Vec<ll1::Error>)"),
        ("@parse_tree(", "(input: &'input str)"),
        ("@trace(", "ll1::Trace<"),
        ("@TABLE", "ll1::Table<"),
        ("@from_name", "(name: &str)"),
        ("@parse(\"\"", "tokens: impl IntoIterator<"),
    ] {
        let hover = session.hover(at(place));
        session.check(hover.contains(wanted) && !hover.contains("__"), place, hover);
    }

    let names = ["NUM", "WORD", "Sum", "term", "Comma", "epsilon"];
    session.complete("NUM | \"(\"", "NU@ | \"(\"", &names, &["Item", "Names", "parse"]);
    session.complete("\"(\" Sum", "\"(\" Sum@", &names, &[]);
    session.complete("\"(\" Sum", "\"(\" Sum @", &names, &[]);
    session.complete("Comma<Sum>", "Comma<S@>", &names, &[]);
    session.complete("Item ** \",\";", "It@", &["Item", "NUM"], &[]);
    session.complete("Item ** \",\";", "Item; New -> x:N@", &names, &["Item"]);

    session.complete("word.len()", "word.@", &["len", "chars"], &[]);
    session.complete("names.known", "names.@", &["known"], &[]);
    session.complete("{ 0 }", "{ @ }", &["text", "span", "names"], &[]);
    session.complete("text.parse()?", "span.@", &["start"], &[]);
    session.complete("rest.iter().sum::<i64>()", "rest[0].@", &["abs"], &[]);
    session.complete("last.amount", "last.@", &["amount", "span"], &[]);
    session.complete("text.len() as u8", "text.@", &["len"], &[]);
    session.complete("\"drop\" Operand", "\"drop\" Op@", &["Operand", "DIGITS"], &[]);
    // While the grammar has a mistake: an unknown name, a conflict, and a rule that does not end.
    session.complete("WORD => { (word.len()", "WORD x:Missing => { (word.@", &["len"], &[]);
    session.complete("WORD => { (word.len()", "WORD | NUM word:WORD => { (word.l@", &["len"], &[]);
    session.complete("Item ** \",\";", "Item; New: u8 -> w:WORD => { w.@ }", &["len"], &[]);
    session.complete("Item ** \",\";", "Item; New<X>: X -> value:X => { val@ };", &["value"], &[]);

    session.server.edit(SAMPLE);
    let answer = session.server.ask("diagnostic", 0, json!({}));
    session.check(answer["items"] == json!([]), "diagnostics", answer);
    assert!(session.failures.is_empty(), "{}", session.failures.join("\n"));
}

#[test]
#[ignore = "builds the macro again"]
fn rustdoc_shows_plain_signatures() {
    let source = format!("{SAMPLE} #[allow(non_upper_case_globals)] pub static input: u8 = 0;");
    let (folder, target) = (server::write_crate("documented", &source), server::target().join("rustdoc"));
    let mut cargo = Command::new(env!("CARGO"));
    cargo
        .args(["doc", "--quiet", "--no-deps"])
        .env("CARGO_TARGET_DIR", &target)
        .env("RUSTDOCFLAGS", "-D warnings");
    assert!(cargo.current_dir(folder).status().unwrap().success());
    for (page, wanted) in [
        ("fn.parse", "names: &amp;mut"),
        ("fn.parse_recovering", "input: &amp;'input"),
        ("fn.parse_tree", "input: &amp;'input"),
        ("enum.Terminal", "(name: &amp;"),
        ("dialect/ast/struct.Operand", ">u8</a>,"),
        ("dialect/ast/enum.Stmt", "One command."),
        ("library/index", "A part of a grammar"),
    ] {
        let html = std::fs::read_to_string(target.join(format!("doc/documented/{page}.html"))).unwrap();
        assert!(html.contains(wanted), "{page} lacks {wanted}");
        assert!(["__input", "__context", "__name", "__ll1"].iter().all(|it| !html.contains(it)), "{page}");
    }
}
