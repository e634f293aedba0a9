//! Imports of random and of real yacc grammars, against Bison's own tables.
//!
//! `LL1_SWEEP=20` takes twenty times as many grammars and sentences.

mod sentences;
mod tables;

use crate::seeded::Random;
use crate::support::sweep;
use ll1_cli::import::{Reader, import};
use ll1_cli::{Invocation, SourceFile};
use ll1_core::compile::Spec;
use ll1_core::{RuleId, TerminalId};
use ll1_runtime::{Node, NodeKind};
use sentences::Sentences;
use std::collections::BTreeSet;
use std::path::{Path, PathBuf};
use std::{env, fs, process};
use tables::{Tables, Tree};

const MAX_TOKENS: usize = 150;

#[derive(Debug, Default)]
struct Counts {
    /// Sentences of Bison's parser, with the same tree in the import.
    equal: usize,
    /// With another, where a warning says so.
    different: usize,
    /// Derivations that Bison's parser refuses, and the import too.
    refused: usize,
    /// Those that the import takes, where a warning says so.
    taken: usize,
}

impl Counts {
    fn share_of_equal_trees(&self) -> f64 {
        self.equal as f64 / (self.equal + self.different) as f64
    }
}

fn convert(node: Node<'_, '_, TerminalId, RuleId>, spec: &Spec) -> Option<Tree> {
    match node.kind() {
        NodeKind::Rule(rule) => Some(Tree::new(
            &spec.rules[rule.index()].name,
            node.children().filter_map(|it| convert(it, spec)).collect(),
        )),
        NodeKind::Skip => None,
        _ => Some(Tree::TOKEN),
    }
}

fn holds_any(tree: &Tree, names: &BTreeSet<&str>) -> bool {
    // A rewritten rule's name is that of the written one with something after it.
    names.iter().any(|&name| tree.name.starts_with(name))
        || tree.children.iter().any(|it| holds_any(it, names))
}

/// Whether each smallest part in which two trees differ holds one of these rules.
fn differ_only_at(ours: &Tree, theirs: &Tree, names: &BTreeSet<&str>) -> bool {
    let outline = |tree: &Tree| Vec::from_iter(tree.children.iter().map(|it| (it.name.clone(), it.length)));
    if outline(ours) == outline(theirs) {
        return ours
            .children
            .iter()
            .zip(&theirs.children)
            .all(|(ours, theirs)| differ_only_at(ours, theirs, names));
    }
    holds_any(ours, names) || holds_any(theirs, names)
}

