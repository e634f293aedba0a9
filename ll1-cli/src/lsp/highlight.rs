//! Semantic tokens, judged by the kind and the spelling of each leaf.

use super::file::{Node, Parsed};
use ll1_core::compile::Pattern;
use ll1_runtime::{NodeKind, Span};
use lsp_types::{
    Position, SemanticToken, SemanticTokenType, SemanticTokens, SemanticTokensLegend, SemanticTokensParams,
    SemanticTokensResult,
};

/// In the order of the legend.
#[derive(Clone, Copy)]
enum Class {
    Keyword,
    Comment,
    String,
    Number,
    Operator,
}

pub fn legend() -> SemanticTokensLegend {
    let names = ["keyword", "comment", "string", "number", "operator"];
    SemanticTokensLegend {
        token_types: names.map(SemanticTokenType::new).into(),
        token_modifiers: Vec::new(),
    }
}

fn class(file: Parsed<'_>, leaf: Node<'_>) -> Option<Class> {
    let (table, text) = (file.language.parser.table::<str>(), leaf.text());
    let terminal = match leaf.kind() {
        NodeKind::Token(terminal) => terminal,
        kind => return (kind == NodeKind::Skip && text != "\u{FEFF}").then_some(Class::Comment),
    };
    let spec = &file.language.spec.terminals[terminal.index()];
    let name = spec.name.to_lowercase();
    let is_sign = |it: char| it.is_ascii_punctuation() && !"()[]{},;\"'`_".contains(it);
    match text.trim_start_matches(['+', '-', '.']).chars().next() {
        _ if table.is_keyword(terminal) => Some(Class::Keyword),
        _ if table.is_punctuation(terminal) => text.chars().all(is_sign).then_some(Class::Operator),
        _ if name.contains("comment") => Some(Class::Comment),
        _ if text.ends_with(['"', '\'', '`']) && text.matches(['"', '\'', '`']).nth(1).is_some() => {
            Some(Class::String)
        }
        // An imported grammar names its keywords.
        Some('a'..='z' | 'A'..='Z') if spec.pattern.as_ref().is_some_and(is_one_word) => Some(Class::Keyword),
        _ if name.contains("string") => Some(Class::String),
        Some('0'..='9') => Some(Class::Number),
        _ => text.chars().all(is_sign).then_some(Class::Operator),
    }
}

/// Whether it matches one text, in whatever case.
fn is_one_word(pattern: &Pattern) -> bool {
    match pattern {
        Pattern::Sequence(parts) => parts.iter().all(is_one_word),
        Pattern::Class(ranges) => ranges.iter().all(|&(first, last)| {
            first == last && (first.eq_ignore_ascii_case(&ranges[0].0) || !first.is_ascii())
        }),
        _ => false,
    }
}

/// Each line of a token is one of its own, since few editors take more.
pub fn tokens(file: Parsed<'_>, _: SemanticTokensParams) -> Option<SemanticTokensResult> {
    let (mut data, mut last) = (Vec::new(), Position::default());
    for leaf in file.document.root().leaves().filter(|leaf| !leaf.text().trim().is_empty()) {
        let Some(class) = class(file, leaf) else { continue };
        let mut offset = leaf.span().start;
        for line in leaf.text().split(['\n', '\r']) {
            let range = file.range(Span::new(offset, offset + line.len()));
            offset += line.len() + 1;
            if line.trim().is_empty() {
                continue;
            }
            let (start, delta_line) = (range.start, range.start.line - last.line);
            data.push(SemanticToken {
                delta_line,
                delta_start: start.character - if delta_line == 0 { last.character } else { 0 },
                length: range.end.character - start.character,
                token_type: class as u32,
                token_modifiers_bitset: 0,
            });
            last = start;
        }
    }
    Some(SemanticTokens { result_id: None, data }.into())
}
