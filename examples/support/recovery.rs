//! Measures recovery on real files. The tests of several examples include it.
//!
//! They take a sample. `LL1_EDITS=10` makes ten times as many edits, and `LL1_SEED` picks others. With `LL1_STATES=FILE`
//! the half-typed texts are added to that file, for `benches/tree_sitter_recovery.py`.

use ll1::{Kind, NodeKind, Span, Tree};
use std::collections::BTreeSet;
use std::io::Write;
use std::{env, fs};

/// Larger files would only take longer.
const MAX_FILE_SIZE: usize = 40_000;

pub struct Language<T, N> {
    pub name: &'static str,
    pub parse: fn(&str) -> Tree<'_, T, N>,
    pub is_function: fn(N) -> bool,
    pub is_statement: fn(N) -> bool,
}

/// How many of some texts have a property.
#[derive(Clone, Copy, Default)]
struct Share(usize, usize);

impl Share {
    fn add(&mut self, holds: bool) {
        *self = Self(self.0 + usize::from(holds), self.1 + 1);
    }

    fn percent(self, what: &str) -> f64 {
        let percent = 100.0 * self.0 as f64 / self.1 as f64;
        println!("  {what}: {} of {}, {percent:.1}%", self.0, self.1);
        percent
    }
}

fn setting(name: &str) -> u64 {
    env::var(name).map_or(1, |value| value.parse().unwrap())
}

pub struct Random(pub u64);

impl Random {
    pub fn pick<'a, T>(&mut self, all: &'a [T]) -> Option<&'a T> {
        self.0 = self.0.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1_442_695_040_888_963_407);
        all.get((self.0 >> 33) as usize % all.len().max(1))
    }
}

/// The tokens that have more than blanks.
pub fn tokens<T: Kind, N: Kind>(tree: &Tree<'_, T, N>) -> Vec<Span> {
    let solid =
        tree.leaves().filter(|it| matches!(it.kind(), NodeKind::Token(_)) && !it.text().trim().is_empty());
    solid.map(|token| token.span()).collect()
}

/// The input with the edits of all errors.
pub fn mended<T: Kind, N: Kind>(tree: &Tree<'_, T, N>) -> String {
    let mut text = tree.input().to_owned();
    for edit in tree.errors().iter().flat_map(ll1::Error::edits).rev() {
        text.replace_range(edit.span.range(), &edit.text);
    }
    text
}

impl<T: Kind, N: Kind> Language<T, N> {
    /// Asserts that recovery does well on those of `files` that are valid.
    pub fn check(&self, files: impl IntoIterator<Item = String>) {
        let is_fit = |file: &String| file.len() <= MAX_FILE_SIZE && (self.parse)(file).errors().is_empty();
        let files: Vec<String> = files.into_iter().filter(is_fit).collect();
        let mut random = Random(setting("LL1_SEED"));
        let [mut calm, mut harmful, mut single, mut mends] = [Share::default(); 4];
        for _ in 0..100 * setting("LL1_EDITS") {
            let file = random.pick(&files).unwrap();
            let tree = (self.parse)(file);
            for (text, place, length) in self.half_typed(&tree, &mut random) {
                let typed = (self.parse)(&text);
                let is_harmed = !self
                    .others(&tree, place)
                    .is_subset(&self.others(&typed, Span::new(place.start, place.start + length)));
                calm.add(typed.errors().len() <= 1);
                harmful.add(is_harmed);
                self.record(file, &text, place, length);
            }
            let tokens = tokens(&tree);
            for _ in 0..3 {
                let Some(lost) = random.pick(&tokens) else { continue };
                let text = [&file[..lost.start], " ", &file[lost.end..]].concat();
                let broken = (self.parse)(&text);
                if !broken.errors().is_empty() {
                    single.add(broken.errors().len() == 1);
                    let is_mended = (self.parse)(&mended(&broken)).errors().is_empty();
                    mends.add(is_mended);
                    for error in broken.errors().iter().filter(|_| !is_mended) {
                        let line = text.lines().nth(error.line() - 1).unwrap_or_default();
                        println!(
                            "not mended: {line:.100}\n  {error}, {:?}, {:?}",
                            error.assumption(),
                            error.edits()
                        );
                    }
                    assert!(broken.errors().iter().all(|error| error.summary().chars().count() < 120));
                }
            }
        }
        println!("{}, {} files:", self.name, files.len());
        let calm = calm.percent("half-typed, at most one error");
        let harmful = harmful.percent("half-typed, another function changes");
        let single = single.percent("one token lost, exactly one error");
        let mends = mends.percent("one token lost, the edits mend it");
        assert!(calm >= 90.0 && harmful <= 2.0 && single >= 95.0 && mends == 100.0);
    }

