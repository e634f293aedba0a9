//! `do`, and what its `text` takes.

use super::{Draft, Lowering};
use crate::compile::{ActionKind, Capture, Condition, Effect, Item, ItemKind, Test};
use crate::{Symbol, TerminalId};

/// How many rules deep an item is searched for being one token.
const MAX_DEPTH: usize = 4;

impl Lowering<'_> {
    /// The position always has the last token. Any other text needs a note of where it starts, for each `do` that
    /// names it.
    pub(super) fn items(&mut self, draft: &mut Draft, items: &[Item]) {
        let mut capture = Capture::Token;
        for (index, item) in items.iter().enumerate() {
            if let Some(effect) = effect_of(item) {
                let capture = if effect.capture == Capture::Nothing { Capture::Nothing } else { capture };
                draft.push(
                    Symbol::Action(self.action(ActionKind::Do(Effect { capture, ..effect }))),
                    Some(item.id),
                );
                continue;
            } else if !matches!(item.kind, ItemKind::Test(_)) {
                let later = items[index + 1..].iter().take_while(|it| matches!(it.kind, ItemKind::Test(_)));
                let readers = later.filter_map(effect_of).filter(|it| it.capture != Capture::Nothing).count();
                capture = if readers == 0 || self.is_one_token(item, MAX_DEPTH) {
                    Capture::Token
                } else {
                    Capture::Item
                };
                for _ in (0..readers).filter(|_| capture == Capture::Item) {
                    self.act(draft, ActionKind::Do(Effect { id: 0, capture: Capture::ItemStart }));
                }
            }
            self.item(draft, item);
        }
    }

    fn is_one_token(&self, item: &Item, depth: usize) -> bool {
        let alternatives = match &item.kind {
            &ItemKind::Terminal(terminal) => return terminal != TerminalId::END,
            ItemKind::Group(alternatives) => alternatives,
            ItemKind::Rule(rule) => &self.spec.rules[rule.index()].alternatives,
            _ => return false,
        };
        let is_one = |slots: &[&Item]| matches!(slots, [only] if self.is_one_token(only, depth - 1));
        depth > 0 && alternatives.iter().all(|it| is_one(&Vec::from_iter(it.slots())))
    }
}

fn effect_of(item: &Item) -> Option<Effect> {
    if let ItemKind::Test(Test { condition: Condition::Do(effect), .. }) = item.kind {
        Some(effect)
    } else {
        None
    }
}
