//! What the server tells of a file, other than its colours.

use super::file::{Node, Parsed};
use ll1_runtime::{Error, NodeKind, Span, WalkEvent};
use lsp_types::{
    CodeAction, CodeActionKind, CodeActionParams, CodeActionResponse, CompletionItem, CompletionItemKind,
    CompletionParams, CompletionResponse, Diagnostic, DiagnosticRelatedInformation, DiagnosticSeverity,
    DocumentSymbol, DocumentSymbolParams, DocumentSymbolResponse, FoldingRange, FoldingRangeKind,
    FoldingRangeParams, Location, SelectionRange, SelectionRangeParams, SymbolKind, TextEdit, Uri,
    WorkspaceEdit,
};
use std::collections::{BTreeMap, BTreeSet};

/// How deep an answer nests. Writing JSON recurses, and editors refuse it from about 128 levels on.
const MAX_DEPTH: usize = 48;

pub fn diagnostics(file: Parsed<'_>, uri: &Uri) -> Vec<Diagnostic> {
    file.document.errors().iter().map(|error| diagnostic(file, uri, error)).collect()
}

fn diagnostic(file: Parsed<'_>, uri: &Uri, error: &Error) -> Diagnostic {
    let opener = error.opener().filter(|&opener| opener != error.summary_span()).map(|opener| {
        let location = Location::new(uri.clone(), file.range(opener));
        vec![DiagnosticRelatedInformation { location, message: "it opens here".into() }]
    });
    Diagnostic {
        range: file.range(error.summary_span()),
        severity: Some(DiagnosticSeverity::ERROR),
        source: Some("ll1".into()),
        message: error.summary().into(),
        related_information: opener,
        ..Default::default()
    }
}

/// The repairs of the errors on the lines that are asked for.
pub fn quick_fixes(file: Parsed<'_>, asked: CodeActionParams) -> Option<CodeActionResponse> {
    let uri = &asked.text_document.uri;
    let is_near = |error: &&Error| {
        let ranges = [error.span(), error.summary_span()].map(|span| file.range(span));
        ranges.iter().any(|it| it.start.line <= asked.range.end.line && asked.range.start.line <= it.end.line)
    };
    let fix = |error: &Error| {
        let edits = error.edits().iter().map(|edit| TextEdit::new(file.range(edit.span), edit.text.clone()));
        let action = CodeAction {
            title: title(file, error)?,
            kind: Some(CodeActionKind::QUICKFIX),
            diagnostics: Some(vec![diagnostic(file, uri, error)]),
            edit: Some(WorkspaceEdit::new([(uri.clone(), edits.collect())].into())),
            is_preferred: Some(true),
            ..Default::default()
        };
        Some(action.into())
    };
    Some(file.document.errors().iter().filter(is_near).filter_map(fix).collect())
}

/// None if the error has no repair.
fn title(file: Parsed<'_>, error: &Error) -> Option<String> {
    const MAX_LENGTH: usize = 30;
    let quoted = |text: &str| {
        let words = Vec::from_iter(text.split_whitespace()).join(" ");
        let rest = if words.chars().nth(MAX_LENGTH).is_some() { "…" } else { "" };
        (!words.is_empty()).then(|| format!("`{}{rest}`", String::from_iter(words.chars().take(MAX_LENGTH))))
    };
    let first = error.edits().first()?;
    Some(match (quoted(file.document.text().get(first.span.range())?), quoted(&first.text)) {
        _ if error.edits().len() > 1 => format!("Mend: {}", error.summary()),
        (Some(old), Some(new)) => format!("Replace {old} with {new}"),
        (Some(old), None) => format!("Remove {old}"),
        (None, Some(new)) => format!("Insert {new}"),
        (None, None) => "Mend the white space".into(),
    })
}

/// The literals that can stand at the place, and the file's names of any kind that can.
pub fn completion(file: Parsed<'_>, asked: CompletionParams) -> Option<CompletionResponse> {
    let (text, offset) = (file.document.text(), file.offset(asked.text_document_position.position));
    let completion = file.language.parser.table::<str>().run(text).completion(offset);
    let (span, terminals) = (completion.span(), BTreeSet::from_iter(completion.tokens()));
    // The protocol wants a range of one line.
    let is_on_line = file.position(span.start).line == file.position(span.end).line;
    let typed = text.get(span.start..offset).filter(|_| is_on_line)?;
    let is_name = |leaf: &Node<'_>| match leaf.kind() {
        NodeKind::Token(terminal) if terminals.contains(&terminal) && leaf.span() != span => {
            leaf.text().starts_with(typed)
                && leaf.text().starts_with(|first: char| first.is_alphabetic() || first == '_')
                && leaf.text().chars().all(|it| it.is_alphanumeric() || it == '_')
                && !file.language.parser.table::<str>().is_keyword(terminal)
        }
        _ => false,
    };
    let names = BTreeSet::from_iter(file.document.root().leaves().filter(is_name).map(Node::text));
    let item = |label: &str, kind| CompletionItem {
        label: label.into(),
        kind: Some(kind),
        text_edit: Some(TextEdit::new(file.range(span), label.into()).into()),
        ..Default::default()
    };
    let literals = completion.literals().map(|text| match text.contains(char::is_alphanumeric) {
        true => item(text, CompletionItemKind::KEYWORD),
        false => item(text, CompletionItemKind::OPERATOR),
    });
    Some(
        Vec::from_iter(literals.chain(names.into_iter().map(|name| item(name, CompletionItemKind::TEXT))))
            .into(),
    )
}

