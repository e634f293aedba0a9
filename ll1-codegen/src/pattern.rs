//! From the text of a regular expression to a `Pattern`.

use ll1_core::compile::Pattern;
use regex_syntax::ast::{self, AssertionKind, Ast};
use regex_syntax::hir::{self, Class, ClassUnicode, ClassUnicodeRange, Hir, HirKind};
use std::ops::Range;

/// How deep groups, classes and repetitions may nest in a pattern.
const MAX_NESTING: u32 = 100;

/// Why a pattern is refused.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct PatternError {
    /// What is wrong, and what to write instead.
    pub message: String,
    /// The bytes of the pattern that are at fault.
    pub place: Range<usize>,
}

/// Reads a pattern in the syntax of the `regex` crate.
pub fn regex(text: &str) -> Result<Pattern, PatternError> {
    let mut parser = ast::parse::ParserBuilder::new().nest_limit(MAX_NESTING).build();
    let ast = parser.parse(text).map_err(|error| refusal(error.span(), syntax_message(error.kind())))?;
    ast::visit(&ast, Features)?;
    let hir = hir::translate::Translator::new().translate(text, &ast);
    Ok(lower(&hir.map_err(|error| refusal(error.span(), meaning_message(error.kind())))?))
}

/// The pattern of a literal terminal. Under `#![ignore_case]` it follows Unicode's simple case folding,
/// except that an ASCII letter matches only ASCII: the Kelvin sign does not spell a keyword.
pub fn literal(text: &str, ignore_case: bool) -> Pattern {
    if !ignore_case {
        return Pattern::text(text);
    }
    let any_case = |character: char| {
        let mut class = ClassUnicode::new([ClassUnicodeRange::new(character, character)]);
        class.case_fold_simple();
        if character.is_ascii() {
            class.intersect(&ClassUnicode::new([ClassUnicodeRange::new('\0', '\x7F')]));
        }
        lower_class(&class)
    };
    Pattern::Sequence(text.chars().map(any_case).collect())
}

fn lower(hir: &Hir) -> Pattern {
    match hir.kind() {
        HirKind::Empty => Pattern::Sequence(Vec::new()),
        // The translator has refused whatever could match bytes that are not UTF-8.
        HirKind::Literal(literal) => Pattern::text(&String::from_utf8_lossy(&literal.0)),
        HirKind::Class(Class::Unicode(class)) => lower_class(class),
        HirKind::Class(Class::Bytes(class)) => {
            Pattern::Class(class.iter().map(|range| (range.start().into(), range.end().into())).collect())
        }
        HirKind::Repetition(repetition) => Pattern::Repeat {
            pattern: Box::new(lower(&repetition.sub)),
            least: repetition.min,
            most: repetition.max,
        },
        HirKind::Capture(capture) => lower(&capture.sub),
        HirKind::Concat(parts) => Pattern::Sequence(parts.iter().map(lower).collect()),
        HirKind::Alternation(parts) => Pattern::Choice(parts.iter().map(lower).collect()),
        HirKind::Look(_) => unreachable!("`Features` refuses every assertion"),
    }
}

fn lower_class(class: &ClassUnicode) -> Pattern {
    Pattern::Class(class.iter().map(|range| (range.start(), range.end())).collect())
}

/// Refuses what the `regex` crate has and longest match does not.
struct Features;

impl ast::Visitor for Features {
    type Output = ();
    type Err = PatternError;

    fn finish(self) -> Result<(), PatternError> {
        Ok(())
    }

    fn visit_pre(&mut self, ast: &Ast) -> Result<(), PatternError> {
        let flags = match ast {
            Ast::Assertion(assertion) => {
                return Err(refusal(&assertion.span, assertion_message(&assertion.kind)));
            }
            Ast::Repetition(repetition) if !repetition.greedy => {
                return Err(refusal(&repetition.op.span, LAZY));
            }
            Ast::Flags(set) => Some(&set.flags),
            Ast::Group(group) => group.flags(),
            _ => None,
        };
        match flags {
            Some(flags) if flags.flag_state(ast::Flag::SwapGreed) == Some(true) => {
                Err(refusal(&flags.span, LAZY))
            }
            _ => Ok(()),
        }
    }
}

const LAZY: &str = "a token is always the longest match, so repetition cannot be lazy; say what the text may \
    not hold, as in `\"[^\"]*\"` or `/\\*([^*]|\\*+[^*/])*\\*+/`, or let a function find the end with `until`";

fn assertion_message(kind: &AssertionKind) -> &'static str {
    match kind {
        AssertionKind::StartLine | AssertionKind::StartText => {
            "a token cannot have an anchor; it always starts where the last one ended, so leave this out, or \
             write `\\^` for the character"
        }
        AssertionKind::EndLine | AssertionKind::EndText => {
            "a token cannot have an anchor; write `[^\\n]*` to run to the end of the line, or `\\$` for the \
             character"
        }
        AssertionKind::WordBoundaryStartAngle | AssertionKind::WordBoundaryEndAngle => {
            "`\\<` and `\\>` are word boundaries, which a token cannot have; for the characters, write `<` \
             and `>` with no backslash"
        }
        _ => {
            "a token cannot have a word boundary; leave it out, since the longest match wins and a token for \
             names takes the whole word"
        }
    }
}

fn syntax_message(kind: &ast::ErrorKind) -> String {
    match kind {
        ast::ErrorKind::UnsupportedLookAround => "a token cannot look ahead or behind; say what the text may \
            hold with a class such as `[^\"]`, mark the token `#[contextual]`, or let a function find the end \
            with `until`"
            .into(),
        ast::ErrorKind::UnsupportedBackreference => "a token cannot have a back-reference; write an alternative \
            for each case, as in `\"[^\"]*\"|'[^']*'`, or let a function find the end with `until` (a character \
            by its code is `\\x00`)"
            .into(),
        ast::ErrorKind::NestLimitExceeded(_) => format!("a pattern may nest at most {MAX_NESTING} levels deep"),
        ast::ErrorKind::RepetitionMissing => {
            "there is nothing here to repeat; for the character itself, put a backslash before it".into()
        }
        ast::ErrorKind::GroupUnclosed => "this group is never closed; for the character, write `\\(`".into(),
        ast::ErrorKind::GroupUnopened => "there is no group to close; for the character, write `\\)`".into(),
        ast::ErrorKind::ClassUnclosed => "this class is never closed; for the character, write `\\[`".into(),
        ast::ErrorKind::RepetitionCountUnclosed | ast::ErrorKind::RepetitionCountDecimalEmpty => {
            "a count is written `{2}`, `{2,}` or `{2,5}`; for the character, write `\\{`".into()
        }
        other => other.to_string(),
    }
}

fn meaning_message(kind: &hir::ErrorKind) -> String {
    match kind {
        hir::ErrorKind::InvalidUtf8 => {
            "this could match a byte that is not UTF-8, and the input is a `&str`; \
            leave out `(?-u)`, and write characters such as `\\u{FF}` or `[^\\x00-\\x7F]`"
                .into()
        }
        other => other.to_string(),
    }
}

fn refusal(span: &ast::Span, message: impl Into<String>) -> PatternError {
    PatternError { message: message.into(), place: span.start.offset..span.end.offset }
}
