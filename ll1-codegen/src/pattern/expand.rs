//! Puts fragments in the place of their references. One that refers to itself is called instead.

use super::error::PatternError;
use super::syntax::{Flags, Options, Parsed, Reference, parse};
use crate::report::nearest;
use ll1_core::compile::automaton::MAX_PATTERN_SIZE;
use ll1_core::compile::{Pattern, Ranges};
use ll1_core::graph;
use regex_syntax::hir::{Class, ClassUnicode, ClassUnicodeRange, Hir, HirKind, Look};
use regex_syntax::utf8::Utf8Sequences;
use std::collections::{BTreeMap, HashMap};
use std::ops::Range;
use std::rc::Rc;

/// How deep a pattern may nest with its fragments in place. One text alone never comes near.
const MAX_DEPTH: usize = 250;

/// How many recursive fragments one pattern may use.
const MAX_RECURSIVE: usize = 100;

/// How many parts and ranges of characters the fragments may add to all patterns together.
const MAX_ADDED: usize = 10 * MAX_PATTERN_SIZE;

/// The named patterns of a grammar.
pub struct Fragments<'a> {
    options: Options,
    indices: BTreeMap<String, usize>,
    /// None for one that could not be read, which has been reported.
    texts: Vec<Option<&'a str>>,
    /// For each, the fragments that it names.
    successors: Vec<Vec<usize>>,
    is_recursive: Vec<bool>,
    parsed: HashMap<(usize, Flags), Result<Rc<Parsed>, PatternError>>,
    /// The fragments that patterns have named directly.
    named: Vec<usize>,
    added: usize,
}

