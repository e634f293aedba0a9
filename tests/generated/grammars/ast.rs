//! Random grammars with `#![ast]`: the value must have the alternatives, the fields and the spans of the tree.

use super::{inputs, spelling, with_operators};
use crate::random::Random;
use crate::{run, seeded, support};
use ll1_core::compile::{Alternative, Item, ItemKind, Spec, compile, lower};

const GRAMMARS: usize = 40;

/// Each field is named after its symbol, so a node's children tell what it must hold. Of the literals, only `","` has
/// a field.
fn item(spec: &Spec, it: &Item) -> String {
    match &it.kind {
        ItemKind::Terminal(terminal) => match spelling(&spec.terminals[terminal.index()].name).0 {
            "\",\"" => "(comma:\",\")".to_owned(),
            other => other.to_owned(),
        },
        ItemKind::Rule(rule) => spec.rules[rule.index()].name.clone(),
        ItemKind::Group(alternatives) => {
            let write =
                |inner: &Alternative| inner.items.iter().map(|it| item(spec, it) + " ").collect::<String>();
            format!("({})", Vec::from_iter(alternatives.iter().map(write)).join(" | "))
        }
        ItemKind::Test(test) => spec.print_test(test),
        ItemKind::Optional(inner) => item(spec, inner) + "?",
        ItemKind::List(list) => {
            let (element, sign) = (item(spec, &list.element), if list.at_least_one { "+" } else { "*" });
            let Some(separator) = &list.separator else { return element + sign };
            format!(
                "{element} {sign}{sign} {}{}",
                item(spec, separator),
                if list.trailing { "?" } else { "" }
            )
        }
    }
}

/// The alternative at `index` is called `V` and that number, unless it makes a tuple variant or a struct.
fn alternative(spec: &Spec, all: &[Alternative], index: usize, random: &mut Random) -> String {
    let Alternative { items, operator, .. } = &all[index];
    // Bare parentheses at the start would be taken for a mistake.
    let has_spans =
        random.below(2) == 0 || matches!(items.first(), Some(Item { kind: ItemKind::Group(_), .. }));
    let write = |(index, it)| {
        if has_spans { format!("at_{index} @ {} ", item(spec, it)) } else { item(spec, it) + " " }
    };
    let is_lone_rule = matches!(items[..], [Item { kind: ItemKind::Rule(_), .. }]) && !has_spans;
    let name = if all.len() == 1 || is_lone_rule { String::new() } else { format!("=> V{index}") };
    let attribute = operator.map(|it| it.print()).unwrap_or_default();
    format!("{attribute} {}{name}", items.iter().enumerate().map(write).collect::<String>())
}

fn case(random: &mut Random, is_general: bool) -> Option<String> {
    let mut text = format!("#![lookahead(2)] {}", random.ebnf_grammar());
    if random.below(2) == 0 {
        text = with_operators(random, &text);
    }
    let mut spec = support::spec(&text);
    if is_general {
        spec.make_general();
    }
    let grammar = compile(&spec).ok()?.scheme.grammar;
    if grammar.productions().count() < 10 || !lower(&spec).scheme.grammar.unreachable_rules().is_empty() {
        return None;
    }
    let mut rules = String::new();
    for rule in &spec.rules {
        let all =
            (0..rule.alternatives.len()).map(|index| alternative(&spec, &rule.alternatives, index, random));
        let lookahead = if is_general { String::new() } else { format!("#[lookahead({})]", rule.lookahead) };
        rules += &format!("{lookahead} {} -> {};\n", rule.name, Vec::from_iter(all).join("\n | "));
    }
    let (mode, inputs) = (if is_general { "general" } else { "rewrite" }, inputs(&spec, random));
    Some(format!(
        r##"ll1::grammar! {{
            #![ast] #![{mode}] #![allow(ambiguous, unused)]
            token NAME = "[a-z]+";
            token NUM: String = "[0-9]+" => {{ text.to_owned() }};
            {rules}
            Recovers -> "#" | error;
        }}
        pub fn check() {{
            for input in {inputs:?} {{
                let tree = parse_tree(input);
                let Some(value) = crate::same_verdict(parse(input), tree.errors(), input) else {{ continue }};
                crate::case_0::compare(&value, tree.root(), input);
                // The error after it makes the table-driven parser build the value.
                crate::case_0::compare(&parse_recovering(&format!("{{input}} ~")).0.unwrap(), tree.root(), input);
            }}
        }}"##
    ))
}

#[test]
#[ignore = "builds a large crate"]
fn the_ast_is_the_tree() {
    let (mut random, mut cases) = (seeded(), vec![include_str!("ast_harness.rs").to_owned()]);
    while cases.len() <= GRAMMARS {
        cases.extend(case(&mut random, cases.len() % 4 == 0));
    }
    run("ast", &cases);
}
