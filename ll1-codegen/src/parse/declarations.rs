//! Rules, tokens, `skip`, `fragment`, `context` and `lexer`, and how to find the next of them after a mistake.

use super::attributes::Site;
use super::cursor::Cursor;
use super::modes::{is_at_block, is_at_commands, is_at_mode, is_at_state};
use super::parameters::past_parameters;
use super::types::{Before, end_of_type, take_generics, take_type};
use super::units::is_at_extension;
use super::uses::is_at_use;
use super::{
    Alternative, Attributes, Confidence, Fragment, GrammarReader, Matcher, Origin, Rule, Skip, Symbol,
    Syntax, Token, WrittenLexing, fragments, lalrpop, peg, unraw,
};
use crate::model::Context;
use crate::report::nearest;
use crate::rust::types::{unnamed_part, unsized_start};
use crate::unknown::unknown_type;
use ll1_core::compile::LayoutSpec;
use proc_macro2::{Delimiter, Ident, TokenStream, TokenTree};

const KEYWORDS: [&str; 6] = ["token", "skip", "fragment", "context", "lexer", "pub"];
/// What other notations have in place of `->`.
const WRONG_ARROWS: [&str; 6] = ["::=", ":=", "<-", "=>", "=", ":"];

/// Whether a type that could not be read stood before a rule's arrow.
#[derive(PartialEq, Eq)]
enum Arrow {
    Plain,
    AfterBrokenType,
}

/// The keywords that the grammar defines as rules or tokens.
pub fn redefined_keywords(start: &Cursor) -> Vec<&'static str> {
    let (mut found, mut cursor, mut is_after_token) = (Vec::new(), start.clone(), false);
    while !cursor.is_at_end() {
        if is_after_token || is_rule_head(&cursor) {
            found.extend(
                KEYWORDS.into_iter().chain(["do", "mode", "state"]).filter(|keyword| cursor.is_word(keyword)),
            );
        }
        is_after_token = cursor.is_word("token");
        cursor.advance();
    }
    found
}

/// Whether `Name ->` or `Name: Type ->` comes next, perhaps with parameters.
fn is_rule_head(cursor: &Cursor) -> bool {
    let next = past_parameters(&cursor.ahead(1));
    // `-> { … }` is rather an action with the wrong arrow.
    let is_arrow = |cursor: &Cursor| cursor.is("->") && !cursor.ahead(2).is_group(Delimiter::Brace);
    cursor.is_name()
        && if next.is_colon() {
            end_of_type(next.ahead(1), Before::Arrow).is_some_and(|end| is_arrow(&end))
        } else {
            is_arrow(&next) || next.is("::=")
        }
}

/// The keyword that comes next, unless it is the name of a rule there.
fn keyword(cursor: &Cursor) -> Option<&'static str> {
    let next = cursor.ahead(1);
    let is_name =
        next.is("->") || !next.is_path_separator() && WRONG_ARROWS.iter().any(|arrow| next.is(arrow));
    let by_shape = [("mode", is_at_mode(cursor)), ("state", is_at_state(cursor))].into_iter().find(|it| it.1);
    KEYWORDS.into_iter().find(|keyword| !is_name && cursor.is_word(keyword)).or(by_shape.map(|it| it.0))
}

fn is_at_skip_name(cursor: &Cursor) -> bool {
    cursor.is_name() && cursor.ahead(1).is("=") && !cursor.ahead(1).is("=>")
}

