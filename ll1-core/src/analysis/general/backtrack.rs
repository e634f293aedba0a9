//! Top-down parsing that tries each alternative in turn.
//!
//! A choice stays open after its rule has matched, and is taken up again if something later fails. A parser
//! that forgets it, as plain recursive descent does, rejects `a a a a a a` for `S -> a S a | a a`.

use super::error::ParseError;
use super::tree::ParseTree;
use crate::analysis::display::{column_names, spelled_productions};
use crate::{Grammar, ProductionId, Sets, Symbol, TerminalId};

/// One move of the backtracking parser.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Move {
    /// It tries this production.
    Expand(ProductionId),
    /// The next token is this terminal.
    Match(TerminalId),
    /// It needs this symbol, or the end of input, and cannot have it.
    Fail(Symbol),
    /// It gives up this production and all that came after, to try the next alternative.
    BackUp(ProductionId),
}

/// What the backtracking parser did.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Backtracking {
    /// Each move, with how many tokens stood matched after it.
    pub moves: Vec<(Move, usize)>,
    /// The first tree in the order of the alternatives.
    pub result: Result<ParseTree, ParseError>,
}

/// Parses with at most `max_steps` moves, since the time can be exponential. Left recursion is refused.
///
/// ```
/// use ll1_core::{Grammar, general::backtrack};
///
/// let grammar: Grammar = "S → cAd; A → ab | a".parse()?;
/// let run = backtrack(&grammar, &grammar.read_sentence("c a d").unwrap(), 1000);
/// assert!(run.display(&grammar).contains("fail: expected b"));
/// assert_eq!(run.result?.display(&grammar), "S\n  \"c\"\n  A\n    \"a\"\n  \"d\"\n");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn backtrack(grammar: &Grammar, input: &[TerminalId], max_steps: usize) -> Backtracking {
    let reachable = grammar.reachable();
    let mut cycles = Sets::new(grammar).left_recursive_rules(grammar).into_iter();
    let mut moves = Vec::new();
    let result = match cycles.find(|cycle| reachable[cycle[0].index()]) {
        Some(cycle) => Err(ParseError::LeftRecursion(cycle)),
        None => search(grammar, input, max_steps, &mut moves),
    };
    Backtracking { moves, result }
}

/// What remains to be matched: some symbols, and then the goal at an index of `goals`.
///
/// Goals are shared and never changed, so a choice can keep its whole stack in one of these.
#[derive(Clone, Copy)]
struct Goal<'grammar> {
    symbols: &'grammar [Symbol],
    then: Option<usize>,
}

/// An expansion, and the state to come back to for the next alternative.
struct Choice<'grammar> {
    production: ProductionId,
    position: usize,
    after: Goal<'grammar>,
}

fn search(
    grammar: &Grammar,
    input: &[TerminalId],
    max_steps: usize,
    moves: &mut Vec<(Move, usize)>,
) -> Result<ParseTree, ParseError> {
    let start = [Symbol::Rule(grammar.start())];
    let mut goal = Goal { symbols: &start, then: None };
    let (mut goals, mut choices, mut position) = (Vec::new(), Vec::<Choice<'_>>::new(), 0);
    let mut record = |step, position| {
        if moves.len() == max_steps {
            return Err(ParseError::OutOfSteps(max_steps));
        }
        moves.push((step, position));
        Ok(())
    };
    let exists = |id: &ProductionId| id.alternative < grammar.alternatives(id.rule).len();
    loop {
        let choice = match next_symbol(&mut goal, &goals) {
            None if position == input.len() => {
                return Ok(ParseTree {
                    derivation: choices.iter().map(|choice| choice.production).collect(),
                });
            }
            Some(Symbol::Terminal(terminal)) if input.get(position) == Some(&terminal) => {
                position += 1;
                record(Move::Match(terminal), position)?;
                continue;
            }
            Some(Symbol::Rule(rule)) if !grammar.alternatives(rule).is_empty() => {
                Choice { production: ProductionId { rule, alternative: 0 }, position, after: goal }
            }
            missing => {
                record(Move::Fail(missing.unwrap_or(Symbol::Terminal(TerminalId::END))), position)?;
                loop {
                    let last = choices.pop().ok_or(ParseError::Rejected)?;
                    let production =
                        ProductionId { alternative: last.production.alternative + 1, ..last.production };
                    if exists(&production) {
                        record(Move::BackUp(last.production), last.position)?;
                        break Choice { production, ..last };
                    }
                }
            }
        };
        position = choice.position;
        record(Move::Expand(choice.production), position)?;
        let mut then = choice.after.then;
        if !choice.after.symbols.is_empty() {
            then = Some(goals.len());
            goals.push(choice.after);
        }
        goal = Goal { symbols: &grammar.production(choice.production).body, then };
        choices.push(choice);
    }
}

/// Takes the next terminal or rule off `goal`.
fn next_symbol<'grammar>(goal: &mut Goal<'grammar>, goals: &[Goal<'grammar>]) -> Option<Symbol> {
    loop {
        match goal.symbols.split_off_first() {
            Some(Symbol::Action(_)) => {}
            Some(&symbol) => return Some(symbol),
            None => *goal = goals[goal.then?],
        }
    }
}

impl Backtracking {
    /// The moves, one a line, each after the number of tokens matched.
    pub fn display(&self, grammar: &Grammar) -> String {
        let (columns, productions) = (column_names(grammar), spelled_productions(grammar));
        let production = |id: ProductionId| &productions[id.rule.index()][id.alternative];
        let line = |&(step, position): &(Move, usize)| {
            let action = match step {
                Move::Expand(id) => format!("try {}", production(id)),
                Move::Match(terminal) => format!("match {}", columns[terminal.index()]),
                Move::Fail(Symbol::Terminal(terminal)) => {
                    format!("fail: expected {}", columns[terminal.index()])
                }
                Move::Fail(symbol) => format!("fail: expected {}", grammar.spell(symbol)),
                Move::BackUp(id) => format!("back up from {}", production(id)),
            };
            format!("{position:>4}  {action}\n")
        };
        self.moves.iter().map(line).collect()
    }
}
