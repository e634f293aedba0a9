//! How a token comes to fit each side of a choice, and the shortest sentences that show it.

use super::survey::{Around, Survey, cheapest};
use super::{Choice, Example, Follow, Side, Spot};
use crate::{ProductionId, RuleId, Symbol, TerminalId, TerminalSet};

/// How many sides get a sentence.
const MAX_COMPLETIONS: usize = 6;

/// How many tokens of a choice are tried for the one with the shortest example.
const MAX_TOKENS_TRIED: usize = 8;

/// The choice on the first of `tokens`, with no chains and no example.
pub(super) fn outline(survey: &Survey, rivals: &[ProductionId], tokens: &TerminalSet) -> Choice {
    let token = telling_tokens(survey, rivals, tokens)[0];
    outline_on(survey, rivals, tokens, token)
}

/// The choice on the token with the shortest example, in full.
pub(super) fn illustrate(survey: &Survey, rivals: &[ProductionId], tokens: &TerminalSet) -> Choice {
    let length = |choice: &Choice| {
        let lengths = |shown: &Example| (shown.prefix.len(), shown.completions.iter().map(Vec::len).sum());
        choice.example.as_ref().map_or((usize::MAX, usize::MAX), lengths)
    };
    let tried = telling_tokens(survey, rivals, tokens).into_iter().take(MAX_TOKENS_TRIED);
    let choices = tried.map(|token| illustrate_on(survey, rivals, tokens, token));
    choices.min_by_key(length).expect("a conflict has a token")
}

/// The choice on one token, in full.
pub(super) fn illustrate_on(
    survey: &Survey,
    rivals: &[ProductionId],
    tokens: &TerminalSet,
    token: TerminalId,
) -> Choice {
    let mut choice = outline_on(survey, rivals, tokens, token);
    let openings = Openings::new(survey, token);
    for side in choice.sides.iter_mut().filter(|side| !side.is_empty) {
        let start = openings.best(side.production, 0);
        side.chain = start.map(|(_, spot)| openings.chain(spot)).unwrap_or_default();
    }
    if choice.sides.iter().any(|side| side.is_empty) {
        choice.follow = openings.follow(rivals[0].rule);
    }
    choice.example = example(survey, &choice);
    choice
}

/// The tokens worth showing: those on which the most sides are empty, if that is two or more.
fn telling_tokens(survey: &Survey, rivals: &[ProductionId], tokens: &TerminalSet) -> Vec<TerminalId> {
    let following = tokens.intersection(survey.sets.follow(rivals[0].rule));
    let shown = if two_can_be_empty(survey, rivals) && !following.is_empty() { &following } else { tokens };
    shown.iter().collect()
}

fn two_can_be_empty(survey: &Survey, rivals: &[ProductionId]) -> bool {
    rivals.iter().filter(|&&rival| survey.sets.nullable_word(survey.body(rival))).count() > 1
}

fn outline_on(survey: &Survey, rivals: &[ProductionId], tokens: &TerminalSet, token: TerminalId) -> Choice {
    let follow = survey.sets.follow(rivals[0].rule);
    let stress_emptiness = two_can_be_empty(survey, rivals) && follow.contains(token);
    let mut tokens = tokens.clone();
    let mut sides = Vec::new();
    for &production in rivals {
        let body = survey.body(production);
        let first = survey.sets.first_of_word(body);
        let is_empty = !first.contains(token) || stress_emptiness && survey.sets.nullable_word(body);
        tokens = tokens.intersection(if is_empty { follow } else { &first });
        sides.push(Side { production, is_empty, chain: Vec::new() });
    }
    Choice { token, tokens, sides, follow: None, example: None }
}

fn example(survey: &Survey, choice: &Choice) -> Option<Example> {
    let mut path = choice.follow.as_ref().map_or(Vec::new(), |follow| follow.endings.clone());
    let endings = path.len();
    let top = path.last().map_or(choice.sides[0].production.rule, |spot| spot.production.rule);
    let entry = survey.climb(&mut path, top)?;
    let complete = |side: &Side| {
        let (chain, outer) = match side.is_empty {
            true => (&choice.follow.as_ref()?.chain, &path[endings..]),
            false => (&side.chain, &path[..]),
        };
        let mut row = if choice.token == TerminalId::END { Vec::new() } else { vec![choice.token] };
        chain.iter().rev().try_for_each(|&spot| survey.extend(&mut row, survey.after(spot)))?;
        survey.finish(&mut row, outer)?;
        Some(row)
    };
    let completions = choice.sides.iter().take(MAX_COMPLETIONS).map(complete).collect::<Option<_>>()?;
    Some(Example { entry, prefix: survey.prefix(&path)?, completions })
}

