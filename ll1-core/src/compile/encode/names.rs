//! The names in a table, and the notes that are printed below it.

use crate::TerminalId;
use crate::compile::{
    Compiled, Condition, Count, Fixity, Item, ItemKind, Lexeme, Pattern, Spec, TerminalKind, TerminalSpec,
    Test,
};
use crate::{Grammar, RuleId, Symbol, TerminalSet};
use ll1_runtime::__private::format::{GAP_IS_TESTED, IS_LITERAL};
use ll1_runtime::__private::pretty::escaped;

pub(super) struct Names {
    pub text: String,
    pub starts: Vec<u8>,
    pub terminals: Vec<u8>,
}

pub(super) fn encode(spec: &Spec, compiled: &Compiled) -> Names {
    let grammar = &compiled.scheme.grammar;
    let mut names = Names { text: String::new(), starts: vec![0; 4], terminals: Vec::new() };
    let has_ranges = spec.terminals.iter().any(|terminal| terminal.range.is_some());
    let mut add = |name: &str| {
        names.text.push_str(name);
        names.starts.extend((names.text.len() as u32).to_le_bytes());
    };
    let visible = &spec.terminals[..spec.visible_terminal_count()];
    for (id, terminal) in grammar.terminals().zip(visible) {
        add(&terminal.name);
        add(&if terminal.kind == TerminalKind::End {
            "$".into()
        } else if terminal.range.is_some() {
            terminal.name.clone()
        } else if spec.lexer.is_bytes && terminal.kind == TerminalKind::Literal && !terminal.name.is_ascii() {
            spec.print_text(&terminal.name)
        } else {
            grammar.spell(Symbol::Terminal(id))
        });
        add(&escaped(&worded(spec, terminal), usize::MAX));
        let only =
            terminal.name.parse().ok().filter(|_| has_ranges && terminal.kind == TerminalKind::Literal);
        let run = terminal.range.or(only.map(|only| (only, only))).filter(|_| terminal.label.is_none());
        add(&run.map_or(String::new(), |(first, last)| format!("{first}{last}")));
    }
    for rule in grammar.rules() {
        add(&spell_rule(spec, compiled, rule));
        let label = spec.rules.get(rule.index()).and_then(|rule| rule.label.as_deref());
        add(&escaped(label.unwrap_or_default(), usize::MAX));
    }
    grammar.tests().values().rev().for_each(|test| add(&spec.print_test(test)));
    add(&notes(spec, compiled));

    let tested = after_gap_tests(compiled);
    let mut sorted: Vec<(usize, &TerminalSpec)> = visible.iter().enumerate().collect();
    sorted.sort_by_key(|&(index, terminal)| (index == 0, terminal.label.as_ref().unwrap_or(&terminal.name)));
    for ((index, terminal), (ranked, _)) in visible.iter().enumerate().zip(sorted) {
        let [low, high] = (ranked as u16).to_le_bytes();
        let is_literal = terminal.kind == TerminalKind::Literal;
        let flags = (u8::from(is_literal) * IS_LITERAL)
            | (u8::from(tested.contains(TerminalId::new(index))) * GAP_IS_TESTED);
        let is_declared = spec.lexer.places.contains_key(&Lexeme::Terminal(TerminalId::new(index)));
        // Among equals the lower index wins, which for declared tokens is the order that `#![first_wins]` asks for.
        let is_anchored = terminal.pattern.as_ref().and_then(Pattern::is_anchored) == Some(true);
        let is_text = is_literal || terminal.pattern.as_ref().is_some_and(Pattern::is_anchored_text);
        let weights = match spec.lexer.first_wins {
            true => [terminal.contextual, terminal.preferred, is_anchored, !is_declared],
            false => [terminal.contextual, is_text, terminal.preferred, is_anchored],
        };
        let lexical_rank = weights.into_iter().fold(0, |rank, weight| rank << 1 | u8::from(weight));
        names.terminals.extend([flags, lexical_rank, low, high]);
    }
    names
}

/// The terminals that can come right after a test of the gap.
fn after_gap_tests(compiled: &Compiled) -> TerminalSet {
    let (grammar, mut terminals) = (&compiled.scheme.grammar, TerminalSet::new());
    for (id, production) in grammar.productions() {
        for (position, symbol) in production.body.iter().enumerate() {
            if let Symbol::Action(action) = symbol
                && let Some(Test { condition: Condition::Glued | Condition::LineBreak, .. }) =
                    grammar.tests().get(action)
            {
                terminals.insert_all(&compiled.sets.predict_set(id.rule, &production.body[position + 1..]));
            }
        }
    }
    terminals
}

