//! Writes an alternative with its bindings and its action.

use super::code::{neighbours, pieces, tuple, variables, without_braces, words};
use super::locations::Location;
use super::plain::Symbol;
use super::syntax::{Action, Alternative, Binding, Edge, Item, selected};
use super::translation::Translation;
use crate::import::print::names::binding;
use ll1_core::RuleId;
use std::collections::BTreeSet;

/// Items, and what is made of their values.
#[derive(Clone, Copy)]
pub struct Sequence<'a> {
    items: &'a [Item<Symbol>],
    action: Option<&'a Action>,
    /// None for a group.
    rule: Option<RuleId>,
    /// Whether anything takes its value.
    is_needed: bool,
}

/// The variable for the value of each item, if the action names it, and the action's code.
struct Body {
    patterns: Vec<Option<String>>,
    code: String,
}

pub struct Writer<'a> {
    translation: &'a Translation<'a>,
    /// Whether a location may differ from lalrpop's.
    pub has_doubt: bool,
    /// The items whose span the action that is being written takes.
    spans: BTreeSet<String>,
}

impl<'a> Sequence<'a> {
    pub fn of(rule: RuleId, alternative: &'a Alternative<Symbol>) -> Self {
        Self {
            items: &alternative.items,
            action: alternative.action.as_ref(),
            rule: Some(rule),
            is_needed: true,
        }
    }

    fn group(items: &'a [Item<Symbol>], is_needed: bool) -> Self {
        Self { items, action: None, rule: None, is_needed }
    }
}

impl<'a> Writer<'a> {
    pub fn new(translation: &'a Translation<'a>) -> Self {
        Self { translation, has_doubt: false, spans: BTreeSet::new() }
    }

    pub fn sequence(&mut self, sequence: Sequence<'_>) -> String {
        let (items, translation) = (sequence.items, self.translation);
        let body = self.body(sequence);
        let real = Vec::from_iter((0..items.len()).filter(|&index| !self.is_mark(&items[index].symbol)));
        let outer = std::mem::take(&mut self.spans);
        let is_inlined = sequence.rule.is_none_or(|rule| translation.rules[rule.index()].written.is_inline);
        let mut values =
            self.marks(sequence, &body, &|index, edge| translation.locate(items, is_inlined, index, edge));
        let spans = std::mem::replace(&mut self.spans, outer);
        let is_implied = values.is_empty() && self.is_implied(sequence, &body, &real);
        let mut written = Vec::new();
        for index in real {
            let (span, pattern) = (translation.span_of(index), &body.patterns[index]);
            let mut item = if spans.contains(&span) { format!("{span} @ ") } else { String::new() };
            if let Some(pattern) = pattern.as_ref().filter(|_| !is_implied) {
                let name = pattern.trim_start_matches("mut ");
                if binding(name).is_some_and(|it| it == name) && name != "span" {
                    item += &format!("{pattern}:");
                } else {
                    let variable = translation.namer.unused(&format!("item{index}"));
                    item += &format!("{variable}:");
                    values.push([pattern.clone(), variable]);
                }
            }
            written.push(item + &self.symbol(&items[index].symbol, pattern.is_some()));
        }
        if !is_implied {
            written.push(format!("=> {}", self.block(sequence, values, &body)));
        } else if written.is_empty() {
            written.push("epsilon".to_owned());
        }
        written.join(" ")
    }

    fn is_mark(&self, symbol: &Symbol) -> bool {
        self.translation.empties.is_mark(symbol)
    }

    fn is_unit(&self, sequence: Sequence<'_>) -> bool {
        !sequence.is_needed
            || sequence.rule.is_some_and(|rule| self.translation.types.is_unit(&Symbol::Rule(rule)))
    }