impl GrammarReader<'_> {
    /// Whether a declaration starts here, though no `;` came before it.
    pub(super) fn is_at_declaration(&self, cursor: &Cursor) -> bool {
        let cursor = cursor.past_attributes();
        let next = cursor.ahead(1);
        // A token's pattern may be a path, such as `lexer::Token::Plus`.
        if next.is_path_separator() && !next.is("::=") {
            return false;
        }
        match keyword(&cursor).filter(|keyword| !self.redefined.contains(keyword)) {
            Some("mode" | "state") => true,
            Some("token" | "skip")
                if next.is_string()
                    && (is_at_commands(&next.ahead(1)) || is_at_block(&next.ahead(1), "if")) =>
            {
                true
            }
            Some("token") if next.is_string() && next.ahead(1).is(";") => true,
            Some("token") => next.ahead(1).is_colon() || next.ahead(1).is("=") && !next.ahead(1).is("=>"),
            Some("skip") if is_at_skip_name(&next) => true,
            Some("skip") => {
                let after = next.ahead(1).past_attributes();
                let is_last = after.is(";") || keyword(&after).is_some() || is_rule_head(&after);
                next.is_string() && (is_last || after.is_word("until"))
            }
            Some("fragment") => next.ahead(1).is("=") && !next.ahead(1).is("=>") || is_rule_head(&next),
            Some("context") => next.is("<") || next.ahead(1).is_colon(),
            Some("lexer") => end_of_type(next, Before::Other).is_some_and(|end| end.is(";")),
            Some(_) => is_rule_head(&next),
            None if cursor.is_word("override") && is_rule_head(&next) => true,
            None => is_rule_head(&cursor) || is_at_extension(&cursor),
        }
    }

    fn is_at_boundary(&self, cursor: &Cursor) -> bool {
        cursor.is_at_end() || cursor.is(";") || self.is_at_declaration(cursor)
    }

    /// Reads one declaration, and takes at least one token.
    pub(super) fn declaration(&mut self, cursor: &mut Cursor, syntax: &mut Syntax) {
        let attributes = self.take_attributes(cursor, Site::Rule);
        let origin = Origin { unit: self.unit, change: self.take_override(cursor) };
        let keyword =
            is_at_use(cursor).then_some("use").or(keyword(cursor).filter(|&keyword| keyword != "pub"));
        let site = match keyword {
            // `NAME = …` is a token without its keyword.
            None if cursor.ahead(1).is("=") && !cursor.is_word("pub") => Site::Token,
            None => Site::Rule,
            Some("token") => Site::Token,
            Some("skip") => Site::Skip,
            Some("fragment") => Site::Fragment,
            Some(_) => Site::Setting,
        };
        let attributes = Attributes { origin, ..self.check_attributes(attributes, site) };
        // What was meant for the whole grammar may have ended up here.
        syntax.attributes.is_damaged |=
            attributes.is_damaged && syntax.rules.is_empty() && site != Site::Token;
        let mut disabled = Syntax::default();
        let is_enabled = self.is_enabled(&attributes);
        let syntax = if is_enabled { syntax } else { &mut disabled };
        let start = cursor.clone();
        let outcome = match keyword {
            None => self.rule(cursor, attributes, syntax),
            Some("token") => self.token(cursor, attributes, syntax),
            Some("skip") => self.skip(cursor, &attributes, syntax),
            Some("fragment") => self.fragment(cursor, &attributes, syntax),
            Some("use") => self.use_of_part(cursor, is_enabled),
            Some("context") => self.context(cursor, syntax),
            Some("mode") => self.mode(cursor, syntax),
            Some("state") => self.state(cursor, syntax),
            Some(_) => self.lexer(cursor, syntax),
        };
        if outcome.is_none() {
            cursor.take_while(|cursor| !self.is_at_boundary(cursor));
            let words = start.up_to(cursor).into_iter().filter_map(|token| match token {
                TokenTree::Ident(word) => Some(unraw(&word)),
                _ => None,
            });
            syntax.skipped_words.extend(words);
        } else if !cursor.is(";") && keyword != Some("mode") {
            if self.is_at_boundary(cursor) {
                let what = keyword.map_or("rule".to_owned(), |keyword| format!("`{keyword}` declaration"));
                self.error(cursor.previous_span(), format!("missing `;` after this: it ends the {what}"));
            } else {
                self.expected(cursor, "`;`");
                cursor.take_while(|cursor| !self.is_at_boundary(cursor));
            }
        }
        cursor.take(";");
        self.is_quiet = false;
    }

    /// Reports what is missing, if it is.
    pub(super) fn require<T>(&mut self, found: Option<T>, cursor: &Cursor, wanted: &str) -> Option<T> {
        if found.is_none() {
            self.expected(cursor, wanted);
        }
        found
    }

    fn rule(&mut self, cursor: &mut Cursor, mut attributes: Attributes, syntax: &mut Syntax) -> Option<()> {
        let is_public = keyword(cursor) == Some("pub") && cursor.advance().is_some();
        if is_public && let Some(restriction) = cursor.take_group(Delimiter::Parenthesis) {
            let message =
                "a rule takes plain `pub`\nhelp: to hide the parser, put the grammar in a private `mod`";
            self.error(restriction.span(), message);
        }
        if cursor.is("<") {
            // In `<X>: X -> …;` the type must not pass for the head of the next rule.
            self.expected(cursor, "the name of the rule");
            cursor.take_while(|cursor| !cursor.is(";"));
            return None;
        }
        let name =
            self.require(cursor.take_name(), cursor, "a rule, `token`, `skip`, `context` or `lexer`")?;
        if let Some(help) = peg::rule(&name.to_string(), cursor) {
            self.error(name.span(), format!("this is a rule of another parser generator\n{help}"));
            return None;
        }
        if let Some(help) = lalrpop::declaration(&name.to_string(), cursor) {
            self.error(name.span(), format!("`{name}` starts no declaration here\n{help}"));
            return None;
        }
        let parameters = self.parameters(cursor)?;
        let is_extension = self.take_extension(cursor, &name, &mut attributes);
        let mut value_type = None;
        if let Some(end) = end_of_type(cursor.clone(), Before::Arrow).filter(|end| end.is("->"))
            && nearest(&name.to_string(), KEYWORDS).is_none()
        {
            self.error(
                name.span(),
                format!("expected `:` between `{name}` and its type, or `->` and its alternatives"),
            );
            (value_type, *cursor) = (Some(cursor.up_to(&end)), end);
        } else if cursor.is_colon() {
            let mut after = cursor.ahead(1);
            let found = take_type(&mut after, Before::Arrow);
            let has_arrow = ["->", "::=", ":=", "<-"].iter().any(|arrow| after.is(arrow));
            if found.is_some() && (has_arrow || after.is("=") && !after.is("=>")) {
                (value_type, *cursor) = (found, after);
            }
        }
        let unread = self.lalrpop_body(cursor, &name);
        if unread.is_none() && !is_extension && self.arrow(cursor, &name)? == Arrow::AfterBrokenType {
            value_type = Some(unknown_type());
        }
        let value_type = value_type.map(|written| self.value_type(written));
        let written = value_type.as_ref().map(ToString::to_string).unwrap_or_default();
        self.gives_number =
            written.strip_prefix(['i', 'u']).is_some_and(|bits| bits == "size" || bits.parse::<u8>().is_ok());
        let alternatives = unread.map_or_else(|| self.alternatives(cursor, 0), |unread| vec![unread]);
        let rules = if parameters.is_empty() { &mut syntax.rules } else { &mut syntax.templates };
        rules.push(Rule { attributes, is_public, name, parameters, value_type, alternatives });
        Some(())
    }

    /// Takes `=` and a body in lalrpop's way as one mistake, and gives an alternative to stand for it.
    fn lalrpop_body(&mut self, cursor: &mut Cursor, name: &Ident) -> Option<Alternative> {
        if !lalrpop::is_at_body(cursor) {
            return None;
        }
        let extent = cursor.span().into();
        self.error(extent, lalrpop::body_message(&name.to_string()));
        cursor.advance();
        if cursor.take_group(Delimiter::Brace).is_none() {
            cursor.take_while(|cursor| !cursor.is(";"));
        }
        // lalrpop needs no `;` after braces.
        self.is_quiet = true;
        Some(Alternative {
            attributes: Attributes::default(),
            items: Vec::new(),
            span_bindings: Default::default(),
            is_in_part: false,
            name: None,
            action: None,
            extent,
            confidence: Confidence::Guessed,
        })
    }

    /// The type of a rule or token. Generated functions pass its values to each other, so they must name it.
    pub(super) fn value_type(&mut self, written: TokenStream) -> TokenStream {
        if let Some(span) = unsized_start(&written) {
            let message = "the type of a rule or token needs a size\nhelp: put it behind `&`, or in a `Box`";
            self.error(span, message);
            return unknown_type();
        }
        let Some(part) = unnamed_part(written.clone()) else { return fragments::in_type(written) };
        let message = if part == "impl" {
            "`impl Trait` cannot be the type of a rule or token\n\
             help: name the type, or box the value: `Box<dyn Trait + 'input>`, with `Box::new(…)` in the actions"
        } else {
            "`_` cannot stand in the type of a rule or token\nhelp: write the type in full"
        };
        self.error(part.span(), message);
        unknown_type()
    }

    /// Takes the arrow of a rule, or whatever stands in its place.
    fn arrow(&mut self, cursor: &mut Cursor, name: &Ident) -> Option<Arrow> {
        let first = cursor.span();
        if cursor.take("->") {
            return Some(Arrow::Plain);
        }
        let mut rest = cursor.clone();
        rest.take_while(|cursor| !["->", ";", "|", "=>"].iter().any(|end| cursor.is(end)));
        if cursor.is_colon() && rest.is("->") {
            let message = format!("expected one type between `{name}:` and `->`");
            self.error(rest.since(first), message);
            *cursor = rest.ahead(2);
            return Some(Arrow::AfterBrokenType);
        }
        if name == "token" {
            self.expected(cursor, "the name of the token");
            return None;
        } else if let Some(wrong) = WRONG_ARROWS.into_iter().find(|wrong| cursor.take(wrong)) {
            let is_path = cursor.ahead(1).is_path_separator();
            let mut message =
                format!("the arrow of a rule is `->`, not `{wrong}`\nhelp: write `{name} -> …;`");
            let is_raw = cursor.clone().take_string().is_some_and(|text| text.is_raw());
            if wrong == "=" && (is_raw || is_path) {
                message = format!(
                    "a token is declared with its keyword\nhelp: write `token {name} = …;`\nhelp: or, for a rule, `{name} -> …;`"
                );
            } else if wrong == ":" {
                message += &format!(", or with a type, `{name}: Type -> …;`");
            } else if wrong == "=" && cursor.is_string() {
                message += &format!("\nhelp: a token is declared with its keyword: `token {name} = …;`");
            }
            self.error(cursor.since(first), message);
            // Such a rule is more likely a token.
            if wrong == "="
                && (is_path || cursor.is_string() && [";", "=>"].iter().any(|end| cursor.ahead(1).is(end)))
            {
                return None;
            }
            // What follows a `:` may still start with a type, and likely does if there are actions.
            if wrong == ":" {
                self.is_quiet = true;
                let mut rest = cursor.clone();
                rest.take_while(|cursor| !cursor.is(";") && !cursor.is("=>"));
                return Some(if rest.is("=>") { Arrow::AfterBrokenType } else { Arrow::Plain });
            }
        } else if cursor.is("!") {
            let message = format!(
                "`{name}!` cannot be expanded inside a grammar\nhelp: write the rules, or the string, in place"
            );
            self.error(name.span(), message);
            return None;
        } else if let Some(meant) = nearest(&name.to_string(), KEYWORDS) {
            self.error(name.span(), format!("`{name}` starts no declaration\nhelp: did you mean `{meant}`?"));
            return None;
        } else {
            self.expected(cursor, &format!("`->` after `{name}`"));
            if is_rule_head(cursor) || cursor.ahead(1).is("=") || cursor.is(";") {
                return None;
            }
            self.is_quiet = true;
        }
        Some(Arrow::Plain)
    }

    fn token(&mut self, cursor: &mut Cursor, attributes: Attributes, syntax: &mut Syntax) -> Option<()> {
        cursor.advance();
        let name =
            cursor.take_name().map(Symbol::Name).or_else(|| self.take_literal(cursor).map(Symbol::Literal));
        let name = self.require(name, cursor, "the name of the token")?;
        let mut token = Token {
            attributes,
            place: syntax.tokens.len() + syntax.skips.len(),
            name,
            value_type: None,
            matcher: None,
            lexing: WrittenLexing { mode: self.mode.clone(), ..WrittenLexing::default() },
            action: None,
        };
        let is_layout = |name| LayoutSpec::TERMINALS.iter().any(|&(own, _)| own == unraw(name));
        let has_own_matcher = match &token.name {
            Symbol::Name(name) => syntax.attributes.indentation.is_some() && is_layout(name),
            Symbol::Literal(_) => true,
        };
        let outcome = self.token_definition(cursor, &mut token, has_own_matcher);
        if outcome.is_none() {
            token.matcher = None;
        }
        syntax.tokens.push(token);
        outcome
    }

    fn token_definition(
        &mut self,
        cursor: &mut Cursor,
        token: &mut Token,
        has_own_matcher: bool,
    ) -> Option<()> {
        let has_tail =
            has_own_matcher && (cursor.is("->") || cursor.is_word("if") || cursor.is_word("until"));
        if has_tail || (has_own_matcher || token.attributes.allow_unused) && self.is_at_boundary(cursor) {
            (token.matcher, token.lexing) = (Some(Matcher::Literal), self.lexing(cursor)?);
            return Some(());
        }
        if cursor.is_colon() && cursor.take(":") {
            let written = self.require(take_type(cursor, Before::Other), cursor, "a type")?;
            token.value_type = Some(self.value_type(written));
        }
        let has_equals = !cursor.is("=>") && cursor.take("=");
        self.require(has_equals.then_some(()), cursor, "`=` and the pattern of the token")?;
        let matcher = self.take_pattern(cursor).map(Matcher::Regex).or_else(|| {
            // With no `state`, an `if` is part of the Rust pattern, and sees its variables.
            let is_guard = |cursor: &Cursor| self.has_state && is_at_block(cursor, "if");
            let variant = self.take_code(cursor, |it| {
                it.is("=>") || it.is_word("until") || is_guard(it) || is_at_commands(it)
            });
            variant.map(|variant| Matcher::Variant(fragments::in_guarded_pattern(&variant)))
        });
        token.matcher = Some(self.require(matcher, cursor, "a pattern, such as `r\"[0-9]+\"`")?);
        token.lexing = self.lexing(cursor)?;
        token.action = self.action(cursor, false).map(|(action, _)| action);
        self.require(self.is_at_boundary(cursor).then_some(()), cursor, "`;`")
    }

    fn fragment(&mut self, cursor: &mut Cursor, attributes: &Attributes, syntax: &mut Syntax) -> Option<()> {
        cursor.advance();
        let name = self.require(cursor.take_name(), cursor, "the name of the fragment")?;
        let pattern = self
            .require(cursor.take("=").then_some(()), cursor, "`=` and the pattern of the fragment")
            .and_then(|()| {
                let pattern = self.take_pattern(cursor);
                self.require(pattern, cursor, "a pattern, such as `r\"[0-9]+\"`")
            });
        let outcome = pattern.is_some().then_some(());
        syntax.fragments.push(Fragment {
            name,
            pattern,
            allow_unused: attributes.allow_unused,
            origin: attributes.origin,
        });
        outcome
    }

    fn skip(&mut self, cursor: &mut Cursor, attributes: &Attributes, syntax: &mut Syntax) -> Option<()> {
        let keyword = cursor.take_name()?;
        let name = is_at_skip_name(cursor).then(|| cursor.take_name().filter(|_| cursor.take("="))).flatten();
        let pattern = self.take_pattern(cursor);
        let pattern = self.require(pattern, cursor, "a pattern, such as `r\"\\s+\"`");
        let lexing = pattern.as_ref().and_then(|_| self.lexing(cursor));
        let outcome = lexing.is_some().then_some(());
        syntax.skips.push(Skip {
            place: syntax.tokens.len() + syntax.skips.len(),
            allow_lexical: attributes.allow_lexical,
            keyword,
            name,
            pattern: outcome.and(pattern),
            lexing: lexing.unwrap_or_default(),
        });
        outcome
    }

    fn context(&mut self, cursor: &mut Cursor, syntax: &mut Syntax) -> Option<()> {
        let keyword = cursor.take_name()?;
        // Whatever goes wrong, the parse functions keep their parameter.
        let name = Ident::new("__context", keyword.span());
        let mut context = Context {
            name,
            value_type: unknown_type(),
            generics: Vec::new(),
            predicates: TokenStream::new(),
        };
        let outcome = self.context_definition(cursor, &mut context);
        if syntax.context.is_some() {
            let message = "a grammar has only one `context`\nhelp: pass a struct or a tuple that holds both";
            self.error(cursor.since(keyword.span()), message);
        }
        syntax.context.get_or_insert(context);
        outcome
    }

    fn context_definition(&mut self, cursor: &mut Cursor, context: &mut Context) -> Option<()> {
        if cursor.is("<") {
            let generics =
                self.require(take_generics(cursor), cursor, "`>` to close the generic parameters")?;
            context.generics = generics.into_iter().map(fragments::in_type).collect();
        }
        let name = self.require(cursor.take_name(), cursor, "a name, as in `context name: Type;`")?;
        self.check_variable(&name)?;
        context.name = name;
        self.require(cursor.take(":").then_some(()), cursor, "`:` and the type of the context")?;
        let written = self.require(take_type(cursor, Before::Other), cursor, "the type of the context")?;
        context.value_type = fragments::in_type(written);
        if cursor.take_word("where").is_some() {
            // A predicate such as `F: Fn() -> T` must not pass for the head of a rule.
            context.predicates = fragments::in_type(cursor.take_while(|cursor| {
                !cursor.is(";") && (cursor.ahead(1).is(":") || !self.is_at_declaration(cursor))
            }));
        }
        Some(())
    }

    fn lexer(&mut self, cursor: &mut Cursor, syntax: &mut Syntax) -> Option<()> {
        let keyword = cursor.take_name()?;
        let token_type = self.require(take_type(cursor, Before::Other), cursor, "the type of your tokens");
        if syntax.token_type.is_some() {
            self.error(cursor.since(keyword.span()), "a grammar has only one `lexer`");
        }
        syntax
            .token_type
            .get_or_insert_with(|| token_type.clone().map_or_else(unknown_type, fragments::in_type));
        token_type.map(drop)
    }

    /// Takes some Rust, up to the end of the declaration or to where `ends` holds.
    pub(super) fn take_code(
        &self,
        cursor: &mut Cursor,
        ends: impl Fn(&Cursor) -> bool,
    ) -> Option<TokenStream> {
        let code = cursor.take_while(|cursor| !ends(cursor) && !self.is_at_boundary(cursor));
        (!code.is_empty()).then_some(code)
    }
}
