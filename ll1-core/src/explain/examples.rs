//! How a token comes to fit each alternative of a choice, and the shortest sentences that show it.

use super::analysis::Analysis;
use super::dijkstra::shortest_paths;
use super::index::ContextLength;
use super::{Choice, ConflictingAlternative, Example, FollowPath, Occurrence};
use crate::{ProductionId, RuleId, Symbol, TerminalId, TerminalSet};

/// How many alternatives get a sentence.
const MAX_COMPLETIONS: usize = 6;

/// How many tokens of a choice are tried for the one with the shortest example.
const MAX_TOKENS_TRIED: usize = 8;

/// The choice on the first of `tokens`.
pub(super) fn illustrate_first(
    analysis: &Analysis,
    conflicting: &[ProductionId],
    tokens: &TerminalSet,
) -> Choice {
    let token = tokens_to_show(analysis, conflicting, tokens)[0];
    illustrate_on(analysis, conflicting, tokens, token)
}

/// The choice on the token with the shortest example, in full.
pub(super) fn illustrate(analysis: &Analysis, conflicting: &[ProductionId], tokens: &TerminalSet) -> Choice {
    let length = |choice: &Choice| {
        let lengths = |shown: &Example| (shown.prefix.len(), shown.completions.iter().map(Vec::len).sum());
        choice.example.as_ref().map_or((usize::MAX, usize::MAX), lengths)
    };
    let tried = tokens_to_show(analysis, conflicting, tokens).into_iter().take(MAX_TOKENS_TRIED);
    let choices = tried.map(|token| illustrate_on(analysis, conflicting, tokens, token));
    choices.min_by_key(length).expect("a conflict has a token")
}

/// The choice on one token, in full.
pub(super) fn illustrate_on(
    analysis: &Analysis,
    conflicting: &[ProductionId],
    tokens: &TerminalSet,
    token: TerminalId,
) -> Choice {
    let mut choice = outline_on(analysis, conflicting, tokens, token);
    let shortest_starts = ShortestStarts::new(analysis, token);
    for alternative in choice.alternatives.iter_mut().filter(|alternative| !alternative.matches_nothing) {
        let start = shortest_starts.best(alternative.production, 0);
        alternative.path_to_token =
            start.map(|(_, occurrence)| shortest_starts.chain(occurrence)).unwrap_or_default();
    }
    if choice.alternatives.iter().any(|alternative| alternative.matches_nothing) {
        choice.follow = shortest_starts.follow(conflicting[0].rule);
    }
    choice.example = example(analysis, &choice);
    choice
}

/// The tokens worth showing: those on which the most alternatives are empty, if that is two or more.
fn tokens_to_show(
    analysis: &Analysis,
    conflicting: &[ProductionId],
    tokens: &TerminalSet,
) -> Vec<TerminalId> {
    let following = tokens.intersection(analysis.sets.follow(conflicting[0].rule));
    let shown =
        if two_can_be_empty(analysis, conflicting) && !following.is_empty() { &following } else { tokens };
    shown.iter().collect()
}

fn two_can_be_empty(analysis: &Analysis, conflicting: &[ProductionId]) -> bool {
    conflicting
        .iter()
        .filter(|&&alternative| analysis.sets.nullable_word(analysis.index.body(alternative)))
        .count()
        > 1
}

fn outline_on(
    analysis: &Analysis,
    conflicting: &[ProductionId],
    tokens: &TerminalSet,
    token: TerminalId,
) -> Choice {
    let follow = analysis.sets.follow(conflicting[0].rule);
    let stress_emptiness = two_can_be_empty(analysis, conflicting) && follow.contains(token);
    let mut tokens = tokens.clone();
    let mut alternatives = Vec::new();
    for &production in conflicting {
        let body = analysis.index.body(production);
        let first = analysis.sets.first_of_word(body);
        let is_empty = !first.contains(token) || stress_emptiness && analysis.sets.nullable_word(body);
        tokens = tokens.intersection(if is_empty { follow } else { &first });
        alternatives.push(ConflictingAlternative {
            production,
            matches_nothing: is_empty,
            path_to_token: Vec::new(),
        });
    }
    Choice { token, tokens, alternatives, follow: None, example: None }
}

