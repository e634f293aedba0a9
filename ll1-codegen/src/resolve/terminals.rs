//! Tokens, literals and skips.

use super::resolver::Resolver;
use super::{Definition, bindings, placeholder};
use crate::model::{Extent, SkipCode, TerminalCode};
use crate::parse::{Matcher, Skip, Symbol, Token, Until, unraw};
use crate::pattern;
use crate::report::Location;
use crate::rust::descendants;
use crate::text::Text;
use ll1_core::TerminalId;
use ll1_core::compile::automaton::Lexeme;
use ll1_core::compile::{Command, Pattern, SkipSpec, StandsFor, TerminalSpec};
use proc_macro2::{Delimiter, Group, Ident, TokenStream, TokenTree};
use quote::ToTokens;

impl Resolver<'_, '_> {
    pub(super) fn add_terminal(&mut self, spec: TerminalSpec, code: TerminalCode) -> TerminalId {
        let id = TerminalId::new(self.resolved.model.terminals.len());
        self.resolved.places.lexemes.insert(Lexeme::Terminal(id), Location::Tokens(code.span.into()));
        self.resolved.model.spec.terminals.push(spec);
        self.resolved.model.terminals.push(code);
        id
    }

    pub(super) fn has_own_lexer(&self) -> bool {
        self.syntax.token_type.is_some()
    }

    /// Refuses what only the built-in lexer can do.
    pub(super) fn needs_built_in_lexer(&mut self, place: Option<Extent>, what: &str) {
        if let Some(extent) = place.filter(|_| self.has_own_lexer()) {
            let message = format!(
                "{what} cannot be used with `lexer`\nhelp: your own lexer decides what the tokens are"
            );
            self.diagnostics.error(extent, message);
        }
    }

    pub(super) fn literal(&mut self, text: &Text) -> TerminalId {
        if let Some(&id) = self.literals.get(&text.value) {
            return id;
        }
        let spec = TerminalSpec { pattern: self.own_pattern(text), ..TerminalSpec::literal(&text.value) };
        let id = self.add_terminal(spec, TerminalCode::plain(text.span));
        self.literals.insert(text.value.clone(), id);
        id
    }

    /// The pattern of a literal that was given none.
    fn own_pattern(&mut self, text: &Text) -> Option<Pattern> {
        if text.value.is_empty() {
            let message =
                "a literal cannot be empty\nhelp: for an alternative that matches nothing, write `epsilon`";
            self.diagnostics.error(text.span, message);
        } else if !self.has_own_lexer() {
            return Some(self.literal_pattern(text));
        } else if !self.syntax.skipped_words.contains("token") {
            let source = &text.source;
            let message = format!(
                "{source} is not declared\nhelp: with `lexer`, say which of your tokens it is: `token {source} = …;`"
            );
            self.diagnostics.error(text.span, message);
        }
        None
    }