    /// Each state of two lines as they are typed: any line in its own place, and one that starts a statement above
    /// another such. With each text come the span of the file that is replaced, and the length of what stands there.
    pub fn half_typed(&self, tree: &Tree<'_, T, N>, random: &mut Random) -> Vec<(String, Span, usize)> {
        let (file, tokens) = (tree.input(), tokens(tree));
        let line_start = |offset: usize| file[..offset].rfind('\n').map_or(0, |newline| newline + 1);
        let is_first = |&offset: &usize| file[line_start(offset)..offset].trim().is_empty();
        let ends = |start: usize| {
            let rest = tokens[tokens.partition_point(|token| token.start < start)..].iter();
            Vec::from_iter(rest.map(|token| token.end).take_while(|&end| !file[start..end].contains('\n')))
        };
        let lines = Vec::from_iter(tokens.iter().map(|token| token.start).filter(is_first));
        let is_statement = |kind| matches!(kind, NodeKind::Rule(rule) if (self.is_statement)(rule));
        let statements =
            tree.preorder().filter(|node| is_statement(node.kind())).map(|node| node.span().start);
        let statements = Vec::from_iter(statements.filter(is_first));
        let mut states = Vec::new();
        let mut add = |place: Span, typed: &[&str]| {
            let typed = typed.concat();
            states.push(([&file[..place.start], &typed, &file[place.end..]].concat(), place, typed.len()));
        };
        if let Some(&start) = random.pick(&lines)
            && let Some((&last, others)) = ends(start).split_last()
        {
            others.iter().for_each(|&end| add(Span::new(start, last), &[&file[start..end]]));
        }
        if let Some((&start, &place)) = random.pick(&statements).zip(random.pick(&statements)) {
            let (margin, place) = (&file[line_start(place)..place], line_start(place));
            ends(start)
                .into_iter()
                .for_each(|end| add(Span::new(place, place), &[margin, &file[start..end], "\n"]));
        }
        states
    }

    /// The text and the depth of each function that has no part of `line`, and its distance from that.
    pub fn others<'a>(&self, tree: &'a Tree<'_, T, N>, line: Span) -> BTreeSet<(isize, &'a str, usize)> {
        let is_function = |kind| matches!(kind, NodeKind::Rule(rule) if (self.is_function)(rule));
        let functions = tree.preorder().filter(|node| is_function(node.kind()));
        let described = functions.filter_map(|node| {
            let text = node.text().trim_end();
            let distance = match node.span().start.checked_sub(line.end) {
                Some(distance) => distance as isize,
                None if node.span().start + text.len() <= line.start => -1 - node.span().start as isize,
                None => return None,
            };
            Some((distance, text, node.ancestors().count()))
        });
        described.collect()
    }

    fn record(&self, file: &str, text: &str, place: Span, length: usize) {
        if let Some(path) = env::var_os("LL1_STATES") {
            let state =
                serde_json::json!([self.name, file, text, place.start, place.end, place.start + length]);
            writeln!(fs::File::options().append(true).create(true).open(path).unwrap(), "{state}").unwrap();
        }
    }
}

/// An error as a list of mistakes has it: the place and the summary, and the opener.
pub fn noted(source: &str, error: &ll1::Error) -> String {
    let index = ll1::LineIndex::new(source);
    let place = |span: Span| {
        let (line, column) = index.line_column(span.start);
        format!("{line}:{column}")
    };
    let opener = error.opener().map(|opener| format!(" (opened at {})", place(opener)));
    format!("{}: {}{}", place(error.summary_span()), error.summary(), opener.unwrap_or_default())
}

/// Checks a list of mistakes. Each is a source, and then lines that start with `--`: what recovery says, what `parse`
/// says, and for comparison the language's own compiler.
#[allow(dead_code, reason = "only some examples have such a list")]
pub fn check_mistakes<T: Kind, N: Kind>(
    list: &str,
    parse_tree: fn(&str) -> Tree<'_, T, N>,
    first_error: fn(&str) -> Option<ll1::Error>,
) {
    for mistake in list.split("\n====\n") {
        let (source, notes) = mistake.split_at(mistake.find("\n-- ").unwrap() + 1);
        let (tree, first) = (parse_tree(source), first_error(source).unwrap());
        let mut found =
            Vec::from_iter(tree.errors().iter().map(|it| format!("-- recovery {}", noted(source, it))));
        found.push(format!("-- parse {}", noted(source, &first)));
        assert_eq!(found, Vec::from_iter(notes.lines().take(notes.lines().count() - 1)), "{source}");
        assert_eq!(parse_tree(&mended(&tree)).errors(), [], "{source}");
    }
}
