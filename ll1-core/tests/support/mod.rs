//! Reads the token notation, less its Rust, into a `Spec`. Include it with
//! `#[path = "../support/mod.rs"] mod support;`.
//!
//! ```text
//! #![rewrite] #![lookahead(2)] #![no_skip]
//! #[contextual] token KEY = "abc";      one or more of these characters
//! #[soft("a b")] token NAME;             it also takes the terminals a and b
//! token NUM = "0123456789" => {};       with an action
//! #[rewrite] pub Rule -> #[prefer] "a" (B | C => {})* NUM ** ","? | #[left(1)] Rule "+" Rule | error | ;
//! ```
//!
//! A name with no rule and no declaration is a token that matches its own name.

use ll1_core::compile::{
    Alternative, AlternativeId, Fixity, Item, ItemId, ItemKind, List, Notation, Operator, Pattern, RuleSpec,
    SkipSpec, Spec, TerminalKind, TerminalSpec,
};
use ll1_core::{RuleId, TerminalId};
use std::collections::BTreeMap;

/// Panics on a text that it cannot read.
pub fn spec(text: &str) -> Spec {
    let words = words(text);
    let heads = words.windows(2).filter(|pair| pair[1] == "->").map(|pair| pair[0]);
    let rules = heads.enumerate().map(|(index, name)| (name, RuleId::new(index))).collect();
    let spec = Spec {
        notation: Notation::Tokens,
        terminals: vec![TerminalSpec::end()],
        skips: vec![SkipSpec::white_space()],
        lexer: Default::default(),
        is_general: false,
        value_forms: Default::default(),
        rules: Vec::new(),
    };
    let mut reader =
        Reader { words: &words, rules, terminals: BTreeMap::new(), spec, alternatives: 0, items: 0 };
    let global = reader.attributes("#!");
    while !reader.words.is_empty() {
        reader.declaration(&global);
    }
    if global.contains_key("general") {
        reader.spec.make_general();
    }
    if global.contains_key("no_skip") {
        reader.spec.skips.clear();
    }
    reader.spec
}

fn words(text: &str) -> Vec<&str> {
    let is_letter = |character: char| character.is_alphanumeric() || "_'".contains(character);
    let mut words = Vec::new();
    let mut rest = text.trim_start();
    while let Some(first) = rest.chars().next() {
        let length = match first {
            '"' => rest[1..].find('"').expect("a closing quote") + 2,
            _ if is_letter(first) => rest.find(|character| !is_letter(character)).unwrap_or(rest.len()),
            _ if ["->", "=>", "**", "++", "#!", "{}"].iter().any(|pair| rest.starts_with(pair)) => 2,
            _ => first.len_utf8(),
        };
        words.push(&rest[..length]);
        rest = rest[length..].trim_start();
    }
    words
}

type Attributes<'text> = BTreeMap<&'text str, &'text str>;

struct Reader<'text> {
    words: &'text [&'text str],
    rules: BTreeMap<&'text str, RuleId>,
    terminals: BTreeMap<&'text str, TerminalId>,
    spec: Spec,
    alternatives: usize,
    items: usize,
}