impl<'a> Fragments<'a> {
    /// Of two with one name, the first counts.
    pub fn new(options: Options, definitions: impl IntoIterator<Item = (String, Option<&'a str>)>) -> Self {
        let (mut indices, mut texts) = (BTreeMap::new(), Vec::new());
        for (name, text) in definitions {
            indices.entry(name).or_insert(texts.len());
            texts.push(text);
        }
        let named_in = |text: &Option<&str>| {
            let parsed = text
                .filter(|text| text.contains("(?&"))
                .map(|text| parse(text, Flags::initial(options), options));
            let references =
                parsed.and_then(Result::ok).into_iter().flat_map(|parsed| parsed.references.into_values());
            references.filter_map(|reference| indices.get(reference.name.as_str()).copied()).collect()
        };
        let successors: Vec<Vec<usize>> = texts.iter().map(named_in).collect();
        let mut is_recursive = vec![false; texts.len()];
        for component in
            graph::components(&successors).into_iter().filter(|it| graph::is_cycle(&successors, it))
        {
            component.into_iter().for_each(|index| is_recursive[index] = true);
        }
        Self {
            options,
            indices,
            texts,
            successors,
            is_recursive,
            parsed: HashMap::new(),
            named: Vec::new(),
            added: 0,
        }
    }

    /// Finds the mistakes in a text itself, and none of those in its fragments.
    pub fn check(&self, text: &str) -> Result<(), PatternError> {
        self.read(text, Flags::initial(self.options)).map(drop)
    }

    /// A warning for each `(?&NAME)` inside a class of the text itself.
    pub fn doubts(&self, text: &str) -> Vec<PatternError> {
        let parsed = text.contains("(?&").then(|| parse(text, Flags::initial(self.options), self.options));
        let doubt = |place: Range<usize>| {
            let written = &text[place.clone()];
            PatternError::new(place, format!("inside a class, `{written}` is only its own characters, and no fragment"))
                .with_help(format!(
                    "write the fragment's characters here, or use it outside the class, as in `(?:[…]|{written})`; \
                     if you mean these characters, write `\\{written}`"
                ))
        };
        parsed.into_iter().flatten().flat_map(|parsed| parsed.in_classes).map(doubt).collect()
    }

    /// The pattern of a token or skip.
    pub fn pattern(&mut self, text: &str) -> Result<Pattern, PatternError> {
        let parsed = self.read(text, Flags::initial(self.options))?;
        self.named.extend(parsed.references.values().map(|reference| self.indices[reference.name.as_str()]));
        let mut expander = Expander { fragments: self, called: Vec::new(), origin: None, depth: 0 };
        let mut bodies = vec![expander.lower(&parsed.hir, &parsed)?];
        while let Some(Called { body, origin, .. }) = expander.called.get(bodies.len() - 1).cloned() {
            expander.origin = Some(origin);
            bodies.push(expander.lower(&body.hir, &body)?);
        }
        let pattern = if bodies.len() == 1 { bodies.remove(0) } else { Pattern::Recursive(bodies) };
        let misplaced = || {
            PatternError::new(0..text.len(), "`^` can stand only at the start of a whole pattern")
                .with_help("for alternatives write `^(a|b)`, and for the character `\\^`")
        };
        pattern.is_anchored().map(|_| pattern).ok_or_else(misplaced)
    }

    /// The characters of a pattern that matches one character, as in `#[not_before]`.
    pub fn class(&mut self, text: &str) -> Result<Ranges, PatternError> {
        fn characters(pattern: &Pattern) -> Option<Ranges> {
            match pattern {
                Pattern::Class(ranges) => Some(ranges.clone()),
                Pattern::Sequence(parts) if parts.len() == 1 => characters(&parts[0]),
                Pattern::Choice(parts) => {
                    Some(parts.iter().map(characters).collect::<Option<Vec<_>>>()?.concat())
                }
                _ => None,
            }
        }
        let error = PatternError::new(0..text.len(), "`not_before` takes one character or one class");
        let ranges = characters(&self.pattern(text)?);
        let ranges = ranges.ok_or_else(|| error.with_help("write it like `[a-z0-9_]` or `\\w`"))?;
        let class =
            ClassUnicode::new(ranges.into_iter().map(|(first, last)| ClassUnicodeRange::new(first, last)));
        Ok(class.iter().map(|range| (range.start(), range.end())).collect())
    }

    /// Whether a text needs a fragment that has a mistake of its own, which then is the one to report.
    pub fn needs_broken_fragment(&self, text: &str) -> bool {
        let Ok(parsed) = self.read(text, Flags::initial(self.options)) else { return false };
        let named = parsed.references.values().map(|reference| self.indices[reference.name.as_str()]);
        let mut reached = graph::reachable(&self.successors, named).into_iter().zip(&self.texts);
        reached.any(|(is_reached, text)| is_reached && text.is_none_or(|text| self.check(text).is_err()))
    }

    /// For each definition, whether a pattern so far has needed it.
    pub fn used(&self) -> Vec<bool> {
        graph::reachable(&self.successors, self.named.iter().copied())
    }

    fn read(&self, text: &str, flags: Flags) -> Result<Parsed, PatternError> {
        let parsed = parse(text, flags, self.options)?;
        let is_unknown = |reference: &&Reference| !self.indices.contains_key(reference.name.as_str());
        let Some(Reference { name, place, .. }) = parsed.references.values().find(is_unknown) else {
            return Ok(parsed);
        };
        let help = match nearest(name, self.indices.keys().map(String::as_str)) {
            Some(meant) => format!("did you mean `{meant}`?"),
            None => format!("declare it: `fragment {name} = r\"…\";`"),
        };
        Err(PatternError::new(place.clone(), format!("there is no fragment `{name}`")).with_help(help))
    }

    fn body(&mut self, key @ (index, flags): (usize, Flags)) -> Result<Rc<Parsed>, PatternError> {
        if !self.parsed.contains_key(&key) {
            let missing = || PatternError::new(0..0, "it has no pattern");
            let body = self.texts[index].ok_or_else(missing).and_then(|text| self.read(text, flags));
            self.parsed.insert(key, body.map(Rc::new));
        }
        self.parsed[&key].clone()
    }
}

/// A recursive fragment that a pattern calls.
#[derive(Clone)]
struct Called {
    /// Its index, and the flags that hold in it.
    key: (usize, Flags),
    body: Rc<Parsed>,
    /// The reference in the pattern's own text that first led to it.
    origin: Range<usize>,
}

/// Makes one pattern.
struct Expander<'a, 'text> {
    fragments: &'a mut Fragments<'text>,
    /// The recursive fragments so far.
    called: Vec<Called>,
    /// While inside a fragment: the reference in the pattern's own text that led there.
    origin: Option<Range<usize>>,
    depth: usize,
}

impl Expander<'_, '_> {
    fn lower(&mut self, hir: &Hir, parsed: &Parsed) -> Result<Pattern, PatternError> {
        self.depth += 1;
        self.charge(hir)?;
        let is_bytes = self.fragments.options.bytes;
        let mut lower_all =
            |parts: &[Hir]| parts.iter().map(|part| self.lower(part, parsed)).collect::<Result<_, _>>();
        let pattern = match hir.kind() {
            HirKind::Concat(parts) => Pattern::Sequence(lower_all(parts)?),
            HirKind::Alternation(parts) => Pattern::Choice(lower_all(parts)?),
            HirKind::Repetition(repetition) => Pattern::Repeat {
                pattern: Box::new(self.lower(&repetition.sub, parsed)?),
                least: repetition.min,
                most: repetition.max,
                lazy: !repetition.greedy,
            },
            HirKind::Capture(capture) => match parsed.references.get(&capture.index) {
                Some(reference) => self.reference(reference)?,
                None => self.lower(&capture.sub, parsed)?,
            },
            HirKind::Empty => Pattern::Sequence(Vec::new()),
            HirKind::Literal(literal) if is_bytes => {
                byte_sequence(literal.0.iter().map(|&byte| (byte, byte)))
            }
            // The translator has refused whatever could match bytes that are not UTF-8.
            HirKind::Literal(literal) => Pattern::text(&String::from_utf8_lossy(&literal.0)),
            HirKind::Class(Class::Unicode(class)) if is_bytes && !class.is_ascii() => utf8_class(class),
            HirKind::Class(Class::Unicode(class)) => lower_class(class),
            HirKind::Class(Class::Bytes(class)) => {
                Pattern::Class(class.iter().map(|range| (range.start().into(), range.end().into())).collect())
            }
            HirKind::Look(Look::End) => Pattern::EndOfInput,
            // Every other assertion has been refused.
            HirKind::Look(_) => Pattern::LineStart,
        };
        self.depth -= 1;
        Ok(pattern)
    }