    /// Whether the notation gives the same value with no action.
    fn is_implied(&self, sequence: Sequence<'_>, body: &Body, real: &[usize]) -> bool {
        let Translation { tokens, types, .. } = self.translation;
        let gives_value = |symbol: &Symbol| {
            let element =
                symbol.parts().map(|(part, _)| part).find(|part| !matches!(part, Symbol::Repeat(..)));
            match element.unwrap_or(symbol) {
                Symbol::Terminal(terminal) => {
                    let (token, is_alone) =
                        (&tokens.all[terminal], real.len() == 1 && sequence.rule.is_some());
                    !token.is_literal() || is_alone && !self.translation.counts_tokens()
                }
                other => !types.is_unit(other),
            }
        };
        let is_silent =
            |symbol: &Symbol| matches!(symbol, Symbol::Terminal(it) if tokens.all[it].is_literal());
        let fits = |&index: &usize| match body.patterns[index] {
            Some(_) => gives_value(&sequence.items[index].symbol),
            None => is_silent(&sequence.items[index].symbol),
        };
        let is_single = body.patterns.iter().flatten().count() == 1;
        sequence.action.is_none() && (self.is_unit(sequence) || is_single && real.iter().all(fits))
    }

    /// Puts names in the place of `<>`.
    fn body(&self, sequence: Sequence<'_>) -> Body {
        let chosen = selected(sequence.items);
        let mut patterns = vec![None; sequence.items.len()];
        let mut is_named = false;
        for (number, &index) in chosen.iter().enumerate() {
            patterns[index] = Some(match &sequence.items[index].binding {
                Binding::Pattern(pattern) => {
                    is_named = true;
                    pattern.to_string()
                }
                _ => self.translation.namer.unused(&format!("v{number}")),
            });
        }
        let without_mut =
            |pattern: &String| pattern.split_inclusive(['(', ' ']).filter(|&part| part != "mut ").collect();
        let names: Vec<String> = patterns.iter().flatten().map(without_mut).collect();
        let code = match sequence.action {
            None if self.is_unit(sequence) => String::new(),
            None => tuple(&names),
            Some(Action { code, .. }) => {
                let takes_turns = !is_named
                    && self.translation.release.deals_values()
                    && code.matches("<>").count() == names.len();
                match takes_turns {
                    true => code
                        .split("<>")
                        .zip(names.iter().map(String::as_str).chain([""]))
                        .flat_map(<[_; 2]>::from)
                        .collect(),
                    false => code.replace("<>", &names.join(", ")),
                }
            }
        };
        let named = variables(&code);
        for pattern in &mut patterns {
            pattern.take_if(|pattern| !words(pattern).any(|word| word != "mut" && named.contains(word)));
        }
        Body { patterns, code }
    }

    fn symbol(&mut self, symbol: &Symbol, is_needed: bool) -> String {
        let Translation { rules, tokens, context, namer, broken, .. } = self.translation;
        match symbol {
            _ if self.is_mark(symbol) => {
                let items = [Item { binding: Binding::None, symbol: symbol.clone() }];
                format!("({})", self.sequence(Sequence::group(&items, is_needed)))
            }
            Symbol::Terminal(terminal) => match &tokens.all[terminal] {
                token if is_needed && token.value_type.is_none() => {
                    let statements = context.statements(&[&*context.source].into()).concat();
                    let at = namer.unused("at");
                    let value = format!("{statements} {}.token({at})", context.source);
                    format!("({at} @ {} => {{ {} }})", token.symbol, value.trim_start())
                }
                token if is_needed && token.is_literal() && self.translation.counts_tokens() => {
                    format!("({0} => {{ {0} }})", token.symbol)
                }
                token => token.symbol.clone(),
            },
            Symbol::Rule(rule) => rules[rule.index()].name.clone(),
            Symbol::Group(items) => format!("({})", self.sequence(Sequence::group(items, is_needed))),
            Symbol::Repeat(element, count) => {
                let (inner, sign) = (self.symbol(element, is_needed), count.greedy().sign());
                if matches!(**element, Symbol::Repeat(..)) {
                    format!("({inner}){sign}")
                } else {
                    inner + sign
                }
            }
            Symbol::Error | Symbol::Location(_) => broken.clone(),
        }
    }

    /// The pattern and the code of each mark that has a use or an action.
    fn marks(
        &mut self,
        sequence: Sequence<'_>,
        body: &Body,
        locations: &dyn Fn(usize, Edge) -> Location,
    ) -> Vec<[String; 2]> {
        let mut values = Vec::new();
        for (index, (Item { symbol, .. }, pattern)) in sequence.items.iter().zip(&body.patterns).enumerate() {
            let acts = || symbol.parts().any(|(part, _)| matches!(part, Symbol::Rule(_)));
            if self.is_mark(symbol) && (pattern.is_some() || acts()) {
                let value = self.mark(symbol, &|edge| locations(index, edge));
                values.push([pattern.clone().unwrap_or_else(|| "_".to_owned()), value]);
            }
        }
        values
    }

