//! Imports of random yacc grammars, against Bison's own tables.

use crate::support::Folder;
use ll1_cli::import::{Reader, import};
use ll1_cli::{Invocation, SourceFile};
use ll1_core::{RuleId, TerminalId};
use ll1_runtime::{Node, NodeKind};
use std::collections::BTreeMap;

/// What `bison --xml` prints: each rule's head and length, and each state's actions by symbol.
#[derive(Default)]
struct Tables {
    rules: Vec<(String, usize)>,
    states: Vec<BTreeMap<String, (&'static str, usize)>>,
}

impl Tables {
    fn of(grammar: &str) -> Option<Self> {
        let folder = Folder::new().with("g.y", grammar);
        let run =
            std::process::Command::new("bison").args(["--xml=g.xml", "g.y"]).current_dir(&folder.0).output();
        run.expect("bison is installed").status.success().then_some(())?;
        let mut tables = Self::default();
        for line in std::fs::read_to_string(folder.0.join("g.xml")).unwrap().lines().map(str::trim) {
            let value = |name: &str| {
                line.split_once(&format!(" {name}=\"")).map_or("", |it| it.1.split('"').next().unwrap())
            };
            let action = match line[line.len().min(1)..].split([' ', '>']).next().unwrap() {
                "lhs" => {
                    tables.rules.push((line[5..line.len() - 6].to_owned(), 0));
                    continue;
                }
                "symbol" if tables.states.is_empty() => {
                    tables.rules.last_mut().unwrap().1 += 1;
                    continue;
                }
                "state" => {
                    tables.states.push(BTreeMap::new());
                    continue;
                }
                "transition" => ("shift", value("state").parse().unwrap()),
                "error" => ("error", 0),
                "reduction" if value("enabled") == "true" => {
                    value("rule").parse().map_or(("accept", 0), |it| ("reduce", it))
                }
                _ => continue,
            };
            tables.states.last_mut().unwrap().insert(value("symbol").replace("&apos;", "'"), action);
        }
        Some(tables)
    }

    fn parse(&self, input: &str) -> Option<String> {
        let mut tokens =
            input.split_whitespace().map(|it| format!("'{it}'")).chain(["$end".to_owned()]).peekable();
        let mut stack = vec![(0, String::new())];
        // A grammar with a cycle may reduce for ever.
        for _ in 0..10_000 {
            let state = &self.states[stack.last()?.0];
            match *tokens.peek().and_then(|it| state.get(it)).or(state.get("$default"))? {
                ("shift", next) => stack.push((next, tokens.next()?.replace('\'', ""))),
                ("reduce", rule) => {
                    let (head, length) = &self.rules[rule];
                    let children = String::from_iter(stack.drain(stack.len() - length..).map(|it| it.1));
                    stack.push((self.states[stack.last()?.0][head].1, format!("{head}({children})")));
                }
                ("accept", _) => return Some(stack.swap_remove(1).1),
                _ => break,
            }
        }
        None
    }
}

/// Rich in operators, optional tails and empty alternatives.
fn random_grammar(seed: u64) -> String {
    let mut state = seed.wrapping_mul(0x9E37_79B9_7F4A_7C15);
    let mut pick = |options: &[&'static str]| {
        state = state.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1);
        options[(state >> 33) as usize % options.len()]
    };
    let mut text = String::new();
    for token in ["'a'", "'b'", "'c'", "'d'"] {
        text += &format!(
            "{} {token}",
            pick(
                &["\n%left", "\n%right", "\n%nonassoc", "\n%token", "\n%left", ""]
                    [..5 + usize::from(token != "'a'")]
            )
        );
    }
    text += "\n%%\n";
    for (rule, atom) in [("E", "'x' | '(' F ')'"), ("F", "'y'")] {
        text += &format!("{rule}: {atom}");
        for _ in 0..if rule == "E" { 3 } else { 1 } {
            let shape = pick(&[
                "R T R",
                "R T R",
                "R T R",
                "T R",
                "T R",
                "R T",
                "T R | T R U R",
                "R R",
                "T",
                "S T",
                "T S",
                "R S R",
                "S",
                "T R S",
            ]);
            let [first, second] = [(); 2].map(|()| pick(&["'a'", "'b'", "'c'", "'d'"]));
            let level = pick(&["", "", "", "", "", " %prec 'b'", " %prec 'd'"]);
            let body = shape
                .replace('R', rule)
                .replace('S', pick(&["E", "F"]))
                .replace('T', first)
                .replace('U', second);
            text += &format!(" | {body}{level}");
        }
        text += pick(&[";\n", ";\n", ";\n", if rule == "F" { " | %empty;\n" } else { ";\n" }]);
    }
    text
}

#[test]
#[ignore = "needs bison"]
fn a_tree_is_bisons_unless_a_warning_says_otherwise() {
    let (mut silent, mut compared) = (0, 0);
    for seed in 0..400 {
        let text = random_grammar(seed);
        let imported = import(&SourceFile::new("g.y", &text), Reader::Yacc, None).unwrap();
        let Some(tables) = imported.warnings.is_empty().then(|| Tables::of(&text)).flatten() else {
            continue;
        };
        let interpreted =
            Invocation::find(&SourceFile::new("g.rs", &imported.text)).unwrap()[0].interpret(None);
        let (spec, parser) = (interpreted.spec.unwrap(), interpreted.parser.expect(&imported.text).unwrap());
        fn show(node: Node<'_, '_, TerminalId, RuleId>, spec: &ll1_core::compile::Spec) -> String {
            match node.kind() {
                NodeKind::Rule(rule) => format!(
                    "{}({})",
                    spec.rules[rule.index()].name,
                    String::from_iter(node.children().map(|it| show(it, spec)))
                ),
                _ => node.text().trim().to_owned(),
            }
        }
        silent += 1;
        for input in parser.table::<str>().samples(seed).take(60).filter(|it| it.len() < 60) {
            let Some(expected) = tables.parse(&input) else { continue };
            let tree = parser.table::<str>().run(&input).parse().unwrap();
            assert_eq!(show(tree.root(), &spec), expected, "{input}\n{text}\n{}", imported.text);
            compared += 1;
        }
    }
    println!("{silent} grammars have no warning, and {compared} of their trees were compared");
    assert!(silent >= 40 && compared >= 1000);
}