    pub(super) fn declare_token(&mut self, token: &Token) {
        let Token { attributes, name, lexing, .. } = token;
        let (id, earlier) = (TerminalId::new(self.resolved.model.terminals.len()), self.redeclared(token));
        let mut spec = match name {
            Symbol::Name(name) if earlier.is_some() => placeholder(&unraw(name)),
            Symbol::Literal(text) if earlier.is_some() => TerminalSpec::literal(&text.value),
            Symbol::Name(name) if self.define(name, Definition::Terminal(id)) => placeholder(&unraw(name)),
            Symbol::Name(_) => return,
            Symbol::Literal(text) if self.declare_literal(text, token, id) => {
                TerminalSpec { pattern: None, ..TerminalSpec::literal(&text.value) }
            }
            Symbol::Literal(_) => return,
        };
        let mut code = TerminalCode { docs: attributes.docs.clone(), ..TerminalCode::plain(name.span()) };
        self.apply_lexing(lexing, &mut spec, &mut code);
        spec.lexing.stands_for = earlier.map(StandsFor::Token);
        match (&token.matcher, self.has_own_lexer()) {
            (None, _) => {}
            (Some(Matcher::Literal), _) => {
                match name {
                    Symbol::Literal(text) => spec.pattern = self.own_pattern(text),
                    _ => self.needs_built_in_lexer(Some(name.span().into()), "a token with no pattern"),
                }
            }
            (Some(Matcher::Regex(text)), false) => {
                // A contextual word is a literal in all but its name, so `#![ignore_case]` holds for it.
                let pattern = match attributes.contextual.is_some() && is_word(&text.value) && (text.value.is_ascii() || !self.syntax.attributes.bytes) {
                    true => Some(self.literal_pattern(text)),
                    false => self.regex(text),
                };
                // A wrong attribute may have been meant to settle a tie.
                spec.pattern = pattern.filter(|_| !attributes.is_damaged);
            }
            (Some(Matcher::Variant(variant)), true) => code.variant = Some(variant.clone()),
            (Some(Matcher::Regex(text)), true) => self.diagnostics.error(
                text.span,
                "with `lexer`, a token is picked out by a Rust pattern\nhelp: write one such as `Token::Name`",
            ),
            (Some(Matcher::Variant(variant)), false) => self.report_missing_lexer(variant),
        }
        self.needs_built_in_lexer(attributes.contextual, "`#[contextual]`");
        self.needs_built_in_lexer(
            attributes.not_before.as_ref().map(|text| text.span.into()),
            "`#[not_before]`",
        );
        self.needs_built_in_lexer(attributes.prefer, "`#[prefer]` on a token");
        let until = lexing.until.as_ref().map(|until| match until {
            Until::Function(path) => extent(path),
            Until::Block(block) => block.span().into(),
        });
        self.needs_built_in_lexer(until, "`until`");
        if let Some(class) = attributes.not_before.as_ref().filter(|_| until.is_some()) {
            let message = "`#[not_before]` cannot be used with `until`\nhelp: let the function decide where the token ends";
            self.diagnostics.error(class.span, message);
        }
        if earlier.is_some() && (token.value_type.is_some() || token.action.is_some()) {
            let message = "this token is declared in another mode too, and its first declaration gives its value\n\
                help: write the type and the action only there";
            self.diagnostics.error(name.span(), message);
        } else if let Symbol::Name(_) = name {
            self.token_value(token, &spec.name, &mut code);
        }
        // Without its pattern, the action would use names that nothing binds.
        let is_lost = token.matcher.is_none()
            || matches!(token.matcher, Some(Matcher::Variant(_))) != self.has_own_lexer();
        code.action.take_if(|_| is_lost);
        if is_lost && matches!(name, Symbol::Name(_)) || code.value_type.is_some() != code.action.is_some() {
            self.resolved.unknown_types.terminals.push(id);
        }
        spec.label = attributes.label.clone();
        spec.contextual = attributes.contextual.is_some();
        spec.not_before = attributes.not_before.as_ref().and_then(|text| self.class(text));
        spec.preferred = attributes.prefer.is_some();
        spec.has_action = code.action.is_some();
        if attributes.allow_unused || earlier.is_some() || spec.lexing.commands.contains(&Command::More) {
            self.resolved.allowed.insert(Definition::Terminal(id));
        }
        self.declared(Lexeme::Terminal(id), token.place, attributes.allow_lexical);
        self.add_terminal(spec, code);
    }

    /// `token "+";` or `token "+" = Token::Plus;`. Tells whether the literal is new.
    fn declare_literal(&mut self, text: &Text, token: &Token, id: TerminalId) -> bool {
        let source = &text.source;
        if self.literals.contains_key(&text.value) {
            self.diagnostics.error(text.span, format!("{source} is declared twice"));
            return false;
        }
        if !self.has_own_lexer() && matches!(token.matcher, Some(Matcher::Regex(_))) {
            let message = format!(
                "a token with a pattern needs a name\n\
                 help: write `token NAME = …;`; the literal {source} needs no declaration"
            );
            self.diagnostics.error(text.span, message);
            return false;
        }
        if token.value_type.is_some() || token.action.is_some() {
            let message =
                "a literal has no type and no action\nhelp: give the token a name: `token NAME: Type = …;`";
            self.diagnostics.error(text.span, message);
        }
        self.literals.insert(text.value.clone(), id);
        true
    }

    fn report_missing_lexer(&mut self, variant: &TokenStream) {
        let is_path = variant.to_string().contains("::");
        let is_token = |part: &Ident| {
            self.syntax.tokens.iter().any(|token| matches!(&token.name, Symbol::Name(name) if name == part))
        };
        let part = descendants(variant.clone()).find_map(|token| match token {
            TokenTree::Ident(name) if !is_path && is_token(&name) => Some(name),
            _ => None,
        });
        if let Some(part) = part {
            let message = format!(
                "a token is one pattern in a string, not a rule over other tokens as in a PEG\n\
                 help: a pattern can name another, as in `r\"(?&{part})+\"`; declare one that is only a part \
                 with `fragment`"
            );
            return self.diagnostics.error(extent(variant), message);
        }
        // One missing `lexer` is one mistake, however many tokens rely on it.
        if !is_path || !std::mem::replace(&mut self.lacks_lexer, true) {
            let message = "the pattern of a token is a string, such as `r\"[0-9]+\"`\n\
                help: to take tokens from your own lexer, name their type first: `lexer Token;`";
            self.diagnostics.error(extent(variant), message);
        }
    }

