//! The small parts of a lalrpop file: words, strings, lists, attributes, types and code.

use super::code::{is_blank, is_word_part, neighbours, pieces};
use super::syntax::{Conditions, Side, Symbol, Terminal, TypePart};
use super::types::check_length;
use crate::diagnostic::Diagnostic;
use crate::import::readers::scanner::{Result, Scanner};
use crate::source::Place;
use std::rc::Rc;

/// Brackets in code. What is printed around it must fit the limit of a Rust file too.
const MAX_CODE_NESTING: usize = 128;
/// Of the things that the work for each action or symbol grows with.
const MAX_COUNT: usize = 256;
/// What a grammar expands to, beside its `parse_<rule>`.
const GENERATED: [&str; 7] =
    ["Terminal", "Nonterminal", "TABLE", "parse", "parse_tree", "parse_recovering", "trace"];

pub struct Reader<'a> {
    pub scanner: Scanner<'a>,
}

#[derive(Default)]
pub struct Attributes {
    pub conditions: Conditions,
    pub is_inline: bool,
    pub level: Option<u32>,
    pub side: Option<Side>,
}

impl<'a> Reader<'a> {
    pub fn piece(&self) -> &'a str {
        pieces(self.scanner.rest()).next().unwrap_or_default()
    }

    pub fn take_word(&mut self, word: &str) -> Result<bool> {
        Ok(self.piece() == word && self.scanner.take(word)?)
    }

    pub fn word(&mut self, wanted: &str) -> Result<String> {
        let word = self.piece();
        if !is_name(word) {
            return Err(self.scanner.expected(wanted));
        }
        self.scanner.advance(word.len())?;
        Ok(word.to_owned())
    }

    /// From there to the end of the last token.
    pub fn since(&self, start: usize) -> Place {
        Place::new(self.scanner.cursor.file, start..self.scanner.cursor.previous.max(start))
    }

    pub fn check_count(&self, count: usize, what: &str) -> Result<()> {
        let refuse =
            || self.scanner.error(0, format!("the number of {what} passes the limit of {MAX_COUNT}"));
        if count > MAX_COUNT { Err(refuse()) } else { Ok(()) }
    }

    /// Between brackets, with commas.
    pub fn list<T>(
        &mut self,
        [open, close]: [&str; 2],
        mut element: impl FnMut(&mut Self) -> Result<T>,
    ) -> Result<Vec<T>> {
        let mut all = Vec::new();
        self.scanner.open_group(open)?;
        while !self.scanner.is(close) {
            all.push(element(self)?);
            if !self.scanner.take(",")? && !self.scanner.is(close) {
                return Err(self.scanner.expected(&format!("`,` or `{close}`")));
            }
        }
        self.scanner.close_group(close)?;
        Ok(all)
    }

    /// Between braces, each with the comments before it, in it, and after it on its line.
    pub fn commented_list<T>(
        &mut self,
        element: fn(&mut Self) -> Result<T>,
    ) -> Result<Vec<(T, Vec<String>)>> {
        let mut comments: Vec<Vec<String>> = Vec::new();
        let all = self.list(["{", "}"], |reader| {
            if let Some(last) = comments.last_mut() {
                last.extend(reader.scanner.take_trailing_comments());
            }
            let one = element(reader)?;
            comments.push(reader.scanner.take_comments());
            Ok(one)
        })?;
        if let Some(last) = comments.last_mut() {
            last.extend(self.scanner.take_trailing_comments());
        }
        Ok(all.into_iter().zip(comments).collect())
    }

    /// A string or a regular expression, if one comes next.
    pub fn literal(&mut self) -> Result<Option<Terminal>> {
        let piece = self.piece();
        if !piece.starts_with(['"', 'r']) || !piece.contains('"') {
            return Ok(None);
        }
        let broken = || self.scanner.error(1, "this string is never closed, or has an unknown escape");
        let text = syn::parse_str::<syn::LitStr>(piece).map_err(|_| broken())?.value().into();
        self.scanner.advance(piece.len())?;
        Ok(Some(if piece.starts_with('r') { Terminal::Regex(text) } else { Terminal::Quoted(text) }))
    }

    pub fn string(&mut self) -> Result<Rc<str>> {
        let mistake = self.scanner.expected("a string");
        if let Some(Terminal::Quoted(text)) = self.literal()? { Ok(text) } else { Err(mistake) }
    }

    pub fn terminal(&mut self) -> Result<Terminal> {
        self.literal()?.map_or_else(|| Ok(Terminal::Bare(self.word("a terminal")?.into())), Ok)
    }

    pub fn attributes(&mut self) -> Result<Attributes> {
        let mut attributes = Attributes::default();
        while self.scanner.take("#")? {
            self.scanner.expect("[")?;
            let place = self.scanner.cursor.place(self.piece().len());
            let refuse = |message: &str| Diagnostic::error(place.clone(), message);
            match &*self.word("an attribute")? {
                "inline" => attributes.is_inline = true,
                // These choose how lalrpop builds its tables.
                "LALR" | "table_driven" | "recursive_ascent" | "test_all" => {}
                "cfg" => {
                    self.scanner.expect("(")?;
                    attributes.conditions.insert(self.code()?.into());
                    self.check_count(attributes.conditions.len(), "conditions")?;
                    self.scanner.expect(")")?;
                }
                "precedence" => {
                    let level = self.setting("level")?.parse();
                    attributes.level = Some(level.map_err(|_| refuse("a level is a number, such as \"1\""))?);
                }
                "assoc" => {
                    attributes.side = Some(match &*self.setting("side")? {
                        "left" => Side::Left,
                        "right" => Side::Right,
                        "none" => Side::None,
                        "all" => Side::All,
                        _ => return Err(refuse("a side is \"left\", \"right\", \"none\" or \"all\"")),
                    });
                }
                other => return Err(refuse(&format!("lalrpop has no attribute `{other}`"))),
            }
            self.scanner.expect("]")?;
        }
        Ok(attributes)
    }

    fn setting(&mut self, key: &str) -> Result<Rc<str>> {
        ["(", key, "="].into_iter().try_for_each(|token| self.scanner.expect(token))?;
        let value = self.string()?;
        self.scanner.expect(")")?;
        Ok(value)
    }

    /// Rust code, up to a `,`, a `;` or a closer that is outside its brackets.
    pub fn code(&mut self) -> Result<&'a str> {
        let (rest, start) = (self.scanner.rest(), self.scanner.cursor.offset);
        let file = self.scanner.cursor.file;
        let (mut open, mut offset, mut end) = (Vec::new(), 0, 0);
        let refuse = |at: usize, message: &str| {
            Diagnostic::error(Place::new(file, start + at..start + at + 1), message)
        };
        for piece in pieces(rest) {
            match piece {
                "," | ";" | ")" | "]" | "}" if open.is_empty() => break,
                "(" | "[" | "{" if open.len() == MAX_CODE_NESTING => {
                    let message = format!("brackets nest past the limit of {MAX_CODE_NESTING} levels");
                    return Err(refuse(offset, &message));
                }
                "(" | "[" | "{" => open.push(offset),
                ")" | "]" | "}" => drop(open.pop()),
                _ => {}
            }
            offset += piece.len();
            end = if is_blank(piece) { end } else { offset };
        }
        if let Some(&opener) = open.last() {
            return Err(refuse(opener, "this bracket is never closed"));
        }
        let place = self.scanner.advance(end)?;
        self.check_code(&rest[..end], place)?;
        Ok(&rest[..end])
    }

    /// It will be copied, so it must be made of Rust's tokens.
    pub fn check_code(&mut self, code: &str, place: Place) -> Result<()> {
        if code.parse::<proc_macro2::TokenStream>().is_err() {
            let message =
                "this is no Rust code: a bracket or a string is not closed, or a character is no token";
            return Err(Diagnostic::error(place, message));
        }
        let is_hidden = |&[before, piece, after]: &[&str; 3]| {
            let is_item = after == "(" || piece.starts_with(char::is_uppercase);
            GENERATED.contains(&piece) && is_item && ![".", "::"].contains(&before)
        };
        neighbours(code).into_iter().find(is_hidden).map_or(Ok(()), |[_, name, _]| {
            self.scanner
                .warn(place, format!("the grammar generates a `{name}` that hides this one; write its path, and do not import it"))
        })
    }

    /// A type, a bound or a pattern, up to a closer or one of `ends` that is outside its brackets.
    pub fn type_parts(&mut self, ends: &[&str]) -> Result<Vec<TypePart<Symbol>>> {
        let (mut parts, mut depth, mut previous) = (Vec::new(), 0_usize, "");
        let (start, mut written) = (self.scanner.cursor.offset, String::new());
        loop {
            let piece = self.piece();
            let is_closer = [")", "]", ">", "}"].contains(&piece);
            if ["", ";"].contains(&piece) && (depth == 0 || piece.is_empty())
                || depth == 0 && (is_closer || ends.contains(&piece))
                || depth == 0 && is_name(previous) && is_name(piece) && !is_modifier(previous)
            {
                break;
            } else if !previous.is_empty() && !self.scanner.cursor.touches_previous() {
                parts.push(TypePart::Text(" ".to_owned()));
                written.push(' ');
            }
            depth = depth + usize::from(["(", "[", "<"].contains(&piece)) - usize::from(is_closer);
            if depth > MAX_CODE_NESTING {
                return Err(self
                    .scanner
                    .error(1, format!("brackets nest past the limit of {MAX_CODE_NESTING} levels")));
            }
            self.scanner.advance(piece.len())?;
            parts.push(if piece == "#" {
                let symbol = self.symbol()?;
                self.scanner.expect("#")?;
                TypePart::Of(symbol)
            } else if is_name(piece) && previous != "::" && !["::", "<"].contains(&self.piece()) {
                TypePart::Word(piece.to_owned())
            } else {
                TypePart::Text(piece.to_owned())
            });
            written += piece;
            check_length(&written, &self.since(start))?;
            previous = piece;
        }
        if parts.is_empty() {
            return Err(self.scanner.expected("a type"));
        }
        self.check_code(&written, self.since(start))?;
        Ok(parts)
    }

    pub fn plain_type(&mut self, ends: &[&str]) -> Result<String> {
        let start = self.scanner.cursor.offset;
        let parts = self.type_parts(ends)?;
        let text = |part| match part {
            TypePart::Text(text) | TypePart::Word(text) => Ok(text),
            TypePart::Of(_) => Err(Diagnostic::error(self.since(start), "only a rule's type can hold `#…#`")),
        };
        parts.into_iter().map(text).collect()
    }
}

pub fn is_name(piece: &str) -> bool {
    let name = piece.strip_prefix("r#").unwrap_or(piece);
    name.starts_with(|it| it == '_' || unicode_ident::is_xid_start(it)) && name.chars().all(is_word_part)
}

/// Whether another word can follow it in a type.
fn is_modifier(word: &str) -> bool {
    ["dyn", "mut", "const", "impl"].contains(&word)
}
