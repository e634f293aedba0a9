//! Reads the declarations of a lalrpop file.

use super::code::{pieces, words};
use super::reader::Reader;
use super::syntax::{Conversion, Entry, File, Parameter, Terminal};
use crate::diagnostic::Diagnostic;
use crate::import::limits::check_declarations;
use crate::import::readers::scanner::{RUST_COMMENTS, Result, Scanner};
use crate::source::SourceFile;
use std::rc::Rc;

pub fn read(source: &Rc<SourceFile>) -> Result<(File, Vec<Diagnostic>)> {
    let mut reader = Reader { scanner: Scanner::new(source, RUST_COMMENTS)? };
    let mut file = File::default();
    reader.head(&mut file)?;
    while reader.scanner.peek().is_some() {
        let place = reader.scanner.cursor.place(reader.piece().len());
        match reader.piece() {
            "use" => reader.import(&mut file)?,
            "extern" => reader.external(&mut file)?,
            "match" if file.tiers.is_empty() => reader.tiers(&mut file)?,
            "match" => return Err(Diagnostic::error(place, "a grammar has only one `match`")),
            _ => file.rules.push(reader.rule()?),
        }
        if file.token_type.is_some() && !file.tiers.is_empty() {
            return Err(Diagnostic::error(place, "a grammar has either `match` or an `enum` of tokens"));
        }
        let entries: usize = file.tiers.iter().map(Vec::len).sum();
        check_declarations(file.rules.len() + file.conversions.len() + entries, &place)?;
    }
    Ok((file, reader.scanner.warnings))
}

impl Reader<'_> {
    /// Up to the end of `grammar …;`.
    fn head(&mut self, file: &mut File) -> Result<()> {
        while self.scanner.take("#!")? {
            self.scanner.expect("[")?;
            file.attributes.push(format!("#![{}]", self.code()?));
            self.scanner.expect("]")?;
        }
        while self.piece() == "use" {
            self.import(file)?;
        }
        self.attributes()?;
        file.header = self.scanner.take_comments();
        if !self.take_word("grammar")? {
            return Err(self.scanner.expected("`use` or `grammar`"));
        }
        if self.scanner.is("<") {
            file.generics = self.list(["<", ">"], |reader| match reader.piece() {
                lifetime if lifetime.starts_with('\'') => reader.plain_type(&[","]),
                _ => reader.word("a lifetime or a type parameter"),
            })?;
        }
        if self.scanner.is("(") {
            file.parameters = self.list(["(", ")"], |reader| {
                let place = reader.scanner.cursor.place(reader.piece().len());
                let name = reader.word("a parameter")?;
                reader.scanner.expect(":")?;
                Ok(Parameter { name, its_type: reader.plain_type(&[","])?, place })
            })?;
        }
        self.check_count(file.generics.len() + file.parameters.len(), "parameters")?;
        if self.take_word("where")? && !self.scanner.is(";") {
            file.predicates = format!(" where {}", self.plain_type(&[])?);
        }
        self.scanner.expect(";")
    }

    fn import(&mut self, file: &mut File) -> Result<()> {
        file.imports.push(self.code()?.to_owned());
        self.scanner.expect(";")
    }

    fn external(&mut self, file: &mut File) -> Result<()> {
        self.scanner.expect("extern")?;
        self.scanner.expect("{")?;
        while !self.scanner.take("}")? {
            if file.token_type.is_none() && self.take_word("enum")? {
                let (start, its_type) = (self.scanner.cursor.offset, self.plain_type(&["{"])?);
                if let Some(name) =
                    file.generics.iter().find(|&name| words(&its_type).any(|word| word == name))
                {
                    let message = format!(
                        "the type of tokens cannot depend on `{name}` here\nhelp: write the type that it stands for"
                    );
                    return Err(Diagnostic::error(self.since(start), message));
                }
                file.token_type = Some(its_type);
                for (conversion, comments) in self.commented_list(Self::conversion)? {
                    file.token_comments.insert(conversion.place.range.start, comments);
                    file.conversions.push(conversion);
                }
                continue;
            } else if !self.take_word("type")? {
                return Err(self.scanner.expected("`type`, one `enum` or `}`"));
            }
            let slot = match self.piece() {
                "Location" => &mut file.location_type,
                "Error" => &mut file.error_type,
                _ => return Err(self.scanner.expected("`Location` or `Error`")),
            };
            self.word("a name")?;
            self.scanner.expect("=")?;
            *slot = Some(self.plain_type(&[])?);
            self.scanner.expect(";")?;
        }
        Ok(())
    }

    fn conversion(&mut self) -> Result<Conversion> {
        let conditions = self.attributes()?.conditions;
        let place = self.scanner.cursor.place(self.piece().len());
        let terminal = self.terminal()?;
        self.scanner.expect("=>")?;
        let (mut pattern, mut types, mut depth) = (Vec::new(), Vec::new(), 0_usize);
        let mut text = String::new();
        for piece in pieces(self.code()?) {
            depth = depth.saturating_sub(usize::from(piece == ">"));
            match (piece, depth) {
                ("<", 0) => pattern.push(std::mem::take(&mut text)),
                (">", 0) => types.push(std::mem::take(&mut text)),
                _ => text += piece,
            }
            depth += usize::from(piece == "<");
        }
        pattern.push(text);
        let is_whole =
            |text: &String| text.parse::<proc_macro2::TokenStream>().is_ok_and(|it| !it.is_empty());
        if pattern.len() != types.len() + 1 || !is_whole(&pattern.join("v")) || !types.iter().all(is_whole) {
            return Err(Diagnostic::error(
                place,
                "this token needs a pattern, such as `Token::Number(<i64>)`",
            ));
        }
        Ok(Conversion { terminal, place, conditions, pattern, types })
    }

    fn tiers(&mut self, file: &mut File) -> Result<()> {
        while self.take_word(if file.tiers.is_empty() { "match" } else { "else" })? {
            let mut tier = Vec::new();
            for (entry, comments) in self.commented_list(Self::entry)? {
                if let Entry::Pattern { place, .. } = &entry {
                    file.token_comments.insert(place.range.start, comments);
                }
                tier.push(entry);
            }
            file.tiers.push(tier);
            self.check_count(file.tiers.len(), "tiers")?;
        }
        Ok(())
    }

    fn entry(&mut self) -> Result<Entry> {
        if self.take_word("_")? {
            return Ok(Entry::Others);
        }
        let place = self.scanner.cursor.place(self.piece().len());
        let wanted = "a string, a regular expression or `_`";
        let pattern: Terminal = self.literal()?.ok_or_else(|| self.scanner.expected(wanted))?;
        let name = if !self.scanner.take("=>")? {
            Some(pattern.clone())
        } else if self.scanner.take("{")? {
            self.scanner.expect("}")?;
            None
        } else {
            Some(self.terminal()?)
        };
        Ok(Entry::Pattern { pattern, name, place })
    }
}
