//! Reads the rules of an ABNF file. A rule starts at any line that starts with `name =`, however it is indented.

use crate::diagnostic::Diagnostic;
use crate::import::class::Class;
use crate::import::expr::{Count, Expr};
use crate::import::limits::{Budget, check_declarations};
use crate::import::model::{Alternative, Comments, Grammar, Rule};
use crate::import::readers::scanner::{Result, Scanner};
use crate::source::{Place, SourceFile};
use std::collections::BTreeMap;
use std::rc::Rc;

struct AbnfParser<'a> {
    scanner: Scanner<'a>,
    /// The indentation of the rule that is being read.
    margin: usize,
    uses: Vec<(String, Place)>,
    budget: Budget,
}

/// Gives the rules, and each use of a name. `=/` may add to one of the `core` rules.
pub fn read(source: &Rc<SourceFile>, core: &[Rule]) -> Result<(Grammar, Vec<(String, Place)>)> {
    let scanner = Scanner::new(source, &[(";", "")])?;
    let mut reader = AbnfParser { scanner, margin: 0, uses: Vec::new(), budget: Budget::new() };
    let mut grammar = Grammar { header: reader.scanner.take_comments(), ..Grammar::default() };
    // Each rule's index, and whether it has had its `=`.
    let mut known: BTreeMap<String, (usize, bool)> = BTreeMap::new();
    while reader.skip_prose()? {
        let (mut rule, adds) = reader.rule()?;
        check_declarations(grammar.rules.len(), &rule.place)?;
        let (index, is_defined) =
            known.entry(rule.name.to_lowercase()).or_insert((grammar.rules.len(), false));
        let is_repeated = !adds && *is_defined;
        *is_defined |= !adds;
        match grammar.rules.get_mut(*index) {
            // An RFC often gives its rules in the text, and again in an appendix.
            Some(first) if is_repeated && first.body() == rule.body() => {}
            Some(first) => {
                if is_repeated {
                    let message =
                        format!("`{}` is defined again, which adds alternatives as `=/` does", rule.name);
                    reader.scanner.warn(rule.place, message)?;
                }
                first.alternatives.extend(rule.alternatives);
                first.comments.after.extend(rule.comments.before.into_iter().chain(rule.comments.after));
            }
            None => {
                if let Some(base) = core.iter().find(|it| adds && it.name.eq_ignore_ascii_case(&rule.name)) {
                    rule.alternatives.splice(..0, base.alternatives.clone());
                    *is_defined = true;
                }
                grammar.rules.push(rule);
            }
        }
    }
    for (index, _) in known.into_values().filter(|(_, is_defined)| !is_defined) {
        let Rule { name, place, .. } = &grammar.rules[index];
        reader.scanner.warn(
            place.clone(),
            format!("`=/` adds to `{name}`, whose other alternatives are not in this file"),
        )?;
    }
    grammar.footer = reader.scanner.take_comments();
    grammar.warnings = reader.scanner.warnings;
    Ok((grammar, reader.uses))
}

