//! The parts of a `Spec` as text in its own notation, less their types, bindings and actions.

use super::{Alternative, Count, Fixity, Item, ItemKind, Notation, Operator, Spec, TerminalKind, Test};
use crate::textbook::{spell_rule_name, spell_terminal_name};
use crate::{RuleId, TerminalId, TerminalSet};
use ll1_runtime::__private::RawInput;
use std::fmt::Write;

/// A rule that is wider than this gets a line for each alternative.
const MAX_RULE_WIDTH: usize = 72;

impl Spec {
    /// A whole rule with its attributes: on one line if that is short, else with a line for each alternative.
    pub fn print_rule(&self, rule: RuleId) -> String {
        let written = &self.rules[rule.index()];
        let mut alternatives: Vec<String> =
            written.alternatives.iter().map(|alternative| self.print_with_attributes(alternative)).collect();
        if let Some(position) = written.error_alternative {
            alternatives.insert(position.min(alternatives.len()), "error".to_owned());
        }
        let mut head = String::new();
        if self.notation == Notation::Tokens {
            if let Some(label) = &written.label {
                _ = write!(head, "#[name = {label:?}] ");
            }
            if written.is_hidden {
                head += "#[hidden] ";
            }
            if let Some(node) = written.node {
                _ = write!(head, "#[node({})] ", self.print_rule_name(node));
            }
            if written.no_skip {
                head += "#[no_skip] ";
            }
            if written.rewrite && !self.is_general {
                head += "#[rewrite] ";
            }
            if written.any_lookahead {
                head += if self.is_general { "" } else { "#[lookahead(any)] " };
            } else if written.lookahead > 1 || self.is_general {
                _ = write!(head, "#[lookahead({})] ", written.lookahead);
            }
            if written.is_public {
                head += "pub ";
            }
        }
        head += &self.print_rule_name(rule);
        let end = if self.notation == Notation::Tokens { ";" } else { "" };
        let line = format!("{head} -> {}{end}", alternatives.join(" | "));
        if line.chars().count() <= MAX_RULE_WIDTH {
            return line;
        }
        let between = format!("\n{} | ", " ".repeat(head.chars().count() + 1));
        format!("{head} -> {}{end}", alternatives.join(&between))
    }

    /// The symbols of an alternative, without its attributes.
    pub fn print_alternative(&self, alternative: &Alternative) -> String {
        match (alternative.items.as_slice(), self.notation) {
            ([], Notation::Textbook) => "ε".to_owned(),
            ([], Notation::Tokens) => "epsilon".to_owned(),
            (items, _) => items.iter().map(|item| self.print_item(item)).collect::<Vec<_>>().join(" "),
        }
    }

    /// An item with its EBNF operator.
    pub fn print_item(&self, item: &Item) -> String {
        match &item.kind {
            &ItemKind::Terminal(terminal) => self.print_in_rule(terminal),
            ItemKind::Test(test) => self.print_test(test),
            &ItemKind::Rule(rule) => self.print_rule_name(rule),
            ItemKind::Group(alternatives) => {
                let inner: Vec<String> =
                    alternatives.iter().map(|inner| self.print_with_attributes(inner)).collect();
                format!("({})", inner.join(" | "))
            }
            ItemKind::Optional(inner) => self.print_operand(inner) + "?",
            ItemKind::List(list) => {
                let element = self.print_operand(&list.element);
                let sign = if list.at_least_one { '+' } else { '*' };
                let trailing = if list.trailing { "?" } else { "" };
                match (&list.separator, list.count) {
                    (_, Some(count)) => element + &count.print(),
                    (Some(separator), _) => {
                        format!("{element} {sign}{sign} {}{trailing}", self.print_operand(separator))
                    }
                    (None, _) => format!("{element}{sign}{}", if list.lazy { "?" } else { "" }),
                }
            }
        }
    }

