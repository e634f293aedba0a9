//! The grammars of published crates, unedited, and random ones, against pest's own interpreter.
//!
//! `LL1_SWEEP=10` takes the samples of ten seeds, and ten times as many random grammars.

use crate::seeded::Random;
use crate::support::{CRATES_TARGET, Folder, sweep};
use ll1_cli::import::{Reader, import};
use ll1_cli::{Invocation, SourceFile};
use ll1_runtime::NodeKind;
use proc_macro2::{TokenStream, TokenTree};
use std::collections::BTreeSet;
use std::fs;
use std::path::Path;
use std::process::Command;
use std::sync::{Mutex, MutexGuard, PoisonError};

/// A crate, its version, its grammar, and the rule that it starts at.
const CRATES: [[&str; 4]; 4] = [
    ["json5", "0.4.1", "src/json5.pest", "text"],
    ["semver-parser", "0.10.3", "src/semver.pest", "range_set"],
    ["tera", "1.20.0", "src/parser/tera.pest", "template"],
    ["pest_meta", "2.9.7", "src/grammar.pest", "grammar_rules"],
];

/// Prints nothing for a grammar that pest refuses, or else the names of the rules that give pairs. Then
/// for each input: `refused`, or each pair's depth, name and start.
const ORACLE: &str = r#"
fn show(pairs: pest::iterators::Pairs<'_, &str>, depth: usize) {
    for pair in pairs.filter(|pair| pair.as_rule() != "EOI") {
        print!("{depth}{}@{} ", pair.as_rule(), pair.as_span().start());
        show(pair.into_inner(), depth + 1);
    }
}
fn main() {
    let [_, grammar, start, inputs] = &Vec::from_iter(std::env::args())[..] else { panic!() };
    let Ok((_, rules)) = pest_meta::parse_and_optimize(&std::fs::read_to_string(grammar).unwrap()) else { return };
    let shown = rules.iter().filter(|rule| rule.ty != pest_meta::ast::RuleType::Silent);
    println!("{}", Vec::from_iter(shown.map(|rule| &*rule.name)).join(" "));
    let parser = pest_vm::Vm::new(rules);
    for input in std::fs::read_to_string(inputs).unwrap().split('\u{10fff0}') {
        parser.parse(start, input).map_or_else(|_| print!("refused"), |pairs| show(pairs, 0));
        println!();
    }
}"#;

/// The string literals of a crate's Rust files, and its other small files.
fn texts_in(path: &Path, texts: &mut BTreeSet<String>) {
    fn strings(tokens: TokenStream, texts: &mut BTreeSet<String>) {
        for token in tokens {
            match token {
                TokenTree::Group(group) => strings(group.stream(), texts),
                _ => texts.extend(syn::parse2::<syn::LitStr>(token.into()).map(|it| it.value())),
            }
        }
    }
    if let Ok(entries) = path.read_dir() {
        entries.for_each(|entry| texts_in(&entry.unwrap().path(), texts));
    } else if let Some(text) = fs::read_to_string(path).ok().filter(|text| text.len() < 100_000) {
        match path.extension().is_some_and(|it| it == "rs") {
            true => strings(text.parse().unwrap_or_default(), texts),
            false => drop(texts.insert(text)),
        }
    }
}

#[derive(Default)]
struct Counts {
    /// Those that pest takes.
    texts: usize,
    samples: usize,
    /// Differences at a rule with a warning.
    excused: usize,
    /// Alternatives that the macro finds never to match, as in `"a" | "a"`.
    dead_ends: usize,
}

/// pest's interpreter, built in a package that also fetches the crates.
struct Oracle {
    folder: Folder,
    /// Each build replaces the program, so only one may be in use.
    _turn: MutexGuard<'static, ()>,
}

impl Oracle {
    fn new() -> Self {
        static TURN: Mutex<()> = Mutex::new(());
        let _turn = TURN.lock().unwrap_or_else(PoisonError::into_inner);
        let fetched = String::from_iter(CRATES[..3].iter().map(|[name, version, ..]| {
            format!("{name} = {{ version = \"={version}\", default-features = false }}\n")
        }));
        let manifest = format!(
            "[package]\nname = \"oracle\"\nedition = \"2024\"\n[workspace]\n[dependencies]\npest = \"2\"\npest_vm = \"2\"\n\
            pest_meta = \"=2.9.7\"\n[target.'cfg(any())'.dependencies]\n{fetched}"
        );
        let folder = Folder::new().with("Cargo.toml", manifest).with("src/main.rs", ORACLE);
        folder.cargo(&["build", "--quiet"]);
        Self { folder, _turn }
    }