/// For each line, the innermost comment, token or rule that starts there and goes on. A rule with no token of its own only
/// groups others.
pub fn folds(file: Parsed<'_>, _: FoldingRangeParams) -> Option<Vec<FoldingRange>> {
    let mut folds = BTreeMap::new();
    for node in file.document.root().preorder().skip(1) {
        let is_token = |node: Node<'_>| matches!(node.kind(), NodeKind::Token(_));
        let (start_line, end_line) =
            (file.position(node.span().start).line, file.visible_range(node).end.line);
        let kind = (node.kind() == NodeKind::Skip).then_some(FoldingRangeKind::Comment);
        if start_line < end_line && (kind.is_some() || is_token(node) || node.children().any(is_token)) {
            folds.insert(start_line, FoldingRange { start_line, end_line, kind, ..Default::default() });
        }
    }
    Some(folds.into_values().collect())
}

pub fn selections(file: Parsed<'_>, asked: SelectionRangeParams) -> Option<Vec<SelectionRange>> {
    let around = |position| {
        let (offset, document) = (file.offset(position), file.document);
        let is_token = |node: &Node<'_>| node.kind() != NodeKind::Skip;
        let [after, before] = [Some(offset), offset.checked_sub(1)].map(|it| document.node_at(it?));
        let leaf = after.filter(is_token).or(before.filter(is_token)).or(after).unwrap_or(document.root());
        let mut spans: Vec<Span> = std::iter::once(leaf).chain(leaf.ancestors()).map(Node::span).collect();
        spans.dedup();
        spans.truncate(MAX_DEPTH);
        let nest = |parent: Option<_>, &span| {
            Some(SelectionRange { range: file.range(span), parent: parent.map(Box::new) })
        };
        spans.iter().rfold(None, nest)
    };
    asked.positions.into_iter().map(around).collect()
}

/// Symbols that lie deeper than `MAX_DEPTH` are listed side by side.
pub fn symbols(file: Parsed<'_>, _: DocumentSymbolParams) -> Option<DocumentSymbolResponse> {
    let (mut top, mut open) = (Vec::new(), Vec::<(Node<'_>, DocumentSymbol)>::new());
    for event in file.document.root().walk() {
        match event {
            WalkEvent::Enter(node) => open.extend(symbol(file, node).map(|symbol| (node, symbol))),
            WalkEvent::Leave(node) => {
                let Some((_, symbol)) = open.pop_if(|(last, _)| *last == node) else { continue };
                match open.iter_mut().take(MAX_DEPTH).next_back() {
                    Some((_, parent)) => parent.children.get_or_insert_default().push(symbol),
                    None => top.push(symbol),
                }
            }
        }
    }
    Some(top.into())
}

fn symbol(file: Parsed<'_>, node: Node<'_>) -> Option<DocumentSymbol> {
    const MAX_NAME_LENGTH: usize = 200;
    const KINDS: [(&str, SymbolKind); 13] = [
        ("class", SymbolKind::CLASS),
        ("struct", SymbolKind::STRUCT),
        ("enum", SymbolKind::ENUM),
        ("interface", SymbolKind::INTERFACE),
        ("method", SymbolKind::METHOD),
        ("func", SymbolKind::FUNCTION),
        ("fn", SymbolKind::FUNCTION),
        ("def", SymbolKind::FUNCTION),
        ("module", SymbolKind::MODULE),
        ("field", SymbolKind::FIELD),
        ("const", SymbolKind::CONSTANT),
        ("var", SymbolKind::VARIABLE),
        ("let", SymbolKind::VARIABLE),
    ];
    let (NodeKind::Rule(rule), name) = (node.kind(), file.language.outline.name_of(node)?) else {
        return None;
    };
    let rule = &file.language.spec.rules[rule.index()].name;
    let kind = KINDS.iter().find(|(word, _)| rule.to_lowercase().contains(word));
    #[allow(deprecated, reason = "the type has no other constructor")]
    Some(DocumentSymbol {
        name: name.text().trim().chars().take(MAX_NAME_LENGTH).collect(),
        detail: Some(rule.clone()),
        kind: kind.map_or(SymbolKind::OBJECT, |&(_, kind)| kind),
        tags: None,
        deprecated: None,
        range: file.visible_range(node),
        selection_range: file.visible_range(name),
        children: None,
    })
}
