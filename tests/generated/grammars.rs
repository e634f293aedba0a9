//! Random grammars with EBNF, operators, rewrites and lookahead: the typed values must be the tree.

mod ast;
mod streams;

use crate::random::Random;
use crate::{run, seeded, support};
use ll1_core::compile::{Alternative, Fixity, Item, ItemKind, Spec, compile, lower};
use ll1_core::sentences::Generator;

const GRAMMARS: usize = 120;

/// For the tokens `a` to `d` and `o` to `s` of a random grammar: how a rule writes it, and a text of it.
fn spelling(token: &str) -> (&'static str, &'static str) {
    match token {
        "a" => ("NAME", "x"),
        "b" => ("NUM", "7"),
        "c" => ("\",\"", ","),
        "d" => ("\"if\"", "if"),
        "o" => ("\"=\"", "="),
        "p" => ("\"==\"", "=="),
        "q" => ("\"^\"", "^"),
        "r" => ("\"<<\"", "<<"),
        _ => ("\")\"", ")"),
    }
}

/// A rule of operators, whose operands are the grammar's first rule.
fn with_operators(random: &mut Random, grammar: &str) -> String {
    let mut alternatives = vec!["A".to_owned(), "r E s".to_owned()];
    for _ in 0..=random.below(4) {
        let (level, sign) = (1 + random.below(3), random.pick(&["o", "p", "q", "o E s", "q E ** c s"]));
        alternatives.push(match random.pick(&["left", "left", "right", "nonassoc", "prefix", "postfix"]) {
            "prefix" => format!("#[prefix({level})] {sign} E"),
            "postfix" => format!("#[postfix({level})] E {sign}"),
            infix => format!("#[{infix}({level})] E {sign} E"),
        });
    }
    let (header, rules) = grammar.split_once('\n').unwrap();
    let inner = if random.below(2) == 0 { rules.replacen(" d ", " d E s ", 1) } else { rules.to_owned() };
    format!("{header}\nE -> {};\n{inner}", alternatives.join(" | "))
}

/// Writes a grammar in the token notation, with actions.
struct Writer<'a> {
    spec: &'a Spec,
    random: &'a mut Random,
    with_spans: Vec<String>,
}

impl Writer<'_> {
    fn rules(&mut self) -> String {
        let mut text = String::new();
        for rule in &self.spec.rules {
            let named = rule.alternatives.iter().enumerate();
            let mut alternatives: Vec<String> = named
                .map(|(index, it)| self.alternative(it, Some(format!("{}{index}", rule.name))))
                .collect();
            if self.random.below(4) == 0 {
                alternatives.push("error => { String::new() }".to_owned());
            }
            let lookahead = if rule.any_lookahead { "any".to_owned() } else { rule.lookahead.to_string() };
            text += &format!(
                "#[lookahead({lookahead})] {}: String -> {};\n",
                rule.name,
                alternatives.join("\n | ")
            );
        }
        text
    }

    fn alternative(&mut self, alternative: &Alternative, name: Option<String>) -> String {
        let items = alternative.items.iter().enumerate();
        let items: String = items.map(|(index, item)| format!("v{index}:{} ", self.item(item))).collect();
        let shown: String =
            (0..alternative.items.len()).map(|index| format!(" + &v{index}.show()")).collect();
        let attribute = alternative.operator.map_or(String::new(), |operator| {
            let fixity = match operator.fixity {
                Fixity::NonAssociative => "nonassoc".to_owned(),
                other => format!("{other:?}").to_lowercase(),
            };
            format!("#[{fixity}({})] ", operator.precedence)
        });
        let Some(name) = name else { return format!("{items}=> {{ String::new(){shown} }}") };
        let has_span = self.random.below(2) == 0;
        self.with_spans.extend(has_span.then(|| name.clone()));
        let span = if has_span { "Some(span)" } else { "None" };
        format!("{attribute}{items}=> {{ crate::node(log, {name:?}, {span}, &(String::new(){shown})) }}")
    }

    fn item(&mut self, item: &Item) -> String {
        match &item.kind {
            ItemKind::Terminal(terminal) => {
                spelling(&self.spec.terminals[terminal.index()].name).0.to_owned()
            }
            ItemKind::Rule(rule) => self.spec.rules[rule.index()].name.clone(),
            ItemKind::Group(alternatives) => {
                let write = |it: &Alternative| match it.has_action {
                    true => self.alternative(it, None),
                    false => it.items.iter().map(|item| self.item(item) + " ").collect(),
                };
                format!("({})", alternatives.iter().map(write).collect::<Vec<_>>().join(" | "))
            }
            ItemKind::Test(test) => self.spec.print_test(test),
            ItemKind::Optional(inner) => self.item(inner) + "?",
            ItemKind::List(list) => {
                let (element, sign) = (self.item(&list.element), if list.at_least_one { "+" } else { "*" });
                let Some(separator) = &list.separator else { return element + sign };
                format!(
                    "{element} {sign}{sign} {}{}",
                    self.item(separator),
                    if list.trailing { "?" } else { "" }
                )
            }
        }
    }
}

