//! The C library's headers and SQLite, against GCC and Clang.
//!
//! `LL1_SQLITE` names the folder of `sqlite3.c`. `LL1_DELETIONS` asks for more than 300 broken files.

#[path = "../../../ll1-core/tests/support/seeded.rs"]
#[allow(dead_code)]
mod seeded;

use super::parse;
use super::recovery::Language;
use crate::declarations::{Kind, declarations};
use crate::grammar::{Nonterminal, Terminal};
use ll1::NodeKind;
use std::collections::BTreeSet;
use std::io::Write;
use std::process::{Command, Output, Stdio};

const HEADERS: &str = "assert complex ctype errno fenv float inttypes limits locale math setjmp signal stdalign stdarg \
    stdatomic stdbool stddef stdint stdio stdlib string threads time uchar wchar wctype aio arpa/inet dirent dlfcn elf \
    fcntl getopt glob iconv link netdb poll pthread regex sched search spawn sys/mman sys/socket sys/stat sys/wait unistd";

fn run(program: &str, arguments: &[&str], input: &str) -> Output {
    let mut command = Command::new(program);
    command
        .args(arguments)
        .arg("-")
        .env("LC_ALL", "C")
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::piped());
    let mut child = command.spawn().unwrap_or_else(|error| panic!("{program}: {error}"));
    let mut pipe = child.stdin.take().unwrap();
    std::thread::scope(|scope| {
        scope.spawn(move || pipe.write_all(input.as_bytes()));
        child.wait_with_output().unwrap()
    })
}

fn preprocess(source: &str, options: &[&str]) -> String {
    let output = run("gcc", &[&["-E", "-std=gnu17", "-x", "c"], options].concat(), source);
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    String::from_utf8(output.stdout).unwrap()
}

fn headers(options: &[&str]) -> String {
    preprocess(&String::from_iter(HEADERS.split(' ').map(|name| format!("#include <{name}.h>\n"))), options)
}

fn sqlite() -> String {
    let folder = std::env::var("LL1_SQLITE").expect("LL1_SQLITE names the folder of sqlite3.c");
    preprocess("#include <sqlite3.c>", &["-P", "-I", &folder])
}

/// What Clang finds, less what it declares by itself. A declaration that a statement holds is printed twice.
fn clangs_declarations(text: &str) -> Vec<(Kind, String)> {
    let lacking = "-D_Float32=float -D_Float64=double -D_Float32x=double -D_Float64x=double -D_Float128=double \
        -D__malloc__(...)=__malloc__ -D_Float16=float";
    let options = ["-x", "c", "-w", "-fsyntax-only", "-fno-color-diagnostics", "-Xclang", "-ast-dump"];
    let output = run("clang", &Vec::from_iter(options.into_iter().chain(lacking.split(' '))), text);
    assert!(output.status.success(), "{:.2000}", String::from_utf8_lossy(&output.stderr));
    let (dump, mut seen) = (String::from_utf8_lossy(&output.stdout), BTreeSet::new());
    let declaration = |line: &str| {
        let (head, _) = line.split_once(" '")?;
        let mut words = head.trim_start_matches(['|', '`', '-', ' ']).split(' ');
        let kind = match words.next()? {
            "TypedefDecl" => Kind::Typedef,
            "FunctionDecl" | "VarDecl" => Kind::Object,
            "FieldDecl" => Kind::Member,
            "EnumConstantDecl" => Kind::Enumerator,
            _ => return None,
        };
        let (address, name) = (words.next()?.to_owned(), words.next_back()?);
        let is_written = !line.contains(" implicit ") && !name.contains(':') && name != "referenced";
        (is_written && seen.insert(address)).then(|| (kind, name.to_owned()))
    };
    dump.lines().filter_map(declaration).collect()
}

