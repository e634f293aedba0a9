//! What the first byte of a lexeme tells.
//!
//! The state that a first byte leads to is a *family*. If a terminal is alone in all of its families,
//! the byte is enough to decide on it, and the rest is scanned only where the terminal is matched: it is
//! *lazy*. Any other family must be scanned to learn its kind.

use super::classes::CodeRanges;
use super::keywords::Keywords;
use ll1_core::TerminalId;
use ll1_core::compile::automaton::{Automaton, ClassId, Lexeme, StateId};
use ll1_core::compile::{Pattern, Spec};
use ll1_core::graph;
use std::collections::{BTreeMap, BTreeSet, HashMap, HashSet};

/// A larger family is left to the table, which compiles faster.
const MAX_FAMILY_STATES: usize = 100;

/// So are the largest families of a lexer that would have more states than this in code.
const MAX_STATES: usize = 600;

/// How many valid-token sets may differ in what characters beyond ASCII start. Each has its own copy of the states after those.
const MAX_WIDE_STARTS: usize = 8;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum First {
    /// It starts this lazy terminal.
    Lazy(TerminalId),
    /// It can be skipped by itself.
    Blank,
    /// Code scans this family.
    Family(StateId),
    /// It starts a character beyond ASCII, which code reads as this start state does.
    Wide(StateId),
    /// Its family is too large for code.
    Table,
    /// No lexeme starts with it.
    Invalid,
}

pub struct Family {
    /// Whether a token can fail any distance after a shorter one has matched, or the simulator may be needed.
    pub can_backtrack_far: bool,
    lexemes: BTreeSet<Lexeme>,
    size: usize,
}

pub struct Families<'a> {
    pub automaton: &'a Automaton,
    /// The class of each character that is one byte: ASCII, or with `#![bytes]` all.
    narrow: Vec<ClassId>,
    /// The other characters, by class.
    wide: BTreeMap<ClassId, CodeRanges>,
    families: BTreeMap<StateId, Family>,
    /// For each start state, by byte.
    pub firsts: BTreeMap<StateId, Vec<First>>,
}

impl<'a> Families<'a> {
    pub fn new(spec: &Spec, automaton: &'a Automaton, keywords: &Keywords) -> Self {
        let last_narrow = if spec.lexer.is_bytes { '\u{FF}' } else { '\x7F' };
        let narrow = ('\0'..=last_narrow).map(|character| automaton.class_of(character)).collect();
        let wide = if spec.lexer.is_bytes { BTreeMap::new() } else { wide_classes(automaton) };
        let mut this = Self { automaton, narrow, wide, families: BTreeMap::new(), firsts: BTreeMap::new() };
        let starts: BTreeSet<StateId> = automaton.set_starts().iter().copied().collect();
        let successors = distinct_successors(automaton);
        let failing = failing_cycles(automaton, &successors);
        for (_, state) in starts.iter().flat_map(|start| automaton.states[start.index()].edges()) {
            this.families.entry(state).or_insert_with(|| family(automaton, &successors, &failing, state));
        }

        let mut by_size: Vec<(usize, StateId)> =
            this.families.iter().map(|(&state, it)| (it.size, state)).collect();
        by_size.sort();
        let mut total = 0;
        let fits = |&(size, _): &(usize, StateId)| {
            total += size;
            size <= MAX_FAMILY_STATES && total <= MAX_STATES
        };
        let coded: BTreeSet<StateId> = by_size.into_iter().take_while(fits).map(|(_, state)| state).collect();
        let eager = this.eager_lexemes(spec, keywords, &starts, &coded);
        let mut wide_starts = HashMap::new();
        for &start in &starts {
            let first = |class: &ClassId| match automaton.states[start.index()].next[class.index()] {
                None => First::Invalid,
                Some(state) if this.is_blank(spec, start, state) => First::Blank,
                Some(state) if coded.contains(&state) => match this.families[&state].lexemes.first() {
                    Some(lexeme @ Lexeme::Terminal(terminal)) if !eager.contains(lexeme) => {
                        First::Lazy(*terminal)
                    }
                    _ => First::Family(state),
                },
                Some(_) => First::Table,
            };
            let mut firsts: Vec<First> = this.narrow.iter().map(first).collect();
            let targets = this.wide_targets(start);
            let has_room = wide_starts.len() < MAX_WIDE_STARTS || wide_starts.contains_key(&targets);
            let wide = if targets.is_empty() {
                First::Invalid
            } else if has_room && targets.keys().all(|state| coded.contains(state)) {
                First::Wide(*wide_starts.entry(targets).or_insert(start))
            } else {
                First::Table
            };
            firsts.resize(256, wide);
            this.firsts.insert(start, firsts);
        }
        this
    }