impl<'a> AbnfParser<'a> {
    /// The name at the cursor, or the empty text.
    fn name(&self) -> &'a str {
        let name = self.scanner.cursor.run(|it| it.is_ascii_alphanumeric() || matches!(it, '-' | '_'));
        if name.starts_with(|it: char| it.is_ascii_alphabetic()) { name } else { "" }
    }

    fn is_at_head(&self) -> bool {
        let (cursor, name) = (&self.scanner.cursor, self.name());
        cursor.starts_line() && !name.is_empty() && cursor.after(name.len()).rest().starts_with('=')
    }

    fn column(&self) -> usize {
        let cursor = &self.scanner.cursor;
        let before = &cursor.file.text[cursor.file.line(cursor.offset).1..cursor.offset];
        before.chars().fold(0, |column, it| if it == '\t' { column / 8 * 8 + 8 } else { column + 1 })
    }

    /// Passes the paragraphs between the rules of an RFC, and tells whether a rule follows.
    fn skip_prose(&mut self) -> Result<bool> {
        let mut first = None;
        while self.scanner.peek().is_some() && !self.is_at_head() {
            let line = self.scanner.cursor.run(|it| it != '\n');
            let before = &self.scanner.cursor.file.text[..self.scanner.cursor.offset];
            let is_paragraph = before.rsplit('\n').take(2).all(|line| line.trim().is_empty());
            if first.is_none() && (!is_paragraph || line.contains(":=")) {
                return Err(self.scanner.expected("a rule such as `name = …`, or an indented line"));
            }
            let place = self.scanner.advance(line.len())?;
            first.get_or_insert(place);
        }
        if let Some(place) = first {
            self.scanner.warn(place, "left out: text that is no rule, and is not indented under one")?;
        }
        Ok(self.scanner.peek().is_some())
    }

    /// Also tells whether it has `=/`.
    fn rule(&mut self) -> Result<(Rule, bool)> {
        let comments = Comments { before: self.scanner.take_comments(), after: Vec::new() };
        self.margin = self.column();
        let name = self.name();
        let place = self.scanner.advance(name.len())?;
        let adds = self.scanner.take("=/")?;
        if !adds {
            self.scanner.expect("=")?;
        }
        let mut rule = Rule { comments, ..Rule::new(name.to_owned(), place, Expr::NEVER) };
        loop {
            let body = self.concatenation(true)?;
            let has_more = self.scanner.take("/")?;
            rule.alternatives.push(Alternative {
                comments: self.scanner.take_trailing_comments(),
                ..Alternative::new(body)
            });
            if !has_more {
                break;
            }
        }
        if self.scanner.peek().is_some() && !self.scanner.cursor.starts_line() {
            return Err(self.scanner.expected(&format!("an element, `/` or the end of the rule `{name}`")));
        }
        Ok((rule, adds))
    }

    fn concatenation(&mut self, is_outermost: bool) -> Result<Expr> {
        let mut items = vec![self.repetition()?];
        while self.scanner.peek().is_some_and(|it| it.is_ascii_alphanumeric() || "*#([\"%<".contains(it))
            && !self.is_at_head()
            && !(is_outermost && self.scanner.cursor.starts_line() && self.column() <= self.margin)
        {
            items.push(self.repetition()?);
        }
        Ok(Expr::sequence(items))
    }

    fn repetition(&mut self) -> Result<Expr> {
        let count = self.scanner.cursor.run(|it| it.is_ascii_digit() || matches!(it, '*' | '#'));
        if count.is_empty() {
            return self.element();
        }
        let (least, most) = count.split_once(['*', '#']).unwrap_or((count, count));
        let bound = |digits: &str| (!digits.is_empty()).then(|| digits.parse().unwrap_or(usize::MAX));
        let (least, bad_sign) = (bound(least).unwrap_or(0), most.contains(['*', '#']));
        let most = bound(most);
        if bad_sign || most.is_some_and(|most| most < least) {
            return Err(self
                .scanner
                .error(count.len(), "a count is `n` or `least*most`, with the lesser first"));
        }
        let (place, used) = (self.scanner.advance(count.len())?, self.uses.len());
        let element = self.element()?;
        if most == Some(0) {
            self.uses.truncate(used);
            return Ok(Expr::EMPTY);
        } else if !count.contains('#') {
            return self.budget.repeat(&element, least, most, &place);
        }
        // HTTP's list, as RFC 9110 has a sender write it.
        let blanks = Expr::Class(Class { ranges: vec![('\t', '\t'), (' ', ' ')], ..Class::default() });
        let blanks = blanks.repeat(Count::Star.greedy());
        let further = Expr::sequence([blanks.clone(), Expr::Literal(",".into()), blanks, element.clone()]);
        let further =
            self.budget.repeat(&further, least.saturating_sub(1), most.map(|most| most - 1), &place)?;
        let list = Expr::sequence([element, further]);
        Ok(if least == 0 { list.repeat(Count::Optional.greedy()) } else { list })
    }

    fn element(&mut self) -> Result<Expr> {
        let mark = self.scanner.rest().get(..2).unwrap_or_default().to_ascii_lowercase();
        match (self.scanner.peek(), &*mark) {
            (Some('('), _) => self.group("(", ")"),
            (Some('['), _) => Ok(self.group("[", "]")?.repeat(Count::Optional.greedy())),
            (Some('"'), _) => Ok(Expr::caseless(self.delimited(0, '"', '"')?.0)),
            (_, "%i") => Ok(Expr::caseless(self.delimited(2, '"', '"')?.0)),
            (_, "%s") => Ok(Expr::literal(self.delimited(2, '"', '"')?.0)),
            (_, "%b") => self.values(2),
            (_, "%d") => self.values(10),
            (_, "%x") => self.values(16),
            (Some('<'), _) => {
                let (prose, place) = self.delimited(0, '<', '>')?;
                Ok(self.use_of(format!("<{}>", Vec::from_iter(prose.split_whitespace()).join(" ")), place))
            }
            _ if self.name().is_empty() || self.is_at_head() => Err(self.scanner.expected("an element")),
            _ => {
                let name = self.name();
                let place = self.scanner.advance(name.len())?;
                Ok(self.use_of(name.to_owned(), place))
            }
        }
    }

    fn use_of(&mut self, name: String, place: Place) -> Expr {
        self.uses.push((name.clone(), place));
        Expr::Name(name)
    }

    fn group(&mut self, open: &str, close: &str) -> Result<Expr> {
        self.scanner.open_group(open)?;
        let mut parts = vec![self.concatenation(false)?];
        while self.scanner.take("/")? {
            parts.push(self.concatenation(false)?);
        }
        self.scanner.close_group(close)?;
        Ok(Expr::choice(parts))
    }

    /// The text between two signs, which come after a mark of this length. Only prose may span lines.
    fn delimited(&mut self, mark: usize, open: char, close: char) -> Result<(String, Place)> {
        let inside = self.scanner.rest()[mark..].strip_prefix(open);
        let inside = inside.ok_or_else(|| self.scanner.error(mark, "a string must follow this at once"))?;
        let text =
            inside.split_once(close).map(|(text, _)| text).filter(|it| open == '<' || !it.contains('\n'));
        let text =
            text.ok_or_else(|| self.scanner.error(mark + 1, format!("this `{open}` is never closed")))?;
        Ok((text.to_owned(), self.scanner.advance(mark + text.len() + 2)?))
    }

    /// `%x41`, `%x41-5A` or `%x0D.0A`.
    fn values(&mut self, radix: u32) -> Result<Expr> {
        let rest = &self.scanner.rest()[2..];
        let text = &rest
            [..rest.find(|it: char| !it.is_ascii_alphanumeric() && !".-".contains(it)).unwrap_or(rest.len())];
        let place = self.scanner.advance(text.len() + 2)?;
        let code = |digits: &str| u32::from_str_radix(digits, radix).ok();
        let value = match text.split_once('-') {
            Some((first, last)) => (code(first).zip(code(last)))
                .filter(|(first, last)| first <= last)
                .map(|(first, last)| Expr::class(Class::range(first, last))),
            None => {
                text.split('.').map(|it| char::from_u32(code(it)?)).collect::<Option<_>>().map(Expr::Literal)
            }
        };
        let message = format!(
            "expected codes of characters in base {radix}: one, a rising range with `-`, or a series with `.`"
        );
        value.ok_or_else(|| Diagnostic::error(place, message))
    }
}
