//! Reads a yacc or Bison file.

use crate::diagnostic::Diagnostic;
use crate::import::expr::Expr;
use crate::import::limits::check_declarations;
use crate::import::model::{Alternative, Comments, Rule};
use crate::import::readers::scanner::{C_COMMENTS, Result, Scanner, piece_of_code, quoted_length};
use crate::source::{Place, SourceFile};
use std::rc::Rc;

/// What bears on the conflicts of an alternative, beside its symbols.
#[derive(Default)]
pub struct Marks {
    /// Its place among all those of the file.
    pub rank: usize,
    /// The token whose precedence it has, if that is not its last one.
    pub precedence: Option<Expr>,
    /// For each action but a final one, how many symbols come before it.
    pub actions: Vec<usize>,
}

/// The kind of parser that the file asks for.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub enum Method {
    #[default]
    Lalr,
    /// IELR, or canonical LR.
    Lr,
    Glr,
}

#[derive(Default)]
pub struct File {
    pub header: Vec<String>,
    pub footer: Vec<String>,
    pub start: Option<(String, Place)>,
    /// Once for each declaration that names it.
    pub tokens: Vec<Token>,
    /// Each `%left` and its kin, weakest first.
    pub levels: Vec<(Associativity, Vec<Expr>)>,
    /// A name may head several.
    pub rules: Vec<(Rule, Vec<Marks>)>,
    pub method: Method,
    /// `%no-default-prec`.
    needs_prec: bool,
    alternative_count: usize,
    pub uses: Vec<(String, Place)>,
    pub warnings: Vec<Diagnostic>,
}

pub struct Token {
    pub name: String,
    pub place: Place,
    pub alias: Option<String>,
    /// Whether it has the number 0.
    pub is_end: bool,
    pub comments: Comments,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Associativity {
    Left,
    Right,
    None,
    /// `%precedence`.
    Undeclared,
}

struct YaccParser<'a> {
    scanner: Scanner<'a>,
    file: File,
}

pub fn read(source: &Rc<SourceFile>) -> Result<File> {
    let mut reader = YaccParser { scanner: Scanner::new(source, C_COMMENTS)?, file: File::default() };
    reader.file.header = reader.scanner.take_comments();
    // An excerpt may start at its rules.
    while !reader.is_at_head() && !reader.scanner.take("%%")? {
        reader.declaration()?;
    }
    while reader.scanner.peek().is_some() && !reader.scanner.is("%%") {
        if reader.scanner.is("%") { reader.declaration()? } else { reader.rule()? }
    }
    let YaccParser { mut scanner, file } = reader;
    if scanner.rest().trim_end().len() > 2 {
        scanner.leave_out(scanner.cursor.place(2), "the code after the rules")?;
    }
    Ok(File { footer: scanner.take_comments(), warnings: scanner.warnings, ..file })
}

