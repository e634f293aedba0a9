//! Reads the rules of a pest file.

use crate::diagnostic::Diagnostic;
use crate::import::class::{Class, only_character};
use crate::import::expr::{Count, Expr};
use crate::import::limits::{Budget, check_declarations};
use crate::import::model::{Alternative, Comments, Grammar, Rule};
use crate::import::readers::scanner::{RUST_COMMENTS, Result, Scanner};
use crate::source::{Place, SourceFile};
use std::collections::BTreeMap;
use std::rc::Rc;

/// What stands before a rule's `{`.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Modifier {
    None,
    Silent,
    Atomic,
    CompoundAtomic,
    NonAtomic,
}

pub struct File {
    pub grammar: Grammar,
    pub modifiers: BTreeMap<String, Modifier>,
    pub uses: Vec<(String, Place)>,
    /// The argument of each `PUSH`.
    pub pushed: Vec<Expr>,
}

struct PestParser<'a> {
    scanner: Scanner<'a>,
    file: File,
    budget: Budget,
}

pub fn read(source: &Rc<SourceFile>) -> Result<File> {
    let mut scanner = Scanner::new(source, RUST_COMMENTS)?;
    let grammar = Grammar { header: scanner.take_comments(), ..Grammar::default() };
    let file = File { grammar, modifiers: BTreeMap::new(), uses: Vec::new(), pushed: Vec::new() };
    let mut reader = PestParser { scanner, file, budget: Budget::new() };
    while reader.scanner.peek().is_some() {
        let rule = reader.rule()?;
        check_declarations(reader.file.grammar.rules.len(), &rule.place)?;
        reader.file.grammar.rules.push(rule);
    }
    reader.file.grammar.footer = reader.scanner.take_comments();
    reader.file.grammar.warnings = reader.scanner.warnings;
    Ok(reader.file)
}

