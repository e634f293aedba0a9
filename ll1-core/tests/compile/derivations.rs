//! Rewritten grammars, run by the table-driven parser, against derivations in the grammar as written.

use crate::invariants;
use crate::random::{Random, inputs};
use crate::rewrites::LUA;
use crate::support::spec;
use ll1_core::compile::{
    ActionKind, Alternative, Fixity, Item, ItemKind, Spec, automaton, compile, encode, lower,
};
use ll1_core::general::Cyk;
use ll1_core::{ActionId, Node, NodeKind, RuleId, TableParser, TerminalId};
use ll1_runtime::__private::{Build, Source};

/// A sentence, and what the grammar as written makes of it.
#[derive(Debug, Default, PartialEq)]
struct Outcome {
    /// Each action of an alternative or a token in its turn, with its inputs and the text that it spans.
    actions: Vec<String>,
    tree: String,
}

/// Derives at random, straight from the `Spec`. A value is a text that shows how it was built.
struct Derivation<'a> {
    spec: &'a Spec,
    random: &'a mut Random,
    words: Vec<&'a str>,
    outcome: Outcome,
    /// It gives up when this runs out.
    fuel: usize,
}

impl<'a> Derivation<'a> {
    /// With no operator weaker than `least` at the top.
    fn rule(&mut self, rule: RuleId, least: u32) -> Option<String> {
        self.fuel = self.fuel.checked_sub(1)?;
        let alternatives = self.spec.rules[rule.index()].alternatives.iter().enumerate();
        let fits =
            |(_, each): &(_, &Alternative)| each.operator.is_none_or(|operator| operator.precedence >= least);
        let (index, alternative) = self.random.pick(&alternatives.filter(fits).collect::<Vec<_>>());
        self.outcome.tree += &format!("({}.{index} ", rule.index());
        let value = self.alternative(alternative, &alternative.id.index().to_string())?;
        self.outcome.tree += ") ";
        Some(value)
    }

    /// Those of groups go unnamed, since an equal group may stand for them.
    fn alternative(&mut self, alternative: &'a Alternative, name: &str) -> Option<String> {
        let start = self.words.len();
        let mut values = Vec::new();
        for (position, item) in alternative.items.iter().enumerate() {
            let (is_first, is_last) = (position == 0, position + 1 == alternative.items.len());
            let least = alternative.operator.map_or(0, |operator| match operator.fixity {
                Fixity::Left | Fixity::Postfix if is_first => operator.precedence,
                Fixity::Right | Fixity::Prefix if is_last => operator.precedence,
                Fixity::Left | Fixity::Right | Fixity::NonAssociative if is_first || is_last => {
                    operator.precedence + 1
                }
                _ => 0,
            });
            values.push(self.item(item, least)?);
        }
        let value = format!("{name}({})", values.join(" "));
        self.outcome.actions.push(format!("{value} of {}", self.words[start..].join(" ")));
        Some(value)
    }

    fn item(&mut self, item: &'a Item, least: u32) -> Option<String> {
        match &item.kind {
            ItemKind::Test(_) => unreachable!("these grammars have no tests"),
            ItemKind::Terminal(terminal) => {
                let terminal = &self.spec.terminals[terminal.index()];
                self.words.push(&terminal.name);
                self.outcome.tree += &format!("{} ", terminal.name);
                self.outcome
                    .actions
                    .extend(terminal.has_action.then(|| format!("{0}! of {0}", terminal.name)));
                Some(terminal.name.clone() + if terminal.has_action { "!" } else { "" })
            }
            ItemKind::Rule(rule) => self.rule(*rule, least),
            ItemKind::Group(alternatives) => {
                let index = self.random.below(alternatives.len());
                self.alternative(&alternatives[index], "")
            }
            ItemKind::Optional(_) if self.random.below(2) == 0 => Some("none".to_owned()),
            ItemKind::Optional(inner) => Some(format!("some {}", self.item(inner, 0)?)),
            ItemKind::List(list) => {
                let count = usize::from(list.at_least_one) + self.random.below(3);
                let mut value = "[".to_owned();
                for index in 1..=count {
                    value += &format!(" {}", self.item(&list.element, 0)?);
                    let goes_on = index < count || (list.trailing && self.random.below(2) == 0);
                    if let Some(separator) = list.separator.as_ref().filter(|_| goes_on) {
                        value += &format!("/{}", self.item(separator, 0)?);
                    }
                }
                Some(value + "]")
            }
        }
    }
}

