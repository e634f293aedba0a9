//! Under `#![rewrite] #![lookahead(any)]` every grammar compiles, but for three kinds, and keeps its shape.

use crate::derivations::random_sentence;
use crate::invariants;
use crate::random::{Random, inputs};
use crate::refusals::problems;
use crate::shapes::Checked;
use crate::support::spec;
use ll1_core::compile::{Item, ItemKind, Spec, compile, lower};
use ll1_core::general::Cyk;
use ll1_core::{Sets, TableParser, graph};

/// How the rules of a grammar can start with each other, by rule index.
struct Corners<'a> {
    sets: &'a Sets,
    all: Vec<Vec<usize>>,
    /// Those with nothing that has to follow.
    alone: Vec<Vec<usize>>,
    /// Those behind something empty.
    hidden: Vec<(usize, usize)>,
    has_empty_loop: bool,
}

impl Corners<'_> {
    fn sequence(&mut self, head: usize, items: &[&Item], is_hidden: bool, is_alone: bool) {
        for (index, item) in items.iter().enumerate() {
            let is_last = items[index + 1..].iter().all(|later| later.can_be_empty(self.sets));
            self.item(head, item, is_hidden || index > 0, is_alone && is_last);
            if !item.can_be_empty(self.sets) {
                return;
            }
        }
    }

    fn item(&mut self, head: usize, item: &Item, is_hidden: bool, is_alone: bool) {
        match &item.kind {
            ItemKind::Terminal(_) | ItemKind::Test(_) => {}
            ItemKind::Rule(rule) => {
                self.all[head].push(rule.index());
                self.alone[head].extend(is_alone.then_some(rule.index()));
                self.hidden.extend(is_hidden.then_some((head, rule.index())));
            }
            ItemKind::Group(alternatives) => {
                for inner in alternatives {
                    self.sequence(head, &Vec::from_iter(&inner.items), is_hidden, is_alone);
                }
            }
            ItemKind::Optional(inner) => self.item(head, inner, is_hidden, is_alone),
            ItemKind::List(list) => {
                self.item(head, &list.element, is_hidden, is_alone);
                if let Some(separator) =
                    list.separator.as_ref().filter(|_| list.element.can_be_empty(self.sets))
                {
                    self.item(head, separator, true, is_alone);
                }
            }
        }
    }
}

/// Whether every rule derives something, and none derives itself, starts with itself behind something empty, or
/// repeats something empty. It reads the grammar as written, and nothing that the rewriter made.
fn is_promised(spec: &Spec) -> bool {
    let grammar = lower(spec).scheme.grammar;
    let (sets, none) = (Sets::new(&grammar), vec![Vec::new(); spec.rules.len()]);
    let mut corners =
        Corners { sets: &sets, all: none.clone(), alone: none, hidden: Vec::new(), has_empty_loop: false };
    for (head, rule) in spec.rules.iter().enumerate() {
        for alternative in &rule.alternatives {
            corners.sequence(head, &Vec::from_iter(&alternative.items), false, true);
            alternative.visit_items(&mut |item| {
                if let ItemKind::List(list) = &item.kind {
                    let mut round = list.separator.iter().chain([&list.element]);
                    corners.has_empty_loop |= round.all(|part| part.can_be_empty(&sets));
                }
            });
        }
    }
    let Corners { all, alone, hidden, has_empty_loop, .. } = corners;
    grammar.unproductive_rules().is_empty()
        && !has_empty_loop
        && !hidden.into_iter().any(|(head, corner)| graph::reachable(&all, [corner])[head])
        && !(0..all.len()).any(|rule| graph::reachable(&alone, alone[rule].iter().copied())[rule])
}

/// Holds a grammar that must compile to CYK on short inputs, and to its own shape on longer sentences.
fn check(text: &str, random: &mut Random) {
    let spec = spec(&format!("#![lookahead(any)] {text}"));
    let compiled = compile(&spec)
        .unwrap_or_else(|_| panic!("{:?} in\n{text}", problems(&format!("#![lookahead(any)] {text}"))));
    invariants::check(&compiled);
    let parser = Checked::new(&spec, &compiled, text);
    let written = lower(&spec).scheme.grammar;
    let reference = Cyk::new(&written);
    let strict = TableParser::from_spec(&crate::support::spec(text)).ok();
    let short =
        inputs(&written, 3).into_iter().map(|it| (written.spell_sentence(&it), reference.accepts(&it)));
    let long = (0..12).filter_map(|_| Some((random_sentence(&spec, random)?, true)));
    for (input, is_sentence) in short.chain(long) {
        let tree = parser.parse(&input);
        assert_eq!(tree.is_some(), is_sentence, "`{input}` in\n{text}\n{}", compiled.scheme.grammar);
        if let Some(before) = strict.as_ref().and_then(|strict| strict.table().run(&input).parse().ok()) {
            assert_eq!(tree, Some(crate::shapes::outline(before.root())), "`{input}` in\n{text}");
        }
    }
}

