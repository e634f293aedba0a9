//! Parsing 100 KB of Java again after a keystroke: `ll1` starts afresh, and tree-sitter reuses its old tree.

use crate::java::{SAMPLE, grammar};
use crate::options::Options;
use crate::race::{heading, rounds, seconds};
use ll1::NodeKind;
use std::cell::RefCell;
use tree_sitter::{InputEdit, Parser, Point};

const SIZE: usize = 100_000;

/// How many places, evenly spread over the names of the file, get a keystroke.
const PLACES: usize = 12;

/// What is typed at the end of a name, and whether the file stays valid.
const KEYSTROKES: [(&str, &str, bool); 2] =
    [("a letter in a name", "Q", true), ("a bracket left open", "(", false)];

pub fn run(options: &Options) {
    let nearest = options.texts_below("java").into_iter().min_by_key(|text| text.len().abs_diff(SIZE));
    let text = nearest.unwrap_or_else(|| SAMPLE.repeat(SIZE.div_ceil(SAMPLE.len())));
    let ends = ends_of_names(&text);
    let places = Vec::from_iter(ends.iter().copied().step_by(ends.len().div_ceil(PLACES).max(1)));
    if places.is_empty() {
        crate::output::fail("the Java file has no names");
    }
    let mut parser = Parser::new();
    parser.set_language(&tree_sitter_java::LANGUAGE.into()).expect("the versions of tree-sitter fit");
    let (old, parser) = (parser.parse(&text, None).expect("there is no time limit"), RefCell::new(parser));

    let title = format!("{} KB of Java after a keystroke", text.len() / 1000);
    heading(&title, &["ll1, ms", "tree-sitter, incremental, ms", "relative time"]);
    for (name, typed, is_valid) in KEYSTROKES {
        let edited =
            Vec::from_iter(places.iter().map(|&place| [&text[..place], typed, &text[place..]].concat()));
        if edited.iter().any(|text| grammar::parse_tree(text).errors().is_empty() != is_valid) {
            crate::output::fail(&format!("ll1 misjudges {name}"));
        }
        let times = rounds(options, 2, places.len(), |job, index| {
            if job == 0 {
                return seconds(|| grammar::parse_tree(&edited[index]));
            }
            let (mut tree, edit) = (old.clone(), insertion(&text, places[index]));
            seconds(|| {
                tree.edit(&edit);
                parser.borrow_mut().parse(&edited[index], Some(&tree))
            })
        });
        let [own, other] = [0, 1].map(|job| 1e3 * times[job].iter().sum::<f64>() / places.len() as f64);
        println!("| {name} | {own:.2} | {other:.3} | {:.3} |", other / own);
    }
}

/// A word that is not its terminal's own text is a name.
fn ends_of_names(text: &str) -> Vec<usize> {
    let tree = grammar::parse_tree(text);
    let names = tree.leaves().filter(|leaf| {
        matches!(leaf.kind(), NodeKind::Token(terminal) if terminal.name() != leaf.text())
            && leaf.text().chars().all(char::is_alphabetic)
    });
    names.map(|leaf| leaf.span().end).collect()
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
