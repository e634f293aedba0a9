//! States of the DFA as code.
//!
//! The code keeps no earlier match. Where a token would have to fall back to one, it lets the table start the
//! lexeme again.

use super::classes::{Classes, byte_pattern};
use super::families::Families;
use crate::descent::blocks::{Node, Target, successors, write_blocks};
use crate::descent::structure::Structure;
use ll1_core::compile::automaton::{ClassId, Lexeme, StateId};
use proc_macro2::TokenStream;
use quote::quote;
use std::collections::{BTreeMap, BTreeSet};

/// A run of so few bytes, such as blanks, mostly has one or none. Branches find that sooner than a vector does.
const MAX_SHORT_CLASS: usize = 4;

/// What the code for some states returns.
pub struct Endings<'a> {
    /// The value for a lexeme that runs from `start` to `end`, unless the table must be asked.
    pub accept: &'a dyn Fn(Lexeme) -> Option<TokenStream>,
    pub fallback: TokenStream,
}

/// What is known of the byte at `start`.
pub enum Start {
    /// It is one of these, each listed under the state that it leads to.
    Bytes(BTreeMap<StateId, Vec<u8>>),
    /// It starts a character beyond ASCII, which is read in this state.
    Wide(StateId),
}

/// A node of the code.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Point {
    /// `end` is at the last byte of the character that led to this state.
    Enter(StateId),
    /// `end` is at a character beyond ASCII.
    Decode(StateId),
}

struct Writer<'a> {
    families: &'a Families<'a>,
    endings: &'a Endings<'a>,
    classes: &'a mut Classes,
    /// Those of the nodes after the first.
    points: Vec<Point>,
}

/// The statements that scan a lexeme of `bytes` from `start`.
pub fn scan(families: &Families, start: &Start, endings: &Endings, classes: &mut Classes) -> TokenStream {
    let mut writer = Writer { families, endings, classes, points: Vec::new() };
    let arms = match start {
        Start::Bytes(targets) => writer.byte_arms(targets),
        Start::Wide(state) => vec![(quote!(_), writer.target(Point::Decode(*state)))],
    };
    let mut nodes = vec![switch(TokenStream::new(), quote!(byte(bytes, end)), arms)];
    while let Some(&point) = writer.points.get(nodes.len() - 1) {
        nodes.push(match point {
            Point::Enter(state) => writer.enter(state),
            Point::Decode(state) => writer.decode(state),
        });
    }
    let body = write_blocks(&nodes, &Structure::new(&successors(&nodes)));
    quote!(let mut end = start; #body)
}

/// The last arm takes all that the others do not.
fn switch(statements: TokenStream, test: TokenStream, mut arms: Vec<(TokenStream, Target)>) -> Node {
    if let Some((pattern, _)) = arms.last_mut() {
        *pattern = quote!(_);
    }
    Node { statements, test: (arms.len() > 1).then_some(test), arms, ..Node::default() }
}

impl Writer<'_> {
    fn enter(&mut self, state: StateId) -> Node {
        let (mut targets, mut wide) = (self.families.byte_targets(state), self.families.wide_targets(state));
        let own = targets.remove(&state).unwrap_or_default();
        let takes_all_wide = wide.get(&state).is_some_and(|classes| self.families.are_all_wide(classes));
        let mut statements = quote!(end += 1;);
        if takes_all_wide || !own.is_empty() {
            let run = self.classes.run(|byte| own.contains(&byte) || takes_all_wide && !byte.is_ascii());
            let mut scan = quote!(end = #run(bytes, end););
            if !takes_all_wide && own.len() <= MAX_SHORT_CLASS {
                let pattern = byte_pattern(&own);
                for _ in 0..2 {
                    scan = quote!(if let #pattern = byte(bytes, end) { end += 1; #scan });
                }
            }
            statements.extend(scan);
        }
        if takes_all_wide {
            wide.clear();
        } else if let Some(classes) = wide.get(&state)
            && let Some(run) = self.classes.wide_run(&own, &self.families.codes(classes))
        {
            statements.extend(quote!(if let 0x80..=0xFF = byte(bytes, end) { end = #run(bytes, end); }));
            wide.remove(&state);
        }
        let mut arms = self.byte_arms(&targets);
        if !wide.is_empty() {
            arms.push((quote!(0x80..=0xFF), self.target(Point::Decode(state))));
        }
        arms.push((quote!(_), self.stop(state, TokenStream::new())));
        switch(statements, quote!(byte(bytes, end)), arms)
    }

    fn decode(&mut self, state: StateId) -> Node {
        let mut targets: Vec<_> = self.families.wide_targets(state).into_iter().collect();
        // Inside a keyword, the way on to a name takes every letter but one. If that one is tested first, a test
        // for all letters will do, and the states share its trie.
        targets.sort_by_cached_key(|(_, classes)| self.families.codes(classes).len());
        let (mut tested, mut arms) = (BTreeSet::<ClassId>::new(), Vec::new());
        let mut last = self.stop(state, quote!(end = first;));
        for (next, classes) in targets {
            tested.extend(classes);
            if self.families.are_all_wide(&tested) {
                last = self.target(Point::Enter(next));
            } else if let Some(pattern) = self.classes.pattern(&self.families.codes(&tested)) {
                arms.push((pattern, self.target(Point::Enter(next))));
            } else {
                let fallback = &self.endings.fallback;
                last = Target::Leave(quote!(return #fallback));
                break;
            }
        }
        arms.push((quote!(_), last));
        let statements = quote! {
            let (first, (code, after)) = (end, wide_character(bytes, end));
            // Not every state needs both.
            let _ = (first, code);
            end = after - 1;
        };
        switch(statements, quote!(code), arms)
    }

    fn byte_arms(&mut self, targets: &BTreeMap<StateId, Vec<u8>>) -> Vec<(TokenStream, Target)> {
        targets.iter().map(|(&next, bytes)| (byte_pattern(bytes), self.target(Point::Enter(next)))).collect()
    }

    /// Returns, since `state` leads nowhere. If it accepts, `rewind` first puts `end` after the lexeme.
    fn stop(&self, state: StateId, rewind: TokenStream) -> Target {
        let fallback = &self.endings.fallback;
        Target::Leave(
            match self.families.automaton.states[state.index()].accepts.and_then(self.endings.accept) {
                Some(value) => quote!(#rewind return #value),
                None => quote!(return #fallback),
            },
        )
    }

    fn target(&mut self, point: Point) -> Target {
        let known = self.points.iter().position(|&other| other == point);
        let index = known.unwrap_or_else(|| {
            self.points.push(point);
            self.points.len() - 1
        });
        Target::Node(index + 1, Vec::new())
    }
}
