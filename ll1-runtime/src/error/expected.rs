//! What an error says was expected.

use crate::RawInput;
use crate::format::Names;
use crate::gap::Gap;
use crate::message::Message;
use alloc::string::String;
use alloc::vec::Vec;

/// A message quotes at most this many characters of the input.
const MAX_QUOTE_LENGTH: usize = 40;

/// With the token that was found, a summary then names six things.
const MAX_SUMMARIZED: usize = 5;

/// A summary folds its list further while it has more bytes than this.
const MAX_LIST_LENGTH: usize = 66;

/// This many terminals or more are called by the name of their group.
const MIN_GROUP: usize = 3;

pub(super) const OPERATOR: &str = "an operator";

const MORE: &str = "something else";

/// It sorts after the name of any token.
const LAST_KEY: &str = "\u{10FFFF}";

/// A terminal that could have come next.
pub(crate) struct Expectation {
    pub terminal: u16,
    /// The rule with a `#[name]` that it would have started.
    pub labelled: Option<u16>,
    /// The outermost rule that it would have started, of those that cannot be empty.
    pub rule: Option<u16>,
    pub spacing: Spacing,
}

/// What would have to change before a terminal, for it to pass the tests there.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Spacing {
    AsItIs,
    NoSpace,
    Space,
    SameLine,
    LineBreak,
}

impl Spacing {
    pub fn new(found: Gap, wanted: Gap) -> Self {
        match (found, wanted) {
            _ if found == wanted => Self::AsItIs,
            (_, Gap::Glued | Gap::Edge) => Self::NoSpace,
            (Gap::LineBreak, _) => Self::SameLine,
            (Gap::Edge, _) | (_, Gap::Space) => Self::Space,
            _ => Self::LineBreak,
        }
    }

    /// How a message asks for `name` with this spacing. All that needs a line break is one entry.
    fn describe(self, name: &str) -> String {
        let parts = match self {
            Self::AsItIs => [name, ""],
            Self::NoSpace => [name, " with no space before it"],
            Self::Space => [name, " with a space before it"],
            Self::SameLine => [name, " on the same line"],
            Self::LineBreak => ["a line break", ""],
        };
        parts.concat()
    }
}

impl Expectation {
    pub fn fits_as_it_is(&self) -> bool {
        self.spacing == Spacing::AsItIs
    }
}

/// Characters in a row that are all expected with one spacing.
#[derive(Clone, Copy)]
struct Run {
    first: char,
    last: char,
    spacing: Spacing,
}

impl Run {
    /// Whether they overlap, or one goes on where the other ends. `9` and `:` are neighbours by their codes alone.
    fn joins(self, other: Self) -> bool {
        let (end, start) = (self.last.min(other.last), self.first.max(other.first));
        let is_next = u32::from(start) == u32::from(end) + 1
            && start.is_ascii_alphanumeric()
            && end.is_ascii_alphanumeric();
        self.spacing == other.spacing && (start <= end || is_next)
    }
}

/// All that could have come next.
pub(super) struct Expected<'a> {
    names: &'a Names<'a>,
    input: RawInput<'a>,
    /// In the order of `Names::sorted`.
    all: &'a [Expectation],
    runs: Vec<Run>,
}

impl<'a> Expected<'a> {
    pub fn new(names: &'a Names<'a>, input: RawInput<'a>, all: &'a [Expectation]) -> Self {
        let mut runs: Vec<Run> = Vec::new();
        for &Expectation { terminal, spacing, .. } in all {
            let Some((first, last)) = names.range(terminal) else { continue };
            let mut run = Run { first, last, spacing };
            while let Some(index) = runs.iter().position(|other| other.joins(run)) {
                let other = runs.swap_remove(index);
                (run.first, run.last) = (run.first.min(other.first), run.last.max(other.last));
            }
            runs.push(run);
        }
        Self { names, input, all, runs }
    }

    /// The name of the run that a terminal is part of, if that has more than two characters.
    fn run_of(&self, terminal: u16, spacing: Spacing) -> Option<String> {
        let (first, last) = self.names.range(terminal)?;
        let run = self.runs.iter().find(|run| run.joins(Run { first, last, spacing }))?;
        let mut name = String::new();
        for (end, after) in [(run.first, " to "), (run.last, "")] {
            match self.input {
                RawInput::Text(_) => push_quoted(&mut name, RawInput::Text(end.encode_utf8(&mut [0; 4]))),
                RawInput::Bytes(_) => push_quoted(&mut name, RawInput::Bytes(&[end as u8])),
            }
            name.add(after);
        }
        (first < last || u32::from(run.last) - u32::from(run.first) > 1).then_some(name)
    }

    /// For `Error::expected`.
    pub fn entries(&self) -> Vec<String> {
        let mut entries = Vec::new();
        for &Expectation { terminal, spacing, .. } in self.all {
            let run = self.run_of(terminal, spacing);
            let entry = spacing.describe(run.as_deref().unwrap_or(self.names.in_message(terminal)));
            // Tokens may share a `#[name]`, and then they are neighbours.
            let is_plain = run.is_none() && spacing == Spacing::AsItIs;
            if entries.last() != Some(&entry) && (is_plain || !entries.contains(&entry)) {
                entries.push(entry);
            }
        }
        entries
    }

