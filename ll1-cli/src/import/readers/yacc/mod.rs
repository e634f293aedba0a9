//! yacc and Bison.

mod bnf;
mod conflicts;
mod follow;
mod lalr;
mod operators;
mod read;
mod rules;
mod variants;

use super::scanner::Result;
use crate::diagnostic::Diagnostic;
use crate::import::expr::Expr;
use crate::import::model::{Comments, Grammar, Lexeme, Role, Rule};
use crate::source::{Place, SourceFile};
use read::{Marks, Token};
use std::collections::{BTreeMap, BTreeSet};
use std::rc::Rc;

pub fn read(source: &Rc<SourceFile>, start: Option<&str>) -> Result<Grammar> {
    let file = read::read(source)?;
    let mut tokens = merge_tokens(file.tokens);
    // Bison declares this one itself.
    if let Some((name, place)) = file.uses.iter().find(|(name, _)| name == "YYUNDEF")
        && tokens.iter().all(|token| token.name != *name)
    {
        tokens.push(Token {
            name: name.clone(),
            place: place.clone(),
            alias: None,
            is_end: false,
            comments: Comments::default(),
        });
    }
    // Of two patterns that match, the first wins.
    tokens.sort_by_key(|token| is_likely_a_name(&token.name));
    let aliases: BTreeMap<&str, &str> =
        tokens.iter().filter_map(|it| Some((it.alias.as_deref()?, &*it.name))).collect();
    let ends: BTreeSet<&str> =
        tokens.iter().filter(|it| it.is_end).map(|it| &*it.name).chain(["YYEOF"]).collect();
    let mut resolve = |symbol: Expr| {
        let name = match &symbol {
            Expr::Name(name) if name == "YYerror" => "error",
            Expr::Name(name) => match name.strip_prefix('"') {
                Some(text) if aliases.contains_key(text) => aliases[text],
                Some(text) => return Expr::literal(text.to_owned()),
                None => name,
            },
            _ => return symbol,
        };
        if ends.contains(name) { Expr::End } else { Expr::Name(name.to_owned()) }
    };

    let mut grammar =
        Grammar { header: file.header, footer: file.footer, warnings: file.warnings, ..Grammar::default() };
    let (mut indices, mut marks) = (BTreeMap::new(), BTreeMap::<String, Vec<Marks>>::new());
    for (mut rule, own) in file.rules {
        rule.replace(&mut resolve);
        let own = own.into_iter().map(|it| Marks { precedence: it.precedence.map(&mut resolve), ..it });
        marks.entry(rule.name.clone()).or_default().extend(own);
        let index = *indices.entry(rule.name.clone()).or_insert(grammar.rules.len());
        match grammar.rules.get_mut(index) {
            Some(first) => {
                first.comments.before.extend(rule.comments.before);
                first.comments.after.extend(rule.comments.after);
                first.alternatives.extend(rule.alternatives);
            }
            None => grammar.rules.push(rule),
        }
    }
    let mut levels = BTreeMap::new();
    for (level, (associativity, symbols)) in file.levels.into_iter().enumerate() {
        levels.extend(symbols.into_iter().map(|symbol| (resolve(symbol), (level, associativity))));
    }

    let declared: BTreeSet<&str> = tokens.iter().map(|token| &*token.name).collect();
    if let Some(rule) = grammar.rules.iter().find(|rule| declared.contains(&*rule.name)) {
        return Err(Diagnostic::error(
            rule.place.clone(),
            format!("`{}` is a token, and cannot have a rule", rule.name),
        ));
    }
    let used: BTreeSet<String> = grammar.rules.iter().flat_map(Rule::names).map(str::to_owned).collect();
    for (name, place) in
        file.uses.iter().filter(|(name, _)| used.contains(name) && !indices.contains_key(name))
    {
        if name == "error" {
            grammar.warn(
                place,
                "left out: an alternative with `error`; trees recover from errors with no such rule",
            );
        } else if !declared.contains(&**name) {
            return Err(Diagnostic::error(
                place.clone(),
                format!("`{name}` has no rule, and no `%token` declares it"),
            ));
        }
    }
    if let Some((name, place)) = &file.start {
        grammar.start_at(name, place).map_err(|error| Diagnostic::error(place.clone(), error.message))?;
    }
    if !grammar.rules.is_empty() {
        // What can follow a rule depends on the start, and so do its conflicts.
        start.map_or(Ok(()), |start| grammar.start_at(start, &Place::new(source, 0..0)))?;
        rules::settle(&mut grammar, &marks, &levels, file.method);
    }
    if !indices.contains_key("error") {
        grammar.rules.iter_mut().for_each(leave_out_recovery);
    }
    let mut literals = BTreeSet::new();
    for body in grammar.rules.iter().flat_map(Rule::bodies) {
        body.visit(&mut |part| {
            literals.extend(if let Expr::Literal(text) = part { Some(text.clone()) } else { None })
        });
    }
    for token in &tokens {
        if used.contains(&token.name) && token.name != "error" {
            declare(&mut grammar, token, &mut literals);
        } else {
            grammar.footer.extend(token.comments.before.iter().chain(&token.comments.after).cloned());
            grammar
                .footer
                .push(format!("No rule takes the token `{}`, declared at {}.", token.name, token.place));
        }
    }
    Ok(grammar)
}

