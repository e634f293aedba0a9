//! Reads a rule.

use super::code::{is_blank, pieces};
use super::reader::{Reader, is_name};
use super::syntax::{Action, Alternative, Binding, Edge, Guard, Item, Rule, Symbol};
use crate::diagnostic::Diagnostic;
use crate::import::expr::Count;
use crate::import::limits::MAX_NESTING;
use crate::import::readers::scanner::Result;

impl Reader<'_> {
    pub fn rule(&mut self) -> Result<Rule> {
        let attributes = self.attributes()?;
        let mut visibility = self.take_word("pub")?.then(|| "pub".to_owned());
        if visibility.is_some() && self.scanner.take("(")? {
            visibility = Some(format!("pub({})", self.code()?));
            self.scanner.expect(")")?;
        }
        let (mut comments, start) = (self.scanner.take_comments(), self.scanner.cursor.offset);
        let name = self.name("a rule")?;
        let place = self.since(start);
        let parameters = self.arguments(|reader| reader.word("a parameter"))?;
        if visibility.is_some() && !parameters.is_empty() {
            return Err(Diagnostic::error(place, "a macro cannot be `pub`"));
        }
        let declared_type = self.scanner.take(":")?.then(|| self.type_parts(&["=", "{"])).transpose()?;
        self.scanner.expect("=")?;
        let alternatives = if self.scanner.is("{") {
            let alternatives = self.commented_list(Self::alternative)?;
            self.scanner.take(";")?;
            alternatives
                .into_iter()
                .map(|(one, comments)| Alternative { comments: comments.into(), ..one })
                .collect()
        } else {
            let only = self.alternative()?;
            comments.extend(self.scanner.take_comments());
            self.scanner.expect(";")?;
            vec![only]
        };
        comments.extend(self.scanner.take_trailing_comments());
        Ok(Rule {
            name,
            place,
            comments,
            visibility,
            is_inline: attributes.is_inline,
            conditions: attributes.conditions,
            parameters,
            declared_type: declared_type.map(Into::into),
            alternatives,
        })
    }

    /// A word, or any text between backticks.
    fn name(&mut self, wanted: &str) -> Result<String> {
        let Some(rest) = self.scanner.rest().strip_prefix('`') else { return self.word(wanted) };
        let (name, _) =
            rest.split_once('`').ok_or_else(|| self.scanner.error(1, "this name is never closed"))?;
        self.scanner.advance(name.len() + 2)?;
        Ok(name.to_owned())
    }

    /// `A<B>` uses a macro, and `A <B>` is two symbols.
    fn arguments<T>(&mut self, element: impl FnMut(&mut Self) -> Result<T>) -> Result<Vec<T>> {
        let is_macro = self.scanner.is("<") && self.scanner.cursor.touches_previous();
        if is_macro { self.list(["<", ">"], element) } else { Ok(Vec::new()) }
    }

    fn alternative(&mut self) -> Result<Alternative<Symbol>> {
        let attributes = self.attributes()?;
        let start = self.scanner.cursor.offset;
        let mut items = self.items(Self::item)?;
        let guard = self.take_word("if")?.then(|| self.guard()).transpose()?;
        if items.is_empty() && !self.scanner.is("=>") {
            return Err(self.scanner.expected("a symbol or `=>`"));
        }
        let (place, mut action) = (self.since(start), None);
        if self.scanner.is("=>@") {
            self.scanner.expect("=>")?;
            items.iter_mut().for_each(|item| item.binding = Binding::None);
            items.push(Item { binding: Binding::Chosen, symbol: self.symbol()? });
        } else if self.scanner.take("=>")? {
            let can_fail = self.scanner.take("?")?;
            let code = self.code()?;
            self.check_count(code.matches("<>").count(), "`<>` in an action")?;
            action = Some(Action { code: code.into(), can_fail });
        }
        Ok(Alternative {
            place,
            comments: [].into(),
            conditions: attributes.conditions,
            level: attributes.level,
            side: attributes.side,
            items,
            guard,
            action,
        })
    }

    fn guard(&mut self) -> Result<Guard> {
        let start = self.scanner.cursor.offset;
        let parameter = self.word("a parameter")?;
        let sign = ["==", "!=", "~~", "!~"].into_iter().find(|sign| self.scanner.is(sign));
        let sign = sign.ok_or_else(|| self.scanner.expected("`==`, `!=`, `~~` or `!~`"))?;
        self.scanner.expect(sign)?;
        let (text, is_regex, is_negated) = (self.string()?, sign.ends_with('~'), sign.starts_with('!'));
        Ok(Guard { parameter, text, is_regex, is_negated, place: self.since(start) })
    }

    fn items(&mut self, item: fn(&mut Self) -> Result<Item<Symbol>>) -> Result<Vec<Item<Symbol>>> {
        let mut items = Vec::new();
        while !["", "if", "=", ",", ";", ")", "}"].contains(&self.piece()) {
            items.push(item(self)?);
            self.check_count(items.len(), "symbols in a row")?;
        }
        Ok(items)
    }

    fn item(&mut self) -> Result<Item<Symbol>> {
        if !self.scanner.take("<")? {
            return Ok(Item { binding: Binding::None, symbol: self.symbol()? });
        }
        let is_in_pattern =
            |piece: &&str| is_blank(piece) || is_name(piece) || ["(", ",", ")"].contains(piece);
        let mut binding = Binding::Chosen;
        if pieces(self.scanner.rest()).find(|piece| !is_in_pattern(piece)) == Some(":") {
            binding = Binding::Pattern(self.pattern()?.into());
            self.scanner.expect(":")?;
        }
        let symbol = self.symbol()?;
        self.scanner.expect(">")?;
        Ok(Item { binding, symbol })
    }

    fn unnamed_item(&mut self) -> Result<Item<Symbol>> {
        let (start, item) = (self.scanner.cursor.offset, self.item()?);
        if let Binding::Pattern(_) = item.binding {
            return Err(Diagnostic::error(
                self.since(start),
                "a symbol in a group or an argument cannot have a name",
            ));
        }
        Ok(item)
    }

    fn pattern(&mut self) -> Result<String> {
        if self.scanner.is("(") {
            let parts = self.list(["(", ")"], Self::pattern)?;
            return Ok(format!("({}{})", parts.join(", "), if parts.len() == 1 { "," } else { "" }));
        }
        let prefix = if self.take_word("mut")? { "mut " } else { "" };
        Ok(prefix.to_owned() + &self.word("a name")?)
    }

    pub fn symbol(&mut self) -> Result<Symbol> {
        let start = self.scanner.cursor.offset;
        let mut symbol = if let Some(literal) = self.literal()? {
            Symbol::Terminal(literal)
        } else if self.scanner.take("@L")? {
            Symbol::Location(Edge::Start)
        } else if self.scanner.take("@R")? {
            Symbol::Location(Edge::End)
        } else if self.scanner.take("!")? {
            Symbol::Error
        } else if self.scanner.is("(") {
            self.scanner.open_group("(")?;
            let items = self.items(Self::unnamed_item)?;
            self.scanner.close_group(")")?;
            Symbol::Group(items)
        } else {
            let name = self.name("a symbol")?;
            let place = self.since(start);
            Symbol::Name(name, self.arguments(Self::unnamed_item)?, place)
        };
        for _ in 0..MAX_NESTING {
            let Some(count) = self.scanner.peek().and_then(Count::from_sign) else { return Ok(symbol) };
            self.scanner.advance(1)?;
            symbol = Symbol::Repeat(Box::new(symbol), count);
        }
        Err(Diagnostic::error(
            self.since(start),
            format!("groups nest past the limit of {MAX_NESTING} levels"),
        ))
    }
}
