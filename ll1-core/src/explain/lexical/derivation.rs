//! Leftmost derivations that know the lexer's valid-token set before each token, and become examples.

use super::loss::Example;
use super::spelling::Spelling;
use crate::compile::{Compiled, Condition, LayoutSpec, Spec, ValidSetId};
use crate::explain::index::GrammarIndex;
use crate::explain::{MAX_EXAMPLE_LENGTH, Occurrence};
use crate::{ProductionId, RuleId, Symbol, TerminalId, TerminalSet};
use std::cell::Cell;

/// How many steps the search for lexical losses may take in one grammar. It then keeps what it has found.
pub const MAX_LEXICAL_STEPS: usize = 2_000_000;

/// How many ways to read one token are followed.
const MAX_BRANCHES: usize = 16;

/// A derivation up to some token.
#[derive(Clone)]
pub(super) struct Derivation {
    pub entry: RuleId,
    pub words: Vec<DerivedToken>,
    /// What is still to be derived, the next symbol last. Only the entry rule stands in no production.
    pub stack: Vec<(Symbol, Option<Occurrence>)>,
    /// The valid-token set for the next token.
    pub valid_set: ValidSetId,
    /// What stands before the next token or the end, in place of the usual blank.
    pub gap: Option<String>,
    /// What a test wants there, whatever `gap` is.
    pub tested_gap: Option<&'static str>,
}

/// A token of a derivation.
#[derive(Clone)]
pub(super) struct DerivedToken {
    pub terminal: TerminalId,
    /// The rule that it stands in.
    pub rule: RuleId,
    pub valid_set: ValidSetId,
    pub gap: Option<String>,
    /// None if any text will do.
    pub text: Option<String>,
}

impl Derivation {
    /// Chooses the text of the last token.
    pub fn spelled(mut self, text: &str) -> Self {
        if let Some(word) = self.words.last_mut() {
            word.text = Some(text.to_owned());
        }
        self
    }

    /// Where its next symbol stands.
    pub fn top(&self) -> Option<Occurrence> {
        self.stack.last()?.1
    }
}

pub(super) struct Deriver<'a> {
    pub spec: &'a Spec,
    pub compiled: &'a Compiled,
    /// It avoids the tokens that cannot be spelled.
    pub index: GrammarIndex<'a>,
    steps: Cell<usize>,
}

impl<'a> Deriver<'a> {
    pub fn new(spec: &'a Spec, compiled: &'a Compiled) -> Self {
        let has_no_text = |&id: &TerminalId| {
            let terminal = &spec.terminals[id.index()];
            terminal.has_until || terminal.pattern.is_none() && id != TerminalId::END && !spec.is_layout(id)
        };
        let avoided = (0..spec.terminals.len()).map(TerminalId::new).filter(has_no_text).collect();
        Self {
            spec,
            compiled,
            index: GrammarIndex::avoiding(&compiled.scheme.grammar, &compiled.sets, avoided),
            steps: Cell::new(0),
        }
    }

    /// None once the budget is spent.
    pub fn spend(&self, steps: usize) -> Option<()> {
        self.steps.set(self.steps.get().saturating_add(steps));
        (self.steps.get() <= MAX_LEXICAL_STEPS).then_some(())
    }

    pub fn start(&self, entry: RuleId) -> Derivation {
        let valid_set = self.compiled.valid_sets.at_entry(entry);
        Derivation {
            entry,
            words: Vec::new(),
            stack: vec![(Symbol::Rule(entry), None)],
            valid_set,
            gap: None,
            tested_gap: None,
        }
    }

    /// Replaces the rule on top by one of its productions.
    pub fn expand(&self, derivation: &mut Derivation, production: ProductionId) {
        derivation.stack.pop();
        let symbols = self.index.body(production).iter().enumerate().rev();
        let is_test = |symbol| self.compiled.scheme.grammar.test(symbol).is_some();
        let symbols = symbols.filter(|&(_, &symbol)| !matches!(symbol, Symbol::Action(_)) || is_test(symbol));
        derivation
            .stack
            .extend(symbols.map(|(position, &symbol)| (symbol, Some(Occurrence { production, position }))));
        self.pass_tests(derivation);
    }

    /// Takes the tests on top, and notes the gap that they want.
    fn pass_tests(&self, derivation: &mut Derivation) {
        while let Some(test) = derivation.stack.last().and_then(|it| self.compiled.scheme.grammar.test(it.0))
        {
            derivation.stack.pop();
            derivation.tested_gap = match (&test.condition, test.is_negated) {
                (Condition::Glued, false) => Some(""),
                (Condition::LineBreak, false) => Some("\n"),
                _ => derivation.tested_gap,
            };
        }
    }

