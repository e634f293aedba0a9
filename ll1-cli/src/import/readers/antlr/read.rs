//! Reads the declarations of a `.g4` file.

use super::syntax::{File, Kind, LexerRule, Mention, is_token_name};
use crate::import::expr::Expr;
use crate::import::limits::check_declarations;
use crate::import::model::{Comments, Rule};
use crate::import::readers::scanner::{C_COMMENTS, Result, Scanner, quoted_length};
use crate::source::{Place, SourceFile};
use std::rc::Rc;

pub struct AntlrParser<'a> {
    pub scanner: Scanner<'a>,
    pub file: File,
    /// Whether the rule at hand is the lexer's.
    pub is_lexical: bool,
    mode: Option<String>,
}

pub fn read(source: &Rc<SourceFile>) -> Result<File> {
    let scanner = Scanner::new(source, C_COMMENTS)?;
    let mut reader = AntlrParser { scanner, file: File::default(), is_lexical: false, mode: None };
    reader.heading()?;
    while reader.scanner.peek().is_some() {
        reader.declaration()?;
    }
    let AntlrParser { mut scanner, file, .. } = reader;
    Ok(File { footer: scanner.take_comments(), warnings: scanner.warnings, ..file })
}

/// None for the default mode.
pub fn mode_named(name: &str) -> Option<String> {
    (name != "DEFAULT_MODE" && name != "0").then(|| name.to_owned())
}

