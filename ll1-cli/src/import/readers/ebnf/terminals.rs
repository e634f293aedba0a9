//! Reads the terminals of EBNF: strings, ranges, code points, classes and special sequences.

use super::read::{EbnfParser, range};
use super::style::Style;
use crate::diagnostic::Diagnostic;
use crate::import::class::Class;
use crate::import::expr::Expr;
use crate::import::readers::escapes::unescape;
use crate::import::readers::scanner::{Result, quoted_length};

fn closing_quote(open: char) -> Option<char> {
    match open {
        '"' | '\'' | '`' => Some(open),
        '“' => Some('”'),
        '‘' | '’' => Some('’'),
        _ => None,
    }
}

/// The code and the length of `#x20`.
fn code_point(text: &str) -> Option<(u32, usize)> {
    let after = text.strip_prefix("#x")?;
    let length = after.find(|it: char| !it.is_ascii_hexdigit()).unwrap_or(after.len());
    Some((u32::from_str_radix(&after[..length], 16).ok().filter(|&code| code <= 0x10_FFFF)?, length + 2))
}

impl EbnfParser<'_> {
    pub fn terminal(&mut self) -> Result<Option<Expr>> {
        match self.scanner.peek() {
            Some('[') if self.style == Style::W3c => return self.class(),
            Some('?' | '<')
                if self.style == Style::W3c && (self.scanner.is("?>") || self.scanner.is("<?")) =>
            {
                return self.unquoted().map(Some);
            }
            Some('?') => return self.special_sequence().map(Some),
            Some('ε') if self.scanner.cursor.run(char::is_alphanumeric) == "ε" => {
                self.scanner.expect("ε")?;
                return Ok(Some(Expr::EMPTY));
            }
            _ => {}
        }
        let Some(first) = self.text()? else { return Ok(None) };
        let Some(dots) = self.ellipsis() else { return Ok(Some(first)) };
        let place = self.scanner.advance(dots.len())?;
        let range = self.text()?.and_then(|last| range(&first, &last));
        let message = "a range goes from one character up to another, as in `\"a\" … \"z\"`";
        range.map(Some).ok_or_else(|| Diagnostic::error(place, message))
    }

    fn text(&mut self) -> Result<Option<Expr>> {
        let rest = self.scanner.rest();
        if rest.starts_with("#x") {
            let (code, length) =
                code_point(rest).ok_or_else(|| self.scanner.error(2, "this names no character"))?;
            self.scanner.advance(length)?;
            return Ok(Some(char::from_u32(code).map_or(Expr::NEVER, |it| Expr::Literal(it.into()))));
        }
        let Some((open, close)) = self.scanner.peek().and_then(|open| Some((open, closing_quote(open)?)))
        else {
            return Ok(None);
        };
        let inside = &rest[open.len_utf8()..];
        let end = inside.find([close, '\n', '\r']).filter(|&end| inside[end..].starts_with(close));
        let end =
            end.ok_or_else(|| self.scanner.error(open.len_utf8(), "this quote is not closed on its line"))?;
        let (mut text, mut length) = (inside[..end].to_owned(), open.len_utf8() + end + close.len_utf8());
        if self.style == Style::Wirth && rest.starts_with("\"\"\"\"") {
            (text, length) = ("\"".to_owned(), 4);
        } else if let Some((escaped, whole)) = self.escaped(&text) {
            let message =
                format!("{} is read with the escapes of C, which EBNF itself does not have", &rest[..whole]);
            self.scanner.warn(self.scanner.cursor.place(whole), message)?;
            (text, length) = (escaped, whole);
        }
        let place = self.scanner.advance(length)?;
        // XML 1.0 writes `(' VersionNum ' | " VersionNum ")`.
        if let Some(name) = text.strip_prefix(' ').and_then(|it| it.strip_suffix(' '))
            && self.heads.contains(name)
            && ["'", "\""]
                .iter()
                .all(|quote| self.scanner.cursor.file.text.contains(&format!("{quote}{text}{quote}")))
        {
            self.scanner.warn(place, format!("this is read as the rule `{name}` between two quotes"))?;
            let quote = Expr::Literal(open.into());
            return Ok(Some(Expr::sequence([quote.clone(), Expr::Name(name.to_owned()), quote])));
        }
        Ok(Some(Expr::literal(text)))
    }

    /// Text taken out of a web page may have lost its quotes.
    fn unquoted(&mut self) -> Result<Expr> {
        let text = self.scanner.cursor.run(|it| it.is_alphanumeric() || "<?>".contains(it));
        let place = self.scanner.advance(text.len())?;
        self.scanner.warn(place, format!("`{text}` is read as if it were in quotes"))?;
        Ok(Expr::Literal(text.to_owned()))
    }

    /// No style has escapes, so `"\"` is a backslash. Still, many files mean a line end by `"\n"`.
    fn escaped(&self, plain: &str) -> Option<(String, usize)> {
        let rest = self.scanner.rest();
        let is_quote = ["\"\\\"\"", "'\\''"].iter().any(|quote| rest.starts_with(quote));
        let is_meant = is_quote
            || ["\\n", "\\r", "\\t", "\\r\\n"].contains(&plain)
            || self.style == Style::Wirth && plain.len() > 1 && plain.starts_with('\\');
        let length = (is_meant && rest.starts_with(['"', '\''])).then(|| quoted_length(rest)).flatten()?;
        Some((unescape(&rest[1..length - 1])?, length))
    }

    /// Nothing if the brackets hold an option, as in `["-"]` and `[sign]`.
    fn class(&mut self) -> Result<Option<Expr>> {
        let text = self.scanner.rest();
        let end = text.find([']', '\n', '\r']).filter(|&end| text[end..].starts_with(']'));
        let Some(inside) = end.map(|end| &text[1..end]) else { return Ok(None) };
        let place = self.scanner.cursor.place(inside.len() + 2);
        if self.has_classes && inside.chars().count() == 1 && self.heads.contains(inside) {
            self.scanner.warn(
                place.clone(),
                format!("`[{inside}]` is read as a class; for an option, write `{inside}?`"),
            )?;
        } else if self.is_option(inside) {
            return Ok(None);
        }
        let lower = inside.trim_start().to_lowercase();
        if lower.starts_with("wfc:") || lower.starts_with("vc:") {
            let place = self.scanner.advance(inside.len() + 2)?;
            self.scanner.leave_out(place, &format!("the constraint `{}`", inside.trim()))?;
            return Ok(Some(Expr::EMPTY));
        }
        let members = inside.strip_prefix('^').filter(|members| !members.is_empty());
        let mut class = Class { is_negated: members.is_some(), ..Class::default() };
        let mut rest = members.unwrap_or(inside);
        if ["\\n", "\\r", "\\t", "\\d", "\\s", "\\w", "\\u", "\\x"].iter().any(|escape| rest.contains(escape))
        {
            let message = "a backslash in a class is itself; write a character by its code, as in `#xA`";
            self.scanner.warn(self.scanner.cursor.place(inside.len() + 2), message)?;
        }
        while let Some(first) = member(&mut rest) {
            let mut last = first;
            if let Some(mut after) = rest.strip_prefix(['-', '‐', '‑', '–', '—', '−'])
                && let Some(end) = member(&mut after)
                && (rest.starts_with('-') || first < end && end < u32::from('‐'))
            {
                if !rest.starts_with('-') {
                    self.scanner.warn(place.clone(), "a dash in this class is read as the `-` of a range")?;
                }
                (rest, last) = (after, end);
            }
            if last < first {
                return Err(self
                    .scanner
                    .error(inside.len() + 2, "a range in this class ends before it starts"));
            }
            class.add(first, last);
        }
        self.scanner.advance(inside.len() + 2)?;
        Ok(Some(Expr::class(class)))
    }

    /// Whether the text in brackets starts with a string, or with the name of a rule.
    fn is_option(&self, inside: &str) -> bool {
        let symbols = inside.trim_start_matches([' ', '(', '[', '{']);
        let word = symbols.split([' ', '|', ')', '}', '*', '+', '?']).next().unwrap_or_default();
        let is_name = word.len() > 2 && word.starts_with('<') && word[1..].starts_with(char::is_alphabetic);
        let is_string =
            |quote| symbols.strip_prefix(quote).and_then(|rest| rest.find(quote)).is_some_and(|end| end > 0);
        !word.is_empty() && self.heads.contains(word) || is_name || is_string('"') || is_string('\'')
    }

    /// ISO's `? any text ?` becomes a name with no rule, and so a token with no pattern.
    fn special_sequence(&mut self) -> Result<Expr> {
        let inside = &self.scanner.rest()[1..];
        let end =
            inside.find('?').ok_or_else(|| self.scanner.error(1, "this `?` is never closed by another"))?;
        let words: Vec<&str> = inside[..end].split_whitespace().collect();
        let name = format!("?{}?", words.join(" "));
        let place = self.scanner.advance(end + 2)?;
        self.uses.entry(name.clone()).or_insert(place);
        Ok(Expr::Name(name))
    }
}

fn member(rest: &mut &str) -> Option<u32> {
    let first = rest.chars().next()?;
    let (code, length) = code_point(rest).unwrap_or((first.into(), first.len_utf8()));
    *rest = &rest[length..];
    Some(code)
}