/// The shortest way for each rule to start with one token.
struct Openings<'a> {
    survey: &'a Survey<'a>,
    token: TerminalId,
    /// By rule: how many tokens that takes, and the symbol that gives the first.
    rules: Vec<Option<(usize, Spot)>>,
}

impl<'a> Openings<'a> {
    fn new(survey: &'a Survey<'a>, token: TerminalId) -> Self {
        let offer = |symbol, length: usize, offers: &mut Vec<_>| {
            for found in survey.uses(symbol).iter().filter(|found| found.around.before == 0) {
                offers.push((
                    length.saturating_add(found.around.after),
                    found.spot.production.rule,
                    found.spot,
                ));
            }
        };
        let mut starts = Vec::new();
        offer(Symbol::Terminal(token), 1, &mut starts);
        let rules = cheapest(survey.grammar, starts, |rule, length, offers| {
            offer(Symbol::Rule(rule), length, offers)
        });
        Self { survey, token, rules }
    }

    /// The same for what remains of a production from `start` on.
    fn best(&self, production: ProductionId, start: usize) -> Option<(usize, Spot)> {
        let rest = &self.survey.body(production)[start..];
        let leading = self.survey.sets.leading(rest);
        // Only the last leading symbol can be solid, so the others all have the same length after them.
        let whole = self.survey.length(rest);
        let options = leading.iter().enumerate().filter_map(|(offset, &symbol)| {
            let own = match symbol {
                Symbol::Terminal(terminal) if terminal == self.token => 1,
                Symbol::Rule(rule) => self.rules[rule.index()]?.0,
                _ => return None,
            };
            let after =
                if offset + 1 < leading.len() { whole } else { self.survey.length(&rest[offset + 1..]) };
            Some((own.saturating_add(after), Spot { production, position: start + offset }))
        });
        options.min()
    }

    fn chain(&self, top: Spot) -> Vec<Spot> {
        let below = |&spot: &Spot| match self.survey.symbol(spot) {
            Symbol::Rule(rule) => Some(self.rules[rule.index()]?.1),
            _ => None,
        };
        std::iter::successors(Some(top), below).collect()
    }

    /// The place, of all where the token can follow `rule`, that the shortest input leads to.
    fn follow(&self, rule: RuleId) -> Option<Follow> {
        let survey = self.survey;
        // Each offer: its cost, the rule that ends there, and its use with the symbol that gives the token.
        let mut exits = Vec::new();
        let ended = cheapest(survey.grammar, vec![(0, rule, None)], |inner, before: usize, offers| {
            if self.token == TerminalId::END && survey.grammar.entries().contains(&inner) {
                exits.push((Around { before, after: 0 }, inner, None));
            }
            for found in survey.uses(Symbol::Rule(inner)) {
                let Spot { production, position } = found.spot;
                let before = before.saturating_add(found.around.before);
                if found.around.after == 0 {
                    offers.push((before, production.rule, Some(found.spot)));
                }
                if let Some((after, next)) = self.best(production, position + 1)
                    && let Some(outer) = survey.around(production.rule)
                {
                    exits.push((outer.plus(Around { before, after }), inner, Some((found.spot, next))));
                }
            }
        });
        let (_, mut inner, exit) =
            exits.into_iter().min_by_key(|exit| (exit.0.total() == usize::MAX, *exit))?;
        let mut endings: Vec<_> = exit.iter().map(|&(spot, _)| spot).collect();
        while let Some((_, Some(spot))) = ended[inner.index()] {
            endings.push(spot);
            let Symbol::Rule(used) = survey.symbol(spot) else { break };
            inner = used;
        }
        endings.reverse();
        Some(Follow { endings, chain: exit.map_or(Vec::new(), |(_, next)| self.chain(next)) })
    }
}
