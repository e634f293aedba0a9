//! A file that is open in the editor.

use super::language::Language;
use ll1_core::{RuleId, TerminalId};
use ll1_runtime::{ColumnUnit, Document, Positions, Span};
use lsp_types::{Position, Range, TextDocumentContentChangeEvent};

pub type Node<'t> = ll1_runtime::Node<'t, 't, TerminalId, RuleId>;

pub struct OpenFile<'g> {
    pub version: i32,
    content: Content<'g>,
    positions: Positions,
}

enum Content<'g> {
    Parsed(&'g Language, Box<Document<'g, TerminalId, RuleId>>),
    /// No version of the grammar has been good so far.
    Plain(String),
}

/// What a feature works on.
#[derive(Clone, Copy)]
pub struct Parsed<'t> {
    pub language: &'t Language,
    pub document: &'t Document<'t, TerminalId, RuleId>,
    positions: &'t Positions,
}

impl<'g> OpenFile<'g> {
    pub fn new(language: Option<&'g Language>, version: i32, text: String, unit: ColumnUnit) -> Self {
        let positions = Positions::new(&text, unit);
        let content = match language {
            Some(language) => Content::Parsed(language, Box::new(language.parser.table().document(text))),
            None => Content::Plain(text),
        };
        Self { version, content, positions }
    }

    pub fn text(&self) -> &str {
        match &self.content {
            Content::Parsed(_, document) => document.text(),
            Content::Plain(text) => text,
        }
    }

    pub fn parsed(&self) -> Option<Parsed<'_>> {
        let Content::Parsed(language, document) = &self.content else { return None };
        Some(Parsed { language, document, positions: &self.positions })
    }

    pub fn apply(&mut self, change: &TextDocumentContentChangeEvent, unit: ColumnUnit) -> Result<(), String> {
        let range = change.range.map_or(0..self.text().len(), |range| span(&self.positions, range).range());
        if range.start > range.end {
            return Err("the range of a change ends before it starts".into());
        }
        match &mut self.content {
            Content::Parsed(_, document) => _ = document.edit(range, &change.text),
            Content::Plain(text) => text.replace_range(range, &change.text),
        }
        self.positions = Positions::new(self.text(), unit);
        Ok(())
    }
}

fn span(positions: &Positions, Range { start, end }: Range) -> Span {
    let [start, end] = [start, end].map(|it| positions.offset(it.line as usize, it.character as usize));
    Span::new(start, end)
}

impl Parsed<'_> {
    pub fn position(self, offset: usize) -> Position {
        let (line, column) = self.positions.line_column(offset);
        Position::new(line as u32, column as u32)
    }

    pub fn range(self, span: Span) -> Range {
        Range::new(self.position(span.start), self.position(span.end))
    }

    pub fn span(self, range: Range) -> Span {
        span(self.positions, range)
    }

    pub fn offset(self, position: Position) -> usize {
        self.span(Range::new(position, position)).start
    }

    /// That of a node, without the line ends that a token such as `NEWLINE` puts at its end.
    pub fn visible_range(self, node: Node<'_>) -> Range {
        self.range(Span::new(node.span().start, node.span().start + node.text().trim_end().len()))
    }
}
