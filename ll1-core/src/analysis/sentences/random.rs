//! Seeded random sentences.
//!
//! Choosing productions blindly either stops at once or never. So each pending rule has *slack*: how many
//! tokens it may use beyond its shortest sentence. It takes only productions that fit.

use super::error::{LENGTH_LIMIT, SentenceError};
use super::shortest::Shortest;
use crate::{Grammar, Production, RuleId, Symbol, TerminalId};

/// Rules can expand for ever without a token, so after this many steps a token the shortest way is taken.
const STEPS_PER_TOKEN: usize = 200;

/// How much likelier a production that can grow is than one that cannot, at most.
const MAX_WEIGHT: usize = 8;

/// Makes random sentences. The same grammar and seed give the same ones on every machine.
///
/// ```
/// use ll1_core::{Grammar, general::Cyk, sentences::Generator};
///
/// let grammar: Grammar = "E -> E + E | ( E ) | id".parse()?;
/// let (mut generator, cyk) = (Generator::new(&grammar, 7), Cyk::new(&grammar));
/// for _ in 0..20 {
///     let sentence = generator.sentence(grammar.start(), 15)?;
///     assert!(sentence.len() <= 15 && cyk.accepts(&sentence));
/// }
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct Generator<'grammar> {
    shortest: Shortest<'grammar>,
    /// By rule: each productive alternative, and the slack that it needs.
    options: Vec<Vec<(&'grammar Production, usize)>>,
    state: u64,
}

impl<'grammar> Generator<'grammar> {
    /// A generator for this grammar.
    pub fn new(grammar: &'grammar Grammar, seed: u64) -> Self {
        let shortest = Shortest::new(grammar);
        let mut options = vec![Vec::new(); grammar.rules().len()];
        for (id, production) in grammar.productions() {
            if let (Some(length), Some(least)) =
                (shortest.length_of_word(&production.body), shortest.length(id.rule))
            {
                options[id.rule.index()].push((production, length - least));
            }
        }
        Self { shortest, options, state: seed }
    }

    /// The next sentence of `rule`, with at most `max_length` tokens, and never more than [`LENGTH_LIMIT`].
    ///
    /// # Errors
    /// If the rule has no sentence that short.
    pub fn sentence(&mut self, rule: RuleId, max_length: usize) -> Result<Vec<TerminalId>, SentenceError> {
        let max_length = max_length.min(LENGTH_LIMIT);
        let least = self.shortest.length(rule).ok_or(SentenceError::Unproductive)?;
        let most_room = max_length.checked_sub(least).ok_or(SentenceError::LongerThan(max_length))?;
        let slack = self.below(most_room + 1);
        let mut steps = STEPS_PER_TOKEN * (least + slack + 1) + self.options.len();
        let mut sentence = Vec::new();
        let mut pending = vec![(Symbol::Rule(rule), slack)];
        // Slack that one rule leaves unused goes to the next.
        let mut spare = 0;
        while let Some((symbol, share)) = pending.pop_if(|_| steps > 0) {
            spare += share;
            match symbol {
                Symbol::Terminal(terminal) => sentence.push(terminal),
                Symbol::Rule(rule) => {
                    let (production, needed) = self.choose(rule, spare);
                    spare -= needed;
                    steps = steps.saturating_sub(production.body.len());
                    self.push_body(production, &mut spare, &mut pending);
                }
                Symbol::Action(_) => {}
            }
        }
        let rest: Vec<Symbol> = pending.iter().rev().map(|&(symbol, _)| symbol).collect();
        sentence.extend(self.shortest.sentence_of_word(&rest)?);
        Ok(sentence)
    }

    /// One of the productions that fit. The shortest always does.
    fn choose(&mut self, rule: RuleId, slack: usize) -> (&'grammar Production, usize) {
        let mut total = 0;
        let mut fitting = Vec::new();
        for &(production, needed) in self.options[rule.index()].iter().filter(|(_, needed)| *needed <= slack)
        {
            total += if production.rules().next().is_some() { (1 + slack / 2).min(MAX_WEIGHT) } else { 1 };
            fitting.push((total, (production, needed)));
        }
        let ticket = self.below(total);
        fitting[fitting.partition_point(|&(total, _)| total <= ticket)].1
    }

    /// Shares the slack among the rules of the body, so that the first does not take it all.
    fn push_body(&mut self, production: &Production, slack: &mut usize, pending: &mut Vec<(Symbol, usize)>) {
        let mut rules = production.rules().count();
        for symbol in production.symbols().rev() {
            let mut share = 0;
            if let Symbol::Rule(_) = symbol {
                share = if rules == 1 { *slack } else { self.below(2 * *slack / rules + 1) };
                rules -= 1;
            }
            *slack -= share;
            pending.push((symbol, share));
        }
    }

    /// A number below `bound`, from SplitMix64.
    fn below(&mut self, bound: usize) -> usize {
        self.state = self.state.wrapping_add(0x9e37_79b9_7f4a_7c15);
        let mut bits = self.state;
        bits = (bits ^ bits >> 30).wrapping_mul(0xbf58_476d_1ce4_e5b9);
        bits = (bits ^ bits >> 27).wrapping_mul(0x94d0_49bb_1331_11eb);
        ((bits ^ bits >> 31) % bound as u64) as usize
    }
}
