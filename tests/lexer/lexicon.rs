//! The tokens of a grammar, without its rules.

use ll1_codegen::pattern;
use ll1_core::compile::automaton::{self, Automaton, LexerProblem};
use ll1_core::compile::{Notation, SkipSpec, Spec, TerminalKind, TerminalSpec};
use ll1_core::{TerminalId, TerminalSet};
use ll1_runtime::__private::{INVALID, Lexer, Token, UNTERMINATED, Until};

/// Terminals are numbered from 1 in the order given, and a token's name is its pattern.
/// Valid-token set 0 has no contextual token, and valid-token set 1 has them all.
#[derive(Clone, Debug)]
pub struct Lexicon {
    /// A grammar with these terminals and skips, and no rules.
    pub spec: Spec,
    /// The patterns of the written skips.
    pub skips: Vec<String>,
    until: Vec<Until>,
}

impl Default for Lexicon {
    fn default() -> Self {
        Self::new()
    }
}

impl Lexicon {
    /// No tokens, and the default skip.
    pub fn new() -> Self {
        let (terminals, skips) = (vec![TerminalSpec::end()], vec![SkipSpec::white_space()]);
        let spec = Spec {
            notation: Notation::Tokens,
            terminals,
            skips,
            lexer: Default::default(),
            is_general: false,
            value_forms: Default::default(),
            rules: Vec::new(),
        };
        Self { spec, skips: Vec::new(), until: Vec::new() }
    }

    /// Adds these literals.
    pub fn literals(mut self, texts: &[&str]) -> Self {
        self.spec.terminals.extend(texts.iter().map(|text| TerminalSpec::literal(text)));
        self
    }

    /// Adds a token.
    pub fn token(mut self, regex: &str) -> Self {
        let pattern = Some(pattern::regex(regex).unwrap());
        self.spec.terminals.push(TerminalSpec {
            kind: TerminalKind::Token,
            pattern,
            ..TerminalSpec::literal(regex)
        });
        self
    }

    /// Adds a skip. The first takes the place of the default.
    pub fn skip(mut self, regex: &str) -> Self {
        self.spec.skips.retain(|skip| !skip.is_default);
        let pattern = pattern::regex(regex).unwrap();
        self.spec.skips.push(SkipSpec { pattern, is_default: false, ..SkipSpec::white_space() });
        self.skips.push(regex.to_owned());
        self
    }

    /// Marks the last terminal.
    pub fn contextual(mut self) -> Self {
        self.spec.terminals.last_mut().unwrap().contextual = true;
        self
    }

    /// Marks the last terminal.
    pub fn preferred(mut self) -> Self {
        self.spec.terminals.last_mut().unwrap().preferred = true;
        self
    }

    /// Hands the last skip over, or the last terminal if no skip is written yet.
    pub fn until(mut self, until: fn(&str) -> Option<usize>) -> Self {
        match self.skips.len() {
            0 => self.spec.terminals.last_mut().unwrap().has_until = true,
            count => self.spec.skips[count - 1].has_until = true,
        }
        self.until.push(Until::Text(until));
        self
    }

    /// The contextual tokens of valid-token set 0 and of valid-token set 1.
    pub fn valid_sets(&self) -> [TerminalSet; 2] {
        let contextual =
            (0..self.spec.terminals.len()).filter(|&index| self.spec.terminals[index].contextual);
        [TerminalSet::new(), contextual.map(TerminalId::new).collect()]
    }

    /// The DFA.
    pub fn build(&self) -> Result<Automaton, Vec<LexerProblem>> {
        automaton::build(&self.spec, &self.valid_sets())
    }

    /// All tokens of `input`, each read in `valid_set`.
    pub fn tokens(&self, input: &str, valid_set: u16) -> Vec<Token> {
        let mut table = self.build().unwrap().encode(&self.spec);
        table.until.clone_from(&self.until);
        let table = table.table();
        let mut lexer = Lexer::new(&table, input);
        let first = lexer.next(lexer.start(), valid_set);
        let tokens = std::iter::successors(Some(first), |last| Some(lexer.next(last.end, valid_set)));
        tokens.take_while(|token| token.kind != 0).collect()
    }

    /// The tokens as `kind:text`, with `!` for invalid and `…` for unterminated.
    pub fn lex(&self, input: &str, valid_set: u16) -> String {
        let show = |Token { kind, start, end }| match kind {
            INVALID => format!("!:{}", &input[start..end]),
            UNTERMINATED => format!("…:{}", &input[start..end]),
            _ => format!("{kind}:{}", &input[start..end]),
        };
        self.tokens(input, valid_set).into_iter().map(show).collect::<Vec<_>>().join(" ")
    }
}