    pub fn family(&self, state: StateId) -> &Family {
        &self.families[&state]
    }

    /// The bytes on which `family` goes on where `model` stops, if that is all that they differ in. So it is with the
    /// names whose first letter may also be the prefix of a string.
    pub fn exceptions(&self, family: StateId, model: StateId) -> Option<Vec<u8>> {
        let (mut seen, mut pending, mut bytes) = (HashSet::new(), vec![(family, model)], Vec::new());
        while let Some(pair) = pending.pop() {
            if pair.0 == pair.1 || !seen.insert(pair) {
                continue;
            }
            let (own, other) =
                (&self.automaton.states[pair.0.index()], &self.automaton.states[pair.1.index()]);
            if own.accepts != other.accepts || own.is_undecided || other.is_undecided {
                return None;
            }
            for (class, next) in own.edges() {
                match other.next[class.index()] {
                    Some(other) => pending.push((next, other)),
                    None if self.wide.contains_key(&class) => return None,
                    None => bytes
                        .extend((0..=u8::MAX).zip(&self.narrow).filter(|it| *it.1 == class).map(|it| it.0)),
                }
            }
            if other.edges().any(|(class, _)| own.next[class.index()].is_none()) {
                return None;
            }
        }
        Some(bytes)
    }

    /// For each lazy terminal: the states that its first bytes lead to in any valid-token set, with those bytes.
    pub fn lazy_terminals(&self) -> BTreeMap<TerminalId, BTreeMap<StateId, Vec<u8>>> {
        let mut terminals = BTreeMap::<_, BTreeMap<_, Vec<u8>>>::new();
        for (byte, class) in (0..=u8::MAX).zip(&self.narrow) {
            let mut seen = HashSet::new();
            for (start, firsts) in &self.firsts {
                let next = self.automaton.states[start.index()].next[class.index()];
                if let (First::Lazy(terminal), Some(next)) = (firsts[usize::from(byte)], next)
                    && seen.insert(terminal)
                {
                    terminals.entry(terminal).or_default().entry(next).or_default().push(byte);
                }
            }
        }
        terminals
    }

    /// The states that characters of one byte lead to, with those bytes.
    pub fn byte_targets(&self, state: StateId) -> BTreeMap<StateId, Vec<u8>> {
        let mut targets = BTreeMap::<_, Vec<u8>>::new();
        for (byte, class) in (0..=u8::MAX).zip(&self.narrow) {
            if let Some(next) = self.automaton.states[state.index()].next[class.index()] {
                targets.entry(next).or_default().push(byte);
            }
        }
        targets
    }

    /// The states that the other characters lead to, with their classes.
    pub fn wide_targets(&self, state: StateId) -> BTreeMap<StateId, BTreeSet<ClassId>> {
        let mut targets = BTreeMap::<_, BTreeSet<_>>::new();
        for &class in self.wide.keys() {
            if let Some(next) = self.automaton.states[state.index()].next[class.index()] {
                targets.entry(next).or_default().insert(class);
            }
        }
        targets
    }

    /// Whether some of those classes are all of them.
    pub fn are_all_wide(&self, classes: &BTreeSet<ClassId>) -> bool {
        classes.len() == self.wide.len()
    }

    /// The characters beyond ASCII in some of those classes.
    pub fn codes(&self, classes: &BTreeSet<ClassId>) -> CodeRanges {
        let mut ranges: CodeRanges = classes.iter().flat_map(|class| &self.wide[class]).copied().collect();
        ranges.sort();
        ranges.dedup_by(|next, range| {
            let touches = range.1 + 1 == next.0;
            range.1 = if touches { next.1 } else { range.1 };
            touches
        });
        ranges
    }