fn example(analysis: &Analysis, choice: &Choice) -> Option<Example> {
    let mut path = choice.follow.as_ref().map_or(Vec::new(), |follow| follow.uses.clone());
    let uses = path.len();
    let top =
        path.last().map_or(choice.alternatives[0].production.rule, |occurrence| occurrence.production.rule);
    let entry = analysis.index.climb_to_entry(&mut path, top)?;
    let complete = |alternative: &ConflictingAlternative| {
        let (chain, outer) = match alternative.matches_nothing {
            true => (&choice.follow.as_ref()?.path_to_token, &path[uses..]),
            false => (&alternative.path_to_token, &path[..]),
        };
        let mut row = if choice.token == TerminalId::END { Vec::new() } else { vec![choice.token] };
        chain
            .iter()
            .rev()
            .try_for_each(|&occurrence| analysis.index.extend(&mut row, analysis.index.after(occurrence)))?;
        analysis.index.finish(&mut row, outer)?;
        Some(row)
    };
    let completions =
        choice.alternatives.iter().take(MAX_COMPLETIONS).map(complete).collect::<Option<_>>()?;
    Some(Example { entry, prefix: analysis.index.prefix(&path)?, completions })
}

/// The shortest way for each rule to start with one token.
struct ShortestStarts<'a> {
    analysis: &'a Analysis<'a>,
    token: TerminalId,
    /// By rule: how many tokens that takes, and the symbol that gives the first.
    rules: Vec<Option<(usize, Occurrence)>>,
}

impl<'a> ShortestStarts<'a> {
    fn new(analysis: &'a Analysis<'a>, token: TerminalId) -> Self {
        let offer = |symbol, length: usize, offers: &mut Vec<_>| {
            for found in analysis.index.uses(symbol).iter().filter(|found| found.around.before == 0) {
                offers.push((
                    length.saturating_add(found.around.after),
                    found.occurrence.production.rule,
                    found.occurrence,
                ));
            }
        };
        let mut starts = Vec::new();
        offer(Symbol::Terminal(token), 1, &mut starts);
        let rules = shortest_paths(analysis.grammar, starts, |rule, length, offers| {
            offer(Symbol::Rule(rule), length, offers)
        });
        Self { analysis, token, rules }
    }

    /// The same for what remains of a production from `start` on.
    fn best(&self, production: ProductionId, start: usize) -> Option<(usize, Occurrence)> {
        let rest = &self.analysis.index.body(production)[start..];
        let leading = self.analysis.sets.leading(rest);
        // All leading symbols but the last are nullable, so leaving them out does not shorten the rest.
        let whole = self.analysis.index.length(rest);
        let options = leading.iter().enumerate().filter_map(|(offset, &symbol)| {
            let own = match symbol {
                Symbol::Terminal(terminal) if terminal == self.token => 1,
                Symbol::Rule(rule) => self.rules[rule.index()]?.0,
                _ => return None,
            };
            let after = if offset + 1 < leading.len() {
                whole
            } else {
                self.analysis.index.length(&rest[offset + 1..])
            };
            Some((own.saturating_add(after), Occurrence { production, position: start + offset }))
        });
        options.min()
    }

    fn chain(&self, top: Occurrence) -> Vec<Occurrence> {
        let below = |&occurrence: &Occurrence| match self.analysis.index.symbol(occurrence) {
            Symbol::Rule(rule) => Some(self.rules[rule.index()]?.1),
            _ => None,
        };
        std::iter::successors(Some(top), below).collect()
    }

    /// The place, of all where the token can follow `rule`, that the shortest input leads to.
    fn follow(&self, rule: RuleId) -> Option<FollowPath> {
        let analysis = self.analysis;
        // Each offer: its cost, the rule that ends there, and its use with the symbol that gives the token.
        let mut exits = Vec::new();
        let ended =
            shortest_paths(analysis.grammar, vec![(0, rule, None)], |inner, before: usize, offers| {
                if self.token == TerminalId::END && analysis.grammar.entries().contains(&inner) {
                    exits.push((ContextLength { before, after: 0 }, inner, None));
                }
                for found in analysis.index.uses(Symbol::Rule(inner)) {
                    let Occurrence { production, position } = found.occurrence;
                    let before = before.saturating_add(found.around.before);
                    if found.around.after == 0 {
                        offers.push((before, production.rule, Some(found.occurrence)));
                    }
                    if let Some((after, next)) = self.best(production, position + 1)
                        && let Some(outer) = analysis.index.around(production.rule)
                    {
                        exits.push((
                            outer.plus(ContextLength { before, after }),
                            inner,
                            Some((found.occurrence, next)),
                        ));
                    }
                }
            });
        let (_, mut inner, exit) =
            exits.into_iter().min_by_key(|exit| (exit.0.total() == usize::MAX, *exit))?;
        let mut uses: Vec<_> = exit.iter().map(|&(occurrence, _)| occurrence).collect();
        while let Some((_, Some(occurrence))) = ended[inner.index()] {
            uses.push(occurrence);
            let Symbol::Rule(used) = analysis.index.symbol(occurrence) else { break };
            inner = used;
        }
        uses.reverse();
        Some(FollowPath { uses, path_to_token: exit.map_or(Vec::new(), |(_, next)| self.chain(next)) })
    }
}