    fn ask(&self, grammar: &str, start: &str, inputs: &[String]) -> String {
        fs::write(self.folder.0.join("grammar"), grammar).unwrap();
        fs::write(self.folder.0.join("inputs"), inputs.join("\u{10fff0}")).unwrap();
        let mut oracle = Command::new(Path::new(CRATES_TARGET).join("debug/oracle"));
        let finished =
            oracle.args(["grammar", start, "inputs"]).current_dir(&self.folder.0).output().unwrap();
        assert!(finished.status.success(), "{}", String::from_utf8_lossy(&finished.stderr));
        String::from_utf8(finished.stdout).unwrap()
    }

    /// Whether the rule takes this much of the text, either inside or outside an atomic rule.
    fn takes(&self, grammar: &str, rule: &str, text: &str, length: usize) -> bool {
        ["$", "!"].iter().any(|kind| {
            let probe = format!(
                "{grammar}\nprobe = ${{ probed ~ mark }} probed = {kind}{{ {rule} }} mark = {{ \"\" }}"
            );
            self.ask(&probe, "probe", &[text.to_owned()]).ends_with(&format!("mark@{length} \n"))
        })
    }

    /// A difference with no warning fails. Nothing if pest refuses the grammar, or both find it empty.
    fn compare(&self, grammar: &str, start: &str, texts: &[String], seeds: u64) -> Option<Counts> {
        let answers = self.ask(grammar, start, texts);
        answers.lines().next()?;
        let imported = match import(&SourceFile::new("g.pest", grammar), Reader::Pest, Some(start)) {
            Err(error) if error.message.starts_with("the language is empty") && !answers.contains('@') => {
                return None;
            }
            imported => imported.unwrap(),
        };
        let warned = imported.warnings.iter().filter(|it| it.message.starts_with("pest keeps a match in"));
        let warned = BTreeSet::from_iter(warned.filter_map(|it| it.message.split('`').nth(1)));
        let mut counts = Counts::default();
        // A hidden rule may be the one with the warning.
        let [(spec, parser), (_, unhidden)] =
            [&imported.text, &imported.text.replace("#[hidden]", "")].map(|text| {
                let interpreted =
                    Invocation::find(&SourceFile::new("g.rs", text)).unwrap()[0].interpret(None);
                let is_dead_end =
                    |it: &ll1_cli::Diagnostic| it.message.starts_with("this test refuses every token");
                assert!(
                    interpreted.diagnostics.iter().all(is_dead_end),
                    "{:?}\n{grammar}\n{text}",
                    interpreted.diagnostics
                );
                counts.dead_ends = interpreted.diagnostics.len();
                (interpreted.spec.unwrap(), interpreted.parser.unwrap().unwrap())
            });
        let (table, unhidden) = (parser.table::<str>(), unhidden.table::<str>());
        let samples = (1..=seeds).flat_map(|seed| table.samples(seed).take(200));
        let inputs = Vec::from_iter(texts.iter().cloned().chain(samples));
        let answers = self.ask(grammar, start, &inputs);
        let mut answers = answers.lines();
        let shown: BTreeSet<&str> = answers.next().unwrap().split(' ').collect();
        let name_of = |kind: NodeKind<ll1_core::TerminalId, ll1_core::RuleId>| match kind {
            NodeKind::Rule(rule) => Some(&*spec.rules[rule.index()].name),
            NodeKind::Token(it)
                if spec.terminals[it.index()].kind == ll1_core::compile::TerminalKind::Token =>
            {
                Some(&*spec.terminals[it.index()].name)
            }
            _ => None,
        };
        let pairs = |input: &str| {
            let Ok(tree) = table.run(input).parse() else { return "refused".to_owned() };
            let pair_name = |kind| name_of(kind).filter(|name| shown.contains(name));
            let pair = |node: ll1_runtime::Node<'_, '_, _, _>| {
                let depth = node.ancestors().filter(|it| pair_name(it.kind()).is_some()).count();
                Some(format!("{depth}{}@{} ", pair_name(node.kind())?, node.span().start))
            };
            tree.preorder().filter_map(pair).collect()
        };
        // A rule with the warning has taken a text here that it does not take in pest.
        let is_excused = |input: &str| {
            unhidden.run(input).parse().is_ok_and(|tree| {
                tree.preorder().any(|node| {
                    let rule = name_of(node.kind()).filter(|name| warned.contains(name));
                    let (start, end) = (node.span().start, node.span().end);
                    rule.is_some_and(|rule| !self.takes(grammar, rule, &input[start..], end - start))
                })
            })
        };
        let mut differences = Vec::new();
        for (index, (input, answer)) in inputs.iter().zip(answers).enumerate() {
            *(if index < texts.len() { &mut counts.texts } else { &mut counts.samples }) +=
                usize::from(answer != "refused");
            if pairs(input) == answer {
            } else if is_excused(input) {
                counts.excused += 1;
            } else {
                differences.push(format!("{input:?}\n  pest: {answer}\n  ours: {}", pairs(input)));
            }
        }
        assert!(differences.is_empty(), "{grammar}\n{}\n{}", imported.text, differences.join("\n"));
        Some(counts)
    }
}