    fn mark(&mut self, symbol: &Symbol, locations: &dyn Fn(Edge) -> Location) -> String {
        let sequence = match symbol {
            Symbol::Location(edge) => {
                let Location { code, is_exact } = locations(*edge);
                self.has_doubt |= !is_exact;
                self.spans.extend(variables(&code).into_iter().map(str::to_owned));
                return code;
            }
            Symbol::Group(items) if items.is_empty() => return "()".to_owned(),
            Symbol::Group(items) => Sequence::group(items, true),
            Symbol::Rule(rule) => Sequence::of(*rule, &self.translation.rules[rule.index()].alternatives[0]),
            _ => unreachable!("a mark holds only marks"),
        };
        let body = self.body(sequence);
        // Side by side, they see each other, and never lie in the wrong order.
        let is_crowded = sequence.items.len() > 1;
        let location = |_, edge| match is_crowded {
            true => Location { is_exact: false, ..locations(Edge::End) },
            false => locations(edge),
        };
        let values = self.marks(sequence, &body, &location);
        self.block(sequence, values, &body)
    }

    /// The action, after the statements that give it the context and these values.
    fn block(&self, sequence: Sequence<'_>, values: Vec<[String; 2]>, body: &Body) -> String {
        let Translation { context, types, .. } = self.translation;
        let (patterns, values): (Vec<_>, Vec<_>) = values.into_iter().map(<(_, _)>::from).unzip();
        let (patterns, values) = (tuple(&patterns), tuple(&values));
        let mut statements =
            context.statements(&variables(&values).into_iter().filter(|&it| it == context.source).collect());
        if patterns != "()" {
            statements.push(format!("let {patterns} = {values};"));
        }
        let bound =
            BTreeSet::from_iter(body.patterns.iter().flatten().flat_map(|pattern| variables(pattern)));
        statements.extend(context.statements(&(&variables(&body.code) - &bound)));
        let mut code = without_braces(&body.code).to_owned();
        for name in ["text", "span"].into_iter().filter(|name| !bound.contains(name) && !context.has(name)) {
            code = with_path(code, name);
        }
        // In lalrpop, `return` and `?` leave the action's own function.
        let result = sequence.rule.map_or("_", |rule| types.of_rule(rule));
        if sequence.action.is_some_and(|action| action.can_fail) {
            code = format!(
                "(|| -> {}::Fallible<{result}, {}> {})()?",
                self.translation.support,
                types.arguments,
                braces(&[], &code)
            );
        } else if neighbours(&code)
            .iter()
            .any(|it| ["return", "?"].contains(&it[1]) || it[1] == "try" && it[2] == "!")
        {
            code = format!("(|| -> {result} {})()", braces(&[], &code));
        }
        braces(&statements, &code)
    }
}

/// Code that starts on a line of its own has the statements on such lines too.
pub fn braces(statements: &[String], code: &str) -> String {
    let blanks = pieces(code).next().filter(|it| it.starts_with(char::is_whitespace)).unwrap_or(" ");
    let blanks = &blanks[blanks.rfind('\n').unwrap_or(0)..];
    let closer = if code.ends_with(char::is_whitespace) || code.is_empty() { "" } else { " " };
    let statements = String::from_iter(statements.iter().flat_map(|statement| [blanks, statement]));
    let rest = code.trim_start();
    format!("{{{statements}{}{rest}{closer}}}", if rest.is_empty() { " " } else { blanks })
}

/// In an action, `text` and `span` hide functions of those names. So a name that is only ever called gets a path.
fn with_path(code: String, name: &str) -> String {
    let all = neighbours(&code);
    let is_use = |&[before, piece, after]: &[&str; 3]| {
        piece == name && ![".", "::"].contains(&before) && ![":", "::"].contains(&after)
    };
    if all.iter().any(|it| is_use(it) && (it[2] != "(" || it[0] == "fn")) {
        return code;
    }
    all.iter().flat_map(|it| [if is_use(it) { "self::" } else { "" }, it[1]]).collect()
}