impl<'a> AntlrParser<'a> {
    pub fn word(&self) -> &'a str {
        self.scanner.cursor.run(|it| it.is_alphanumeric() || matches!(it, '_' | '·' | '\u{300}'..='\u{36f}'))
    }

    /// Whether `next` follows the word that comes now.
    pub fn is_word_before(&self, next: &str) -> bool {
        self.scanner.cursor.after(self.word().len()).rest().starts_with(next)
    }

    fn take_word(&mut self, word: &str) -> Result<bool> {
        Ok(self.word() == word && self.scanner.take(word)?)
    }

    pub fn name(&mut self, wanted: &str) -> Result<Mention> {
        match self.word() {
            "" => Err(self.scanner.expected(wanted)),
            word => Ok((word.to_owned(), self.scanner.advance(word.len())?)),
        }
    }

    fn heading(&mut self) -> Result<()> {
        if self.take_word("lexer")? {
            self.file.kind = Kind::Lexer;
        } else if self.take_word("parser")? {
            self.file.kind = Kind::Parser;
        }
        if !self.take_word("grammar")? {
            return Err(self.scanner.expected("`grammar Name;`, which starts an ANTLR grammar"));
        }
        self.file.name = self.name("the name of the grammar")?.0;
        self.file.header = self.scanner.take_comments();
        self.scanner.expect(";")
    }

    fn declaration(&mut self) -> Result<()> {
        match self.word() {
            "options" if self.is_word_before("{") => {
                self.file.ignores_case = self.options()?.unwrap_or(self.file.ignores_case);
            }
            "tokens" if self.is_word_before("{") => {
                let tokens = self.names_in_braces()?;
                self.file.tokens.extend(tokens);
            }
            "channels" if self.is_word_before("{") => drop(self.names_in_braces()?),
            "import" if !self.is_word_before(":") => self.imports()?,
            "mode" if !self.is_word_before(":") => {
                self.scanner.advance("mode".len())?;
                self.mode = mode_named(&self.name("the name of a mode")?.0);
                self.file.modes.extend(self.mode.clone());
                return self.scanner.expect(";");
            }
            "" if self.scanner.is("@") => self.named_action()?,
            _ => return self.rule(),
        }
        let comments = self.scanner.take_trailing_comments();
        self.file.header.extend(comments);
        Ok(())
    }

    fn imports(&mut self) -> Result<()> {
        self.scanner.expect("import")?;
        loop {
            let mut name = self.name("the name of a grammar")?;
            if self.scanner.take("=")? {
                name = self.name("the name of a grammar")?;
            }
            self.file.imports.push(name);
            if !self.scanner.take(",")? {
                return self.scanner.expect(";");
            }
        }
    }

    fn names_in_braces(&mut self) -> Result<Vec<Mention>> {
        self.name("a word")?;
        self.scanner.expect("{")?;
        let mut names = Vec::new();
        while !self.scanner.take("}")? {
            names.push(self.name("a name or `}`")?);
            self.scanner.take(",")?;
        }
        Ok(names)
    }

    /// Takes `options { … }`, and gives the value of `caseInsensitive`.
    pub fn options(&mut self) -> Result<Option<bool>> {
        self.scanner.expect("options")?;
        self.scanner.expect("{")?;
        let mut ignores_case = None;
        while !self.scanner.take("}")? {
            let (name, place) = self.name("an option or `}`")?;
            self.scanner.expect("=")?;
            let value = self.option_value()?;
            match name.as_str() {
                "caseInsensitive" => ignores_case = Some(value.0 == "true"),
                "tokenVocab" => self.file.vocabulary = Some(value),
                _ => self.scanner.leave_out(place, &format!("the option `{name}`"))?,
            }
            self.scanner.expect(";")?;
        }
        Ok(ignores_case)
    }

    pub fn option_value(&mut self) -> Result<Mention> {
        let rest = self.scanner.rest();
        if self.scanner.is("{") {
            return Ok((String::new(), self.scanner.code('{', '}')?));
        } else if let Some(length) = self.scanner.is("'").then(|| quoted_length(rest)).flatten() {
            return Ok((rest[1..length - 1].to_owned(), self.scanner.advance(length)?));
        }
        let mut value = self.name("a value")?;
        while self.scanner.take(".")? {
            value = self.name("a name")?;
        }
        Ok(value)
    }

    /// `@members { … }` or `@lexer::header { … }`.
    pub fn named_action(&mut self) -> Result<()> {
        let place = self.scanner.advance(1)?;
        let mut name = self.name("the name of an action")?.0;
        if self.scanner.take("::")? {
            name = format!("{name}::{}", self.name("the name of an action")?.0);
        }
        self.block()?;
        self.scanner.leave_out(place, &format!("the code of `@{name}`"))
    }

    fn block(&mut self) -> Result<Place> {
        if self.scanner.is("{") { self.scanner.code('{', '}') } else { Err(self.scanner.expected("`{`")) }
    }

    fn rule(&mut self) -> Result<()> {
        let before = self.scanner.take_comments();
        let mut is_fragment = false;
        while matches!(self.word(), "fragment" | "public" | "private" | "protected")
            && !self.is_word_before(":")
        {
            is_fragment |= self.name("a word")?.0 == "fragment";
        }
        let (name, place) = self.name("a rule")?;
        check_declarations(self.file.parser_rules.len() + self.file.lexer_rules.len(), &place)?;
        self.is_lexical = is_token_name(&name);
        let ignores_case = self.rule_prequel(&name)?;
        let mut comments = Comments { before, after: Vec::new() };
        comments.before.extend(self.scanner.take_comments());
        self.scanner.expect(":")?;
        let (alternatives, outcomes) = self.rule_alternatives(&name)?;
        if !self.scanner.take(";")? {
            return Err(self.scanner.expected(&format!("`;` to end the rule `{name}`")));
        }
        while self.word() == "catch" && self.is_word_before("[")
            || self.word() == "finally" && self.is_word_before("{")
        {
            let (word, place) = self.name("a word")?;
            if word == "catch" {
                self.scanner.code('[', ']')?;
            }
            self.block()?;
            self.scanner.leave_out(place, &format!("the code of `{word}`"))?;
        }
        comments.after = self.scanner.take_trailing_comments();
        let rule = Rule { comments, alternatives, ..Rule::new(name, place, Expr::NEVER) };
        if self.is_lexical {
            self.file.lexer_rules.push(LexerRule {
                rule,
                is_fragment,
                ignores_case,
                mode: self.mode.clone(),
                outcomes,
            });
        } else {
            self.file.parser_rules.push(rule);
        }
        Ok(())
    }

    /// What stands between a rule's name and its colon. Gives the value of `caseInsensitive`.
    fn rule_prequel(&mut self, name: &str) -> Result<Option<bool>> {
        let mut ignores_case = None;
        loop {
            match self.word() {
                "options" => ignores_case = self.options()?,
                "returns" | "locals" if self.is_word_before("[") => {
                    let (word, place) = self.name("a word")?;
                    self.scanner.code('[', ']')?;
                    self.scanner.leave_out(place, &format!("the `{word}` of `{name}`"))?;
                }
                "throws" => {
                    let place = self.name("a word")?.1;
                    self.option_value()?;
                    while self.scanner.take(",")? {
                        self.option_value()?;
                    }
                    self.scanner.leave_out(place, &format!("the `throws` of `{name}`"))?;
                }
                "" if self.scanner.is("[") => {
                    let place = self.scanner.code('[', ']')?;
                    self.scanner.leave_out(place, &format!("the parameters of `{name}`"))?;
                }
                "" if self.scanner.is("@") => self.named_action()?,
                _ => return Ok(ignores_case),
            }
        }
    }
}