impl PestParser<'_> {
    fn name(&mut self, wanted: &str) -> Result<(String, Place)> {
        let name = self.scanner.cursor.run(|it| it.is_ascii_alphanumeric() || it == '_');
        if name.is_empty() || name.starts_with(|it: char| it.is_ascii_digit()) {
            return Err(self.scanner.expected(wanted));
        }
        Ok((name.to_owned(), self.scanner.advance(name.len())?))
    }

    fn rule(&mut self) -> Result<Rule> {
        let comments = Comments { before: self.scanner.take_comments(), after: Vec::new() };
        let (name, place) = self.name("the name of a rule")?;
        self.scanner.expect("=")?;
        let modifier = match self.scanner.peek() {
            Some('_') => Modifier::Silent,
            Some('@') => Modifier::Atomic,
            Some('$') => Modifier::CompoundAtomic,
            Some('!') => Modifier::NonAtomic,
            _ => Modifier::None,
        };
        if modifier != Modifier::None {
            self.scanner.advance(1)?;
        }
        if self.file.modifiers.insert(name.clone(), modifier).is_some() {
            return Err(Diagnostic::error(place, format!("`{name}` is defined twice")));
        }
        let alternatives = vec![Alternative::new(self.group("{", "}")?)];
        let mut rule = Rule { comments, alternatives, ..Rule::new(name, place, Expr::NEVER) };
        rule.comments.after = self.scanner.take_trailing_comments();
        Ok(rule)
    }

    fn group(&mut self, open: &str, close: &str) -> Result<Expr> {
        self.scanner.open_group(open)?;
        self.scanner.take("|")?;
        let mut alternatives = Vec::new();
        while alternatives.is_empty() || self.scanner.take("|")? {
            let mut items = vec![self.term()?];
            while self.scanner.take("~")? {
                items.push(self.term()?);
            }
            alternatives.push(Expr::sequence(items));
        }
        if !self.scanner.is(close) {
            return Err(self.scanner.expected(&format!("`~`, `|` or `{close}`")));
        }
        self.scanner.close_group(close)?;
        Ok(Expr::choice(alternatives))
    }

    fn term(&mut self) -> Result<Expr> {
        if self.scanner.take("#")? {
            let (tag, place) = self.name("the name of a tag")?;
            self.scanner.expect("=")?;
            self.scanner.leave_out(place, &format!("the tag `#{tag}`, whose form here is `{tag}:item`"))?;
        }
        let mut holds = None;
        while let Some(sign @ ('&' | '!')) = self.scanner.peek() {
            self.scanner.advance(1)?;
            holds = Some(holds.unwrap_or(true) == (sign == '&'));
        }
        let mut term = self.node()?;
        loop {
            if let Some(count) = self.scanner.peek().and_then(Count::from_sign) {
                self.scanner.advance(1)?;
                term = term.repeat(count.greedy());
            } else if self.scanner.is("{") {
                term = self.counted(&term)?;
            } else {
                return Ok(holds.into_iter().fold(term, |term, holds| Expr::Test(Box::new(term), holds)));
            }
        }
    }

    fn number(&mut self) -> Result<Option<usize>> {
        let digits = self.scanner.cursor.run(|it| it.is_ascii_digit());
        self.scanner.advance(digits.len())?;
        Ok((!digits.is_empty()).then(|| digits.parse().unwrap_or(usize::MAX)))
    }

    fn counted(&mut self, element: &Expr) -> Result<Expr> {
        let place = self.scanner.advance(1)?;
        let least = self.number()?;
        let most = if self.scanner.take(",")? { self.number()? } else { least };
        self.scanner.expect("}")?;
        if least.or(most).is_none() || most.is_some() && most < least {
            return Err(Diagnostic::error(
                place,
                "a count is `{n}` or `{least, most}`, with the lesser first",
            ));
        }
        self.budget.repeat(element, least.unwrap_or(0), most, &place)
    }

    fn node(&mut self) -> Result<Expr> {
        match self.scanner.peek() {
            Some('(') => return self.group("(", ")"),
            Some('"') => return Ok(Expr::literal(self.quoted('"')?)),
            Some('\'') => return self.range(),
            Some('^') => {
                self.scanner.advance(1)?;
                return Ok(Expr::caseless(self.quoted('"')?));
            }
            _ => {}
        }
        let (mut name, place) = self.name("a rule, a string, a range or `(`")?;
        if name == "PUSH" || name == "PUSH_LITERAL" {
            let argument = self.group("(", ")")?;
            self.file.pushed.push(argument.clone());
            self.budget.spend(argument.size());
            self.budget.check(&place)?;
            return Ok(if name == "PUSH" { argument } else { Expr::EMPTY });
        } else if name == "PEEK" && self.scanner.is("[") {
            self.scanner.code('[', ']')?;
            name = "PEEK_ALL".to_owned();
        }
        self.file.uses.push((name.clone(), place));
        Ok(Expr::Name(name))
    }

    fn range(&mut self) -> Result<Expr> {
        let place = self.scanner.cursor.place(1);
        let first = self.quoted('\'')?;
        self.scanner.expect("..")?;
        let ends = only_character(&first).zip(only_character(&self.quoted('\'')?));
        let range = ends.map(|(first, last)| Expr::class(Class::range(first.into(), last.into())));
        range.ok_or_else(|| Diagnostic::error(place, "a range goes from one character to another"))
    }

    /// A string with Rust's escapes. It may span lines.
    fn quoted(&mut self, quote: char) -> Result<String> {
        let all = self.scanner.rest();
        let mut rest = all.strip_prefix(quote).ok_or_else(|| self.scanner.expected(&format!("`{quote}`")))?;
        let mut text = String::new();
        loop {
            let end = rest
                .find([quote, '\\'])
                .ok_or_else(|| self.scanner.error(1, "this quote is never closed"))?;
            text += &rest[..end];
            let Some(escape) = rest[end..].strip_prefix('\\') else {
                self.scanner.advance(all.len() - rest.len() + end + 1)?;
                return Ok(text);
            };
            let (character, after) = unescape(escape)
                .ok_or_else(|| self.scanner.error(1, "this string has an escape that pest does not know"))?;
            text.push(character);
            rest = after;
        }
    }
}

/// The character for what follows a backslash, and the text after it.
fn unescape(text: &str) -> Option<(char, &str)> {
    let (digits, rest) = match text.split_at_checked(1)? {
        ("x", rest) => rest.split_at_checked(2)?,
        ("u", rest) => rest.strip_prefix('{')?.split_once('}')?,
        (sign, rest) => return Some((char::from(b"\"\\'\r\n\t\0"["\"\\'rnt0".find(sign)?]), rest)),
    };
    Some((char::from_u32(u32::from_str_radix(digits, 16).ok()?)?, rest))
}