#[test]
#[ignore = "fetches crates, and builds one"]
fn verdicts_and_pairs_are_those_of_pest() {
    let oracle = Oracle::new();
    for [name, _, grammar, start] in CRATES {
        let (root, mut own) = (oracle.folder.package(name), BTreeSet::new());
        texts_in(&root, &mut own);
        let (grammar, own) = (fs::read_to_string(root.join(grammar)).unwrap(), Vec::from_iter(own));
        let Counts { texts, samples, excused, dead_ends } =
            oracle.compare(&grammar, start, &own, sweep() as u64).unwrap();
        println!(
            "{name}: pest takes {texts} of its {} texts, and {samples} samples; {excused} differ as warned",
            own.len()
        );
        assert!(texts > 0 && samples > 0 && dead_ends == 0);
    }
}

#[test]
#[ignore = "fetches crates, and builds one"]
fn random_grammars_parse_as_in_pest() {
    let oracle = Oracle::new();
    let mut texts = vec![String::new()];
    for index in 0..85 {
        texts.extend(['a', ',', ';', ' '].map(|last| format!("{}{last}", texts[index])));
    }
    let (mut random, mut taken, mut excused) = (Random(1), 0, 0);
    for _ in 0..20 * sweep() {
        let counts = oracle.compare(&random_grammar(&mut random), "s", &texts, 0).unwrap_or_default();
        (taken, excused) = (taken + counts.texts, excused + counts.excused);
    }
    println!("random grammars: pest takes {taken} texts; {excused} differ as warned");
    assert!(taken > 0);
}

fn random_grammar(random: &mut Random) -> String {
    fn expression(random: &mut Random, depth: usize, names: &[&str]) -> String {
        if depth == 0 {
            let leaves = [&["\"a\"", "\",\"", "\";\"", "\"a,\"", "\",,\"", "(\";\" ~ t)"], names].concat();
            return random.pick(&leaves).to_owned();
        }
        let (one, other) = (expression(random, depth - 1, names), expression(random, depth - 1, names));
        match random.below(9) {
            0 | 1 => format!("({one} ~ {other})"),
            2 | 3 => format!("({one} | {other})"),
            4 => format!("({one}? ~ {other})"),
            5 => format!("({one} ~ {other}*)"),
            6 => format!("{one}+"),
            7 => format!("(!\",;\" ~ {one})"),
            _ => one,
        }
    }
    let blanks = ["", "WHITESPACE = _{ \" \" }", "WHITESPACE = { \" \" }"][random.below(3)];
    let kind = random.pick(&["", "", "$", "_"]);
    let [s, t, u] =
        [(2, &["t", "u"][..]), (2, &["u"]), (1, &[])].map(|(depth, names)| expression(random, depth, names));
    format!("s = {{ SOI ~ {s} ~ EOI }}\nt = {kind}{{ {t} }}\nu = {{ {u} }}\n{blanks}")
}