/// Gives an action to each alternative of a group that has several, since their values must agree.
fn give_actions(alternatives: &mut [Alternative], is_needed: bool) {
    for alternative in alternatives {
        alternative.has_action = is_needed;
        for mut item in &mut alternative.items {
            loop {
                item = match &mut item.kind {
                    ItemKind::Optional(inner) => inner,
                    ItemKind::List(list) => &mut list.element,
                    ItemKind::Group(inner) => {
                        let has_several = inner.len() > 1;
                        break give_actions(inner, has_several);
                    }
                    _ => break,
                };
            }
        }
    }
}

fn inputs(spec: &Spec, random: &mut Random) -> Vec<String> {
    let grammar = lower(spec).scheme.grammar;
    let mut generator = Generator::new(&grammar, 1);
    let mut inputs = Vec::new();
    for _ in 0..25 {
        let Ok(sentence) = generator.sentence(grammar.start(), 30) else { continue };
        let mut words: Vec<&str> = sentence.iter().map(|&it| spelling(grammar.terminal_name(it)).1).collect();
        inputs.push(format!(" {} ", words.join("  ")));
        words.insert(random.below(words.len() + 1), random.pick(&["x", "7", ",", "if", "=", ")", "?", "<"]));
        inputs.push(words.join(" "));
        words.remove(random.below(words.len()));
        inputs.push(words.join(" "));
    }
    inputs
}

/// Each rule has `#[lookahead(any)]` with this chance, out of four.
fn case(random: &mut Random, any_chance: usize) -> Option<String> {
    let lookahead = random.pick(&[1, 1, 2, 3]);
    let mut text = format!("#![lookahead({lookahead})] {}", random.ebnf_grammar());
    if random.below(2) == 0 {
        text = with_operators(random, &text);
    }
    let mut spec = support::spec(&text);
    spec.rules.iter_mut().for_each(|rule| give_actions(&mut rule.alternatives, true));
    for rule in spec.rules.iter_mut().filter(|_| any_chance > 0 && random.below(4) < any_chance) {
        (rule.any_lookahead, rule.lookahead) = (true, 1);
    }
    let compiled = compile(&spec).ok().filter(|compiled| any_chance == 0 || !compiled.open.is_empty())?;
    let grammar = compiled.scheme.grammar;
    if grammar.productions().count() < 8 || !lower(&spec).scheme.grammar.unreachable_rules().is_empty() {
        return None;
    }
    let inputs = inputs(&spec, random);
    let mut writer = Writer { spec: &spec, random, with_spans: Vec::new() };
    let (rules, with_spans) = (writer.rules(), writer.with_spans);
    // An action that can fail makes `parse_recovering` give valid input to the lenient parser.
    let number = ["text.to_owned()", "text.parse::<String>()?"][with_spans.len() % 2];
    let recovering = match rules.contains("error =>") {
        true => {
            "let mut again = Vec::new();
             let (value, errors) = parse_recovering(input, &mut again);
             assert!(typed.is_none() || again == log, \"on {input:?}\");
             assert_eq!(value.filter(|_| errors.is_empty()), typed, \"on {input:?}\");"
        }
        false => "",
    };
    Some(format!(
        r#"#[allow(unused_imports)] use crate::Show;
        ll1::grammar! {{
            #![rewrite]
            #![allow(ambiguous)]
            context log: &mut Vec<String>;
            token NAME = "[a-z]+";
            token NUM: String = "[0-9]+" => {{ {number} }};
            {rules}
        }}
        pub fn check() {{
            for input in {inputs:?} {{
                let (tree, mut log, mut expected) = (checked_tree!(input), Vec::new(), Vec::new());
                let typed = crate::same_verdict(parse(input, &mut log), tree.errors(), input);
                {recovering}
                if let Some(typed) = typed {{
                    assert_eq!(typed, crate::value_of(tree.root(), &{with_spans:?}, &mut expected), "on {{input:?}}");
                    assert_eq!(log, expected, "on {{input:?}}");
                }}
            }}
        }}"#
    ))
}

#[test]
#[ignore = "builds a large crate"]
fn typed_values_are_the_tree() {
    let mut random = seeded();
    let cases: Vec<String> =
        std::iter::repeat_with(|| case(&mut random, 0)).flatten().take(GRAMMARS).collect();
    run("grammars", &cases);
}

#[test]
#[ignore = "builds a large crate"]
fn typed_values_are_the_tree_with_open_cells() {
    let mut random = seeded();
    let cases: Vec<String> =
        std::iter::repeat_with(|| case(&mut random, 3)).flatten().take(GRAMMARS / 2).collect();
    run("open_cells", &cases);
}
