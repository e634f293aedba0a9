//! The terminals: their declarations, their names and their values.

use super::code::tuple;
use super::names::Namer;
use super::patterns;
use super::plain::{Rule, Symbol};
use super::release::Release;
use super::syntax::{Conditions, Entry, File, Terminal, cfg};
use crate::diagnostic::Diagnostic;
use crate::import::limits::check_declarations;
use crate::import::readers::scanner::Result;
use crate::source::Place;
use std::collections::{BTreeMap, BTreeSet};
use std::rc::Rc;

pub struct Token {
    /// As rules write it.
    pub symbol: String,
    /// None if lalrpop gives the external lexer's token itself.
    pub value_type: Option<String>,
}

impl Token {
    pub fn is_literal(&self) -> bool {
        self.symbol.starts_with('"')
    }
}

#[derive(Default)]
pub struct Tokens {
    pub all: BTreeMap<Terminal, Token>,
    /// In the order in which they win, each with where its source starts.
    pub declarations: Vec<(String, usize)>,
    /// By lalrpop's numbers.
    pub table: Vec<Row>,
    /// With recovery, the built-in lexer is a grammar of its own: these declarations, and the symbols that it lists.
    pub lexer: Vec<(String, usize)>,
    pub listed: Vec<String>,
    recovers: bool,
    pub warnings: Vec<Diagnostic>,
}

pub struct Row {
    pub condition: String,
    /// What `Terminal::name` gives.
    pub name: String,
    /// None for a skip.
    pub terminal: Option<Terminal>,
}

struct Use<'a> {
    terminal: &'a Terminal,
    rule: &'a Rule<'a>,
    place: &'a Place,
    conditions: Rc<Conditions>,
}

/// A pattern of the built-in lexer.
struct Lexeme<'a> {
    /// The higher wins: by tier, and then a string against a regular expression.
    rank: (usize, bool),
    pattern: &'a Terminal,
    name: Option<&'a Terminal>,
    place: &'a Place,
    /// A name for the token, if it needs one.
    hint: &'a str,
    /// The conditions of each use, for one that is there only since rules use it.
    uses: BTreeSet<Rc<Conditions>>,
}

