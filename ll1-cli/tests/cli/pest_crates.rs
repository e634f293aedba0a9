//! The grammars of published crates, unedited, against pest's own interpreter.

use crate::support::Folder;
use ll1_cli::import::{Reader, import};
use ll1_cli::{Invocation, SourceFile};
use ll1_runtime::NodeKind;
use proc_macro2::{TokenStream, TokenTree};
use std::collections::BTreeSet;
use std::fs;
use std::path::Path;

/// A crate, its version, its grammar, and the rule that it starts at.
const CRATES: [[&str; 4]; 4] = [
    ["json5", "0.4.1", "src/json5.pest", "text"],
    ["semver-parser", "0.10.3", "src/semver.pest", "range_set"],
    ["tera", "1.20.0", "src/parser/tera.pest", "template"],
    ["pest_meta", "2.9.7", "src/grammar.pest", "grammar_rules"],
];

/// Prints the names of the rules that give pairs. Then for each input: `refused`, or each pair's depth, name and start.
const ORACLE: &str = r#"
fn show(pairs: pest::iterators::Pairs<'_, &str>, depth: usize) {
    for pair in pairs.filter(|pair| pair.as_rule() != "EOI") {
        print!("{depth}{}@{} ", pair.as_rule(), pair.as_span().start());
        show(pair.into_inner(), depth + 1);
    }
}
fn main() {
    let [_, grammar, start, inputs] = &Vec::from_iter(std::env::args())[..] else { panic!() };
    let rules = pest_meta::parse_and_optimize(&std::fs::read_to_string(grammar).unwrap()).unwrap().1;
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

#[test]
#[ignore = "fetches crates, and builds one"]
fn verdicts_and_pairs_are_those_of_pest() {
    let fetched = String::from_iter(CRATES[..3].iter().map(|[name, version, ..]| {
        format!("{name} = {{ version = \"={version}\", default-features = false }}\n")
    }));
    let manifest = format!(
        "[package]\nname = \"oracle\"\nedition = \"2024\"\n[workspace]\n[dependencies]\npest = \"2\"\npest_vm = \"2\"\n\
        pest_meta = \"=2.9.7\"\n[target.'cfg(any())'.dependencies]\n{fetched}"
    );
    let folder = Folder::new().with("Cargo.toml", manifest).with("src/main.rs", ORACLE);
    for [name, _, grammar, start] in CRATES {
        let root = &folder.package(name);
        let path = root.join(grammar);
        let imported =
            import(&SourceFile::new(grammar, &fs::read_to_string(&path).unwrap()), Reader::Pest, Some(start))
                .unwrap();
        let interpreted =
            Invocation::find(&SourceFile::new(name, &imported.text)).unwrap()[0].interpret(None);
        assert!(interpreted.diagnostics.is_empty(), "{:?}\n{}", interpreted.diagnostics, imported.text);
        let (spec, parser) = (interpreted.spec.unwrap(), interpreted.parser.unwrap().unwrap());
        let (table, mut own) = (parser.table::<str>(), BTreeSet::new());
        texts_in(root, &mut own);
        let inputs: Vec<String> = own.iter().cloned().chain(table.samples(2).take(200)).collect();
        fs::write(folder.0.join("inputs"), inputs.join("\u{10fff0}")).unwrap();
        let answers = folder.cargo(&["run", "--quiet", "--", path.to_str().unwrap(), start, "inputs"]);
        let mut answers = answers.lines();
        let shown: BTreeSet<&str> = answers.next().unwrap().split(' ').collect();
        let pairs = |input: &str| {
            let Ok(tree) = table.run(input).parse() else { return "refused".to_owned() };
            let name_of = |kind: NodeKind<ll1_core::TerminalId, ll1_core::RuleId>| {
                match kind {
                    NodeKind::Rule(rule) if !spec.rules[rule.index()].is_hidden => {
                        Some(&*spec.rules[rule.index()].name)
                    }
                    NodeKind::Token(it)
                        if spec.terminals[it.index()].kind == ll1_core::compile::TerminalKind::Token =>
                    {
                        Some(&*spec.terminals[it.index()].name)
                    }
                    _ => None,
                }
                .filter(|name| shown.contains(name))
            };
            let pair = |node: ll1_runtime::Node<'_, '_, _, _>| {
                let depth = node.ancestors().filter(|it| name_of(it.kind()).is_some()).count();
                Some(format!("{depth}{}@{} ", name_of(node.kind())?, node.span().start))
            };
            tree.preorder().filter_map(pair).collect()
        };
        let (mut accepted, mut differences) = ([0, 0], Vec::new());
        for (index, (input, answer)) in inputs.iter().zip(answers).enumerate() {
            let is_sample = index >= own.len();
            accepted[usize::from(is_sample)] += usize::from(answer != "refused");
            if !(is_sample && answer == "refused") && pairs(input) != answer {
                differences.push(format!("{input:?}\n  pest: {answer}\n  ours: {}", pairs(input)));
            }
        }
        println!(
            "{name}: pest takes {} of its {} texts, and {} samples; {} differ",
            accepted[0],
            own.len(),
            accepted[1],
            differences.len()
        );
        assert!(
            differences.is_empty() && accepted.iter().all(|&count| count > 0),
            "{}",
            differences.join("\n")
        );
    }
}
