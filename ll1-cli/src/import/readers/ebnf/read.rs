//! Reads the rules of an EBNF file. Each style also takes the others' forms where they mean nothing else.

use super::style::Style;
use crate::diagnostic::Diagnostic;
use crate::import::class::{Class, only_character};
use crate::import::expr::{Count, Expr};
use crate::import::limits::{Budget, check_declarations};
use crate::import::model::{Alternative, Comments, Grammar, Rule};
use crate::import::readers::scanner::{CommentSyntax, Cursor, Result, Scanner};
use crate::source::{Place, SourceFile};
use std::collections::{BTreeMap, BTreeSet};
use std::rc::Rc;

const COMMENTS: CommentSyntax = &[("(*", "*)"), ("/*", "*/"), ("//", ""), ("#", ""), ("<!--", "-->")];
const DEFINERS: [&str; 3] = ["::=", ":=", "="];
const PASS: &str = "@pass";
/// The longest name, in words.
const MAX_WORDS: usize = 32;

pub struct EbnfParser<'a> {
    pub scanner: Scanner<'a>,
    pub style: Style,
    /// The names that stand before `::=`, to tell the option `[sign]` from the class `[abc]`.
    pub heads: BTreeSet<&'a str>,
    /// Where each name is first used.
    pub uses: BTreeMap<String, Place>,
    /// Whether the file has the W3C's own operators, and so no need of `[…]` for options.
    pub has_classes: bool,
    /// Whether the rule that is being read has a number.
    is_numbered: bool,
    budget: Budget,
}

pub struct File {
    pub grammar: Grammar,
    /// Where each name is first used.
    pub uses: BTreeMap<String, Place>,
    /// The rules after a mark such as `@terminals`.
    pub terminals: BTreeSet<String>,
    /// What `@pass` says is skipped between tokens.
    pub pass: Option<Rule>,
}

pub fn read(source: &Rc<SourceFile>) -> Result<File> {
    let last_word =
        |before| str::rsplit(str::trim_end(before), |it: char| !is_in_name(it) && it != '-').next();
    let mut reader = EbnfParser {
        scanner: Scanner::new(source, COMMENTS)?,
        style: Style::of(&source.text),
        heads: source.text.split("::=").filter_map(last_word).collect(),
        uses: BTreeMap::new(),
        has_classes: ["]+", "]*", "]?", ")?", "#x"].iter().any(|sign| source.text.contains(sign)),
        is_numbered: false,
        budget: Budget::new(),
    };
    let mut grammar = Grammar { header: reader.scanner.take_comments(), ..Grammar::default() };
    let mut indices = BTreeMap::new();
    let (mut terminals, mut is_marked, mut pass) = (BTreeSet::new(), false, None::<Rule>);
    while reader.scanner.peek().is_some() {
        if let Some(mark) = reader.terminals_mark() {
            is_marked = reader.scanner.take(mark)?;
            continue;
        }
        let rule = reader.rule()?;
        if rule.name == PASS {
            match &mut pass {
                Some(first) => first.alternatives.extend(rule.alternatives),
                None => pass = Some(rule),
            }
            continue;
        }
        terminals.extend(is_marked.then(|| rule.name.clone()));
        check_declarations(grammar.rules.len(), &rule.place)?;
        let index = *indices.entry(rule.name.clone()).or_insert(grammar.rules.len());
        match grammar.rules.get_mut(index) {
            None => grammar.rules.push(rule),
            Some(first) => {
                reader
                    .scanner
                    .warn(rule.place, format!("`{}` is defined again, which adds alternatives", rule.name))?;
                first.alternatives.extend(rule.alternatives);
                first.comments.after.extend(rule.comments.before.into_iter().chain(rule.comments.after));
            }
        }
    }
    grammar.footer = reader.scanner.take_comments();
    grammar.warnings = reader.scanner.warnings;
    Ok(File { grammar, uses: reader.uses, terminals, pass })
}

fn is_in_name(character: char) -> bool {
    character.is_alphanumeric() || unicode_ident::is_xid_continue(character)
}

/// The length of `name`, `two-words` or `<any name>`, if one starts the text.
fn word_length(text: &str) -> Option<usize> {
    if let Some(inside) = text.strip_prefix('<') {
        let end = inside.find(|it| !is_in_name(it) && !matches!(it, ' ' | '-'))?;
        return (end > 0 && inside[end..].starts_with('>')).then_some(end + 2);
    }
    let ends = |&(offset, character): &(usize, char)| {
        !(is_in_name(character) || character == '-' && text[offset + 1..].starts_with(is_in_name))
    };
    let length = text.char_indices().find(ends).map_or(text.len(), |(offset, _)| offset);
    text.starts_with(|it: char| it.is_alphabetic() || it == '_').then_some(length)
}

/// The length of a rule's number, such as `[4a]`, `(12)`, `12.` or `12)`.
fn number_length(text: &str) -> Option<usize> {
    let inside = Some(text.strip_prefix(['[', '(']).unwrap_or(text))
        .filter(|it| it.starts_with(|it: char| it.is_ascii_digit()))?;
    let rest = inside
        .trim_start_matches(|it: char| it.is_ascii_alphanumeric())
        .strip_prefix([']', ')', '.', ':'])?;
    Some(text.len() - rest.len())
}

