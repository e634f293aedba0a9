//! A keystroke in a `Document`, against tree-sitter with its old tree and against a fresh parse.

use crate::options::Options;
use crate::output::fail;
use crate::race::{heading, rounds, seconds};
use crate::{java, python};
use ll1::{Kind, NodeKind, Table, Tree};
use std::cell::RefCell;
use tree_sitter::{InputEdit, Language, Parser, Point};

const SIZE: usize = 100_000;

/// How many places, evenly spread over the names of the file, get a keystroke.
const PLACES: usize = 12;

/// What is typed at the end of a name, and whether the file stays valid.
const KEYSTROKES: [(&str, &str, bool); 2] = [("a letter", "Q", true), ("a bracket left open", "(", false)];

struct Subject<T, N> {
    name: &'static str,
    table: Table<'static, T, N>,
    parse: fn(&str) -> Tree<'_, T, N>,
    peer: Language,
}

pub fn run(options: &Options) {
    let nearest = |texts: Vec<String>| texts.into_iter().min_by_key(|text| text.len().abs_diff(SIZE));
    heading(
        "After typing, ms",
        &["KB", "Document", "parse_tree", "tree-sitter", "× parse_tree", "× tree-sitter"],
    );

    let (table, parse) = (java::grammar::TABLE, java::grammar::parse_tree);
    let subject = Subject { name: "Java", table, parse, peer: tree_sitter_java::LANGUAGE.into() };
    let repeated = || java::SAMPLE.repeat(SIZE.div_ceil(java::SAMPLE.len()));
    subject.measure(options, &nearest(options.texts_below("java")).unwrap_or_else(repeated), &KEYSTROKES);

    let (table, parse) = (python::grammar::TABLE, python::grammar::parse_tree);
    let subject = Subject { name: "Python", table, parse, peer: tree_sitter_python::LANGUAGE.into() };
    let library = Options { files: python::standard_library(), ..Options::default() };
    let text = nearest(library.texts_below("py")).unwrap_or_else(|| fail("Python's library has no files"));
    subject.measure(options, &text, &KEYSTROKES);
    subject.measure(options, &text.repeat(100), &KEYSTROKES[..1]);
}

impl<T: Kind, N: Kind> Subject<T, N> {
    fn measure(&self, options: &Options, text: &str, keystrokes: &[(&str, &str, bool)]) {
        let ends = self.ends_of_names(text);
        let step = ends.len().div_ceil(PLACES).max(1);
        let places = Vec::from_iter(ends.into_iter().skip(step / 2).step_by(step));
        if places.is_empty() {
            fail(&format!("the file of {} has no names", self.name));
        }
        let mut parser = Parser::new();
        parser.set_language(&self.peer).expect("the versions of tree-sitter fit");
        let (old, parser) = (parser.parse(text, None).expect("there is no time limit"), RefCell::new(parser));
        let document = RefCell::new(self.table.document(text));

        for &(name, typed, is_valid) in keystrokes {
            let times = rounds(options, 3, places.len(), |job, index| {
                let (place, mut document) = (places[index], document.borrow_mut());
                let edited = [&text[..place], typed, &text[place..]].concat();
                if job == 0 {
                    let time = seconds(|| document.edit(place..place, typed));
                    if document.errors().is_empty() != is_valid {
                        fail(&format!("ll1 misjudges {name}"));
                    }
                    document.edit(place..place + typed.len(), "");
                    return time;
                } else if job == 1 {
                    return seconds(|| (self.parse)(&edited));
                }
                let (mut tree, edit) = (old.clone(), insertion(text, place));
                seconds(|| {
                    tree.edit(&edit);
                    parser.borrow_mut().parse(&edited, Some(&tree))
                })
            });
            let [own, fresh, peer] =
                [0, 1, 2].map(|job| 1e3 * times[job].iter().sum::<f64>() / places.len() as f64);
            let (title, size) = (format!("{}, {name}", self.name), text.len() / 1000);
            println!(
                "| {title} | {size} | {own:.3} | {fresh:.2} | {peer:.3} | {:.1} | {:.2} |",
                fresh / own,
                peer / own
            );
        }
    }

    fn ends_of_names(&self, text: &str) -> Vec<usize> {
        let tree = (self.parse)(text);
        let names = tree.leaves().filter(|leaf| {
            matches!(leaf.kind(), NodeKind::Token(terminal) if !self.table.is_keyword(terminal))
                && !leaf.text().is_empty()
                && leaf.text().chars().all(char::is_alphabetic)
        });
        names.map(|leaf| leaf.span().end).collect()
    }
}

/// The edit that inserts one byte at `offset`.
fn insertion(text: &str, offset: usize) -> InputEdit {
    let line_start = text[..offset].rfind('\n').map_or(0, |end| end + 1);
    let point = Point::new(text[..offset].matches('\n').count(), offset - line_start);
    InputEdit {
        start_byte: offset,
        old_end_byte: offset,
        new_end_byte: offset + 1,
        start_position: point,
        old_end_position: point,
        new_end_position: Point::new(point.row, point.column + 1),
    }
}