/// The textbook's notation would put quotes around a name such as `List<X>`.
fn spell_rule(spec: &Spec, compiled: &Compiled, rule: RuleId) -> String {
    let scheme = &compiled.scheme;
    match spec.rules[scheme.role(rule).owner.index()].instance {
        Some(_) => scheme.grammar.rule_name(rule).to_owned(),
        None => scheme.grammar.spell(Symbol::Rule(rule)),
    }
}

fn worded(spec: &Spec, terminal: &TerminalSpec) -> String {
    match (&terminal.label, terminal.kind) {
        (Some(label), _) => label.clone(),
        (None, TerminalKind::End) => "end of input".into(),
        (None, TerminalKind::Token) => match terminal.range {
            Some((first, last)) => {
                [first, last].map(|end| format!("`{}`", spec.print_text(&end.to_string()))).join(" to ")
            }
            None => terminal.name.clone(),
        },
        (None, TerminalKind::Literal) => format!("`{}`", spec.print_text(&terminal.name)),
    }
}

/// What the cells cannot show.
fn notes(spec: &Spec, compiled: &Compiled) -> String {
    let grammar = &compiled.scheme.grammar;
    let mut notes = String::new();
    let rules = || grammar.rules().zip(&spec.rules);
    for (id, rule) in rules() {
        let mut operators: Vec<_> =
            rule.alternatives.iter().filter_map(|it| Some((it.operator?, it))).collect();
        operators.sort_by_key(|(operator, _)| operator.precedence);
        if !operators.is_empty() {
            notes += &format!("\n\nOperators of {}, weakest first:", spell_rule(spec, compiled, id));
        }
        for (operator, alternative) in operators {
            let fixity = match operator.fixity {
                Fixity::Left => "left",
                Fixity::Right => "right",
                Fixity::NonAssociative => "nonassoc",
                Fixity::Prefix => "prefix",
                Fixity::Postfix => "postfix",
            };
            notes +=
                &format!("\n{fixity}({}) {}", operator.precedence, items(spec, grammar, &alternative.items));
        }
    }
    let mut list = |title: &str, symbols: Vec<Symbol>| {
        if !symbols.is_empty() {
            notes += &format!("\n\n{title}: {}", grammar.spell_word(&symbols));
        }
    };
    for terminal in &spec.terminals {
        let keywords = terminal.soft_keywords.iter().copied().map(Symbol::Terminal);
        let title = if terminal.range.is_some() { "Shared parts" } else { "Soft keywords" };
        list(&format!("{title} of {}", terminal.name), keywords.collect());
    }
    let contextual = grammar.terminals().filter(|terminal| spec.terminals[terminal.index()].contextual);
    list("Contextual tokens", contextual.map(Symbol::Terminal).collect());
    let marked: Vec<_> =
        rules().filter(|(_, rule)| rule.rewrite).map(|(id, _)| spell_rule(spec, compiled, id)).collect();
    if !marked.is_empty() {
        notes += &format!("\n\nRewritten where needed: {}", marked.join(" "));
    }
    notes
}

fn items(spec: &Spec, grammar: &Grammar, items: &[Item]) -> String {
    items.iter().map(|inner| item(spec, grammar, inner)).collect::<Vec<_>>().join(" ")
}

fn item(spec: &Spec, grammar: &Grammar, Item { kind, .. }: &Item) -> String {
    match kind {
        &ItemKind::Terminal(terminal) => format!("{:?}", grammar.terminal_name(terminal)),
        &ItemKind::Rule(rule) => grammar.rule_name(rule).into(),
        ItemKind::Group(alternatives) => {
            let alternatives: Vec<String> =
                alternatives.iter().map(|it| items(spec, grammar, &it.items)).collect();
            format!("({})", alternatives.join(" | "))
        }
        ItemKind::Optional(inner) => item(spec, grammar, inner) + "?",
        ItemKind::Test(test) => spec.print_test(test),
        ItemKind::List(list) if list.count.is_some() => {
            item(spec, grammar, &list.element) + &list.count.map(Count::print).unwrap_or_default()
        }
        ItemKind::List(list) => {
            let (element, mark) =
                (item(spec, grammar, &list.element), if list.at_least_one { '+' } else { '*' });
            match &list.separator {
                None => format!("{element}{mark}{}", if list.lazy { "?" } else { "" }),
                Some(separator) => {
                    format!(
                        "{element} {mark}{mark} {}{}",
                        item(spec, grammar, separator),
                        if list.trailing { "?" } else { "" }
                    )
                }
            }
        }
    }
}
