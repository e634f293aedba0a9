//! Longest match by trying every pattern on every prefix with the `regex` crate.

use crate::lexicon::Lexicon;
use ll1_core::TerminalSet;
use ll1_core::compile::TerminalKind;
use ll1_core::compile::automaton::{self, Lexeme, LexerProblem};
use ll1_runtime::__private::{INVALID, Lexer, SKIP};
use regex::Regex;
use regex_syntax::hir::{Hir, HirKind};

/// One pattern for the `regex` crate.
pub enum Oracle {
    /// It has a lazy repetition.
    First(Regex),
    /// The pattern up to the end of the input, and up to a NUL that stands for the rest.
    Longest(Regex, Regex),
}

impl Oracle {
    /// None if the `regex` crate finds the pattern too large.
    pub fn new(text: &str) -> Option<Self> {
        fn is_lazy(hir: &Hir) -> bool {
            matches!(hir.kind(), HirKind::Repetition(it) if !it.greedy)
                || hir.kind().subs().iter().any(is_lazy)
        }
        let hir = regex_syntax::parse(text).unwrap();
        // The line break ends a comment, which would swallow the closing bracket.
        let regex = |end: &str| Regex::new(&format!("\\A(?:{text}(?x)\n){end}")).ok();
        Some(if is_lazy(&hir) {
            Self::First(regex("")?)
        } else {
            Self::Longest(regex(r"\z")?, regex(r"\x00\z")?)
        })
    }

    /// The length of its match at the start of `input`.
    pub fn length(&self, input: &str) -> Option<usize> {
        match self {
            Self::First(regex) => regex.find(input).map(|found| found.end()),
            Self::Longest(whole, _) if whole.is_match(input) => Some(input.len()),
            Self::Longest(_, part) => {
                let mut ends = input.char_indices().rev().map(|(end, _)| end);
                ends.find(|&end| part.is_match(&format!("{}\0", &input[..end])))
            }
        }
    }

    fn is_match(&self, text: &str) -> bool {
        self.length(text) == Some(text.len())
    }
}

struct Candidate {
    kind: u16,
    regex: Oracle,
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

    let automaton = automaton::build_without(&lexicon.spec, &lexicon.valid_sets(), &TerminalSet::new());
    for (terminal, sample) in automaton.samples() {
        let expected = Some((terminal.index() as u16, sample.len()));
        assert!(
            (0..2).any(|valid_set| longest(&candidates, &sample, valid_set, false) == expected),
            "{sample:?}"
        );
    }
    // A tie that only the end of the input brings about is not reported.
    let forbids_ties = problems.is_empty() && automaton.program.is_none();
    let table = automaton.encode(&lexicon.spec);
    for input in inputs {
        let table = table.table();
        let mut lexer = Lexer::new(&table, input);
        for ((position, _), valid_set) in input.char_indices().flat_map(|place| [(place, 0), (place, 1)]) {
            let mut start = position;
            let expected = loop {
                match longest(&candidates, &input[start..], valid_set, forbids_ties) {
                    Some((SKIP, length)) => start += length,
                    Some((kind, length)) => break (kind, start, Some(start + length)),
                    None => break (if start == input.len() { 0 } else { INVALID }, start, None),
                }
            };
            let token = lexer.next(position, valid_set);
            let end = (token.kind != 0 && token.kind != INVALID).then_some(token.end);
            assert_eq!(
                (token.kind, token.start, end),
                expected,
                "{input:?} at {position} in valid_set {valid_set}"
            );
            assert!(input.is_char_boundary(token.end) && (token.end > token.start) == (token.kind != 0));
        }
    }
}

/// None if the `regex` crate finds a pattern too large.
fn candidates(lexicon: &Lexicon) -> Option<Vec<Candidate>> {
    let candidate = |kind, regex: &str, rank| Some(Candidate { kind, regex: Oracle::new(regex)?, rank });
    let terminals = lexicon.spec.terminals.iter().enumerate().skip(1).map(|(index, terminal)| {
        let literal = terminal.kind == TerminalKind::Literal;
        let regex = if literal { regex::escape(&terminal.name) } else { terminal.name.clone() };
        candidate(index as u16, &regex, [terminal.contextual, literal, terminal.preferred, true])
    });
    let skips = lexicon.skips.iter().map(|regex| candidate(SKIP, regex, [false, false, false, true]));
    let white_space = lexicon.skips.is_empty().then(|| candidate(SKIP, r"\s", [false; 4]));
    terminals.chain(skips).chain(white_space).collect()
}

fn longest(candidates: &[Candidate], text: &str, valid_set: u16, forbids_ties: bool) -> Option<(u16, usize)> {
    let competing =
        candidates.iter().filter(|one| (valid_set == 1 || !one.rank[0]) && !one.regex.is_match(""));
    let mut matches: Vec<_> =
        competing.filter_map(|one| Some((one.regex.length(text)?, one.rank, one.kind))).collect();
    if matches.iter().any(|(_, rank, _)| rank[0]) {
        matches.retain(|&(_, _, kind)| kind != SKIP);
    }
    let &(length, rank, kind) = matches.iter().rev().max_by_key(|(length, rank, _)| (length, rank))?;
    let ties = matches.iter().any(|other| (other.0, other.1) == (length, rank) && other.2 != kind);
    assert!(!(ties && forbids_ties), "no tie was reported on {:?}", &text[..length]);
    Some((kind, length))
}
