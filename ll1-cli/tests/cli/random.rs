//! An import keeps the language: random EBNF, written in each format, against the general parser.

use ll1_cli::import::{Reader, import};
use ll1_cli::{Diagnostic, Invocation, SourceFile};
use ll1_core::general::Cyk;
use ll1_core::{Grammar, Production, Symbol};
use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};

const RULES: usize = 3;
const TERMINALS: [&str; 2] = ["a", "b"];
const MAX_LENGTH: u32 = 4;

#[derive(Clone, Debug)]
enum Item {
    Terminal(usize),
    Rule(usize),
    /// With one of the signs ` ?*+`.
    Group(Vec<Vec<Item>>, char),
}

fn choice(item: impl Strategy<Value = Item>) -> impl Strategy<Value = Vec<Vec<Item>>> {
    prop::collection::vec(prop::collection::vec(item, 0..4), 1..4)
}

fn rules() -> impl Strategy<Value = Vec<Vec<Vec<Item>>>> {
    let leaf =
        prop_oneof![3 => (0..TERMINALS.len()).prop_map(Item::Terminal), 2 => (0..RULES).prop_map(Item::Rule)];
    let sign = || prop::sample::select(&[' ', '?', '*', '+'][..]);
    let item = leaf.prop_recursive(1, 4, 3, move |inner| {
        (choice(inner), sign()).prop_map(|(inside, sign)| Item::Group(inside, sign))
    });
    prop::collection::vec(choice(item), RULES)
}

/// In the syntax that ANTLR and the W3C share.
fn print(alternatives: &[Vec<Item>]) -> String {
    let item = |item: &Item| match item {
        Item::Terminal(index) => format!("'{}'", TERMINALS[*index]),
        Item::Rule(index) => format!("r{index}"),
        Item::Group(inside, sign) => format!("({}){sign}", print(inside)),
    };
    alternatives
        .iter()
        .map(|items| items.iter().map(item).collect::<Vec<_>>().join(" "))
        .collect::<Vec<_>>()
        .join(" | ")
}

fn add(grammar: &mut Grammar, name: &str, alternatives: &[Vec<Item>], sign: char) {
    let rule = grammar.rule(name).unwrap();
    for items in alternatives {
        let mut symbol = |item: &Item| match item {
            Item::Terminal(index) => Symbol::Terminal(grammar.terminal(TERMINALS[*index]).unwrap()),
            Item::Rule(index) => Symbol::Rule(grammar.rule(&format!("r{index}")).unwrap()),
            Item::Group(inside, sign) => {
                let name = format!("r{}", grammar.rules().len());
                let helper = grammar.add_rule(&name);
                add(grammar, &name, inside, *sign);
                Symbol::Rule(helper)
            }
        };
        let body: Vec<Symbol> = items.iter().map(&mut symbol).collect();
        if "*+".contains(sign) {
            grammar.add_production(rule, Production::new([&body[..], &[Symbol::Rule(rule)]].concat()));
        }
        grammar.add_production(rule, Production::new(body));
    }
    if "?*".contains(sign) {
        grammar.add_production(rule, Production::new(Vec::new()));
    }
}

fn plain_bnf(rules: &[Vec<Vec<Item>>]) -> Grammar {
    let mut grammar = Grammar::new("r0");
    (1..RULES).for_each(|index| _ = grammar.add_rule(&format!("r{index}")));
    TERMINALS.iter().for_each(|name| _ = grammar.add_terminal(name));
    rules.iter().enumerate().for_each(|(index, rule)| add(&mut grammar, &format!("r{index}"), rule, ' '));
    grammar
}

fn as_yacc(grammar: &Grammar) -> String {
    let symbol = |symbol| {
        if let Symbol::Terminal(_) = symbol {
            format!("'{}' ", grammar.spell(symbol))
        } else {
            grammar.spell(symbol) + " "
        }
    };
    let productions = grammar.productions().map(|(id, it)| {
        format!("{}: {};\n", grammar.rule_name(id.rule), it.symbols().map(symbol).collect::<String>())
    });
    // Any other parser of Bison loses the sentences that lose a conflict.
    format!("%glr-parser\n%%\n{}", productions.collect::<String>())
}

proptest! {
    #![proptest_config(Config { cases: 24, rng_seed: RngSeed::Fixed(14), failure_persistence: None, ..Config::default() })]

    #[test]
    #[ignore = "slow"]
    fn an_import_keeps_the_language(rules in rules()) {
        let plain = plain_bnf(&rules);
        let written = |sign: &str| rules.iter().enumerate().map(|(index, rule)| format!("r{index} {sign} {};\n", print(rule))).collect::<String>();
        let alone = |name: &str| Err(Diagnostic::plain(name));
        let texts = [(format!("grammar G;\n{}", written(":")), Reader::Antlr(&alone)), (written("::="), Reader::Ebnf(None)), (as_yacc(&plain), Reader::Yacc)];
        let cyk = Cyk::new(&plain);
        for (text, reader) in texts {
            let imported = import(&SourceFile::new("g", &text), reader, Some("r0"));
            prop_assert_eq!(imported.is_err(), plain.unproductive_rules().contains(&plain.start()), "{}", text);
            let Ok(imported) = imported else { continue };
            let interpreted = Invocation::find(&SourceFile::new("g.rs", &imported.text)).unwrap()[0].interpret(None);
            prop_assert!(interpreted.diagnostics.is_empty(), "{}{}{:?}", text, imported.text, interpreted.diagnostics);
            let parser = interpreted.parser.unwrap().unwrap();
            for (length, bits) in (0..=MAX_LENGTH).flat_map(|length| (0..1 << length).map(move |bits| (length, bits))) {
                let words: Vec<&str> = (0..length).map(|bit| TERMINALS[bits >> bit & 1]).collect();
                let tokens: Vec<_> = words.iter().map(|word| plain.terminal(word).unwrap()).collect();
                let is_taken = parser.table::<str>().run(&words.concat()).parse().is_ok();
                prop_assert_eq!(is_taken, cyk.accepts(&tokens), "{:?}\n{}{}", words, text, imported.text);
            }
        }
    }
}