impl<'a> YaccParser<'a> {
    fn word(&self) -> &'a str {
        let word = self.scanner.cursor.run(|it| it.is_alphanumeric() || matches!(it, '_' | '.' | '-'));
        if word.starts_with('-') { "" } else { word }
    }

    /// Whether `name:` or `name[alias]:` comes next.
    fn is_at_head(&self) -> bool {
        let mut after = self.scanner.cursor.after(self.word().len());
        if after.rest().starts_with('[') {
            after = after.after(after.run(|it| !matches!(it, ']' | '\n')).len());
            after = after.after(usize::from(after.rest().starts_with(']')));
        }
        !self.word().is_empty() && after.rest().starts_with(':')
    }

    fn directive(&mut self) -> Result<(&'a str, Place)> {
        let name = self.scanner.cursor.run(|it| it.is_ascii_alphanumeric() || matches!(it, '%' | '-' | '_'));
        if !name.starts_with('%') || name.len() == 1 {
            return Err(self.scanner.expected("a declaration such as `%token`, or `%%` and the rules"));
        }
        Ok((name, self.scanner.advance(name.len())?))
    }

    fn declaration(&mut self) -> Result<()> {
        let mut before = self.scanner.take_comments();
        let first_token = self.file.tokens.len();
        if self.scanner.is("%{") {
            let text = self.scanner.rest();
            let mut pieces =
                std::iter::successors(Some(0), |&it| (it < text.len()).then(|| it + piece_of_code(text, it)));
            // Byacc does not read the code, so a file for it may end the code inside a comment.
            let end = pieces.find(|&offset| text[offset..].starts_with("%}")).or_else(|| text.find("%}"));
            let end = end.ok_or_else(|| self.scanner.error(2, "this `%{` is never closed by `%}`"))?;
            let place = self.scanner.advance(end + 2)?;
            self.scanner.leave_out(place, "the code in `%{ … %}`")?;
        } else {
            let (name, place) = self.directive()?;
            match name {
                "%token" | "%term" => drop(self.token_list(true)?),
                "%left" => self.level(Associativity::Left)?,
                "%right" => self.level(Associativity::Right)?,
                "%nonassoc" | "%binary" => self.level(Associativity::None)?,
                "%precedence" => self.level(Associativity::Undeclared)?,
                "%start" if self.word().is_empty() => {
                    return Err(self.scanner.expected("the name of a rule"));
                }
                "%start" => {
                    self.file.start =
                        Some((self.word().to_owned(), self.scanner.cursor.place(self.word().len())));
                    self.skip_arguments()?;
                }
                "%glr-parser" => self.file.method = Method::Glr,
                "%default-prec" | "%no-default-prec" => self.file.needs_prec = name != "%default-prec",
                "%define" if self.word() == "lr.type" => {
                    self.scanner.expect("lr.type")?;
                    let value = self.scanner.rest().trim_start_matches(['"', '{']);
                    if !value.starts_with("lalr") && self.file.method == Method::Lalr {
                        self.file.method = Method::Lr;
                    }
                    self.skip_arguments()?;
                }
                _ => {
                    self.skip_arguments()?;
                    self.scanner.leave_out(place, &format!("`{name}`"))?;
                }
            }
        }
        self.scanner.take(";")?;
        match self.file.tokens.get_mut(first_token) {
            Some(token) => token.comments.before.append(&mut before),
            None => self.file.header.extend(before.into_iter().chain(self.scanner.take_trailing_comments())),
        }
        Ok(())
    }

    fn skip_arguments(&mut self) -> Result<()> {
        loop {
            match self.scanner.peek() {
                None | Some('%' | ';') => return Ok(()),
                Some('{') => drop(self.scanner.code('{', '}')?),
                Some('<') => self.tag()?,
                Some('"' | '\'') => drop(self.quoted()?),
                Some(_) if self.is_at_head() && self.scanner.cursor.starts_line() => return Ok(()),
                Some(other) => drop(self.scanner.advance(self.word().len().max(other.len_utf8()))?),
            }
        }
    }

    /// Takes a type such as `<std::vector<int>>`.
    fn tag(&mut self) -> Result<()> {
        let (text, mut depth) = (self.scanner.rest(), 0);
        let end = text.char_indices().find(|&(offset, character)| {
            depth +=
                i32::from(character == '<') - i32::from(character == '>' && !text[..offset].ends_with('-'));
            depth == 0
        });
        let (end, _) = end.ok_or_else(|| self.scanner.error(1, "this `<` is never closed by `>`"))?;
        self.scanner.advance(end + 1).map(drop)
    }

    fn level(&mut self, associativity: Associativity) -> Result<()> {
        let symbols = self.token_list(false)?;
        self.file.levels.push((associativity, symbols));
        Ok(())
    }

    fn token_list(&mut self, has_aliases: bool) -> Result<Vec<Expr>> {
        let mut symbols = Vec::new();
        loop {
            match self.scanner.peek() {
                Some('<') => self.tag()?,
                Some(',') => self.scanner.expect(",")?,
                Some('"' | '\'') => symbols.push(self.quoted_symbol()?),
                Some('0'..='9') => drop(self.scanner.advance(self.word().len())?),
                _ if self.word().is_empty() || self.is_at_head() => return Ok(symbols),
                _ => symbols.push(self.token(has_aliases)?),
            }
        }
    }

    fn token(&mut self, has_alias: bool) -> Result<Expr> {
        let before = self.scanner.take_comments();
        let name = self.word().to_owned();
        let place = self.scanner.advance(name.len())?;
        check_declarations(self.file.tokens.len(), &place)?;
        let is_end = self.word() == "0";
        if self.word().starts_with(|it: char| it.is_ascii_digit()) {
            self.scanner.advance(self.word().len())?;
        }
        let is_translated = has_alias && self.scanner.take("_(")?;
        let alias = if has_alias && self.scanner.is("\"") { Some(self.quoted()?) } else { None };
        if is_translated {
            self.scanner.expect(")")?;
        }
        let comments = Comments { before, after: self.scanner.take_trailing_comments() };
        self.file.tokens.push(Token { name: name.clone(), place, alias, is_end, comments });
        Ok(Expr::Name(name))
    }

    /// A string may be a token's alias, and a character never is. Until that is known, a string is a name that starts with `"`.
    fn quoted_symbol(&mut self) -> Result<Expr> {
        Ok(if self.scanner.is("'") {
            Expr::literal(self.quoted()?)
        } else {
            Expr::Name(format!("\"{}", self.quoted()?))
        })
    }

    fn quoted(&mut self) -> Result<String> {
        let length = quoted_length(self.scanner.rest());
        let length = length.ok_or_else(|| self.scanner.error(1, "this quote is not closed on its line"))?;
        let text = crate::import::readers::escapes::unescape(&self.scanner.rest()[1..length - 1]);
        let text =
            text.ok_or_else(|| self.scanner.error(length, "this holds an escape that C does not have"))?;
        self.scanner.advance(length)?;
        Ok(text)
    }

    fn rule(&mut self) -> Result<()> {
        if !self.is_at_head() {
            return Err(self.scanner.expected("a rule, as in `name: …;`"));
        }
        let comments = Comments { before: self.scanner.take_comments(), after: Vec::new() };
        let name = self.word().to_owned();
        let place = self.scanner.advance(name.len())?;
        check_declarations(self.file.rules.len(), &place)?;
        if self.scanner.is("[") {
            self.scanner.code('[', ']')?;
        }
        self.scanner.expect(":")?;
        let (mut rule, mut all_marks) =
            (Rule { comments, ..Rule::new(name, place, Expr::NEVER) }, Vec::new());
        loop {
            let (body, marks) = self.alternative()?;
            let is_open = self.scanner.is("|") || self.scanner.is(";");
            let comments =
                if is_open { self.scanner.take_comments() } else { self.scanner.take_trailing_comments() };
            rule.alternatives.push(Alternative { comments, ..Alternative::new(body) });
            all_marks.push(marks);
            while self.scanner.take(";")? {}
            if !self.scanner.take("|")? {
                break;
            }
        }
        rule.comments.after = self.scanner.take_trailing_comments();
        self.file.rules.push((rule, all_marks));
        Ok(())
    }

    fn alternative(&mut self) -> Result<(Expr, Marks)> {
        let (mut items, mut marks) = (Vec::new(), Marks::default());
        self.file.alternative_count += 1;
        // No token is empty, so that has no precedence.
        (marks.rank, marks.precedence) =
            (self.file.alternative_count, self.file.needs_prec.then_some(Expr::EMPTY));
        loop {
            match self.scanner.peek() {
                Some('{') => {
                    let place = self.scanner.code('{', '}')?;
                    self.scanner.leave_out(place, "an action")?;
                    marks.actions.push(items.len());
                }
                // The oldest yacc writes `= { … }`.
                Some('=') if self.scanner.cursor.after(1).rest().starts_with('{') => {
                    self.scanner.expect("=")?
                }
                Some('<') => self.tag()?,
                Some('[') => drop(self.scanner.code('[', ']')?),
                Some('%')
                    if self.scanner.is("%?") && self.scanner.cursor.after(2).rest().starts_with('{') =>
                {
                    let place = self.scanner.advance(2)?;
                    self.scanner.code('{', '}')?;
                    self.scanner.leave_out(place, "a predicate, which counts as true")?;
                }
                Some('%')
                    if ["%empty", "%dprec", "%merge", "%expect"].iter().any(|it| self.scanner.is(it)) =>
                {
                    let (name, place) = self.directive()?;
                    if name != "%empty" {
                        self.scanner.advance(self.scanner.cursor.run(|it| it.is_ascii_digit()).len())?;
                        self.scanner.leave_out(place, &format!("`{name}`"))?;
                    }
                }
                Some('%') if self.scanner.is("%prec") && !self.scanner.is("%precedence") => {
                    self.scanner.expect("%prec")?;
                    let symbol =
                        self.symbol()?.ok_or_else(|| self.scanner.expected("a token after `%prec`"))?;
                    marks.precedence = Some(symbol);
                }
                _ => match self.symbol()? {
                    Some(symbol) => items.push(symbol),
                    None => {
                        marks.actions.pop_if(|before| *before == items.len());
                        return Ok((Expr::sequence(items), marks));
                    }
                },
            }
        }
    }

    fn symbol(&mut self) -> Result<Option<Expr>> {
        if self.scanner.is("'") || self.scanner.is("\"") {
            return self.quoted_symbol().map(Some);
        } else if self.word().is_empty() || self.is_at_head() {
            return Ok(None);
        }
        let name = self.word().to_owned();
        self.file.uses.push((name.clone(), self.scanner.advance(name.len())?));
        Ok(Some(Expr::Name(name)))
    }
}