/// What the import's lexer takes for a token: its declared name if that is a placeholder, and else its quoted text.
fn spell<'a>(token: &'a str, tables: &'a Tables, placeholders: &BTreeSet<&str>) -> &'a str {
    let name = tables.names.get(token).filter(|name| placeholders.contains(name.as_str()));
    let text = ["\"", "'"].iter().fold(token, |text, quote| {
        text.strip_prefix(quote).and_then(|it| it.strip_suffix(quote)).unwrap_or(text)
    });
    name.map_or(if text == r"\\" { r"\" } else { text }, String::as_str)
}

fn compare(grammar: &str, tables: &Tables, (count, random): (usize, &mut Random), counts: &mut Counts) {
    let sentences = Sentences::new(tables);
    let sentences = BTreeSet::from_iter((0..count).filter_map(|_| sentences.random(random)));
    let imported = match import(&SourceFile::new("g.y", grammar), Reader::Yacc, None) {
        Ok(imported) => imported,
        Err(error) => {
            let is_empty = sentences.iter().all(|it| tables.parse(it).is_none());
            return assert!(
                is_empty && error.message.contains("language is empty"),
                "{}\n{grammar}",
                error.message
            );
        }
    };
    let doubts = imported.warnings.iter().filter(|it| it.message.contains("otherwise"));
    let doubted = BTreeSet::from_iter(doubts.map(|it| it.message.split('`').nth(1).unwrap()));
    let tokens =
        imported.text.lines().filter_map(|it| it.trim().strip_prefix("token ")?.split_once(" = r\""));
    let placeholders =
        BTreeSet::from_iter(tokens.filter(|(name, pattern)| pattern.starts_with(name)).map(|it| it.0));
    let shown = if grammar.len() < 2000 { format!("{grammar}\n{}", imported.text) } else { String::new() };
    let interpreted = Invocation::find(&SourceFile::new("g.rs", &imported.text)).unwrap()[0].interpret(None);
    let (spec, parser) = (interpreted.spec.expect(&shown), interpreted.parser.expect(&shown).expect(&shown));
    for sentence in sentences.iter().filter(|it| it.len() <= MAX_TOKENS) {
        let input = Vec::from_iter(sentence.iter().map(|it| spell(it, tables, &placeholders))).join(" ");
        let ours = parser.table::<str>().run(&input).parse().map(|tree| convert(tree.root(), &spec).unwrap());
        match (ours, tables.parse(sentence)) {
            (Ok(ours), Some(theirs)) if ours == theirs => counts.equal += 1,
            (Ok(ours), Some(theirs)) if differ_only_at(&ours, &theirs, &doubted) => counts.different += 1,
            (Err(_), None) => counts.refused += 1,
            (Ok(ours), None) if holds_any(&ours, &doubted) => counts.taken += 1,
            (ours, theirs) => panic!("{input}\nthe import: {ours:?}\nBison: {theirs:?}\n{shown}"),
        }
    }
}

/// Rich in operators, also through other rules, and in optional tails, empty alternatives and inner actions.
fn random_grammar(random: &mut Random) -> String {
    const TOKENS: [&str; 4] = ["'a'", "'b'", "'c'", "'d'"];
    const OPERATORS: [&str; 6] = ["R T R", "R T R", "R T R", "T R", "R T", "R T R U R"];
    const OTHERS: [&str; 16] = [
        "T R | T R U R",
        "R R",
        "T",
        "S T",
        "T S",
        "R S R",
        "S",
        "T R S",
        "S T S",
        "S T S",
        "R O R",
        "R O 'x'",
        "T {} S",
        "S {} T S",
        "T R U",
        "T error",
    ];
    let mut text = String::from("%left");
    for token in TOKENS {
        text += &format!(
            " {token}{}",
            random.pick(&["\n%left", "\n%right", "\n%nonassoc", "\n%token", "\n%precedence", ""])
        );
    }
    text += " 'y'\n%%\n";
    let share_of_others = random.below(4);
    for (rule, atom, most) in [("E", "'x' | '(' F ')'", 5), ("F", "'y'", 3), ("G", "'z' | 'x'", 2)] {
        text += &format!("{rule}: {atom}");
        for _ in 0..=random.below(most) {
            let shape = if random.below(4) < share_of_others {
                random.pick(&OTHERS)
            } else {
                random.pick(&OPERATORS)
            };
            let symbol = |word| match word {
                "R" => rule,
                "S" => random.pick(&["E", "E", "F", "G"]),
                "T" | "U" => random.pick(&TOKENS),
                _ => word,
            };
            text += &format!(" | {}", Vec::from_iter(shape.split(' ').map(symbol)).join(" "));
            text += random.pick(&["", "", "", "", "", " %prec 'b'", " %prec 'd'"]);
        }
        text += if random.below(12) == 0 { " | %empty;\n" } else { ";\n" };
    }
    text + &format!("O: {} | {};", random.pick(&TOKENS), random.pick(&["'a'", "'b'", "'c'", "'d'", "%empty"]))
}

#[test]
#[ignore = "needs bison"]
fn random_grammars_have_bisons_trees_unless_a_warning_says_otherwise() {
    let mut counts = Counts::default();
    for seed in 0..150 * sweep() {
        let random = &mut Random(seed as u64);
        let grammar = random_grammar(random);
        compare(&grammar, &Tables::of(&grammar).expect(&grammar), (100, random), &mut counts);
    }
    println!("{counts:?}: {:.2}% of the trees are equal", 100.0 * counts.share_of_equal_trees());
    assert!(counts.equal >= 3000 && counts.refused >= 300 && counts.share_of_equal_trees() > 0.95);
}

#[test]
#[ignore = "needs bison, and fetches Debian's source packages unless LL1_YACC_GRAMMARS names the folder that .ci/yacc-grammars has filled"]
fn real_grammars_have_bisons_trees_and_verdicts() {
    let folder = env::var_os("LL1_YACC_GRAMMARS").map(PathBuf::from);
    let folder = folder.unwrap_or_else(|| Path::new(env!("CARGO_TARGET_TMPDIR")).join("yacc-grammars"));
    let script = concat!(env!("CARGO_MANIFEST_DIR"), "/../.ci/yacc-grammars");
    assert!(process::Command::new(script).arg(&folder).status().unwrap().success());
    for name in ["awk", "jq", "php", "postgresql"] {
        let (grammar, mut counts) =
            (fs::read_to_string(folder.join(format!("{name}.y"))).unwrap(), Counts::default());
        compare(&grammar, &Tables::of(&grammar).unwrap(), (2000 * sweep(), &mut Random(1)), &mut counts);
        println!("{name}: {counts:?}: {:.2}% of the trees are equal", 100.0 * counts.share_of_equal_trees());
        assert!(counts.equal >= 500 && counts.refused > 0 && counts.different + counts.taken == 0);
    }
}