    /// What a message lists: terminals, and the `#[name]`s of the rules that they start.
    pub fn items(&self) -> Vec<String> {
        self.items_with(&|_| None)
    }

    /// The same in few words.
    pub fn folded(&self) -> Vec<String> {
        let (names, all) = (self.names, self.all);
        let is_short = |items: &[String]| {
            items.len() <= MAX_SUMMARIZED
                && items.iter().map(|item| item.len() + 2).sum::<usize>() <= MAX_LIST_LENGTH
        };
        let class = |it: &Expectation, level: u8| match level {
            1.. if names.is_operator(it.terminal) => Some(OPERATOR.into()),
            2.. if names.is_word(it.terminal) => Some("a keyword".into()),
            _ => None,
        };
        let mut items = self.items();
        for level in 0..3 {
            if !is_short(&items) {
                items = self.items_with(&|it| group_name(names, all, it).or(class(it, level)));
            }
        }
        while !is_short(&items) && items.len() > 2 {
            items.retain(|item| item != MORE);
            items.remove(items.iter().rposition(|item| item != OPERATOR).unwrap_or(0));
            items.push(MORE.into());
        }
        items
    }

    /// Those that `group` names come last.
    #[inline(never)]
    fn items_with(&self, group: &dyn Fn(&Expectation) -> Option<String>) -> Vec<String> {
        let names = self.names;
        let mut items: Vec<(&str, String)> = Vec::new();
        for expectation @ &Expectation { terminal, labelled, spacing, .. } in self.all {
            let (run, group) =
                (self.run_of(terminal, spacing).filter(|_| labelled.is_none()), group(expectation));
            let item = labelled.and_then(|rule| names.label(rule)).unwrap_or(names.in_message(terminal));
            let is_literal = labelled.is_none() && names.is_literal(terminal);
            let key = match item.strip_prefix('`') {
                _ if spacing == Spacing::LineBreak || group.is_some() => LAST_KEY,
                Some(_) if is_literal => names.terminal(terminal),
                Some(from_first) if run.is_some() => from_first,
                _ => item,
            };
            let item = group.unwrap_or_else(|| spacing.describe(run.as_deref().unwrap_or(item)));
            if !items.iter().any(|(_, other)| *other == item) {
                let place = items.iter().position(|&(other, _)| terminal != 0 && other > key);
                items.insert(place.unwrap_or(items.len()), (key, item));
            }
        }
        items.into_iter().map(|(_, item)| item).collect()
    }
}

/// A message of what was expected, and what was found.
#[inline(never)]
pub(super) fn sentence(items: &[String], found: &str) -> String {
    let mut message = String::new();
    for (index, item) in items.iter().enumerate() {
        message.add(match index {
            0 => "expected ",
            _ if index + 1 == items.len() => " or ",
            _ => ", ",
        });
        message.add(item);
    }
    message.add(if items.is_empty() { "unexpected " } else { ", found " });
    message.add(found);
    message
}

/// Whether `terminal` is one of several operators. Some signs do not count, since they follow a name in a type or a
/// declaration too.
#[inline(never)]
pub(crate) fn is_among_operators(names: &Names<'_>, all: &[Expectation], terminal: u16) -> bool {
    let counts = |it: &&Expectation| {
        names.is_operator(it.terminal) && !b"([.@<>=".contains(&names.literal(it.terminal)[0])
    };
    names.is_operator(terminal) && all.iter().filter(counts).nth(MIN_GROUP - 1).is_some()
}

/// What `member` is called together with its kin among `all`: by the rule that they start, or as operators.
#[inline(never)]
pub(super) fn group_name(names: &Names<'_>, all: &[Expectation], member: &Expectation) -> Option<String> {
    let rule = member.labelled.or(member.rule);
    let kin = all.iter().filter(|it| rule.is_some() && it.labelled.or(it.rule) == rule);
    let is_operand = kin.clone().any(|it| !names.is_operator(it.terminal));
    if !is_operand && is_among_operators(names, all, member.terminal) {
        return Some(OPERATOR.into());
    }
    let label = member.labelled.and_then(|rule| names.label(rule)).map(String::from);
    label.or_else(|| Some(in_words(names.rule(rule.filter(|_| kin.take(MIN_GROUP).count() == MIN_GROUP)?))))
}

/// `BlockStatement` and `block_statement` are "a block statement". The arguments of a rule are left out.
fn in_words(name: &str) -> String {
    let name = name.split('<').next().unwrap_or_default();
    if name.len() <= 2 || !name.bytes().any(|byte| byte.is_ascii_lowercase()) {
        return name.into();
    }
    let mut words = String::from(if b"AEIOaeio".contains(&name.as_bytes()[0]) { "an " } else { "a " });
    let mut is_in_word = false;
    for character in name.chars() {
        if is_in_word && character.is_ascii_uppercase() {
            words.add(" ");
        }
        words.add_character(if character == '_' { ' ' } else { character.to_ascii_lowercase() });
        is_in_word = character.is_ascii_lowercase();
    }
    words
}

/// Adds `text` in backquotes, escaped and cut short.
#[inline(never)]
pub(crate) fn push_quoted(message: &mut String, text: RawInput<'_>) {
    message.add("`");
    text.push_escaped(message, MAX_QUOTE_LENGTH);
    message.add("`");
}