#[test]
#[ignore = "needs GCC, Clang and SQLite's source"]
fn it_declares_the_names_that_clang_does() {
    for text in [headers(&["-P"]), headers(&["-P", "-O2", "-D_GNU_SOURCE"]), sqlite()] {
        let tree = parse(&text).unwrap();
        // Clang prints only the parameters of functions, and not those of their types.
        let ours = declarations(&tree).into_iter().filter(|it| it.0 != Kind::Parameter);
        let [mut ours, mut theirs] =
            [ours.map(|(kind, name)| (kind, name.to_owned())).collect(), clangs_declarations(&text)];
        ours.sort();
        theirs.sort();
        assert!(ours.len() > 3000);
        assert_eq!(ours.iter().zip(&theirs).find(|(left, right)| left != right), None);
        assert_eq!(ours.len(), theirs.len());
    }
    assert!(parse(&headers(&["-O2", "-D_FORTIFY_SOURCE=2", "-D_GNU_SOURCE"])).is_ok());
}

/// GCC does not mark its errors by kind. These words are those of its parser.
fn is_syntax_error(message: &str) -> bool {
    ["expected", "unknown type name", "stray", "empty enum", "requires a named argument"]
        .iter()
        .any(|it| message.contains(it))
}

#[test]
#[ignore = "needs GCC and SQLite's source"]
fn with_a_token_deleted_it_agrees_with_gcc() {
    let (text, mut random) = (sqlite(), seeded::Random(1));
    let tree = parse(&text).unwrap();
    let is_function = |node: &ll1::Node<'_, '_, _, _>| {
        node.preorder().any(|it| it.kind() == NodeKind::Rule(Nonterminal::Body))
    };
    // A file is all declarations up to one that is broken, without the other functions, which GCC takes long to check.
    let parts = Vec::from_iter(
        tree.root()
            .children()
            .filter(|it| matches!(it.kind(), NodeKind::Rule(_)))
            .map(|it| (it, is_function(&it))),
    );
    let (count, mut differences) =
        (std::env::var("LL1_DELETIONS").map_or(300, |it| it.parse().unwrap()), Vec::new());
    for _ in 0..count {
        let index = random.below(parts.len() / 2);
        let before = parts[..index].iter().filter(|part| !part.1).flat_map(|part| [part.0.text(), "\n"]);
        let (part, before) = (parts[index].0, String::from_iter(before));
        let tokens = Vec::from_iter(part.leaves().filter(|leaf| matches!(leaf.kind(), NodeKind::Token(_))));
        let gone = tokens[random.below(tokens.len())].span();
        let broken = [&text[part.span().start..gone.start], " ", &text[gone.end..part.span().end]].concat();
        let file = before + &broken + "\nint last;\n";
        let errors = run(
            "gcc",
            &["-fsyntax-only", "-w", "-fpreprocessed", "-fno-diagnostics-show-caret", "-x", "c"],
            &file,
        )
        .stderr;
        if String::from_utf8_lossy(&errors).lines().any(is_syntax_error) != parse(&file).is_err() {
            differences.push(format!(
                "{:.200}\n{:.200}",
                &text[gone.start.saturating_sub(40)..gone.end + 20],
                String::from_utf8_lossy(&errors)
            ));
        }
    }
    println!("{} of {count} differ", differences.len());
    assert!(differences.len() * 20 <= count, "{}", differences.join("\n--\n"));
}

#[test]
#[ignore = "needs GCC and SQLite's source"]
fn recovery_does_well_on_half_typed_lines_and_lost_tokens() {
    let text = sqlite();
    let tree = parse(&text).unwrap();
    let bodies = tree.preorder().filter(|node| node.kind() == NodeKind::Rule(Nonterminal::Body));
    let functions = Vec::from_iter(bodies.filter_map(|body| body.parent()?.parent()));
    // A file is some functions, after a typedef for each type that they name.
    let files = functions.chunks(6).step_by(4).map(|some| {
        let leaves = some.iter().flat_map(|function| function.leaves());
        let types = BTreeSet::from_iter(
            leaves.filter(|it| it.kind() == NodeKind::Token(Terminal::Type)).map(|it| it.text()),
        );
        let typedefs = types.into_iter().map(|name| format!("typedef int {name};\n"));
        String::from_iter(typedefs.chain(some.iter().map(|function| format!("{}\n", function.text()))))
    });
    let (is_function, is_statement) = (|rule| rule == Nonterminal::Body, |rule| rule == Nonterminal::Item);
    Language {
        name: "c",
        parse: |text| crate::grammar::parse_tree(text, Default::default()),
        is_function,
        is_statement,
    }
    .check(files);
}