/// Whether its pattern, once it is written, may match keywords too.
fn is_likely_a_name(token: &str) -> bool {
    let token = token.to_uppercase();
    token.contains("IDENT")
        || ["ID", "NAME", "WORD", "VAR", "VARIABLE", "SYMBOL", "LABEL", "STRING", "ATOM"]
            .iter()
            .any(|end| token.ends_with(end))
}

/// Both `%token` and `%left` may name a token.
fn merge_tokens(all: Vec<Token>) -> Vec<Token> {
    let (mut tokens, mut indices) = (Vec::<Token>::new(), BTreeMap::new());
    for token in all {
        let index = *indices.entry(token.name.clone()).or_insert(tokens.len());
        let Some(first) = tokens.get_mut(index) else {
            tokens.push(token);
            continue;
        };
        first.alias = first.alias.take().or(token.alias);
        first.is_end |= token.is_end;
        first.comments.before.extend(token.comments.before);
        first.comments.after.extend(token.comments.after);
    }
    tokens
}

fn leave_out_recovery(rule: &mut Rule) {
    for alternative in &mut rule.alternatives {
        if alternative.body.names().contains(&"error") {
            alternative.body = Expr::NEVER;
            alternative.comments.push("Left out: an alternative with `error`".to_owned());
        }
    }
}

/// The patterns are in the scanner's file, which is not read. An alias such as `"<="` or `"while"` is taken
/// for the token's text, but `"number"` may only describe it.
fn declare(
    grammar: &mut Grammar,
    Token { name, place, alias, comments, .. }: &Token,
    taken: &mut BTreeSet<String>,
) {
    let unquoted = alias.as_deref().map(|alias| {
        let inside = ["'", "`"].iter().find_map(|quote| alias.strip_prefix(quote)?.strip_suffix(['\'', '`']));
        inside.filter(|inside| !inside.is_empty()).unwrap_or(alias).to_owned()
    });
    // Only the scanner can tell apart two tokens of one text.
    let alias = unquoted.filter(|alias| !alias.is_empty() && taken.insert(alias.clone()));
    let is_text = |alias: &str| !alias.contains(char::is_alphabetic);
    let texts = match alias {
        Some(alias) if is_text(&alias) => vec![alias],
        Some(alias) if alias != *name => vec![name.clone(), alias],
        _ => vec![name.clone()],
    };
    let mut token = Lexeme::new(
        name.clone(),
        place.clone(),
        Role::Token,
        Expr::choice(texts.iter().cloned().map(Expr::Literal)),
    );
    token.comments = comments.clone();
    if is_text(&texts[0]) {
        grammar.lexemes.push(token);
    } else {
        grammar.add_placeholder(token);
    }
}