    /// Takes the terminal on top.
    pub fn take(&self, derivation: &mut Derivation) -> Option<()> {
        let (Symbol::Terminal(terminal), Some(Occurrence { production, position })) =
            derivation.stack.pop()?
        else {
            return None;
        };
        let Derivation { words, valid_set, gap, tested_gap, .. } = derivation;
        words.push(DerivedToken {
            terminal,
            rule: production.rule,
            valid_set: *valid_set,
            gap: tested_gap.take().map(String::from).or(gap.take()),
            text: None,
        });
        *valid_set = self.compiled.valid_sets.after(production, position);
        self.pass_tests(derivation);
        (derivation.words.len() <= MAX_EXAMPLE_LENGTH).then_some(())
    }

    /// Derives the shortest text of the symbols on top, until `height` are left.
    pub fn shorten(&self, derivation: &mut Derivation, height: usize) -> Option<()> {
        while derivation.stack.len() > height {
            self.spend(1)?;
            match derivation.stack.last()?.0 {
                Symbol::Rule(rule) if self.index.shortest.length(rule)? == 0 => {
                    derivation.stack.pop();
                    self.pass_tests(derivation);
                }
                Symbol::Rule(rule) => self.expand(derivation, self.index.shortest.production(rule)?),
                _ => self.take(derivation)?,
            }
        }
        Some(())
    }

    /// The terminals that can come next.
    pub fn expected(&self, derivation: &Derivation) -> TerminalSet {
        let rest: Vec<Symbol> = derivation.stack.iter().rev().map(|&(symbol, _)| symbol).collect();
        self.compiled.sets.first_of_word(&rest)
    }

    /// The ways to go on with `terminal`.
    pub fn shift(&self, derivation: &Derivation, terminal: TerminalId) -> Vec<Derivation> {
        let Compiled { scheme, sets, .. } = self.compiled;
        let (mut found, mut pending) = (Vec::new(), vec![derivation.clone()]);
        while let Some(mut next) = pending.pop().filter(|_| found.len() < MAX_BRANCHES) {
            let Some(&(symbol, _)) = next.stack.last() else { continue };
            let Symbol::Rule(rule) = symbol else {
                if symbol == Symbol::Terminal(terminal) && self.take(&mut next).is_some() {
                    found.push(next);
                }
                continue;
            };
            let alternatives = scheme.grammar.alternatives(rule);
            if self.spend(alternatives.len() + next.stack.len() + next.words.len()).is_none() {
                break;
            }
            for (alternative, production) in alternatives.iter().enumerate().rev() {
                if sets.first_of_word(&production.body).contains(terminal)
                    || sets.nullable_word(&production.body)
                {
                    let mut expanded = next.clone();
                    self.expand(&mut expanded, ProductionId { rule, alternative });
                    pending.push(expanded);
                }
            }
        }
        found
    }

    /// Ends a derivation in the shortest way, and spells it. Also gives the valid-token set before each token.
    pub fn example(
        &self,
        spelling: &Spelling<'_>,
        mut derivation: Derivation,
        lost: usize,
    ) -> Option<(Example, Vec<ValidSetId>)> {
        self.shorten(&mut derivation, 0)?;
        let [newline, indent, dedent] =
            LayoutSpec::TERMINALS.map(|(_, id)| Some(id).filter(|&id| self.spec.is_layout(id)));
        let (mut input, mut tokens, mut valid_sets) = (Vec::new(), Vec::new(), Vec::new());
        let mut depth = 0_usize;
        for DerivedToken { terminal, valid_set, gap, text, .. } in derivation.words {
            if terminal == TerminalId::END {
                input.extend(self.spec.bytes_of(&gap.unwrap_or_default()).iter());
                continue;
            }
            let id = Some(terminal);
            depth = (depth + usize::from(id == indent)).saturating_sub(usize::from(id == dedent));
            let text = match text {
                _ if id == indent || id == dedent => String::new(),
                Some(text) => text,
                None => spelling.text(terminal, valid_set)?,
            };
            let is_line_start = newline.is_some() && input.ends_with(b"\n");
            let gap = gap.unwrap_or_else(|| match () {
                () if text.is_empty() || input.is_empty() => String::new(),
                () if is_line_start => "  ".repeat(depth),
                () => usual_gap(spelling, valid_set, &text).to_owned(),
            });
            input.extend(self.spec.bytes_of(&gap).iter());
            let start = input.len();
            input.extend(self.spec.bytes_of(&text).iter());
            tokens.push((terminal, start..input.len()));
            valid_sets.push(valid_set);
        }
        input.extend(self.spec.bytes_of(&derivation.gap.unwrap_or_default()).iter());
        (lost < tokens.len())
            .then_some((Example { entry: derivation.entry, input, tokens, lost }, valid_sets))
    }
}

/// What stands before a token with this text: a blank, if one is skipped there and the token is no blank itself.
pub(super) fn usual_gap(spelling: &Spelling<'_>, valid_set: ValidSetId, text: &str) -> &'static str {
    if spelling.skips_blank(valid_set) && !text.starts_with(char::is_whitespace) { " " } else { "" }
}
