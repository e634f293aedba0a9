//! Tells recovery where the text is known to be valid again, so that its trials need not run to the end.

use super::lists::{Cut, List, Lists, Window};
use crate::input::Change;
use crate::parser::{Frame, Listener, Machine, Parser, Patch, SpeculativeParser, ValidRest};

/// The cuts that lie after an edit, in the lists around it.
pub(super) struct LaterCuts<'l> {
    pub lists: &'l Lists,
    pub windows: &'l [Window],
    pub change: Change,
}

impl ValidRest for LaterCuts<'_> {
    fn starts_at(&self, parser: &mut Parser<'_>, speculative: &SpeculativeParser) -> bool {
        let offset = speculative.cursor.position.offset;
        self.windows.iter().any(|window| {
            let list = &self.lists.all[window.list];
            let cuts = &list.cuts[window.end..];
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