/// A sentence of the start rule, unless the derivation grew too long.
pub fn random_sentence(spec: &Spec, random: &mut Random) -> Option<String> {
    let mut derivation = Derivation { spec, random, words: Vec::new(), outcome: Outcome::default(), fuel: 8 };
    derivation.rule(RuleId::new(0), 0)?;
    Some(derivation.words.join(" "))
}

fn tree(node: Node<'_, '_, TerminalId, RuleId>) -> String {
    match node.kind() {
        NodeKind::Rule(rule) => {
            let children: String = node.children().map(tree).collect();
            format!("({}.{} {children}) ", rule.index(), node.alternative().unwrap())
        }
        NodeKind::Skip => String::new(),
        _ => format!("{} ", node.text()),
    }
}

/// Holds the parser to random derivations, and to CYK on all inputs up to a length. False if it is refused.
fn agrees(text: &str, random: &mut Random, samples: usize, longest: usize) -> bool {
    let spec = spec(text);
    let Ok(compiled) = compile(&spec) else { return false };
    invariants::check(&compiled);
    let lexer = automaton::build(&spec, compiled.valid_sets.sets()).unwrap().encode(&spec);
    let encoded = encode(&spec, &compiled).unwrap();
    let parser = TableParser::from_spec(&spec).unwrap();
    let scheme = &compiled.scheme.grammar;
    for _ in 0..samples {
        let mut derivation =
            Derivation { spec: &spec, random, words: Vec::new(), outcome: Outcome::default(), fuel: 24 };
        if derivation.rule(RuleId::new(0), 0).is_none() {
            continue;
        }
        let input = derivation.words.join(" ");
        let mut actions = Vec::new();
        let mut build = |request: Build<'_, String>| match request {
            Build::Token { span, .. } => Ok(input[span.range()].to_owned()),
            Build::Broken { .. } => panic!("no rule has an `error` alternative"),
            Build::Action { id, inputs, span } => {
                let kind = compiled.scheme.action(ActionId::new(id as usize)).kind;
                let value = apply(kind, &inputs.collect::<Vec<_>>());
                if matches!(kind, ActionKind::Alternative { .. } | ActionKind::Token(_)) {
                    actions.push(format!("{value} of {}", &input[span.range()]));
                }
                Ok(value)
            }
        };
        let source = Source::new(&input);
        let (_, errors) =
            encoded.table(lexer.table()).build_values((0, true), source, usize::MAX, &mut build);
        assert!(errors.is_empty(), "`{input}`: {errors:?} in\n{text}\n{scheme}");
        let found = Outcome { actions, tree: tree(parser.table().run(&input).parse().unwrap().root()) };
        assert_eq!(found, derivation.outcome, "`{input}` in\n{text}\n{scheme}");

        // Recovery gives up helpers halfway, with delayed actions still to come.
        let mut words = derivation.words;
        words.push(words.first().copied().unwrap_or("?"));
        words.swap_remove(derivation.random.below(words.len()));
        let broken = words.join(" ");
        let tree = parser.table().run(&broken).tree();
        assert_eq!(tree.leaves().map(Node::text).collect::<String>(), broken, "in\n{text}");
        let source = Source::new(&broken);
        let (_, errors) =
            encoded.table(lexer.table()).build_values((0, true), source, usize::MAX, &mut |_| Ok(()));
        assert_eq!(errors.len(), tree.errors().len(), "`{broken}` in\n{text}");
    }
    let written = lower(&spec).scheme.grammar;
    let reference = Cyk::new(&written);
    for input in inputs(&written, longest) {
        let sentence = written.spell_sentence(&input);
        assert_eq!(
            parser.table().run(&sentence).parse().is_ok(),
            reference.accepts(&input),
            "`{sentence}` in\n{text}\n{scheme}"
        );
    }
    true
}

