//! A top-down parser that tries every production which the tables allow. It shares no code with the explanations.

use ll1_core::compile::{Spec, compile};
use ll1_core::explain::Sentence;
use ll1_core::lookahead::Decision;
use ll1_core::sentences::Shortest;
use ll1_core::{Grammar, PredictiveTable, ProductionId, RuleId, Symbol, TerminalId};
use std::collections::BTreeSet;

/// The alternatives of a rule to try on the rest of the input.
type Decide = Box<dyn Fn(RuleId, &[TerminalId]) -> Vec<usize>>;

pub struct Parser {
    grammar: Grammar,
    decide: Decide,
}

impl Parser {
    /// With conflicts, each side is tried. None if a `#[prefer]` waits for a rewrite.
    pub fn new(spec: &Spec) -> Option<Self> {
        let error = match compile(spec) {
            Err(error) => error,
            Ok(compiled) => {
                let grammar = compiled.scheme.grammar.clone();
                let decide = move |rule, input: &[TerminalId]| {
                    let mut ahead =
                        input.iter().copied().chain(std::iter::repeat(TerminalId::END)).peekable();
                    if let Some(open) = compiled.open.row(rule).and_then(|row| row.get(ahead.peek()?)) {
                        return open.clone();
                    }
                    let mut choices = compiled.table.row(rule);
                    loop {
                        match choices.get(&ahead.next().unwrap()) {
                            Some(Decision::Predict(alternative)) => return vec![*alternative],
                            Some(Decision::Peek(deeper)) => choices = deeper,
                            _ => return Vec::new(),
                        }
                    }
                };
                return Some(Self { grammar, decide: Box::new(decide) });
            }
        };
        let is_waiting = error.rewritten.is_none() && spec.rules.iter().any(|rule| rule.rewrite);
        let (scheme, sets) = error.rewritten.map_or((error.lowered.scheme, error.sets), |both| *both);
        let grammar = scheme.grammar.clone();
        if is_waiting && grammar.productions().any(|(_, production)| production.preferred) {
            return None;
        }
        let table = PredictiveTable::new(&grammar, &sets);
        let breaks_ties: Vec<bool> = spec.rules.iter().map(|rule| rule.any_lookahead).collect();
        let decide = move |rule, input: &[TerminalId]| {
            let token = input.first().copied().unwrap_or(TerminalId::END);
            let mut cell = table.cell(rule, token).to_vec();
            // The textbook's table does not know the tokens that a production has given to its factored copy.
            let excluded = |alternative| scheme.excluded_first.get(&ProductionId { rule, alternative });
            cell.retain(|&alternative| !excluded(alternative).is_some_and(|tokens| tokens.contains(token)));
            let is_preferred = |one: &usize| scheme.grammar.alternatives(rule)[*one].preferred;
            if cell.iter().any(is_preferred) && !breaks_ties[scheme.role(rule).owner.index()] {
                cell.retain(is_preferred);
            }
            cell
        };
        Some(Self { grammar, decide: Box::new(decide) })
    }

    /// None if it is not known after many steps: what can be empty may pile up without end.
    pub fn accepts(&self, Sentence { entry, tokens }: &Sentence) -> Option<bool> {
        let shortest = Shortest::new(&self.grammar);
        let mut pending = BTreeSet::from([(1, 0, vec![Symbol::Rule(*entry)])]);
        let mut seen = BTreeSet::new();
        while let Some((_, read, mut stack)) = pending.pop_first() {
            let fits = shortest.length_of_word(&stack).is_some_and(|length| read + length <= tokens.len());
            if !fits || !seen.insert((read, stack.clone())) {
                continue;
            }
            match stack.pop() {
                _ if seen.len() > 300 => return None,
                None if read == tokens.len() => return Some(true),
                Some(Symbol::Rule(rule)) => {
                    for alternative in (self.decide)(rule, &tokens[read..]) {
                        let body = self.grammar.alternatives(rule)[alternative].symbols().rev();
                        let stack: Vec<Symbol> = stack.iter().copied().chain(body).collect();
                        pending.insert((stack.len(), read, stack));
                    }
                }
                Some(top) if top == Symbol::Terminal(tokens[read]) => {
                    _ = pending.insert((stack.len(), read + 1, stack))
                }
                _ => {}
            }
        }
        Some(false)
    }
}
