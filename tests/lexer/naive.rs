//! Longest match by trying every pattern on every prefix with the `regex` crate.

use crate::lexicon::Lexicon;
use ll1_core::TerminalSet;
use ll1_core::compile::TerminalKind;
use ll1_core::compile::automaton::{self, Lexeme, LexerProblem};
use ll1_runtime::__private::{INVALID, Lexer, SKIP};
use regex::Regex;

struct Candidate {
    kind: u16,
    regex: Regex,
    /// Contextual, literal, preferred, written.
    rank: [bool; 4],
}

/// Holds the lexer, and what the checks claim, against the naive one at every position of `inputs`.
pub fn compare(lexicon: &Lexicon, inputs: &[String]) {
    let problems = lexicon.build().err().unwrap_or_default();
    let Some(candidates) = candidates(lexicon) else { return };
    let matches = |lexeme, text: &str| match lexeme {
        Lexeme::Terminal(terminal) => candidates[terminal.index() - 1].regex.is_match(text),
        Lexeme::Skip(index) => candidates[lexicon.spec.terminals.len() - 1 + index].regex.is_match(text),
    };
    for problem in &problems {
        let is_true = match problem {
            LexerProblem::TooLarge { .. } | LexerProblem::LeftRecursive(_) => return,
            LexerProblem::MatchesEmpty(lexeme) => matches(*lexeme, ""),
            LexerProblem::MatchesNothing(lexeme) => !inputs.iter().any(|input| matches(*lexeme, input)),
            LexerProblem::Tie { first, second, sample } => {
                matches(*first, sample) && matches(*second, sample)
            }
            LexerProblem::Hidden { lexeme, by, sample } => {
                matches(*lexeme, sample) && by.iter().any(|&winner| matches(winner, sample))
            }
        };
        assert!(is_true, "{problem:?}");
    }

    let automaton = automaton::build_without(&lexicon.spec, &lexicon.modes(), &TerminalSet::new());
    for (terminal, sample) in automaton.samples() {
        let expected = Some((terminal.index() as u16, sample.len()));
        assert!((0..2).any(|mode| longest(&candidates, &sample, mode, false) == expected), "{sample:?}");
    }
    let table = automaton.encode(&lexicon.spec);
    for input in inputs {
        let mut lexer = Lexer::new(&table.table(), input);
        for ((position, _), mode) in input.char_indices().flat_map(|place| [(place, 0), (place, 1)]) {
            let mut start = position;
            let expected = loop {
                match longest(&candidates, &input[start..], mode, problems.is_empty()) {
                    Some((SKIP, length)) => start += length,
                    Some((kind, length)) => break (kind, start, Some(start + length)),
                    None => break (if start == input.len() { 0 } else { INVALID }, start, None),
                }
            };
            let token = lexer.next(position, mode);
            let end = (token.kind != 0 && token.kind != INVALID).then_some(token.end);
            assert_eq!((token.kind, token.start, end), expected, "{input:?} at {position} in mode {mode}");
            assert!(input.is_char_boundary(token.end) && (token.end > token.start) == (token.kind != 0));
        }
    }
}

/// None if the `regex` crate finds a pattern too large.
fn candidates(lexicon: &Lexicon) -> Option<Vec<Candidate>> {
    let candidate = |kind, regex: &str, rank| {
        // Printing the parsed pattern drops comments, which would swallow the closing bracket.
        let whole = format!(r"\A(?:{})\z", regex_syntax::parse(regex).unwrap());
        Some(Candidate { kind, regex: Regex::new(&whole).ok()?, rank })
    };
    let terminals = lexicon.spec.terminals.iter().enumerate().skip(1).map(|(index, terminal)| {
        let literal = terminal.kind == TerminalKind::Literal;
        let regex = if literal { regex::escape(&terminal.name) } else { terminal.name.clone() };
        candidate(index as u16, &regex, [terminal.contextual, literal, terminal.preferred, true])
    });
    let skips = lexicon.skips.iter().map(|regex| candidate(SKIP, regex, [false, false, false, true]));
    let white_space = lexicon.skips.is_empty().then(|| candidate(SKIP, r"\s", [false; 4]));
    terminals.chain(skips).chain(white_space).collect()
}

fn longest(candidates: &[Candidate], text: &str, mode: u16, forbids_ties: bool) -> Option<(u16, usize)> {
    let competing = candidates.iter().filter(|one| (mode == 1 || !one.rank[0]) && !one.regex.is_match(""));
    let mut matches: Vec<_> = competing
        .filter_map(|one| {
            let mut lengths = (1..=text.len()).rev().filter(|&length| text.is_char_boundary(length));
            Some((lengths.find(|&length| one.regex.is_match(&text[..length]))?, one.rank, one.kind))
        })
        .collect();
    if matches.iter().any(|(_, rank, _)| rank[0]) {
        matches.retain(|&(_, _, kind)| kind != SKIP);
    }
    let &(length, rank, kind) = matches.iter().rev().max_by_key(|(length, rank, _)| (length, rank))?;
    let ties = matches.iter().any(|other| (other.0, other.1) == (length, rank) && other.2 != kind);
    assert!(!(ties && forbids_ties), "no tie was reported on {:?}", &text[..length]);
    Some((kind, length))
}
