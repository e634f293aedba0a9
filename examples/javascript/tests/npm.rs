//! Packages from npm. `.ci/run` installs them, and names their `node_modules` in `LL1_NODE_MODULES`.

use super::recovery::Language;
use super::{Node, outline, rule_of};
use crate::grammar::{Nonterminal, TABLE, Terminal};
use crate::{goals, parse, written_name};
use ll1::NodeKind;
use std::path::{Path, PathBuf};

/// These have other tokens than their twins, which leave out the `{}` of an import, or turn `a((1, 2, 3))` into a call
/// with two arguments.
const FALSE_TWINS: [&str; 4] = [
    "1b542dd79e4444c7.module.js",
    "589dc8ad3b9aa28f.js",
    "87a9b0d1d80812cc.js",
    "a487d6498ec0efbf.module.js",
];

fn installed(path: &str) -> PathBuf {
    Path::new(&std::env::var_os("LL1_NODE_MODULES").expect("LL1_NODE_MODULES should be set")).join(path)
}

/// The path and text of each file in a folder of `test262-parser-tests`, sorted.
fn test262(folder: &str) -> Vec<(PathBuf, String)> {
    let entries = installed("test262-parser-tests").join(folder).read_dir().unwrap();
    let mut paths: Vec<_> = entries.map(|entry| entry.unwrap().path()).collect();
    paths.sort();
    paths.into_iter().map(|path| (path.clone(), support::read(path).unwrap())).collect()
}

/// The suite means a script wherever it does not say `.module.js`.
fn only_goal(path: &Path) -> &'static [Nonterminal] {
    &goals(path)[..1]
}

/// The twins differ in their names and literals, and in which names of properties they quote.
fn is_respelt(node: Node<'_>) -> bool {
    matches!(node.kind(), NodeKind::Token(Terminal::Name | Terminal::Number | Terminal::String))
        || rule_of(node) == "IdentifierName"
}

#[test]
#[ignore = "needs test262-parser-tests from npm"]
fn each_valid_program_has_the_structure_of_its_explicit_twin() {
    let (programs, twins) = (test262("pass"), test262("pass-explicit"));
    assert_eq!((programs.len(), twins.len()), (1981, 1981));
    let structure = |(path, text): &(PathBuf, String)| {
        let tree = parse(text, only_goal(path)).unwrap_or_else(|errors| panic!("{path:?}: {}", errors[0]));
        outline(tree.root(), is_respelt)
    };
    let unlike = programs.iter().zip(&twins).filter(|(program, twin)| structure(program) != structure(twin));
    let names: Vec<_> = unlike.map(|((path, _), _)| path.file_name().unwrap()).collect();
    assert_eq!(names, FALSE_TWINS);
}

#[test]
#[ignore = "needs test262-parser-tests from npm"]
fn nine_in_ten_invalid_programs_are_refused() {
    let programs = test262("fail");
    let taken = |goals: fn(&Path) -> &'static [Nonterminal]| {
        let taken = programs.iter().filter(|(path, text)| parse(text, goals(path)).is_ok());
        taken.map(|(_, text)| text).collect::<Vec<_>>()
    };
    let (by_own_goal, by_either) = (taken(only_goal), taken(goals));
    println!(
        "of {}, {} are taken, and {} if a script may be a module",
        programs.len(),
        by_own_goal.len(),
        by_either.len()
    );
    assert!(programs.len() == 731 && by_either.len() * 10 <= programs.len());
}

#[test]
#[ignore = "needs typescript, lodash and three from npm"]
fn large_packages_parse() {
    for path in [
        "typescript/lib/typescript.js",
        "lodash/lodash.js",
        "lodash/lodash.min.js",
        "three/build/three.core.js",
        "three/build/three.module.js",
    ] {
        let text = support::read(installed(path)).unwrap();
        assert_eq!(parse(&text, goals(path.as_ref())).err(), None, "{path}");
    }
}

#[test]
#[ignore = "needs lodash and three from npm"]
fn recovery_does_well_on_half_typed_lines_and_lost_tokens() {
    let folders =
        ["lodash", "three/src/core", "three/src/math", "three/src/nodes/core", "three/src/renderers/webgl"];
    let files = folders.into_iter().flat_map(|folder| {
        let mut paths =
            Vec::from_iter(installed(folder).read_dir().unwrap().map(|entry| entry.unwrap().path()));
        paths.retain(|path| path.extension().is_some_and(|extension| extension == "js"));
        paths.sort();
        paths
            .into_iter()
            .step_by(if folder == "lodash" { 8 } else { 1 })
            .map(|path| support::read(path).unwrap())
    });
    let is_function =
        |rule| matches!(written_name(rule), "FunctionDeclaration" | "FunctionExpression" | "Method");
    let is_statement = |rule| written_name(rule) == "Item";
    Language { name: "javascript", parse: parse_module_tree, is_function, is_statement }.check(files);
}

fn parse_module_tree(text: &str) -> crate::Tree<'_> {
    TABLE.run(text).start(Nonterminal::Module).tree()
}