pub fn declare(
    file: &File,
    rules: &[Rule<'_>],
    release: Release,
    recovers: bool,
    namer: &mut Namer<'_>,
) -> Result<Tokens> {
    let mut uses = Vec::new();
    for rule in rules {
        for alternative in &rule.alternatives {
            let (place, conditions) =
                (&alternative.place, Rc::new(&rule.conditions | &alternative.conditions));
            uses.extend(alternative.symbols().filter_map(|symbol| match symbol {
                Symbol::Terminal(terminal) => {
                    Some(Use { terminal, rule, place, conditions: conditions.clone() })
                }
                _ => None,
            }));
        }
    }
    let mut tokens = Tokens { recovers, ..Tokens::default() };
    match &file.token_type {
        Some(_) => tokens.external(file, namer)?,
        None => tokens.built_in(lexemes(file, &uses)?, release.takes_first_match(), namer)?,
    }
    match uses.iter().find(|it| !tokens.all.contains_key(it.terminal)) {
        Some(Use { terminal, place, .. }) => {
            let list = if file.token_type.is_some() { "the `enum`" } else { "`match`, which has no `_`" };
            Err(Diagnostic::error((*place).clone(), format!("the terminal `{terminal}` is not in {list}")))
        }
        None => Ok(tokens),
    }
}

/// In the order in which they win.
fn lexemes<'a>(file: &'a File, uses: &[Use<'a>]) -> Result<Vec<Lexeme<'a>>> {
    let (mut lexemes, mut others) = (Vec::new(), file.tiers.is_empty().then_some(0));
    let first_uses = BTreeMap::from_iter(uses.iter().rev().map(|it| (it.terminal, it)));
    let new = |tier, pattern, name, place, hint| {
        let rank = (tier, matches!(pattern, &Terminal::Quoted(_)));
        Lexeme { rank, pattern, name, place, hint, uses: BTreeSet::new() }
    };
    for (tier, entries) in (0..file.tiers.len()).rev().zip(&file.tiers) {
        for entry in entries {
            match entry {
                Entry::Others => others = Some(tier),
                Entry::Pattern { pattern, name, place } => {
                    let hint = name.as_ref().and_then(|name| first_uses.get(name));
                    lexemes.push(new(
                        tier,
                        pattern,
                        name.as_ref(),
                        place,
                        hint.map_or("token", |it| &it.rule.name),
                    ));
                }
            }
        }
    }
    let listed = lexemes.len();
    let mut indices: BTreeMap<_, _> =
        lexemes.iter().zip(0..).filter_map(|(it, index)| Some((it.name?, index))).collect();
    for Use { terminal, rule, place, conditions } in uses {
        let Some(tier) = others else { break };
        let index = *indices.entry(terminal).or_insert_with(|| {
            lexemes.push(new(tier, terminal, Some(terminal), place, &rule.name));
            lexemes.len() - 1
        });
        check_declarations(lexemes.len(), place)?;
        lexemes[index].uses.extend((index >= listed).then(|| conditions.clone()));
    }
    lexemes.sort_by_key(|lexeme| std::cmp::Reverse(lexeme.rank));
    Ok(lexemes)
}

impl Tokens {
    pub fn unused_name(&self, wanted: &str, namer: &mut Namer<'_>) -> String {
        token_name(&Terminal::Bare(wanted.into()), false, "", &quoted(self.all.keys()), namer)
    }

    fn built_in(&mut self, lexemes: Vec<Lexeme<'_>>, is_ordered: bool, namer: &mut Namer<'_>) -> Result<()> {
        let literals = quoted(lexemes.iter().filter_map(|lexeme| lexeme.name));
        let skips_blanks = lexemes.iter().all(|lexeme| lexeme.name.is_some());
        self.declarations.extend(skips_blanks.then(|| (r#"skip r"\s+";"#.to_owned(), 0)));
        let (mut table, mut has_pattern) = (BTreeMap::new(), false);
        for Lexeme { rank, pattern, name, place, hint, uses } in lexemes {
            let regex = match pattern {
                Terminal::Quoted(text) => regex_syntax::escape(text),
                Terminal::Regex(text) | Terminal::Bare(text) => text.to_string(),
            };
            let patterns::Pattern { literal, matched_empty } = patterns::convert(&regex, is_ordered, place)?;
            let (condition, mut own) = (any_of(&uses), String::new());
            let declaration = match name {
                None => Some(format!("skip {literal};")),
                Some(name) => {
                    if matched_empty {
                        let message =
                            format!("lalrpop lets `{name}` match the empty text; here it needs a character");
                        self.warnings.push(Diagnostic::warning(place.clone(), message));
                    }
                    let is_literal = name == pattern && rank.1 && !matched_empty;
                    own = token_name(name, is_literal, hint, &literals, namer);
                    let symbol = self.add(name, &own, is_literal, Some("&'input str".to_owned()), place)?;
                    // A literal with no declaration wins against all that have one.
                    let may_lose = has_pattern || own.trim().is_empty();
                    match is_literal {
                        true => (may_lose || uses.is_empty()).then(|| format!("{condition}token {symbol};")),
                        false => Some(format!("{condition}token {symbol} = {literal};")),
                    }
                }
            };
            has_pattern |= !rank.1 || name != Some(pattern);
            self.declarations.extend(declaration.map(|text| (text, place.range.start)));
            table.insert((rank, pattern), (condition, own, name));
        }
        if self.recovers {
            self.lexer = std::mem::take(&mut self.declarations);
        }
        for (number, (condition, own, name)) in table.into_values().enumerate() {
            // Patterns hold the numbers, which then must not depend on conditions.
            let kept = if self.recovers { String::new() } else { condition.clone() };
            self.table.push(Row { condition: kept, name: own, terminal: name.cloned() });
            let Some(token) = name.filter(|_| self.recovers).map(|name| &self.all[name]) else { continue };
            let (its_type, value) = if token.is_literal() { ("", "_") } else { (": &'input str", "value") };
            let declaration =
                format!("{condition}token {}{its_type} = Some(Token({number}, {value}));", token.symbol);
            self.declarations.push((declaration, 0));
            self.listed.push(condition + &token.symbol);
        }
        Ok(())
    }

    fn external(&mut self, file: &File, namer: &mut Namer<'_>) -> Result<()> {
        let literals = quoted(file.conversions.iter().map(|conversion| &conversion.terminal));
        for conversion in &file.conversions {
            let (terminal, types) = (&conversion.terminal, &conversion.types);
            if conversion.conditions.is_empty() || !self.all.contains_key(terminal) {
                let is_literal =
                    types.is_empty() && matches!(terminal, Terminal::Quoted(text) if !text.is_empty());
                let own = token_name(terminal, is_literal, "token", &literals, namer);
                self.add(
                    terminal,
                    &own,
                    is_literal,
                    (!types.is_empty()).then(|| tuple(types)),
                    &conversion.place,
                )?;
                self.table.push(Row {
                    condition: String::new(),
                    name: own,
                    terminal: Some(terminal.clone()),
                });
            }
            let variables = Vec::from_iter((0..types.len()).map(|index| namer.unused(&format!("v{index}"))));
            let mut pattern = conversion.pattern[0].clone();
            pattern.extend(
                variables.iter().zip(&conversion.pattern[1..]).flat_map(|(name, after)| [&**name, after]),
            );
            let pattern = if self.recovers { format!("Some({pattern})") } else { pattern };
            let (condition, symbol) = (cfg(&conversion.conditions), &self.all[terminal].symbol);
            let declaration = match types.is_empty() {
                true => format!("{condition}token {symbol} = {pattern};"),
                false => format!(
                    "{condition}token {symbol}: {} = {pattern} => {{ {} }};",
                    tuple(types),
                    tuple(&variables)
                ),
            };
            self.declarations.push((declaration, conversion.place.range.start));
        }
        Ok(())
    }

    /// Gives its symbol.
    fn add(
        &mut self,
        terminal: &Terminal,
        name: &str,
        is_literal: bool,
        value_type: Option<String>,
        place: &Place,
    ) -> Result<String> {
        let symbol = if is_literal { format!("{name:?}") } else { name.to_owned() };
        match self.all.insert(terminal.clone(), Token { symbol: symbol.clone(), value_type }) {
            Some(_) => Err(Diagnostic::error(place.clone(), format!("`{terminal}` is defined twice"))),
            None => Ok(symbol),
        }
    }
}

fn quoted<'a>(terminals: impl Iterator<Item = &'a Terminal>) -> BTreeSet<&'a str> {
    terminals.filter_map(|it| if let Terminal::Quoted(text) = it { Some(&**text) } else { None }).collect()
}

/// Errors find a terminal by this name, so no other has it.
fn token_name(
    terminal: &Terminal,
    is_literal: bool,
    hint: &str,
    literals: &BTreeSet<&str>,
    namer: &mut Namer<'_>,
) -> String {
    let wanted = match terminal {
        Terminal::Quoted(text) if is_literal => return text.to_string(),
        Terminal::Bare(name) => name.to_string(),
        Terminal::Quoted(text) if text.starts_with(char::is_alphabetic) => text.to_uppercase(),
        _ => hint.to_uppercase(),
    };
    loop {
        let name = namer.symbol(&wanted);
        if !literals.contains(&*name) || matches!(terminal, Terminal::Quoted(text) if **text == name) {
            return name;
        }
    }
}

/// The attribute for a token that is there if one of its uses is.
fn any_of(uses: &BTreeSet<Rc<Conditions>>) -> String {
    match Vec::from_iter(uses)[..] {
        [] => String::new(),
        [first, ..] if first.is_empty() || uses.len() == 1 => cfg(first),
        _ => {
            let each = uses
                .iter()
                .map(|all| format!("all({})", Vec::from_iter(all.iter().map(|it| &**it)).join(", ")));
            format!("#[cfg(any({}))] ", Vec::from_iter(each).join(", "))
        }
    }
}