    fn token_value(&mut self, token: &Token, name: &str, code: &mut TerminalCode) {
        (code.value_type, code.action) = (token.value_type.clone(), token.action.clone());
        match (&token.value_type, &token.action) {
            (None, Some(_)) => {
                let message = format!(
                    "`{name}` has an action but no type\nhelp: say what the action gives: `token {name}: Type = …`"
                );
                self.diagnostics.error(token.name.span(), message);
            }
            (Some(value_type), None) => {
                let payload = code.variant.as_ref().and_then(bindings::only_binding);
                if let Some(payload) = payload {
                    let mut braces = Group::new(Delimiter::Brace, payload.to_token_stream());
                    braces.set_span(payload.span());
                    code.action = Some(braces);
                    return;
                }
                let text_types = if self.syntax.attributes.bytes {
                    ["&[u8]", "&'input[u8]"]
                } else {
                    ["&str", "&'inputstr"]
                };
                if text_types.contains(&value_type.to_string().replace(' ', "").as_str()) {
                    code.value_type = None;
                    return;
                }
                let help = match (&token.matcher, &code.variant) {
                    (_, Some(_)) => {
                        "bind the value with one name, as in `Token::Number(n)`, or add `=> { … }`"
                    }
                    (Some(Matcher::Regex(_)), _) => {
                        "add one that makes the value from `text`: `=> { text.parse()? }`"
                    }
                    _ => return,
                };
                self.diagnostics
                    .error(extent(value_type), format!("`{name}` has a type but no action\nhelp: {help}"));
            }
            _ => {}
        }
    }

    pub(super) fn declare_skips(&mut self) {
        let attributes = &self.syntax.attributes;
        self.needs_built_in_lexer(attributes.ignore_case, "`#![ignore_case]`");
        self.needs_built_in_lexer(attributes.partial, "`#![partial]`");
        self.needs_built_in_lexer(attributes.no_skip, "`#![no_skip]`");
        self.needs_built_in_lexer(attributes.contextual, "`#![contextual]`");
        self.needs_built_in_lexer(attributes.scannerless, "`#![scannerless]`");
        self.needs_built_in_lexer(attributes.first_wins, "`#![first_wins]`");
        for skip @ Skip { keyword, name, pattern, lexing, place, allow_lexical } in &self.syntax.skips {
            let span = pattern.as_ref().map_or(keyword.span(), |text| text.span);
            let whole = Extent { first: keyword.span(), last: span };
            self.needs_built_in_lexer(Some(whole), "`skip`");
            if attributes.no_skip.is_some() {
                self.diagnostics
                    .error(whole, "this `skip` contradicts `#![no_skip]`\nhelp: remove one of them");
            }
            self.resolved.model.written_skips.insert(*place, (name.clone(), None));
            let Some(text) = pattern.as_ref().filter(|_| self.is_plain(skip)) else { continue };
            let Some(pattern) = self.regex(text) else { continue };
            let (until, mode) = (lexing.until.clone(), self.mode_of(lexing));
            let lexeme = Lexeme::Skip(self.resolved.model.skips.len());
            self.declared(lexeme, *place, *allow_lexical);
            let model = &mut self.resolved.model;
            self.resolved.places.lexemes.insert(lexeme, Location::Tokens(whole));
            model.written_skips.insert(*place, (name.clone(), Some(pattern.clone())));
            model.spec.skips.push(SkipSpec { pattern, has_until: until.is_some(), is_default: false, mode });
            model.skips.push(SkipCode { until });
        }
    }

    fn declared(&mut self, lexeme: Lexeme, place: usize, allow_lexical: bool) {
        let lexer = &mut self.resolved.model.spec.lexer;
        lexer.places.insert(lexeme, place);
        if allow_lexical {
            lexer.allowed.insert(lexeme);
        }
    }

    fn literal_pattern(&self, text: &Text) -> Pattern {
        pattern::literal(
            &text.value,
            self.syntax.attributes.ignore_case.is_some(),
            self.syntax.attributes.bytes,
        )
    }
}

fn is_word(pattern: &str) -> bool {
    !pattern.is_empty()
        && pattern.chars().all(|character| character.is_alphanumeric() || "_-".contains(character))
}

/// From the first token to the last.
fn extent(tokens: &TokenStream) -> Extent {
    let mut spans = tokens.clone().into_iter().map(|token: TokenTree| token.span());
    let first = spans.next().unwrap_or_else(proc_macro2::Span::call_site);
    Extent { first, last: spans.last().unwrap_or(first) }
}
