//! Holds a document against a fresh parse after each of many edits. Several tests and a fuzz target include it.

use ll1::{Document, Kind, Node, NodeKind, Span, Tree};
use std::ops::Range;

/// They open comments, strings and brackets, change indentation, and make other tokens of their neighbours.
const SNIPPETS: [&str; 16] =
    ["q", "1", " ", "\n", "    ", "\t", "/*", "*/", "//", "#", "\"", "(", ")", ";", ".", "é"];

/// A node's kind, alternative, span and size.
type Row<T, N> = (NodeKind<T, N>, Option<usize>, Span, usize);

fn rows<T: Kind, N: Kind>(root: Node<'_, '_, T, N>) -> Vec<Row<T, N>> {
    root.preorder().map(|it| (it.kind(), it.alternative(), it.span(), it.preorder().len())).collect()
}

pub struct Editor<'g, 'p, T, N> {
    pub document: Document<'g, T, N>,
    pub parse: &'p dyn for<'a> Fn(&'a str) -> Tree<'a, T, N>,
}

impl<T: Kind + PartialEq, N: Kind + PartialEq> Editor<'_, '_, T, N> {
    /// Makes one edit, and checks the tree, the errors and the span that is said to have changed.
    pub fn edit(&mut self, range: Range<usize>, text: &str) {
        let (old_text, old) = (self.document.text().to_owned(), rows(self.document.root()));
        let changed = self.document.edit(range.clone(), text);
        let expected = [&old_text[..range.start], text, &old_text[range.end..]].concat();
        let (fresh, new) = ((self.parse)(&expected), rows(self.document.root()));
        let context = || format!("after {range:?} became {text:?} in {old_text:?}");
        assert!(self.document.text() == expected, "the text {}", context());
        assert!(new == rows(fresh.root()), "the tree {}", context());
        assert!(self.document.errors() == fresh.errors(), "the errors {}", context());
        assert!(changed.start <= range.start && range.start + text.len() <= changed.end, "{}", context());

        let back = |offset: usize| offset + old_text.len() - expected.len();
        let before =
            |all: &[Row<T, N>]| Vec::from_iter(all.iter().copied().filter(|it| it.2.end < changed.start));
        let moved = new.iter().filter(|it| it.2.start > changed.end);
        let moved = moved
            .map(|&(kind, tag, span, size)| (kind, tag, Span::new(back(span.start), back(span.end)), size));
        assert!(before(&new) == before(&old), "before {changed:?} {}", context());
        assert!(
            moved.eq(old.into_iter().filter(|it| it.2.start > back(changed.end))),
            "after {changed:?} {}",
            context()
        );
    }

    /// Makes `count` random edits, and takes back those that leave an error. It gives how many have not.
    pub fn edit_at_random(&mut self, mut seed: u64, count: usize) -> usize {
        let mut below = move |bound: usize| {
            seed = seed.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1_442_695_040_888_963_407);
            (seed >> 33) as usize % bound.max(1)
        };
        assert!(
            self.document.errors().is_empty(),
            "{:?} in {:?}",
            self.document.errors(),
            self.document.text()
        );
        let mut valid = 0;
        for _ in 0..count {
            let nodes = Vec::from_iter(self.document.root().preorder());
            let leaf = self.document.node_at(below(self.document.text().len())).unwrap_or(nodes[0]);
            let small = leaf.ancestors().take(below(8)).take_while(|it| it.span().len() < 400);
            let node = small.last().unwrap_or(leaf);
            let alike =
                Vec::from_iter(nodes.iter().filter(|it| it.kind() == node.kind() && it.span().len() < 400));
            let other = alike.get(below(alike.len())).map_or("", |it| it.text());
            let (Span { start, end }, snippet) = (node.span(), SNIPPETS[below(SNIPPETS.len())]);
            let (range, text) = match below(8) {
                0 => (start..end, String::new()),
                1 => (end..end, format!(" {other}")),
                2 => (start..start, snippet.to_owned()),
                3 => (end..end, snippet.to_owned()),
                4 => (leaf.span().end..leaf.span().end, "q".to_owned()),
                _ => (start..end, other.to_owned()),
            };
            let removed = self.document.text()[range.clone()].to_owned();
            self.edit(range.clone(), &text);
            if self.document.errors().is_empty() {
                valid += 1;
                continue;
            }
            // Typing goes on while the text is broken: mostly at that place, and sometimes far from it.
            let end = range.start + text.len();
            let far = self.document.node_at(below(self.document.text().len())).map_or(0, |it| it.span().end);
            if let Some(&place) = [end, end, far].get(below(6)) {
                let snippet = SNIPPETS[below(SNIPPETS.len())];
                self.edit(place..place, snippet);
                self.edit(place..place + snippet.len(), "");
            }
            self.edit(range.start..end, &removed);
        }
        valid
    }
}
