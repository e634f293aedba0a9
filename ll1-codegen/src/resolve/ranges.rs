//! `'a'..='z'`: a token of one character.
//!
//! Ranges overlap all the time, with each other and with literals such as `"e"`, and the lexer must not choose among
//! them. So each stretch that several share is a terminal of its own, which they take as a token takes a soft keyword.

use super::resolver::Resolver;
use super::{Definition, placeholder};
use crate::model::{Extent, TerminalCode};
use ll1_core::TerminalId;
use ll1_core::compile::{Pattern, TerminalSpec};
use std::collections::{BTreeMap, BTreeSet};

impl Resolver<'_, '_> {
    pub(super) fn range(&mut self, range @ (first, last): (char, char), extent: Extent) -> TerminalId {
        if let Some(&id) = self.ranges.get(&range) {
            return id;
        }
        self.needs_built_in_lexer(Some(extent), "a range of characters");
        let has_case = || (first..=last).any(|it| it.is_lowercase() || it.is_uppercase());
        if self.syntax.attributes.ignore_case.is_some()
            && self.syntax.attributes.scannerless.is_none()
            && has_case()
        {
            let message = "a range of letters cannot be used with `#![ignore_case]`, where a literal may take either case\n\
                help: declare a token, such as `token LETTER = r\"(?i)[a-z]\";`";
            self.diagnostics.error(extent, message);
        }
        let spell = |it: char| match self.syntax.attributes.bytes {
            true => format!("b'{}'", (it as u8).escape_ascii()),
            false => format!("{it:?}"),
        };
        let name = format!("{}..={}", spell(first), spell(last));
        let spec = TerminalSpec {
            range: Some(range),
            pattern: Some(Pattern::Class(vec![range])),
            ..placeholder(&name)
        };
        let id = self.add_terminal(spec, TerminalCode::plain(extent.first));
        self.ranges.insert(range, id);
        id
    }

    /// Leaves each range only the characters that no other range or literal has.
    pub(super) fn share_out_ranges(&mut self) {
        let written = self.ranges.clone();
        let single = |(text, &id): (&String, &TerminalId)| Some((text.parse::<char>().ok()?, id));
        let literals: BTreeMap<char, TerminalId> = self.literals.iter().filter_map(single).collect();
        let all = written.keys().copied().chain(literals.keys().map(|&only| (only, only)));
        let starts: BTreeSet<char> =
            all.flat_map(|(first, last)| [Some(first), (last..=char::MAX).nth(1)]).flatten().collect();
        for (&(first, last), &id) in &written {
            let (mut own, mut shared) = (Vec::new(), Vec::new());
            for &start in starts.range(first..=last) {
                let next = starts.range(start..).nth(1);
                let end = next.and_then(|&next| (start..next).next_back()).unwrap_or(char::MAX);
                let holders = written.keys().filter(|&&(first, last)| (first..=last).contains(&start));
                if let Some(&literal) = literals.get(&start) {
                    shared.push(literal);
                } else if (start, end) == (first, last) || holders.count() == 1 {
                    own.push((start, end));
                } else {
                    let span = self.resolved.model.terminals[id.index()].span;
                    shared.push(self.range((start, end), span.into()));
                }
            }
            shared.sort();
            self.resolved.allowed.extend(shared.iter().copied().map(Definition::Terminal));
            let spec = &mut self.resolved.model.spec.terminals[id.index()];
            (spec.pattern, spec.soft_keywords) = ((!own.is_empty()).then_some(Pattern::Class(own)), shared);
        }
    }
}