fn apply(kind: ActionKind, inputs: &[String]) -> String {
    match kind {
        ActionKind::Token(_) => format!("{}!", inputs[0]),
        ActionKind::Alternative { id, rule: Some(_), .. } => format!("{}({})", id.index(), inputs.join(" ")),
        ActionKind::Alternative { .. } => format!("({})", inputs.join(" ")),
        ActionKind::Present(_) => format!("some {}", inputs[0]),
        ActionKind::Absent(_) => "none".to_owned(),
        ActionKind::OpenList(_) => "[".to_owned(),
        ActionKind::Append(_) => inputs.join(" "),
        ActionKind::Separate(_) => inputs.join("/"),
        ActionKind::CloseList(_) => format!("{}]", inputs[0]),
        _ => panic!("{kind:?} builds no value"),
    }
}

#[test]
fn the_usual_grammars_keep_their_values_and_trees() {
    let operators =
        "E -> #[left(1)] E plus E | #[prefix(2)] minus E | #[postfix(3)] E l E ** c r | n | l E r";
    let grammars = [
        "#![rewrite] E -> E plus T | T; T -> T times F | F; F -> l E r | n".to_owned(),
        "Doc -> h Rows t; #[rewrite] Rows -> Rows r | ".to_owned(),
        "#[rewrite] A -> (A x | y) z | (A w)? v".to_owned(),
        "token n => {}; #[rewrite] S -> Name eq n | Call; Name -> n; Call -> n l S ** c r".to_owned(),
        format!("#[rewrite] S -> n eq E | E; {operators}"),
        format!("#[rewrite] S -> E ++ c eq E | E; {operators}"),
        format!("#[rewrite] S -> l E r | l E c E ** c? r; {operators}"),
        "#[rewrite] A -> l r | l A ++ c r | n".to_owned(),
        "#[rewrite] A -> X (c X)* c?; X -> n | l A r".to_owned(),
        "#[rewrite] V -> l (n eq V | V) ** c r | n".to_owned(),
        "#[rewrite] S -> F | T; F -> X* p? fn; T -> X* p? struct; X -> l X r | n".to_owned(),
        "#[rewrite] S -> X* a | X b; X -> l S r | n".to_owned(),
        "#[rewrite] S -> (l S r) a | (l S r) b | n".to_owned(),
        "#![rewrite] S -> A b c; A -> a | a b".to_owned(),
        "#[rewrite] S -> P a b c | Q a b d; P -> ; Q -> ".to_owned(),
        "#[rewrite] E -> #[left(1)] E is E | #[left(1)] E is not E | #[right(2)] E p E | n".to_owned(),
        "#[lookahead(2)] E -> #[left(1)] E is E | #[left(2)] E is not E | n".to_owned(),
        "#![rewrite] E -> #[left(2)] E p E | F q | n l; F -> #[left(1)] F x F | #[left(2)] F y F | n"
            .to_owned(),
        "E -> #[left(1)] E plus E | #[left(2)] E E | #[postfix(3)] E bang | l E r | n".to_owned(),
        "E -> #[right(1)] E c? E | #[prefix(2)] minus E | n".to_owned(),
        "#[rewrite] S -> from (dot* n | dot+) import".to_owned(),
        "#[rewrite] S -> l n ** c r | l n ++ c? x".to_owned(),
        "#[rewrite] S -> (a | b)* x | (a | b)? y | (a | b) z".to_owned(),
        // With a `;` after each statement, Lua has no ambiguity to prefer a side of.
        LUA.replace("Stat*", r#"(Stat ";")*"#).replace("#[prefer]", ""),
    ];
    let mut random = Random(3);
    for text in &grammars {
        assert!(agrees(text, &mut random, 150, 2), "{text} gives {:?}", crate::refusals::problems(text));
    }
}

#[test]
fn random_grammars_keep_their_language_values_and_trees() {
    let mut random = Random(4);
    let mut mended = 0;
    for _ in 0..700 {
        let text = random.ebnf_grammar();
        let needs_rewrite = compile(&spec(&text.replace("#![rewrite]", ""))).is_err();
        let longest = if needs_rewrite { 3 } else { 1 };
        mended += usize::from(agrees(&text, &mut random, 12, longest) && needs_rewrite);
    }
    assert!(mended > 30, "only {mended} were mended");
}