    fn charge(&mut self, hir: &Hir) -> Result<(), PatternError> {
        let Some(place) = self.origin.clone() else { return Ok(()) };
        self.fragments.added += match hir.kind() {
            HirKind::Class(Class::Unicode(class)) => 1 + class.ranges().len(),
            HirKind::Literal(literal) => literal.0.len(),
            _ => 1,
        };
        let error = |message| PatternError::new(place, message);
        Err(if self.depth > MAX_DEPTH {
            error(format!("with its fragments in place, a pattern may nest at most {MAX_DEPTH} levels deep"))
        } else if self.fragments.added > MAX_ADDED {
            error(format!("fragments may add at most {MAX_ADDED} parts to a grammar's patterns"))
                .with_help("use large ones less often")
        } else if self.called.len() > MAX_RECURSIVE {
            error(format!("a pattern may use at most {MAX_RECURSIVE} recursive fragments"))
                .with_help("write rules for the rest")
        } else {
            return Ok(());
        })
    }

    fn reference(&mut self, Reference { name, place, flags }: &Reference) -> Result<Pattern, PatternError> {
        let key = (self.fragments.indices[name.as_str()], *flags);
        let origin = self.origin.clone().unwrap_or_else(|| place.clone());
        let body = self.fragments.body(key).map_err(|PatternError { message, help, .. }| PatternError {
            help,
            message: format!("in `{name}`, with the flags that hold here, {message}"),
            place: origin.clone(),
        })?;
        if self.fragments.is_recursive[key.0] {
            let index = self.called.iter().take_while(|called| called.key != key).count();
            if index == self.called.len() {
                self.called.push(Called { key, body, origin });
            }
            return Ok(Pattern::Call(1 + index));
        }
        let outer = self.origin.replace(origin);
        let pattern = self.lower(&body.hir, &body);
        self.origin = outer;
        pattern
    }
}

pub(super) fn lower_class(class: &ClassUnicode) -> Pattern {
    Pattern::Class(class.iter().map(|range| (range.start(), range.end())).collect())
}

fn byte_sequence(ranges: impl Iterator<Item = (u8, u8)>) -> Pattern {
    Pattern::Sequence(ranges.map(|(first, last)| Pattern::Class(vec![(first.into(), last.into())])).collect())
}

/// The bytes that spell a character of `class`.
fn utf8_class(class: &ClassUnicode) -> Pattern {
    let sequences = class.iter().flat_map(|range| Utf8Sequences::new(range.start(), range.end()));
    let spell = |sequence: regex_syntax::utf8::Utf8Sequence| {
        byte_sequence(sequence.as_slice().iter().map(|range| (range.start, range.end)))
    };
    Pattern::Choice(sequences.map(spell).collect())
}