#[track_caller]
fn outline(text: &str, input: &str) -> String {
    let spec = spec(&format!("#![rewrite] #![lookahead(any)] {text}"));
    let parser = TableParser::from_spec(&spec).unwrap();
    crate::shapes::outline(parser.table().run(input).parse().unwrap().root())
}

#[test]
fn random_grammars_compile_and_keep_their_language_and_shape() {
    let rounds = std::env::var("LL1_ROUNDS").map_or(120, |rounds| rounds.parse().unwrap());
    let mut random = Random(12);
    let (mut promised, mut refused_without) = (0, 0);
    for _ in 0..rounds {
        let text = random.grammar_with_every_feature();
        if is_promised(&spec(&text)) {
            promised += 1;
            refused_without += usize::from(compile(&spec(&text)).is_err());
            check(&text, &mut random);
        }
    }
    assert!(
        refused_without * 5 > rounds && promised - refused_without > rounds / 20,
        "{refused_without} of {promised}"
    );
}

#[test]
fn what_the_rewriter_alone_refuses_compiles() {
    let hard = "S -> L L L L L L L a | R R R R R R R b; L -> a | b | c | d | e | f | g; R -> L | h";
    let grammars = [
        "E -> #[left(1)] E plus E | #[postfix(0)] E bang | Call | n; Call -> E l r",
        "S -> Call semi | E; E -> #[left(1)] E plus E | #[prefix(2)] minus E | Call | n; Call -> E l E? r",
        "E -> #[left(1)] E p E | F x | n; F -> #[right(1)] F q F | E y",
        "E -> #[left(1)] E minus E | #[left(2)] E E | #[prefix(3)] minus E | n",
        "E -> #[left(1)] E is E | #[left(2)] E is not E | #[prefix(3)] not E | n",
        "E -> #[postfix(1)] E l (n eq E | E) ** c r | n",
        "A -> A+ x | (A y) ** c z | n",
        "A -> (A x | y)? ++ c z",
        "S -> A | B; A -> l A r | a; B -> l B r | b",
        "S -> (a => {})* b | (a => {})+ c",
        "S -> (a*)? (b?) ** c (A | )? d; A -> a?",
        hard,
    ];
    let mut random = Random(13);
    for text in grammars {
        check(&format!("#![rewrite] {text}"), &mut random);
    }
}

#[test]
fn an_operand_that_starts_with_its_own_rule_binds_tightest() {
    let calls = "E -> #[left(1)] E plus E | #[postfix(0)] E bang | Call | n; Call -> E l r";
    assert_eq!(outline(calls, "n plus n l r"), "(0.0 (0.3 n) plus (0.2 (1.0 (0.3 n) l r)))");
    assert_eq!(outline(calls, "n bang l r"), "(0.2 (1.0 (0.1 (0.3 n) bang) l r))");
    let compiled = compile(&spec(&format!("#![rewrite] #![lookahead(any)] {calls}"))).unwrap();
    assert!(compiled.open.is_empty());
}

#[test]
fn factoring_keeps_the_order_of_ties() {
    // The empty alternative stands between two that are factored in one group.
    let between = "S -> A b?; A -> (a | c) x | | (a | b)";
    assert_eq!(outline(between, "b"), "(0.0 (1.1) b)");
    assert_eq!(outline("S -> a | B | a; B -> a", "a"), "(0.0 a)");
    assert_eq!(outline("S -> B | a; B -> c | a", "a"), "(0.0 (1.1 a))");
    assert_eq!(outline("S -> A A; A -> a* | a b", "a a"), "(0.0 (1.0 a a) (1.0))");
    // As without the mark, though the outer `if` is the first to have a choice as written.
    let preferred = "S -> #[prefer] i S e S | i S | x";
    assert_eq!(outline(preferred, "i i x e x"), "(0.1 i (0.0 i (0.2 x) e (0.2 x)))");
}

#[test]
fn the_three_kinds_are_still_refused() {
    let refusal = |text| problems(&format!("#![rewrite] #![lookahead(any)] {text}"));
    assert_eq!(refusal("A -> A+ | a"), ["left recursion A A': Cycle"]);
    assert_eq!(refusal("A -> b? A x | a"), ["left recursion A: BehindEmpty"]);
    assert_eq!(refusal("A -> (a?)*"), ["empty body in A"]);
}

#[test]
fn without_the_marks_a_soft_keyword_is_explained_as_written() {
    let mut random = Random(14);
    let texts =
        std::iter::repeat_with(|| random.grammar_with_every_feature()).filter(|text| text.contains("soft"));
    for text in texts.take(12).chain([r#"#[soft("d")] token b; A -> d b | b a;"#.to_owned()]) {
        let spec = spec(&text.replace("#![rewrite]", ""));
        let Err(error) = compile(&spec) else { continue };
        let reports = ll1_core::explain::explain(&spec, &error);
        assert!(!reports.is_empty(), "{text}");
        for (_, message) in reports.iter().flat_map(|report| report.labels()) {
            assert!(!message.contains("b'"), "{message} in\n{text}");
        }
    }
}
