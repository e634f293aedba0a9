//! From another format to the token notation: read into one model, normalise what the notation would refuse, print.

mod class;
mod expr;
mod folding;
mod identifier;
mod lalrpop;
mod limits;
mod model;
mod normalise;
mod print;
mod readers;
mod regular;

pub use identifier::identifier;
pub use lalrpop::{Options as LalrpopOptions, Release};
pub use model::Import;
pub use readers::antlr::Open;
pub use readers::ebnf::Whitespace;

use crate::diagnostic::Diagnostic;
use crate::source::{Place, SourceFile};
use expr::Expr;
use ll1_core::textbook::Located;
use model::{Grammar, Role};
use readers::{abnf, antlr, ebnf, pest, textbook, yacc};
use std::rc::Rc;

/// What a file is read as.
#[derive(Clone, Copy)]
pub enum Reader<'a> {
    Antlr(Open<'a>),
    Yacc,
    /// With none, the import guesses.
    Ebnf(Option<Whitespace>),
    Abnf,
    Pest,
    Lalrpop(LalrpopOptions),
    Textbook(&'a Located),
}

pub fn import(
    source: &Rc<SourceFile>,
    reader: Reader<'_>,
    start: Option<&str>,
) -> Result<Import, Diagnostic> {
    let mut grammar = match reader {
        Reader::Antlr(open) => antlr::read(source, open)?,
        Reader::Yacc => yacc::read(source, start)?,
        Reader::Ebnf(whitespace) => ebnf::read(source, start, whitespace)?,
        Reader::Abnf => abnf::read(source, start)?,
        Reader::Pest => pest::read(source, start)?,
        Reader::Lalrpop(options) => return lalrpop::import(source, options, start),
        Reader::Textbook(located) => textbook::convert(source, located),
    };
    if grammar.rules.is_empty() {
        return Err(source.error("there are no rules to parse with"));
    } else if let Some(start) = start.filter(|_| !grammar.is_scannerless) {
        // The readers of characters have chosen the start, since it can be no token.
        grammar.start_at(start, &Place::new(source, 0..0))?;
    }
    normalise::normalise(&mut grammar)?;
    let text = print::print(&grammar, &attributes(&grammar, reader));
    grammar
        .warnings
        .sort_by_key(|warning| warning.place.source().map(|it| (it.file.name.clone(), it.range.start)));
    Ok(Import { text, origins: print::origins(&grammar), warnings: folding::fold(grammar.warnings) })
}

fn attributes(grammar: &Grammar, reader: Reader<'_>) -> Vec<&'static str> {
    let has = |role| grammar.lexemes.iter().any(|it| it.role == role && it.pattern != Expr::NEVER);
    let is_antlr = matches!(reader, Reader::Antlr(_));
    let needed = [
        (true, if grammar.is_scannerless { "scannerless" } else { "general" }),
        (!grammar.is_scannerless && (has(Role::Token) || has(Role::Skip)), "first_wins"),
        (is_antlr && !has(Role::Skip), "no_skip"),
    ];
    // ANTLR's lexer is kept as it is, with whatever it loses.
    let allowed = if is_antlr { "allow(unused, ambiguous, lexical)" } else { "allow(unused, ambiguous)" };
    let needed = needed.into_iter().filter_map(|(is_needed, attribute)| is_needed.then_some(attribute));
    needed.chain(grammar.attributes.iter().copied()).chain([allowed]).collect()
}