impl<'text> Reader<'text> {
    fn next(&mut self) -> &'text str {
        self.words.split_off_first().expect("more text")
    }

    fn eat(&mut self, word: &str) -> bool {
        self.words.first() == Some(&word) && self.words.split_off_first().is_some()
    }

    fn expect(&mut self, word: &str) {
        assert!(self.eat(word), "expected `{word}` before {:?}", self.words);
    }

    fn attributes(&mut self, opener: &str) -> Attributes<'text> {
        let mut attributes = Attributes::new();
        while self.eat(opener) {
            self.expect("[");
            let name = self.next();
            let value = if self.eat("(") || self.eat("=") { self.next().trim_matches('"') } else { "" };
            self.eat(")");
            self.expect("]");
            attributes.insert(name, value);
        }
        attributes
    }

    fn action(&mut self) -> bool {
        self.eat("=>") && self.eat("{}")
    }

    fn declaration(&mut self, global: &Attributes<'text>) {
        let mut attributes = global.clone();
        attributes.extend(self.attributes("#"));
        let label = attributes.get("name").map(|&label| label.to_owned());
        if self.eat("token") {
            let name = self.next();
            let id = self.terminal(name).index();
            if self.eat("=") {
                let mut class: Vec<_> = self.next().trim_matches('"').chars().map(|one| (one, one)).collect();
                class.sort_unstable();
                let pattern = Box::new(Pattern::Class(class));
                self.spec.terminals[id].pattern =
                    Some(Pattern::Repeat { pattern, least: 1, most: None, lazy: false });
            }
            self.spec.terminals[id].has_action = self.action();
            self.spec.terminals[id].contextual = attributes.contains_key("contextual");
            self.spec.terminals[id].preferred = attributes.contains_key("prefer");
            let keywords = attributes
                .get("soft")
                .iter()
                .flat_map(|list| list.split(' '))
                .map(|word| self.terminal(word))
                .collect();
            self.spec.terminals[id].soft_keywords = keywords;
            self.spec.terminals[id].label = label;
        } else {
            let is_public = self.eat("pub");
            let is_entry = is_public || self.spec.rules.is_empty();
            let mut rule = RuleSpec { is_entry, is_public, label, ..RuleSpec::new(self.next()) };
            rule.rewrite = attributes.contains_key("rewrite");
            rule.allow_ambiguous = attributes.get("allow") == Some(&"ambiguous");
            match attributes.get("lookahead") {
                Some(&"any") => rule.any_lookahead = true,
                depth => rule.lookahead = depth.map_or(1, |depth| depth.parse().expect("a number")),
            }
            self.expect("->");
            rule.alternatives = self.alternatives(&mut rule.error_alternative);
            self.spec.rules.push(rule);
        }
        if !self.words.is_empty() {
            self.expect(";");
        }
    }

    fn alternatives(&mut self, error: &mut Option<usize>) -> Vec<Alternative> {
        let mut alternatives = Vec::new();
        loop {
            if self.eat("error") {
                *error = Some(alternatives.len());
                self.action();
            } else {
                alternatives.push(self.alternative());
            }
            if !self.eat("|") {
                return alternatives;
            }
        }
    }

    fn alternative(&mut self) -> Alternative {
        let attributes = self.attributes("#");
        let fixities = [
            ("left", Fixity::Left),
            ("right", Fixity::Right),
            ("nonassoc", Fixity::NonAssociative),
            ("prefix", Fixity::Prefix),
            ("postfix", Fixity::Postfix),
        ];
        let operator = fixities.into_iter().find_map(|(name, fixity)| {
            Some(Operator { fixity, precedence: attributes.get(name)?.parse().expect("a number") })
        });
        let id = AlternativeId::new(self.alternatives);
        self.alternatives += 1;
        let mut items = Vec::new();
        _ = self.eat("ε") || self.eat("epsilon");
        while self.words.first().is_some_and(|word| !["|", ")", ";", "=>"].contains(word)) {
            items.push(self.item());
        }
        let preferred = attributes.contains_key("prefer");
        Alternative { id, items, preferred, operator, has_action: self.action() }
    }

    fn item(&mut self) -> Item {
        let element = self.atom();
        let kind = match self.words.first() {
            Some(&"?") => {
                self.next();
                ItemKind::Optional(Box::new(element))
            }
            Some(&("*" | "+" | "**" | "++")) => {
                let operator = self.next();
                let separator = (operator.len() == 2).then(|| self.atom());
                let trailing = separator.is_some() && self.eat("?");
                let lazy = separator.is_none() && self.eat("?");
                let at_least_one = operator.starts_with('+');
                ItemKind::List(Box::new(List {
                    element,
                    at_least_one,
                    separator,
                    trailing,
                    lazy,
                    count: None,
                }))
            }
            _ => return element,
        };
        self.numbered(kind)
    }

    fn atom(&mut self) -> Item {
        let kind = match self.next() {
            "(" => {
                let alternatives = self.alternatives(&mut None);
                self.expect(")");
                ItemKind::Group(alternatives)
            }
            word => match self.rules.get(word) {
                Some(&rule) => ItemKind::Rule(rule),
                None => ItemKind::Terminal(self.terminal(word)),
            },
        };
        self.numbered(kind)
    }

    fn numbered(&mut self, kind: ItemKind) -> Item {
        self.items += 1;
        Item { id: ItemId::new(self.items - 1), kind }
    }

    fn terminal(&mut self, word: &'text str) -> TerminalId {
        *self.terminals.entry(word).or_insert_with(|| {
            let kind = if word.starts_with('"') { TerminalKind::Literal } else { TerminalKind::Token };
            self.spec.terminals.push(TerminalSpec { kind, ..TerminalSpec::literal(word.trim_matches('"')) });
            TerminalId::new(self.spec.terminals.len() - 1)
        })
    }
}
