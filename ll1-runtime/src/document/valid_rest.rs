//! Tells recovery where the text is known to be valid again, so that its trials need not run to the end.

use super::lists::{Cut, List, Lists};
use crate::input::Change;
use crate::parser::{Frame, Listener, Machine, Parser, Patch, SpeculativeParser, ValidRest};
use alloc::vec::Vec;

/// How many lists that start after an edit are looked out for, beside those around it.
const MAX_LATER_LISTS: usize = 2;

/// Some of the cuts that lie after an edit.
pub(super) struct LaterCuts<'l> {
    lists: Vec<(&'l List, &'l [Cut])>,
    change: Change,
}

impl<'l> LaterCuts<'l> {
    pub fn new(lists: &'l Lists, change: Change) -> Self {
        let later = lists.all.iter().map(|list| (list, &list.cuts[list.first_cut_after(change)..]));
        let (mut around, mut after): (Vec<_>, Vec<_>) =
            later.filter(|(_, cuts)| !cuts.is_empty()).partition(|(list, cuts)| cuts.len() < list.cuts.len());
        for _ in 0..MAX_LATER_LISTS {
            let first = (0..after.len()).min_by_key(|&index| after[index].1[0].offset);
            around.extend(first.map(|index| after.swap_remove(index)));
        }
        Self { lists: around, change }
    }
}

impl ValidRest for LaterCuts<'_> {
    fn starts_at(&self, parser: &mut Parser<'_>, speculative: &SpeculativeParser) -> bool {
        let offset = speculative.cursor.position.offset;
        self.lists.iter().any(|&(list, cuts)| {
            let found = cuts.binary_search_by_key(&offset, |cut| self.change.moved(cut.offset));
            found.is_ok_and(|index| comes_to(parser, speculative, list, &cuts[index]))
        })
    }
}

/// Whether `speculative`, which has the offset of `cut`, has its state before it matches the next token.
fn comes_to(parser: &mut Parser<'_>, speculative: &SpeculativeParser, list: &List, cut: &Cut) -> bool {
    let SpeculativeParser { machine, depth, cursor, .. } = speculative;
    if machine.valid_set != cut.valid_set || !cut.has_layout(&*parser.tokens.source, cursor.position) {
        return false;
    }
    // The listener must see the whole stack.
    let frames = [&parser.machine.frames[..*depth], &machine.frames].concat();
    let machine = Machine { frames, dfa_horizon: usize::MAX, ..Machine::at(machine.top, cut.valid_set) };
    let mut search = Search { frames: &list.frames, top: cut.top, is_found: false };
    parser.try_alone(&mut SpeculativeParser::new(machine, 0, *cursor), &Patch::NONE, &mut search);
    search.is_found
}

struct Search<'l> {
    frames: &'l [Frame],
    top: Frame,
    is_found: bool,
}

impl Listener for Search<'_> {
    fn enter(&mut self, machine: &Machine, top: Frame) {
        self.is_found |= top == self.top && machine.frames == self.frames;
    }
}