    /// A test, without the soft keywords that a token in it brings along.
    pub fn print_test(&self, test: &Test) -> String {
        let terminals = test.terminals().into_iter().flat_map(TerminalSet::iter);
        let soft: TerminalSet =
            terminals.flat_map(|it| &self.terminals[it.index()].soft_keywords).copied().collect();
        test.print(|terminal| (!soft.contains(terminal)).then(|| self.print_in_rule(terminal)))
    }

    fn print_in_rule(&self, terminal: TerminalId) -> String {
        if terminal == TerminalId::END { "EOF".to_owned() } else { self.print_terminal(terminal) }
    }

    /// A terminal as it stands in a rule; `$` for the end of input.
    pub fn print_terminal(&self, terminal: TerminalId) -> String {
        let written = &self.terminals[terminal.index()];
        match (written.kind, self.notation) {
            (TerminalKind::Literal, Notation::Tokens) if self.lexer.is_bytes && !written.name.is_ascii() => {
                format!("b\"{}\"", self.bytes_of(&written.name).escape_ascii())
            }
            (TerminalKind::Literal, Notation::Tokens) => format!("{:?}", written.name),
            (TerminalKind::Literal, Notation::Textbook) => {
                spell_terminal_name(&written.name, |name| self.rules.iter().any(|rule| rule.name == name))
            }
            _ => written.name.clone(),
        }
    }

    /// The input that a literal's name, or any other text of the lexer's characters, stands for.
    pub fn bytes_of(&self, text: &str) -> Vec<u8> {
        if self.lexer.is_bytes {
            text.chars().map(|character| character as u8).collect()
        } else {
            text.into()
        }
    }

    /// The inverse of `bytes_of`.
    pub fn text_of(&self, bytes: &[u8]) -> String {
        match self.lexer.is_bytes {
            true => bytes.iter().copied().map(char::from).collect(),
            false => String::from_utf8_lossy(bytes).into_owned(),
        }
    }

    /// A text as messages quote the input, with what is invisible escaped.
    pub fn print_text(&self, text: &str) -> String {
        let (bytes, mut printed) = (self.bytes_of(text), String::new());
        let input = if self.lexer.is_bytes { RawInput::Bytes(&bytes) } else { RawInput::Text(text) };
        input.push_escaped(&mut printed, usize::MAX);
        printed
    }

    /// A rule's name as it stands in a rule.
    pub fn print_rule_name(&self, rule: RuleId) -> String {
        let name = &self.rules[rule.index()].name;
        if self.notation == Notation::Textbook { spell_rule_name(name) } else { name.clone() }
    }

    /// An alternative with its attributes.
    pub fn print_with_attributes(&self, alternative: &Alternative) -> String {
        let prefer = if alternative.preferred { "#[prefer] " } else { "" };
        let operator = alternative.operator.map(|operator| operator.print() + " ").unwrap_or_default();
        format!("{prefer}{operator}{}", self.print_alternative(alternative))
    }

    /// An item that a further operator applies to.
    fn print_operand(&self, item: &Item) -> String {
        match item.kind {
            ItemKind::Optional(_) | ItemKind::List(_) => format!("({})", self.print_item(item)),
            _ => self.print_item(item),
        }
    }
}

impl Count {
    /// Its braces as they are written.
    pub fn print(self) -> String {
        match self.most {
            Some(most) if most == self.least => format!("{{{most}}}"),
            Some(most) => format!("{{{},{most}}}", self.least),
            None => format!("{{{},}}", self.least),
        }
    }
}

impl Operator {
    /// The attribute as it is written.
    pub fn print(self) -> String {
        let name = match self.fixity {
            Fixity::Left => "left",
            Fixity::Right => "right",
            Fixity::NonAssociative => "nonassoc",
            Fixity::Prefix => "prefix",
            Fixity::Postfix => "postfix",
        };
        format!("#[{name}({})]", self.precedence)
    }
}