    fn eager_lexemes(
        &self,
        spec: &Spec,
        keywords: &Keywords,
        starts: &BTreeSet<StateId>,
        coded: &BTreeSet<StateId>,
    ) -> BTreeSet<Lexeme> {
        let wide: BTreeSet<StateId> =
            starts.iter().flat_map(|&start| self.wide_targets(start).into_keys()).collect();
        let is_eager = |state, family: &Family| {
            family.lexemes.len() > 1 || wide.contains(state) || !coded.contains(state)
        };
        let shared = self.families.iter().filter(|(state, family)| is_eager(state, family));
        let hosts = keywords.by_host.keys().map(|&host| Lexeme::Terminal(host));
        // The layout or GLL may put one of these in the lexer's place.
        let is_supplied = |&terminal: &TerminalId| spec.is_layout(terminal) || spec.is_overlapping(terminal);
        let supplied = (0..spec.terminals.len()).map(TerminalId::new).filter(is_supplied);
        let until_lexemes = ll1_core::compile::automaton::until_lexemes(spec);
        shared
            .flat_map(|(_, family)| family.lexemes.iter().copied())
            .chain(hosts)
            .chain(supplied.map(Lexeme::Terminal))
            .chain(until_lexemes)
            .chain(self.automaton.program.iter().flat_map(|program| program.lexemes.iter().copied()))
            .collect()
    }

    /// Whether a family is a skip whose every character would also start it afresh.
    fn is_blank(&self, spec: &Spec, start: StateId, family: StateId) -> bool {
        let (start, state) = (&self.automaton.states[start.index()], &self.automaton.states[family.index()]);
        matches!(state.accepts, Some(Lexeme::Skip(skip)) if !spec.skips[skip].has_until)
            && state.edges().all(|(class, next)| next == family && start.next[class.index()] == Some(family))
    }
}

/// The bytes of a terminal that matches its own name and nothing else.
pub fn exact_text(spec: &Spec, terminal: TerminalId) -> Option<Vec<u8>> {
    let terminal = &spec.terminals[terminal.index()];
    let is_exact = !terminal.has_until && terminal.pattern == Some(Pattern::text(&terminal.name));
    is_exact.then(|| spec.bytes_of(&terminal.name))
}

fn wide_classes(automaton: &Automaton) -> BTreeMap<ClassId, CodeRanges> {
    let mut classes = BTreeMap::<_, CodeRanges>::new();
    let lasts =
        automaton.alphabet[1..].iter().map(|&(next, _)| u32::from(next) - 1).chain([char::MAX.into()]);
    for (&(first, class), last) in automaton.alphabet.iter().zip(lasts).filter(|&(_, last)| last >= 0x80) {
        classes.entry(class).or_default().push((u32::from(first).max(0x80), last));
    }
    classes
}

fn distinct_successors(automaton: &Automaton) -> Vec<Vec<usize>> {
    let distinct =
        |next: &[Option<StateId>]| next.iter().flatten().map(|it| it.index()).collect::<BTreeSet<_>>();
    automaton.states.iter().map(|state| distinct(&state.next).into_iter().collect()).collect()
}

/// For each state, whether it lies on a cycle that accepts nothing.
fn failing_cycles(automaton: &Automaton, successors: &[Vec<usize>]) -> Vec<bool> {
    let unfinished = |(state, next): (usize, &Vec<usize>)| match automaton.states[state].accepts {
        Some(_) => Vec::new(),
        None => next.clone(),
    };
    let successors: Vec<Vec<usize>> = successors.iter().enumerate().map(unfinished).collect();
    let mut failing = vec![false; successors.len()];
    for component in graph::components(&successors).iter().filter(|it| graph::is_cycle(&successors, it)) {
        for &state in component {
            failing[state] = true;
        }
    }
    failing
}

fn family(automaton: &Automaton, successors: &[Vec<usize>], failing: &[bool], state: StateId) -> Family {
    let members = |roots: Vec<usize>| {
        let reached = graph::reachable(successors, roots);
        (0..reached.len()).filter(|&state| reached[state]).collect::<Vec<_>>()
    };
    let mut states = members(vec![state.index()]);
    let size = states.len();
    let can_be_undecided = states.iter().any(|&state| automaton.states[state].is_undecided);
    states.retain(|&state| automaton.states[state].accepts.is_some());
    let lexemes = states.iter().filter_map(|&state| automaton.states[state].accepts).collect();
    Family {
        can_backtrack_far: can_be_undecided || members(states).iter().any(|&state| failing[state]),
        lexemes,
        size,
    }
}