impl<'a> EbnfParser<'a> {
    /// The words of the name at the cursor, and the cursor after it. In ISO's style, blanks may part them.
    fn words(&self, mut cursor: Cursor<'a>) -> (Vec<&'a str>, Cursor<'a>) {
        let mut words = Vec::new();
        while words.is_empty() || self.style == Style::Iso && words.len() < MAX_WORDS && !cursor.starts_line()
        {
            let digits = cursor.run(|it| it.is_ascii_digit()).len();
            let Some(length) =
                word_length(cursor.rest()).or((digits > 0 && !words.is_empty()).then_some(digits))
            else {
                break;
            };
            words.push(&cursor.rest()[..length]);
            cursor = cursor.after(length);
        }
        (words, cursor)
    }

    fn terminals_mark(&self) -> Option<&'static str> {
        ["@terminals", "<?TOKENS?>"].into_iter().find(|mark| self.scanner.is(mark))
    }

    fn is_at_head(&self) -> bool {
        let mut cursor = self.scanner.cursor.clone();
        if let Some(length) = number_length(cursor.rest()).filter(|_| cursor.starts_line()) {
            // On a line of its own, `[01]` is a class.
            if !self.is_numbered && cursor.after(length).starts_line() {
                return false;
            }
            cursor = cursor.after(length);
        }
        let (words, after) = self.words(cursor);
        self.scanner.is(PASS)
            || !words.is_empty() && DEFINERS.iter().any(|sign| after.rest().starts_with(sign))
    }

    fn name(&mut self) -> Result<Option<(String, Place)>> {
        let (words, _) = self.words(self.scanner.cursor.clone());
        let Some(first) = words.first() else { return Ok(None) };
        let place = self.scanner.cursor.place(first.len());
        for word in &words {
            self.scanner.advance(word.len())?;
        }
        Ok(Some((words.join(" ").trim_matches(['<', '>']).to_owned(), place)))
    }

    fn head(&mut self) -> Result<(String, Place)> {
        if self.scanner.is(PASS) {
            return Ok((PASS.to_owned(), self.scanner.advance(PASS.len())?));
        }
        let (name, place) = self.name()?.ok_or_else(|| self.scanner.expected("the name of a rule"))?;
        let sign = DEFINERS.iter().find(|sign| self.scanner.is(sign));
        let sign = sign.ok_or_else(|| self.scanner.expected(&format!("`=` or `::=` after `{name}`")))?;
        self.scanner.expect(sign)?;
        Ok((name, place))
    }

    fn rule(&mut self) -> Result<Rule> {
        let mut comments = Comments { before: self.scanner.take_comments(), after: Vec::new() };
        self.is_numbered = number_length(self.scanner.rest()).is_some();
        if let Some(length) = number_length(self.scanner.rest()) {
            comments.after.push(self.scanner.rest()[..length].to_owned());
            self.scanner.advance(length)?;
        }
        let (name, place) = self.head()?;
        let mut alternatives = Vec::new();
        let mut bodies = Vec::new();
        loop {
            bodies.push(self.alternative()?);
            let has_more = self.bar().is_some();
            alternatives.push(if has_more {
                self.scanner.take_comments()
            } else {
                self.scanner.take_trailing_comments()
            });
            if !self.take_bar()? {
                break;
            }
        }
        let bodies = self.fill_ranges(bodies)?;
        let alternatives = bodies
            .into_iter()
            .zip(alternatives)
            .map(|(body, comments)| Alternative { comments, ..Alternative::new(body) });
        let mut alternatives: Vec<Alternative> = alternatives.collect();
        let is_ended = self.scanner.take(";")? || self.scanner.take(".")?;
        if !is_ended && self.scanner.peek().is_some() && !self.is_at_head() && self.terminals_mark().is_none()
        {
            return Err(self.scanner.expected(&format!("a symbol, `|` or the end of the rule `{name}`")));
        }
        comments.after.extend(self.scanner.take_trailing_comments());
        // A rule such as Go's `newline = /* the code point U+000A */ .` is prose, not the empty text.
        if let [only] = &mut alternatives[..]
            && only.body == Expr::EMPTY
            && !only.comments.is_empty()
            && !only.comments.iter().any(|it| {
                ["empty", "nothing", "epsilon", "ε"].iter().any(|word| it.to_lowercase().contains(word))
            })
        {
            only.body = Expr::NEVER;
        }
        Ok(Rule { comments, alternatives, ..Rule::new(name, place, Expr::NEVER) })
    }

    fn bar(&self) -> Option<&'static str> {
        let others: &[_] = if self.style == Style::Iso && !self.scanner.is("/)") { &["/", "!"] } else { &[] };
        ["|"].iter().chain(others).copied().find(|bar| self.scanner.is(bar))
    }

    fn take_bar(&mut self) -> Result<bool> {
        self.bar().map_or(Ok(false), |bar| self.scanner.take(bar))
    }

    pub fn ellipsis(&self) -> Option<&'static str> {
        ["...", "..", "…"].into_iter().find(|dots| self.scanner.is(dots))
    }

    /// The error is the place of a `…` that stands for the alternatives between two others.
    fn alternative(&mut self) -> Result<std::result::Result<Expr, Place>> {
        if let Some(dots) = self.ellipsis() {
            return Ok(Err(self.scanner.advance(dots.len())?));
        }
        let mut items = Vec::new();
        while let Some(item) = self.factor()? {
            items.push(self.exception(item)?);
            self.scanner.take(",")?;
        }
        Ok(Ok(Expr::sequence(items)))
    }

    /// Reads `"a" | … | "z"`.
    fn fill_ranges(&self, parts: Vec<std::result::Result<Expr, Place>>) -> Result<Vec<Expr>> {
        let mut filled: Vec<Expr> = Vec::new();
        let mut parts = parts.into_iter();
        while let Some(part) = parts.next() {
            match part {
                Ok(part) => filled.push(part),
                Err(place) => {
                    let ends = filled.pop().zip(parts.next().and_then(|last| last.ok()));
                    let range = ends.and_then(|(first, last)| range(&first, &last));
                    let message =
                        "`…` stands between two characters in rising order, as in `\"a\" | … | \"z\"`";
                    filled.extend([
                        range.ok_or_else(|| Diagnostic::error(place, message))?,
                        Expr::NEVER,
                        Expr::NEVER,
                    ]);
                }
            }
        }
        Ok(filled)
    }

    /// Takes `- B`, any number of times.
    fn exception(&mut self, item: Expr) -> Result<Expr> {
        let mut excepted = Vec::new();
        while self.scanner.take("-")? {
            excepted.push(self.factor()?.unwrap_or(Expr::EMPTY));
        }
        Ok(match (item, Expr::choice(excepted)) {
            (item, excepted) if excepted == Expr::NEVER => item,
            // ISO's way to say "one or more".
            (Expr::Repeat(body, repetition), excepted)
                if repetition.count == Count::Star && excepted == Expr::EMPTY =>
            {
                body.repeat(Count::Plus.greedy())
            }
            (item, excepted) => Expr::Except(Box::new([item, excepted])),
        })
    }

    fn factor(&mut self) -> Result<Option<Expr>> {
        let digits = self.scanner.cursor.run(|it| it.is_ascii_digit());
        let mut times = None;
        if !digits.is_empty() && self.scanner.cursor.after(digits.len()).rest().starts_with('*') {
            times = Some((digits.parse().unwrap_or(usize::MAX), self.scanner.advance(digits.len())?));
            self.scanner.expect("*")?;
        }
        let Some(mut item) = self.primary()? else {
            return if times.is_some() { Err(self.scanner.expected("what to repeat")) } else { Ok(None) };
        };
        // In ISO's style, a `?` after a blank opens a special sequence.
        while let Some(count) = self.scanner.peek().and_then(Count::from_sign)
            && (self.style != Style::Iso && !self.scanner.is("?>") || self.scanner.cursor.touches_previous())
        {
            self.scanner.advance(1)?;
            item = item.repeat(count.greedy());
        }
        if let Some((times, place)) = times {
            self.budget.spend(item.size().saturating_mul(times));
            self.budget.check(&place)?;
            item = Expr::sequence(std::iter::repeat_n(item, times));
        }
        Ok(Some(item))
    }

    fn primary(&mut self) -> Result<Option<Expr>> {
        if self.is_at_head() || self.terminals_mark().is_some() {
            return Ok(None);
        } else if let Some(terminal) = self.terminal()? {
            return Ok(Some(terminal));
        }
        let brackets = [
            ("(/", "/)", Some(Count::Optional)),
            ("(:", ":)", Some(Count::Star)),
            ("(", ")", None),
            ("[", "]", Some(Count::Optional)),
            ("{", "}", Some(Count::Star)),
        ];
        let Some((open, close, count)) = brackets.into_iter().find(|(open, ..)| self.scanner.is(open)) else {
            return Ok(self.name()?.map(|(name, place)| {
                self.uses.entry(name.clone()).or_insert(place);
                Expr::Name(name)
            }));
        };
        self.scanner.open_group(open)?;
        let mut parts = vec![self.alternative()?];
        while self.take_bar()? {
            parts.push(self.alternative()?);
        }
        self.scanner.close_group(close)?;
        // `{ x }+` is a common way to say "one or more".
        let count = if open == "{" && self.scanner.take("+")? { Some(Count::Plus) } else { count };
        let inside = Expr::choice(self.fill_ranges(parts)?);
        Ok(Some(count.into_iter().fold(inside, |inside, count| inside.repeat(count.greedy()))))
    }
}

pub fn range(first: &Expr, last: &Expr) -> Option<Expr> {
    let character = |end: &Expr| if let Expr::Literal(text) = end { only_character(text) } else { None };
    let (first, last) = (character(first)?, character(last)?);
    (first <= last).then(|| Expr::Class(Class::range(first.into(), last.into())))
}
