//! Real programs, and one-token edits of them, with Lua's own compiler as the judge.

use super::recovery::Language;
use crate::grammar::{self, Nonterminal, Terminal};
use crate::parse;
use ll1::NodeKind;
use proptest::prelude::Rng;
use proptest::test_runner::{RngAlgorithm, TestRng};
use std::fs;
use std::io::Write;
use std::ops::Range;
use std::process::{Command, Stdio};

const PENLIGHT: &str = "/usr/share/lua/5.4/pl";

/// Parts of the messages in which `luac` complains of something other than syntax.
const SEMANTIC: [&str; 10] = [
    "no visible label",
    "already defined",
    "jumps into the scope",
    "break outside",
    "outside a vararg function",
    "attempt to assign to const",
    "unknown attribute",
    "multiple to-be-closed",
    "too many",
    "overflow",
];

struct Program {
    name: String,
    text: String,
    tokens: Vec<Range<usize>>,
}

fn penlight() -> Vec<Program> {
    let entries = fs::read_dir(PENLIGHT).expect("lua-penlight should be installed");
    let mut paths: Vec<_> = entries.map(|entry| entry.unwrap().path()).collect();
    paths.retain(|path| path.extension().is_some_and(|extension| extension == "lua"));
    paths.sort();
    assert!(paths.len() > 30);
    let read = |path: &std::path::PathBuf| {
        let text = fs::read_to_string(path).unwrap();
        let tree = grammar::parse_tree(&text);
        let tokens = tree.leaves().filter(|leaf| matches!(leaf.kind(), NodeKind::Token(_)));
        let tokens = tokens.map(|token| token.span().range()).collect();
        Program { name: path.display().to_string(), text, tokens }
    };
    paths.iter().map(read).collect()
}

#[derive(Clone, Copy, Debug)]
enum Edit {
    Delete,
    Insert,
    Replace,
}

/// For each program, `count` copies with one edit in each, and what the edit was.
fn edited(edit: Edit, count: usize) -> Vec<(String, String)> {
    let mut rng = TestRng::from_seed(RngAlgorithm::ChaCha, &[edit as u8; 32]);
    let mut below = |bound: usize| rng.next_u32() as usize % bound;
    let mut copies = Vec::new();
    for Program { name, text, tokens } in penlight() {
        for _ in 0..count {
            let Range { start, end } = tokens[below(tokens.len())];
            let token = sample(Terminal::ALL[below(Terminal::ALL.len())]);
            let (new, end) = match edit {
                Edit::Delete => ("", end),
                Edit::Insert => (token, start),
                Edit::Replace => (token, end),
            };
            let line = 1 + text[..start].matches('\n').count();
            let description = format!("{name}:{line}: `{}` to `{new}`", &text[start..end]);
            copies.push((format!("{} {new} {}", &text[..start], &text[end..]), description));
        }
    }
    copies
}

fn sample(terminal: Terminal) -> &'static str {
    match terminal {
        Terminal::Name | Terminal::End => "name",
        Terminal::Numeral => "1",
        Terminal::ShortString => "'text'",
        Terminal::LongString => "[[text]]",
        Terminal::Shebang => "#!",
        literal => literal.name(),
    }
}

/// What `luac` says against a program, if anything.
fn complaint(source: &str) -> Option<String> {
    let mut command = Command::new("luac5.4");
    command.args(["-p", "-"]).stdin(Stdio::piped()).stderr(Stdio::piped());
    let mut luac = command.spawn().expect("lua5.4 should be installed");
    // It stops reading at its first error, which may break the pipe.
    _ = luac.stdin.take().unwrap().write_all(source.as_bytes());
    let output = luac.wait_with_output().unwrap();
    (!output.status.success()).then(|| String::from_utf8_lossy(&output.stderr).into_owned())
}

#[test]
#[ignore = "needs Debian's lua-penlight"]
fn accepts_all_of_penlight() {
    for program in penlight() {
        assert_eq!(parse(&program.text).err(), None, "{}", program.name);
    }
}

#[test]
#[ignore = "needs Debian's lua-penlight and lua5.4"]
fn agrees_with_luac_on_edits() {
    let (mut sound, mut broken, mut undecided) = (0, 0, 0);
    for (source, edit) in
        [Edit::Delete, Edit::Insert, Edit::Replace].into_iter().flat_map(|edit| edited(edit, 20))
    {
        let error = grammar::parse(&source, &source).err();
        match complaint(&source) {
            None => {
                assert_eq!(error, None, "{edit}");
                sound += 1;
            }
            // It stops at its first complaint, so it has not judged the syntax of the rest.
            Some(message) if SEMANTIC.iter().any(|part| message.contains(part)) => undecided += 1,
            Some(message) => {
                assert!(error.is_some(), "{edit}: {message}");
                broken += 1;
            }
        }
    }
    println!("{sound} sound, {broken} broken, {undecided} with a complaint that is not about syntax");
    assert!(sound > 50 && broken > 50 && undecided < sound);
}

#[test]
#[ignore = "needs Debian's lua-penlight"]
fn one_lost_token_mostly_gives_one_error() {
    let (mut broken, mut single) = (0, 0);
    for (source, edit) in edited(Edit::Delete, 20) {
        let Err(errors) = parse(&source) else { continue };
        broken += 1;
        match errors.len() {
            1 => single += 1,
            _ => println!("{edit}: {errors:#?}"),
        }
    }
    println!("{single} of {broken} broken files give exactly one error");
    assert!(broken > 400 && single * 100 >= broken * 85);
}

#[test]
#[ignore = "needs Debian's lua-penlight"]
fn recovery_does_well_on_half_typed_lines_and_lost_tokens() {
    let (is_function, is_statement) =
        (|rule| rule == Nonterminal::FuncBody, |rule| rule == Nonterminal::Stat);
    let files = penlight().into_iter().map(|program| program.text);
    Language { name: "lua", parse: grammar::parse_tree, is_function, is_statement }.check(files);
}
